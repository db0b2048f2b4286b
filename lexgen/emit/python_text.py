"""Values written as Python source. A user's text goes through `literal` or `escaped`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

LINE_LENGTH = 100


def escaped(text: str) -> str:
    """Safe between double quotes, single or triple, and in a comment."""
    return text.encode("unicode_escape").decode("ascii").replace('"', '\\"')


def literal(text: str) -> str:
    return ascii(text) if '"' in text and "'" not in text else f'"{escaped(text)}"'


def listed(items: Iterable[object], brackets: str, used: int, indent: int = 0) -> str:
    """A display on one line, beside `used` other columns, or else wrapped."""
    parts = list(map(str, items))
    opener, closer = brackets[0], brackets[1]
    inside = ", ".join(parts) + "," * (len(parts) == 1 and brackets == "()")
    if used + len(inside) + 2 <= LINE_LENGTH:
        return opener + inside + closer
    margin = " " * (indent + 3)
    lines = [margin]
    for part in parts:
        if len(lines[-1]) + len(part) + 2 > LINE_LENGTH and lines[-1] != margin:
            lines.append(margin)
        lines[-1] += f" {part},"
    return "\n".join([opener, *lines, " " * indent + closer])


def mapped(items: Mapping[Any, object], used: int, indent: int = 0) -> str:
    def written(value: object) -> object:
        return literal(value) if isinstance(value, str) else value

    pairs = (f"{written(key)}: {written(value)}" for key, value in items.items())
    return listed(pairs, "{}", used, indent)


FILTERS = {"escaped": escaped, "literal": literal, "listed": listed, "mapped": mapped}
