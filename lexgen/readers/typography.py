"""Look-alikes: the characters that slides, PDFs and word processors put in place of ASCII ones.

The *plain form* of a look-alike is the ASCII text that it stands for, such as `-` for a dash.

A reader calls, with the span of the text as it was written:

- `check_regex(span, findings)` for a regex, or `check_flex_pattern(span, findings)` for the whole
  pattern of a flex rule or definition. Each finds the pattern's escapes, classes and quotes itself.
- `check_literal(span, findings)` for the text between a literal's quotes.
- `raise look_alike_error(place) or ...` at a syntax error, so that the message names the cause.

The checks add `look-alike` warnings and never change what a pattern matches. They pass over a
character that is clearly meant: one that is escaped, or listed with others of its kind.

Textbook regexes and grammars have few signs, and are mostly pasted. Their readers parse the text
that `straighten` returns, in which look-alikes of those signs are replaced, each with a warning.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import lru_cache

from lexgen.diagnostics import Diagnostic, Findings, Source, Span, SpecError, diagnose, fail
from lexgen.diagnostics.messages.typography import look_alike_details

LOOK_ALIKES = {
    "-": "\u2010\u2011\u2012\u2013\u2014\u2015\u2043\u2212\u02d7\ufe58\ufe63",
    '"': "“”„‟«»″ʺ〝〞",
    "'": "‘’‚‛‹›′ʼ´",
    " ": "\u00a0\u1680\u202f\u205f\u3000" + "".join(map(chr, range(0x2000, 0x200B))),
    "": "\u00ad\u180e\u200b\u200c\u200d\u200e\u200f\u2060\u2061\u2062\u2063\ufeff"
    "\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069",
    "|": "∣│┃¦ǀ⏐❘",
    "*": "∗⁎⋆✱﹡",
    "^": "ˆ",
    "~": "˜∼",
    "/": "⁄∕",
    "\\": "∖⧵",
    ":": "∶꞉",
    "...": "…⋯",
    "->": "→⟶➔➜➝➞⇾⭢\uf0e0\uf0ae",  # The last two are Word's, from Wingdings and Symbol.
    "=>": "⇒⟹⇨\uf0e8",
}
_JOINERS = "\u200c\u200d"  # Persian, Indic scripts and emoji are spelt with these.
_LIGATURES = "ﬀﬁﬂﬃﬄﬅﬆ"
_FULL_WIDTH = "".join(map(chr, range(0xFF01, 0xFF5F)))
PLAIN_FORMS = {
    **{char: unicodedata.normalize("NFKC", char) for char in _LIGATURES + _FULL_WIDTH},
    **{char: plain for plain, chars in LOOK_ALIKES.items() for char in chars},
}
EPSILON_SIGNS = "∈∊ℇ𝛆𝛜𝜀𝜖𝜺𝝐𝜆"
EPSILON_LETTERS = "ɛƐєЄԑΛ"  # These may also be letters of a word.
_QUOTES = ('"', "'")

_ESCAPE = r"\\(?:x[0-9a-fA-F]{1,2}|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|[0-7]{1,3}|.)"
_CLASS_MEMBER = re.compile(rf"{_ESCAPE}|\[:\^?\w+:\]|.", re.DOTALL)
_PARTS = r"\\.|\(\?#[^)]*|(?P<class>\[\^?\]?(?:\[:\^?\w+:\]|\\.|[^\]\\])*\]?)|(?P<bare>[^\0-\x7f])"
_REGEX_PARTS = re.compile(_PARTS, re.DOTALL)
_VERBOSE_PARTS = re.compile(rf"#[^\n]*|{_PARTS}", re.DOTALL)
_FLEX_PARTS = re.compile(rf'"(?P<quoted>(?:\\.|[^"\\])*)"?|{_PARTS}', re.DOTALL)


def check_regex(regex: Span, findings: Findings, verbose: bool = False) -> None:
    parts = _VERBOSE_PARTS if verbose else _REGEX_PARTS
    _warn("look-alike", _suspects_in_pattern(regex, parts), findings)
    _check_epsilon(regex, findings)


def check_flex_pattern(pattern: Span, findings: Findings) -> None:
    _warn("look-alike/flex", _suspects_in_pattern(pattern, _FLEX_PARTS), findings)
    _check_epsilon(pattern, findings)


def check_literal(text: Span, findings: Findings) -> None:
    _warn("look-alike", _suspects_in_literal(text), findings)


def straighten(
    span: Span,
    text: str,
    signs: Iterable[tuple[str, str]],
    verbatim: str,
    key: str,
    findings: Findings,
) -> str:
    """The `text` of `span` with look-alikes replaced one for one, so that offsets stay the same.

    Each of `signs` is a regex whose groups are look-alikes, and the character that they stand for.
    Text that the regex `verbatim` matches is left alone. `key` is the warning to give.
    """
    for pattern, plain in signs:
        matches = re.finditer(f"{pattern}|{verbatim}", text, re.MULTILINE)
        starts = (match.start(group + 1) for match in matches for group in range(match.re.groups))
        offsets = [at for at in starts if at >= 0 and text[at] != plain]
        if offsets:
            chars, first = list(text), span.part(offsets[0], offsets[0] + 1)
            for at in offsets:
                chars[at] = plain
            text = "".join(chars)
            findings.add(describe_look_alike(key, first, plain.strip()))
    return text


def one_of(plain: str) -> str:
    """A regex group that matches any look-alike of `plain`."""
    return f"([{''.join(char for char, form in PLAIN_FORMS.items() if form == plain)}])"


def look_alike_error(place: Span) -> SpecError | None:
    """The error to raise if a look-alike caused the syntax error at `place`."""
    if place.text[:1] in _QUOTES:
        # A straight quote that is left open may have a curly partner elsewhere on its line.
        line = _line_around(place)
        curly = [at for at, char in enumerate(line.text) if PLAIN_FORMS.get(char) in _QUOTES]
        later = [at for at in curly if line.start + at > place.start]
        if curly:
            at = (later or curly)[0]
            place = line.part(at, at + 1)
    place = place.part(0, 1)
    if place.text and place.text in EPSILON_SIGNS:
        return fail("unexpected-text/epsilon", place, found=place.text)
    if place.text not in PLAIN_FORMS:
        return None
    if PLAIN_FORMS[place.text] in _QUOTES:
        return fail("curly-quote", place, found=place.text)
    return SpecError([describe_look_alike("unexpected-text/look-alike", place)])


def describe_look_alike(key: str, place: Span, plain: str | None = None) -> Diagnostic:
    """The message `key` about the character at `place`, which stands for `plain`."""
    char = place.text[0]
    plain = PLAIN_FORMS[char] if plain is None else plain
    if plain == "-" and place.part(1, 2).text == ">":
        plain = "->"
    return diagnose(key, place, escape=ascii(char)[1:-1], **look_alike_details(char, plain))


def _warn(key: str, suspects: Iterable[tuple[Span, str]], findings: Findings) -> None:
    """One warning for each plain form, so that a pair of quotes is reported once."""
    first: dict[str, Span] = {}
    for place, plain in suspects:
        if not place.source.origins:  # A translated spec was checked as the user wrote it.
            first.setdefault(plain, place)
    findings.add(*(describe_look_alike(key, place, plain) for plain, place in first.items()))


def _check_epsilon(pattern: Span, findings: Findings) -> None:
    """Warn of `(a|ε)b`. A whole pattern such as `(in|∈)`, or `(α|ε)b`, means the character."""
    text, sign = pattern.text, f"[εϵ{EPSILON_SIGNS}{EPSILON_LETTERS}]"
    if text.isascii() or pattern.source.origins or re.fullmatch(r"\([^()]*\)|[^()]*", text):
        return
    found = re.search(rf"(?<=\|){sign}(?=[|)])|(?<=\(){sign}(?=\|)", text)
    if found and text.replace(found[0], "").isascii():
        findings.add(
            diagnose("foreign-pattern/epsilon", pattern.part(*found.span()), found=found[0])
        )


def _suspects_in_pattern(pattern: Span, parts: re.Pattern[str]) -> Iterator[tuple[Span, str]]:
    text = pattern.text
    if text.isascii():
        return
    listed = _lone_alternatives(text)
    is_flex = parts is _FLEX_PARTS
    straight = {quote for quote in _QUOTES if quote in text and not is_flex}
    for part in parts.finditer(text):
        if part.lastgroup == "class":
            yield from _suspects_in_class(pattern.part(*part.span()))
        elif part.lastgroup == "quoted":
            yield from _suspects_in_literal(pattern.part(*part.span("quoted")))
        elif part.lastgroup == "bare" and part[0] in PLAIN_FORMS:
            place, plain = pattern.part(*part.span()), PLAIN_FORMS[part[0]]
            if plain in _QUOTES:
                # In flex, “|” is far more often a quoted bar than a choice of two quotes.
                is_meant = plain in straight or (part[0] in listed and not is_flex)
                is_suspect = len(text) > 1 and not is_meant
            elif part[0] in listed:
                is_meant = plain in listed or sum(not char.isascii() for char in listed) > 1
                is_suspect = not is_meant and _is_suspect(place, place, among_signs="+" in listed)
            else:
                is_suspect = plain in ("|", "*") or _is_suspect(place, pattern)
            if is_suspect:
                yield place, plain


def _lone_alternatives(regex: str) -> set[str]:
    """The characters that are a whole alternative each, as in `-|–|—`."""
    return set(re.findall(r"(?:^|(?<=[|(:]))\\?(.)(?=[+]?(?:[|)]|$))", regex))


def _suspects_in_class(brackets: Span) -> Iterator[tuple[Span, str]]:
    start = 1 + brackets.text.startswith("[^")
    members = list(_CLASS_MEMBER.finditer(brackets.text.removesuffix("]"), start))
    texts = ["", "", *(member[0] for member in members), "", ""]
    singles = {
        member.removeprefix("\\")
        for before, member, after in zip(texts, texts[1:], texts[2:], strict=False)
        if not (member == "-" and before and after)
    }
    foreign = [char for char in singles if not char.isascii() and not char.isalnum()]
    for index, member in enumerate(members):
        char, place = member[0], brackets.part(*member.span())
        if char not in PLAIN_FORMS:
            continue
        plain = PLAIN_FORMS[char]
        earlier, low, _, high, later = texts[index : index + 5]
        if (low == "-" and earlier) or (high == "-" and later):
            continue  # It is the end of a real range.
        if plain in ("-", "...") and _is_range(low, high) and "-" not in (earlier, later):
            yield place, "-"
        elif char == "ˆ" and member.start() == 1 and len(members) > 1:
            yield place, plain
        elif plain not in singles and foreign == [char] and char not in _JOINERS:
            is_sign = plain == "-" and "+" in singles
            if is_sign or plain in ("", " ") or (plain in ("*", "|") and len(singles) > 1):
                yield place, plain


def _is_range(low: str, high: str) -> bool:
    """Whether a hyphen between these members of a class would make a likely range."""
    if len(low) > 1 or len(high) > 1:
        return any(re.match(r"\\[xuU0-7]", end) for end in (low, high)) and bool(low and high)
    if not low or low >= high:
        return False
    alike = unicodedata.category(low) == unicodedata.category(high)
    return (alike and low.isalnum()) or high == "~"


def _suspects_in_literal(literal: Span) -> Iterator[tuple[Span, str]]:
    text = literal.text
    if text.isascii():
        return
    # In "if” “else", two literals have run together.
    if joined := re.match(r"[^“‘”’]+([”’])[ |]+[“‘]", text):
        yield literal.part(*joined.span(1)), PLAIN_FORMS[joined[1]]
    for part in re.finditer(r"\\.|[^\0-\x7f]", text):
        if part[0] in PLAIN_FORMS and _is_suspect(place := literal.part(*part.span()), literal):
            yield place, PLAIN_FORMS[part[0]]


def _is_suspect(place: Span, within: Span, among_signs: bool = False) -> bool:
    """Whether a look-alike that matches itself, in the text `within`, is likely a mistake."""
    char, text = place.text, within.source.text
    plain = PLAIN_FORMS[char]
    neighbours = text[max(within.start, place.start - 1) : min(within.end, place.end + 1)]
    neighbours = neighbours.replace(char, "")
    if char in _JOINERS:
        return bool(neighbours) and neighbours.isascii()
    if plain == "" or char in _LIGATURES:
        return True
    if plain == " ":
        # Alone, it is meant where a blank is listed beside it.
        nearby = text[max(0, place.start - 40) : place.end + 40]
        return (
            neighbours.isascii()
            if neighbours
            else not re.search(r"""(["']) \1 *\||\| *(["']) \2""", nearby)
        )
    if plain not in ("-", "*", "|", "^", "~", "/", "\\", ":") or char in _FULL_WIDTH:
        return False  # Nobody takes an arrow or an ellipsis for the signs that it replaces.
    if neighbours:
        return neighbours.isascii()
    # Alone, it is suspect among the operators of a language that lacks the plain one.
    return (among_signs or _quotes(within.source, "+")) and not _quotes(within.source, plain)


@lru_cache(maxsize=16)
def _quotes(source: Source, text: str) -> bool:
    """Whether `text` is a whole literal anywhere in the source."""
    return any(f"{quote}{text}{quote}" in source.text for quote in _QUOTES)


def _line_around(place: Span) -> Span:
    start = place.start - place.column + 1
    return place.source.span(start, start + len(place.source.line_text(place.line)))
