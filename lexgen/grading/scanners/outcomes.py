"""What a scanner does on one input, and when two such outcomes are certain to differ."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from enum import Enum
from typing import Literal, NamedTuple

from lexgen.diagnostics.messages import grading as wording
from lexgen.importers.c.library import c_code, c_single
from lexgen.regex.notation import quoted, show_type

Ending = Literal["end", "error", "endless", "unknown"]
_TOKENS_BEFORE, _TOKENS_AFTER = 6, 4  # Those that a reason shows around the first difference.
_SHOWN_CHARACTERS = 60


class Missing(Enum):
    """In place of a value."""

    UNSET = "the action has set none"
    UNKNOWN = "code that is not run gives it"
    UNKNOWN_OR_ERROR = "such code gives it, or raises an error"


class Repr(NamedTuple):
    """A value that is known by its `repr`, since each spec has its own classes."""

    text: str

    def __repr__(self) -> str:
        return self.text


class Symbol(str):
    """A value that is the name of a constant, whose number is in a header."""


class Token(NamedTuple):
    type: str | int  # A number only where C returns one that has no name.
    value: object = Missing.UNSET  # Or its text, if texts are compared.
    is_left_over: bool = False  # The value is what an earlier token has left in `yylval`.
    may_be: Ending | None = None  # Unknown code might give this ending in place of the token.


class Outcome(NamedTuple):
    tokens: tuple[Token, ...]
    ending: Ending
    output: tuple[str, str] = ("", "")  # Standard output, and standard error.
    why: str = ""  # For an ending that is unknown or endless, and for a program's error.
    has_reported: bool = False  # An action has printed an error, and the scan has gone on.
    # The state in which more input would find the scanner: its mode, and its integer variables.
    place: tuple[str, tuple[object, ...]] | None = None

    @property
    def is_whole(self) -> bool:
        return self.ending in ("end", "error")


def contradict(
    first: Outcome, second: Outcome, differ: Callable[[Token, Token], bool], heeds_doubts: bool
) -> bool:
    """Whether the outcomes differ, whatever their unknown parts are. `first` is the reference's.

    With `heeds_doubts`, extra tokens are no difference if the first `may_be` the other's ending.
    """
    if first.tokens != second.tokens and any(map(differ, first.tokens, second.tokens)):
        return True
    for short, long in ((first, second), (second, first)):
        for text, other in zip(short.output, long.output, strict=True):
            if not other.startswith(text) and (long.is_whole or not text.startswith(other)):
                return True
        if short.is_whole and (rest := long.tokens[len(short.tokens) :]):
            return not heeds_doubts or rest[0].may_be != short.ending
    if first.is_whole and second.ending == "endless":
        return True
    return first.is_whole and second.is_whole and first.ending != second.ending


def values_differ(first: object, second: object, is_from_c: bool) -> bool:
    if isinstance(first, Missing) or isinstance(second, Missing) or first == second:
        return False
    if not is_from_c:
        return repr(first) != repr(second)  # NaN is not equal to itself.
    # Only a header says what type `yylval` has, so C might store the two as the same value.
    return not (_may_be_stored_as(first, second) or _may_be_stored_as(second, first))


def _may_be_stored_as(value: object, other: object) -> bool:
    match value, other:
        case Symbol(), int() | float():
            return True
        case None, 0 | "(null)":  # The second is what `printf` makes of a null pointer.
            return True
        case str(char), int(code) if len(char) == 1:
            return (c_code(char) - code) % 256 == 0
        case int(number), int() | float() if not -(2**31) <= number < 2**31:
            return True
        case float(number), int() | float():
            with suppress(OverflowError):
                return repr(c_single(number)) == repr(c_single(other))
    return False


def describe(outcome: Outcome, other: Outcome) -> str:
    """`outcome` in words. A long one is shown from near its first difference with `other`."""
    common = _common_length(outcome.tokens, other.tokens)
    start, end = max(common - _TOKENS_BEFORE, 0), common + _TOKENS_AFTER
    shown = outcome.tokens[start:end]
    parts = list(
        map(_shown_token, shown, [*other.tokens[start:end], *shown[len(other.tokens) - start :]])
    )
    if other.ending == "error":  # `ERROR` beside "an error" would read as if the two agreed.
        parts = [
            wording.NAMED_ERROR.format(part) if "error" in str(token.type).lower() else part
            for token, part in zip(shown, parts, strict=True)
        ]
    parts = ["...", *parts] if start else parts
    if outcome.tokens[end:]:
        parts.append("...")
    for label, text, others in zip(wording.STREAMS, outcome.output, other.output, strict=True):
        if text:
            parts.append(label.format(_excerpt(text, others)))
    if not parts and outcome.ending != "error":
        parts.append(wording.NO_OUTPUT if any(other.output) else wording.NO_TOKENS)
    if outcome.ending != "end":
        parts.append(wording.ENDINGS[outcome.ending] + (outcome.why and f" ({outcome.why})"))
    return ", ".join(parts)


def _shown_token(token: Token, rival: Token) -> str:
    kind = show_type(token.type) if isinstance(token.type, str) else str(token.type)
    value = token.value
    if token.is_left_over or isinstance(value, Missing):
        is_wanted = token.is_left_over and rival.type == token.type and not rival.is_left_over
        return wording.WITHOUT_VALUE.format(kind) if is_wanted else kind
    if isinstance(value, str):
        return f"{kind} {_excerpt(value, rival.value if isinstance(rival.value, str) else '')}"
    shown = repr(value)
    return f"{kind} {shown[:_SHOWN_CHARACTERS]}{'...' if shown[_SHOWN_CHARACTERS:] else ''}"


def _excerpt(text: str, other: str) -> str:
    start = _common_length(text, other) - _SHOWN_CHARACTERS // 2
    if start <= 0 or len(text) <= _SHOWN_CHARACTERS:
        return quoted(text, _SHOWN_CHARACTERS)
    return "..." + quoted(text[start:], _SHOWN_CHARACTERS)


def _common_length(first: Sequence[object], second: Sequence[object]) -> int:
    pairs = enumerate(zip(first, second, strict=False))
    return next((at for at, (a, b) in pairs if a != b), min(len(first), len(second)))
