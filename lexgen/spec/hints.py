"""Wording a syntax error in a statement, with a hint for each mistake that newcomers make."""

from __future__ import annotations

import re

from lark import Token

from lexgen.diagnostics import Span, SpecError, fail, suggestion
from lexgen.spec.parsing import Reading, describe

DIRECTIVES = [
    f"%{name}"
    for name in [
        "define",
        "keywords",
        "literals",
        "mode",
        "option",
        "indent",
        "test",
        "tokens",
        "style",
        "allow",
    ]
]
_CURLY_QUOTES = "“”„‘’«»"
# How the line ends before the fault, how it goes on, and the hint.
_OTHER_TOOLS = {
    (r"\(", r"\?[=!]"): "look-ahead goes between slashes: /(?=text)/",
    ("[\"']", r"\.\. *[\"']"): "a range is a class: [a-z]",
    ("~", r"\d"): "a count is `{3}` or `{2,5}`; `~` is the complement",
    (r"^\s*\w+", r"\.-?\d"): "a priority is an action: `-> priority(2)`",
    ("[\"']", r"/ *[\"']"): "trailing context is /(?=text)/",
}
_ACTION_WORDS = ("skip", "more", "pop", "push", "begin", "type", "value", "call", "error")


def unknown_directive(span: Span) -> SpecError:
    habits = {
        "%ignore": "give the rule the action `-> skip`",
        "%token": "a rule needs no directive: `NAME = pattern`",
        "%x": "write `%mode NAME { ... }`",
    }
    hint = habits.get(span.text) or suggestion(span.text, DIRECTIVES)
    return fail("unknown-directive", span, name=span.text, known=", ".join(DIRECTIVES), hint=hint)


def syntax_error(statement: list[Token], index: int, reading: Reading) -> SpecError:
    """The parser refused `statement[index]`; at the statement's end, `index` is its length."""
    first, before = statement[0], statement[:index]
    if index < len(statement):
        place = reading.place(statement[index])
    else:
        place = reading.place(statement[-1]).part(len(statement[-1]), len(statement[-1]))
    kind = statement[index].type if index < len(statement) else "END"
    rest = place.source.line_text(place.line)[place.column - 1 :].rstrip()

    if first.type == "DIRECTIVE" and first not in DIRECTIVES:
        return unknown_directive(reading.place(first))
    if error := _foreign_habit(kind, place, rest, before, reading):
        return error
    if index == 1 + (first.type == "_DEFINE") and before[-1].type == "NAME":
        name = f"%define {before[-1]}" if index > 1 else str(first)
        hint = f"did you mean `%{first}`?" if f"%{first}" in DIRECTIVES else ""
        if index == 1 and not hint and all(token.type == "NAME" for token in statement):
            hint = f"write `{name} = pattern`; a list of keywords needs `%keywords` on each line"
        return fail("missing-equals", place, name=name, hint=hint)
    if error := _unbalanced(kind, place, before, reading):
        return error
    seen = {token.type for token in before}
    if "_EQUALS" in seen and "_ARROW" not in seen:
        return _pattern_error(kind, place, rest, before, reading)
    return _unexpected(place, *_expectation(first, seen, before))


def _unexpected(place: Span, expected: str, hint: str = "") -> SpecError:
    found = describe(place) if place.text else "the end of the line"
    return fail("unexpected-text", place, expected=expected, found=found, hint=hint)


def _foreign_habit(
    kind: str, place: Span, rest: str, before: list[Token], reading: Reading
) -> SpecError | None:
    if kind == "RAW_STRING":
        return fail("raw-string", place, pattern=_escape_slashes(place.text[2:-1]))
    if rest.startswith("//") or (rest.startswith(("/*", "--", ";")) and not before):
        return fail("foreign-comment", place.part(0, 2), found=rest[:2].strip())
    line_before = place.source.line_text(place.line)[: place.column - 1].rstrip()
    for (ending, start), hint in _OTHER_TOOLS.items():
        if re.search(f"{ending}$", line_before[-80:]) and re.match(start, rest):
            return _unexpected(place, "a pattern or an action" if before[1:] else "`=`", hint)
    if kind != "STRAY":
        return None
    if place.text in _CURLY_QUOTES:
        return fail("curly-quote", place, found=place.text)
    if place.text in "\"'":
        return fail("unclosed-quote", place, quote=place.text)
    if place.text == "[":
        return fail("unclosed-bracket", place, opener="[", closer="]")
    if place.text == "/" and any(token.type == "_EQUALS" for token in before):
        return fail("unclosed-regex", place)
    if rest == ";":
        return _unexpected(place, "the end of the line", "a rule ends with its line: remove `;`")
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
    if reference := re.match(r"\{([^\W\d]\w*)\}", rest):
        hint = f"outside a regex, a definition is used by its bare name: `{reference[1]}`"
        return _unexpected(place.part(0, reference.end()), "a pattern", hint)
    if kind == "_GIVES" or (kind == "_OPEN_BLOCK" and any(word in rest for word in _ACTION_WORDS)):
        return _unexpected(place, "`->`", "actions follow an arrow: `-> skip`")
    if kind == "_OPEN_BLOCK" and "}" not in rest:
        return fail("unclosed-bracket", place, opener="{", closer="}")
    if kind == "_EQUALS" and len(before) > 3 and before[-1].type == "NAME":
        return _unexpected(place, "the end of the line", "give each rule a line of its own")
    if kind in ("END", "_ARROW"):
        hint = "to go on, start the next line with `|`; a `#` itself needs quotes"
        return _unexpected(place, "a pattern", hint)
    equals = next(reading.place(token) for token in before if token.type == "_EQUALS")
    written = equals.source.text[equals.end : place.start] + rest
    pattern = _escape_slashes(re.split(r"\s+(?:->|#)", written)[0].strip()[:200])
    if any(token.type in ("STRING", "REGEX") for token in before) or "\n" in written:
        pattern = "..."
    is_sign = re.fullmatch(r"[^\w\s\\.\"]{1,3}", pattern)
    hint = f'put literal text between quotes: "{pattern}"' if is_sign else ""
    return fail("bare-regex", place, found=place.text, pattern=pattern, hint=hint)


def _expectation(first: Token, seen: set[str], before: list[Token]) -> tuple[str, str]:
    """What should have come, and a hint."""
    if not before:
        return "a rule or a directive", "a rule looks like `NUMBER = /[0-9]+/`"
    if first.type == "_DEFINE":
        expected = "the end of the line" if "_EQUALS" in seen else "a name"
        return expected, "a definition has no actions, and looks like `%define digit = [0-9]`"
    if "_ARROW" in seen:
        expected = "an action" if before[-1].type in ("_ARROW", "_COMMA") else "`,`"
        inside = sum(token == "(" for token in before) > sum(token == ")" for token in before)
        example = 'actions look like `-> push(STRING), type("+"), more`'
        return "a name, a number or quoted text" if inside else expected, example
    if first.type == "_MODE":
        return "`{`" if len(before) > 1 else "a name", "write `%mode NAME {`, its rules, then `}`"
    if first.type == "_TEST" and "_GIVES" not in seen:
        expected = "`=>`" if len(before) > 1 else "quoted text"
        return expected, 'a test looks like `%test "x + 1" => NAME "+" NUMBER`'
    return "a name or quoted text", 'put signs and numbers between quotes: "+"'


def _escape_slashes(pattern: str) -> str:
    return re.sub(r"\\.|/", lambda match: r"\/" if match[0] == "/" else match[0], pattern)
