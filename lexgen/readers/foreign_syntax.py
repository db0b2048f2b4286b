"""Statements and actions that are written as for flex, PLY or ANTLR, and what they are here."""

from __future__ import annotations

import re

from lark import Token

from lexgen.diagnostics import Span, SpecError, fail
from lexgen.readers.classes import class_operation
from lexgen.readers.parsing import Reading, describe

# Each cause of `unexpected-text`, with a regex for the statement's start.
_STATEMENTS = {
    "python": r"(?:def|class) +\w+(?= *[(:])|import(?= +\w)|from(?= +[\w.]+ +import\b)",
    "fragment": r"(?:fragment|let)(?: +(?P<name>\w+)|$)",
    "token-list": r"(?:tokens|reserved|states)(?= *= *(?:[({\[]$|[({].*,|\{))",
    "start-condition": r"(?:\w+ *[=:] *)?<(?P<name>[A-Z]\w*)(?:,[\w, ]*)?>(?= *[^\s*+?])",
    "hyphen": r"(?P<name>\w+(?:-\w+)+)(?= *[=:])",
    "equals": r"""(?P<name>\w+) *(?:::=|:=|==|=>|->)(?= *["'/\[\w])""",
    "late-equals": "[=:]",
    "semicolon": ";$",
}
_ARGUMENT = r"""\b[\s(='"]+(\w+)"""
_TYPE = r"""(?:\w+[.:]+)*([A-Za-z_]\w*\b(?![(\[.:])|'.'|"[^"]+")"""
_ACTIONS = {
    rf"(?:pushMode|(?:yy_)?push_state|push){_ARGUMENT}": "push({})",
    r"(?:popMode|(?:yy_)?pop_state|pop)\b": "pop",
    rf"(?:BEGIN|(?:yy)?begin|mode){_ARGUMENT}": "begin({})",
    r"(?:yy)?more\b": "more",
    r"(?:int|ato[il]|strtou?ll?|sto[il]|parseInt)\b(?! \w)": "value(int)",
    r"(?:float|atof|strto[df]|sto[df]|parseDouble)\b(?! \w)": "value(float)",
    r"(?:(?:yy)?error\b|ERROR$)": 'error("...")',
    r"(?:skip|ignore|channel|discard|drop)\b": "skip",
    rf"(?:return|type|token|setType)[\s(=]+{_TYPE}": "type({})",
}
_PROSE = r'(?s)/\*.*?\*/|//[^\n]*|"[^"\n]* [^"\n]*"'  # Comments and messages.
_CODE = r"(?:return|BEGIN)\b.*;|\{(?! *(?!skip)[\w+-]+ *(?:\}|$)| *[\d,])"
ACTION_START = rf"(?<![ \t])[ \t]+(?=->|{_CODE}|;$)"


def actions_meant_by(code: str) -> list[str]:
    """The actions that come nearest to a piece of C, or to another tool's command."""
    code = re.sub(_PROSE, "", code[:500])
    if not code.strip("->{;} \t\n"):
        return ["skip"]
    if re.search(r"\b(?:if|for|while|switch) *\(", code):
        return []
    found = ((re.search(rf"\b{form}", code), action) for form, action in _ACTIONS.items())
    actions = [action.format(*match.groups()) for match, action in found if match]
    if actions and ";" in code and not re.search(r"->|return|more|error|skip", code):
        actions.append("skip")  # In flex, only `return` makes a token.
    return actions


def foreign_statement(statement: list[Token], index: int, reading: Reading) -> SpecError | None:
    """The parser rejected `statement[index]`."""
    first = reading.place(statement[0])
    line = rest_of_line(first)[:200]
    for cause, start in _STATEMENTS.items():
        if match := re.match(start, line):
            name = (match.groupdict().get("name") or "name").replace("-", "_")
            return _error(cause, first.part(0, match.end()), name=name)
    for token in statement[:index]:
        if token.type == "CLASS" and (whole := class_operation(reading.place(token))):
            return _error("class-operation", whole)
    last = reading.place(statement[-1])
    whole = first.to(last.part(0, max(len(last.text), len(rest_of_line(last)))))
    if index == 0 or (index == 1 and statement[0].type == "NAME"):
        return _rule_without_name(whole)
    for token in statement[2 : index + 1] if statement[0].type == "NAME" else ():
        code = reading.place(token).to(whole)
        if re.match(f"->|{_CODE}", reading.text[code.start : min(code.end, code.start + 200)]):
            return None if token is statement[2] else _code_for_actions(code, statement[0])
    return None


def rest_of_line(place: Span) -> str:
    return place.source.line_text(place.line)[place.column - 1 :].rstrip()


def _rule_without_name(whole: Span) -> SpecError | None:
    pattern, *code = re.split(ACTION_START, whole.text[:500], maxsplit=1)
    if not code or re.match(r"[%}]|/[*/]|--|\w+ ", pattern) or code == ["{"]:
        return None
    place, actions = whole.part(0, len(pattern)), actions_meant_by(code[0])
    named = re.search(r"type\((\w+)\)|^-> *([A-Z]\w*)$", "".join(actions) or code[0])
    name = named[1] or named[2] if named else "NAME"
    if not re.fullmatch(r"""(?:"[^"]*"|\[[^]]*\]|[*+?|()]|<<EOF>>)+""", pattern):
        pattern = "/.../" if re.search('["/]', pattern) else f"/{pattern}/"
    others = _joined(actions, name)
    return _error("no-name", place, rule=f"{name} = {pattern}" + (others and f" -> {others}"))


def _code_for_actions(code: Span, name: str) -> SpecError | None:
    """`code` starts with a brace, a statement of C, or an arrow."""
    text = code.text[:500]
    place, actions = code.part(0, len(text.partition("\n")[0])), actions_meant_by(text)
    if python := re.fullmatch(r"-> *(?:value[ =]+)?(lambda .*|\w+\.[\w.]+)", text):
        actions = [f"value({python[1]})"]
    elif bare := re.fullmatch(r"-> *(value|call|priority|unquote)[ =]+(\w+)", text):
        actions = [f"{bare[1]}({bare[2]})"]
    elif re.match(r"->(?! *(?:\{|return\b))", text) and not (
        len(actions) == 1 and re.fullmatch(r"-> *\w+[ =]+\w+", text)
    ):
        return None  # Perhaps only a comma is missing.
    if not actions:
        return _error("code", place)
    others = _joined(actions, name)
    return _error("other-action" if others else "own-type", place, actions=others)


def _joined(actions: list[str], name: str) -> str:
    return ", ".join(action for action in actions if action != f"type({name})")


def _error(cause: str, place: Span, **details: object) -> SpecError:
    return fail(f"unexpected-text/{cause}", place, found=describe(place), **details)
