"""A message about a spec."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from lexgen.diagnostics.messages import MESSAGES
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

    @property
    def line(self) -> int:
        return self.span.line if self.span else 1

    @property
    def column(self) -> int:
        return self.span.column if self.span else 1

    def __repr__(self) -> str:
        place = f"{self.filename}:{self.line}:{self.column}"
        return f"{place}: {self.severity}: {self.message} [{self.code}]"


def in_order(diagnostics: Iterable[Diagnostic]) -> list[Diagnostic]:
    return sorted(dict.fromkeys(diagnostics), key=lambda found: (found.line, found.column))


def diagnose(
    code: str,
    place: Span | str,
    *,
    related: Span | None = None,
    hint: str = "",
    subject: str = "",
    **details: object,
) -> Diagnostic:
    """Word the message `code`. `place` is a span or a file's name; `hint` replaces the help."""
    wording = MESSAGES[code]
    details["subject"] = subject
    span = None if isinstance(place, str) else place.origin
    return Diagnostic(
        code,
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

    # Bounded, or a spec of thousands of names and thousands of slips would take minutes.
    by_folded = {name.lower()[:60]: name for name in islice(known, 300)}
    near = get_close_matches(word.lower()[:60], by_folded, n=1, cutoff=0.65)
    return f"did you mean `{by_folded[near[0]]}`?" if near else ""
