"""What messages call types and modes"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def _label(tables: Any, name: object) -> str | None:
    """What `%label` has given for a type or a mode."""
    return tables.get("labels", {}).get(name) if isinstance(name, str) else None


def _fixed_text(tables: Any, kind: str) -> str | None:
    """The text that all tokens of this type have, if there is one and it is visible."""
    texts: list[str] = [rule.get("text", "") for rule in tables["rules"] if rule["type"] == kind]
    return texts[0] if len(set(texts)) == 1 and texts[0].strip() else None


def _type_name(tables: Any, kind: str) -> str:
    if label := _label(tables, kind):  # only: labels
        return label
    text = _fixed_text(tables, kind)
    if tables["bytes"] and (text or not kind.isidentifier()):  # only: bytes
        return ascii(text or kind)
    return kind if kind.isidentifier() and not text else repr(text or kind)


def _in_mode(tables: Any, mode: str) -> str:
    """Words such as " in mode STRING", for the end of a message."""
    if label := _label(tables, mode):  # only: labels
        return f" in {label}"
    return "" if mode == "INITIAL" else f" in mode {mode}"


def _one_of(names: list[str]) -> str:
    names = [*dict.fromkeys(names)]  # Several types may share a label.
    names = [*names[:7], "others"] if len(names) > 8 else names
    return " or ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
