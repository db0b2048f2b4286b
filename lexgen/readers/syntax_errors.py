"""Finding the likely cause of a syntax error in a statement, so that its message can help."""

from __future__ import annotations

import re

from lark import Token

from lexgen.diagnostics import Span, SpecError, fail, suggestion
from lexgen.diagnostics.messages.names import FOREIGN_DIRECTIVES
from lexgen.diagnostics.messages.syntax import END_OF_LINE
from lexgen.readers.foreign_syntax import ACTION_START, foreign_statement, rest_of_line
from lexgen.readers.parsing import Reading, describe
from lexgen.readers.typography import look_alike_error

DIRECTIVES = [
    f"%{name}"
    for name in [
        "define",
        "keywords",
        "literals",
        "mode",
        "option",
        "indent",
        "include",
        "line_ends",
        "test",
        "tokens",
        "style",
        "label",
        "allow",
        "unicode",
    ]
]
# The syntax of other tools: a regex for the text before the error, and one for the text from it on.
_OTHER_TOOLS = {
    "look-ahead": (r"\(", r"\?[=!]"),
    "range": ("[\"']", r"\.\. *[\"']"),
    "count": ("~", r"\d"),
    "priority": (r"^\s*\w+", r"\.-?\d"),
    "trailing-context": ("[\"']", r"/ *[\"']"),
}
_BARE_SIGN = rf"""\w+ *[=:] *([^\w\s\\."'/#]{{1,3}})(?:$| +#|{ACTION_START})"""


def unknown_directive(span: Span) -> SpecError:
    name = span.text
    if name in FOREIGN_DIRECTIVES:
        return fail(f"unknown-directive/{name}", span, name=name)
    hint = suggestion(name, DIRECTIVES)
    return fail("unknown-directive", span, name=name, known=", ".join(DIRECTIVES), hint=hint)


def syntax_error(statement: list[Token], index: int, reading: Reading) -> SpecError:
    """The parser rejected `statement[index]`; at the statement's end, `index` is its length."""
    first, before = statement[0], statement[:index]
    if index < len(statement):
        place = reading.place(statement[index])
    else:
        place = reading.place(statement[-1]).part(len(statement[-1]), len(statement[-1]))
    kind = statement[index].type if index < len(statement) else "END"
    rest = rest_of_line(place)

    if error := look_alike_error(_runaway_literal(before, reading) or place):
        return error
    if first.type == "DIRECTIVE" and first not in DIRECTIVES:
        return unknown_directive(reading.place(first))
    start = reading.place(first)
    if start.line == place.line and (sign := re.match(_BARE_SIGN, rest_of_line(start)[:200])):
        return fail("bare-regex/sign", start.part(*sign.span(1)), found=sign[1])
    if error := foreign_statement(statement, index, reading):
        return error
    if error := _common_mistake(kind, place, rest, before, reading):
        return error
    if index == 1 + (first.type == "_DEFINE") and before[-1].type == "NAME":
        name = f"%define {before[-1]}" if index > 1 else str(first)
        if f"%{first}" in DIRECTIVES:
            return fail("missing-equals/directive", place, name=name)
        is_list = index == 1 and all(token.type == "NAME" for token in statement)
        return fail("missing-equals/keywords" if is_list else "missing-equals", place, name=name)
    if error := _unbalanced(kind, place, before, reading):
        return error
    seen = {token.type for token in before}
    if "_EQUALS" in seen and "_ARROW" not in seen:
        return _pattern_error(kind, place, rest, before, reading)
    return _unexpected(place, _expectation(first, seen, before))


def _runaway_literal(tokens: list[Token], reading: Reading) -> Span | None:
    """A literal that ran on to the next one's quote, because its own closing quote is curly."""
    pattern = re.compile(r"""(?:"[^“]*”|'[^‘]*’)[\s|)]""")
    return next((reading.place(token) for token in tokens if pattern.match(token)), None)


def _unexpected(place: Span, cause: str, **details: str) -> SpecError:
    found = describe(place) if place.text else END_OF_LINE
    return fail(f"unexpected-text/{cause}", place, found=found, **details)


def _common_mistake(
    kind: str, place: Span, rest: str, before: list[Token], reading: Reading
) -> SpecError | None:
    if kind == "RAW_STRING":
        return fail("raw-string", place, pattern=_escape_slashes(place.text[2:-1]))
    if rest.startswith("//") or (rest.startswith(("/*", "--", ";")) and not before):
        return fail("foreign-comment", place.part(0, 2), found=rest[:2].strip())
    line_before = place.source.line_text(place.line)[: place.column - 1].rstrip()
    for form, (ending, start) in _OTHER_TOOLS.items():
        if re.search(f"{ending}$", line_before[-80:]) and re.match(start, rest):
            return _unexpected(place, f"{form}-in-pattern" if before[1:] else f"{form}-after-name")
    if kind != "STRAY":
        return None
    if place.text in "\"'":
        return fail("unclosed-quote", place, quote=place.text)
    if place.text == "[":
        return fail("unclosed-bracket", place, opener="[", closer="]")
    if place.text == "/" and any(token.type == "_EQUALS" for token in before):
        return fail("unclosed-regex", place)
    if rest == ";":
        return _unexpected(place, "semicolon")
    if rest.startswith("%}"):
        return fail("unopened-bracket", place.part(0, 2), opener="%{", closer="%}")
    return None


def _unbalanced(kind: str, place: Span, before: list[Token], reading: Reading) -> SpecError | None:
    opened = []
    for token in before:
        if token.type == "_OPEN":
            opened.append(token)
        elif token.type == "_CLOSE":
            opened.pop()
    if opened and kind in ("END", "_ARROW"):
        return fail("unclosed-bracket", reading.place(opened[-1]), opener="(", closer=")")
    if kind == "_CLOSE" and not opened:
        return fail("unopened-bracket", place, opener="(", closer=")")
    return None


def _pattern_error(
    kind: str, place: Span, rest: str, before: list[Token], reading: Reading
) -> SpecError:
    if reference := re.match(r"\{ *([^\W\d]\w*) *\}", rest):
        return _unexpected(place.part(0, reference.end()), "braced-name", name=reference[1])
    if kind == "_GIVES" and before[-1].type != "_EQUALS":
        return _unexpected(place, "arrow")
    if kind == "_OPEN_BLOCK" and "}" not in rest:
        return fail("unclosed-bracket", place, opener="{", closer="}")
    if kind == "_EQUALS" and len(before) > 3 and before[-1].type == "NAME":
        return _unexpected(place, "second-rule")
    if kind in ("END", "_ARROW"):
        return _unexpected(place, "no-pattern")
    equals = next(reading.place(token) for token in before if token.type == "_EQUALS")
    written = equals.source.text[equals.end : place.start] + rest
    pattern = _escape_slashes(re.split(rf"{ACTION_START}|\s#", written[:400])[0].strip()[:200])
    if (
        any(token.type in ("STRING", "REGEX", "COMMENTED_REGEX") for token in before)
        or "\n" in written
    ):
        pattern = "..."
    key = "bare-regex/dot" if place.text == "." and pattern == "..." else "bare-regex"
    return fail(key, place, found=place.text, pattern=pattern)


def _expectation(first: Token, seen: set[str], before: list[Token]) -> str:
    """What should have come, as a variant of `unexpected-text`."""
    if not before:
        return "statement"
    if first.type == "_DEFINE":
        return "definition-end" if "_EQUALS" in seen else "definition-name"
    if "_ARROW" in seen:
        if sum(token == "(" for token in before) > sum(token == ")" for token in before):
            return "argument"
        return "action" if before[-1].type in ("_ARROW", "_COMMA") else "comma"
    if first.type == "_MODE":
        if sum(token == "(" for token in before) > sum(token == ")" for token in before):
            return "mode-name"
        return "mode-brace" if len(before) > 1 else "mode-name"
    if first.type == "_TEST" and "_GIVES" not in seen:
        return "test-arrow" if len(before) > 1 else "test-input"
    return "word"


def _escape_slashes(pattern: str) -> str:
    return re.sub(r"\\.|/", lambda match: r"\/" if match[0] == "/" else match[0], pattern)
