"""Values written as Python source. A user's text goes through `written`, `literal` or `escaped`."""

from __future__ import annotations

import re

LINE_LENGTH = 100


class Name:
    """A variable, which `written` does not put between quotes."""

    def __init__(self, name: str) -> None:
        self.name = name

    def __repr__(self) -> str:
        return self.name


def escaped(text: str) -> str:
    """Safe between double quotes, single or triple, and in a comment."""
    return text.encode("unicode_escape").decode("ascii").replace('"', '\\"')


def literal(text: str) -> str:
    return ascii(text) if '"' in text and "'" not in text else f'"{escaped(text)}"'


def written(value: object, used: int = 0, indent: int = 0) -> str:
    """The value as a literal. It is wrapped unless it fits on a line that has `used` columns."""
    if used + len(line := _on_one_line(value)) <= LINE_LENGTH:
        return line
    margin = " " * (indent + 4)
    if isinstance(value, str):
        # Python joins adjacent literals. They are cut after blanks, where there are any.
        pieces = [""]
        for word in re.findall(r"[^ ]{1,14} ?| ", value):
            if len(margin + literal(pieces[-1] + word)) > LINE_LENGTH:
                pieces.append("")
            pieces[-1] += word
        return "\n".join(["(", *(margin + literal(each) for each in pieces), " " * indent + ")"])
    if isinstance(value, tuple) and len(value) > 1 and _hangs(value):
        head = ", ".join(map(_on_one_line, value[:-1]))
        return f"({head}, {written(value[-1], LINE_LENGTH, indent)})"
    if isinstance(value, dict):
        heads = [f"{_on_one_line(key)}: " for key in value]
        items, brackets = list(value.values()), "{}"
    elif isinstance(value, tuple | list):
        heads, items, brackets = [""] * len(value), list(value), line[0] + line[-1]
    else:
        return line
    lines = [margin]
    for head, item in zip(heads, items, strict=True):
        part = head + written(item, len(margin + head) + 1, indent + 4) + ","
        if lines[-1] != margin and len(lines[-1] + part) >= LINE_LENGTH:
            lines.append(margin)
        lines[-1] += part if lines[-1] == margin else f" {part}"
    return "\n".join([brackets[0], *lines, " " * indent + brackets[1]])


def _hangs(value: tuple[object, ...]) -> bool:
    """Whether it is one or two numbers and then a tuple, whose `(` can stay on their line."""
    is_short = len(value) < 4 and all(isinstance(each, int | None) for each in value[:-1])
    return is_short and isinstance(value[-1], tuple) and bool(value[-1])


def _on_one_line(value: object) -> str:
    if isinstance(value, str):
        return literal(value)
    if isinstance(value, dict):
        pairs = (f"{_on_one_line(key)}: {_on_one_line(item)}" for key, item in value.items())
        return f"{{{', '.join(pairs)}}}"
    if isinstance(value, list):
        return f"[{', '.join(map(_on_one_line, value))}]"
    if isinstance(value, tuple):
        return f"({', '.join(map(_on_one_line, value))}{',' if len(value) == 1 else ''})"
    return repr(value)
