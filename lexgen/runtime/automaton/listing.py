"""Lists in messages"""

from __future__ import annotations


def _type_name(kind: str) -> str:
    return kind if kind.isidentifier() else repr(kind)


def _one_of(names: list[str]) -> str:
    names = [*names[:7], "others"] if len(names) > 8 else names
    return " or ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
