"""A message about a spec."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from lexgen.diagnostics.messages import wording_of
from lexgen.diagnostics.messages.names import DID_YOU_MEAN
from lexgen.diagnostics.source import Span


@dataclass(frozen=True, repr=False)
class Diagnostic:
    code: str
    severity: str
    message: str
    help: str
    filename: str
    span: Span | None
    related: Span | None = None
    related_message: str = ""
    subject: str = ""  # The rule, mode or definition that `%allow` can name.
    rank: int = 0  # The lower, the sooner it is shown.
    brief: str = ""  # A few words that stand for it where `check` folds similar messages into one.

    @property
    def line(self) -> int:
        return self.span.line if self.span else 1

    @property
    def column(self) -> int:
        return self.span.column if self.span else 1

    def __repr__(self) -> str:
        place = f"{self.filename}:{self.line}:{self.column}" if self.span else self.filename
        return f"{place}: {self.severity}: {self.message} [{self.code}]"


def in_order(diagnostics: Iterable[Diagnostic]) -> list[Diagnostic]:
    """File by file, and within each by rank and then by place."""
    distinct = dict.fromkeys(diagnostics)
    files = {name: n for n, name in enumerate(dict.fromkeys(each.filename for each in distinct))}
    return sorted(distinct, key=lambda one: (files[one.filename], one.rank, one.line, one.column))


def diagnose(
    key: str,
    place: Span | str,
    *,
    related: Span | None = None,
    hint: str = "",
    subject: str = "",
    **details: object,
) -> Diagnostic:
    """The message `key` of `messages`, with `details` filled in.

    `place` is a span or a file's name. A `hint`, such as a `suggestion`, replaces the help.
    """
    wording = wording_of(key)
    details["subject"] = subject
    span = None if isinstance(place, str) else place.origin
    return Diagnostic(
        key.partition("/")[0],
        wording.severity,
        wording.message.format_map(details),
        hint or wording.help.format_map(details),
        span.source.name if span else str(place),
        span,
        related.origin if related else None,
        wording.related.format_map(details) if related else "",
        subject,
    )


def suggestion(word: str, known: Iterable[str]) -> str:
    """A "did you mean" hint, or nothing when no known word is near."""
    from difflib import get_close_matches
    from itertools import islice

    # Bounded, or a spec of thousands of names and thousands of misspellings would take minutes.
    by_folded = {name.lower()[:60]: name for name in islice(known, 300)}
    near = get_close_matches(word.lower()[:60], by_folded, n=1, cutoff=0.65)
    return DID_YOU_MEAN.format(near=by_folded[near[0]]) if near else ""
