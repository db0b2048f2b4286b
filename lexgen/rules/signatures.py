"""What an action, or a setting of a directive, takes in its parentheses."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from lexgen.diagnostics import Span, SpecError, fail, suggestion
from lexgen.readers.syntax import Call, Word

_MAX_DIGITS = 18


class Signature(NamedTuple):
    kinds: tuple[str, ...] = ()  # Of "NAME", "STRING", "INTEGER" and "PYTHON". Empty for none.
    many: bool = False

    def fits(self, words: list[Word]) -> bool:
        return (self.many or len(words) == bool(self.kinds)) and all(
            word.kind in self.kinds and (word.kind != "INTEGER" or len(word.text) <= _MAX_DIGITS)
            for word in words
        )


def known_name(call: Call, known: Collection[str], code: str) -> str:
    """`code` is the error for a name that is not known."""
    if (name := call.word.span.text) not in known:
        hint = suggestion(name, known)
        raise fail(code, call.word.span, name=name, known=", ".join(known), hint=hint)
    return name


def bad_arguments(name: str, span: Span) -> SpecError:
    return fail(f"bad-arguments/{name}", span, name=name)
