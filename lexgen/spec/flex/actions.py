"""A C action, translated into the spec's actions as far as that is certain."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise

from lexgen.spec.flex.bookkeeping import READS_INPUT, SIGNIFICANT, SWITCHES_MODE, CFile
from lexgen.spec.flex.c_code import Statement, statements, without_parentheses
from lexgen.spec.flex.characters import unescaped
from lexgen.spec.flex.conversions import conversion

OWN_TEXT = "yytext[0]"
_PRINTING = re.compile(r"(f?printf|f?puts|putchar)\(|(std::)?(cout|cerr)<<")
_PLAIN_CALL = re.compile(r"if|for|while|switch|sizeof|(str|mem)[a-z]+|BEGIN|yy_\w+_state|yymore")


@dataclass
class Translation:
    returned: str | None = None  # A token's type, or OWN_TEXT.
    actions: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)  # What was not translated.
    may_return: bool = False  # It calls something, such as a macro, that could hide a `return`.
    has_more: bool = False  # Some of its C was passed over, rightly or not.


class ActionReader:
    def __init__(self, file: CFile, modes: Mapping[str, str]) -> None:
        """`modes` gives the spec's name for each of flex's start conditions."""
        self._file = file
        self._modes = modes

    def translate(self, code: str, regex: str | None) -> Translation:
        """`regex` is the rule's, with its definitions written out, or None for <<EOF>>."""
        result, at_end = Translation(), regex is None
        others: list[Statement] = []
        returns = False
        for statement in statements(code):
            if "".join(statement) == "yyterminate()":
                statement = ["return", "0"]
            if returns := statement[0] == "return":
                self._translate_return(statement[1:], result, at_end)
            if returns or statement == ["break"]:
                break
            if not self._translate_simple(statement, regex or "", result):
                others.append(statement)
            elif statement[0] in SWITCHES_MODE and any("return" in each for each in others):
                result.doubts.append(f"a conditional {statement[0]}")
        for statement in others:
            self._pass_over(statement, result)
        if "more" in result.actions and (result.returned or at_end):
            result.actions.remove("more")
            result.doubts.append("yymore in an action that returns")
        if at_end and not returns and result.actions:
            result.doubts.append("going on to the next mode's <<EOF>> rule")
        result.doubts = list(dict.fromkeys(result.doubts))
        return result

    def _translate_return(self, expression: Statement, result: Translation, at_end: bool) -> None:
        tokens = without_parentheses(expression)
        text = "".join(tokens)
        is_name = re.fullmatch(r"(\w+::)*\w+", text) and len(tokens) == 1 + 2 * text.count("::")
        if text in ("0", "YY_NULL", "EOF", "-1", ""):
            if not at_end:
                result.doubts.append("ending the scan early")
                result.may_return = True
        elif text in (OWN_TEXT, "*yytext") and not at_end:
            result.returned = OWN_TEXT
        elif re.fullmatch(r"'.+'", text) and len(unescaped(text[1:-1])) == 1:
            result.returned = unescaped(text[1:-1])
        elif is_name and (text not in self._file.variables or (text.isupper() and text != "NULL")):
            result.returned = tokens[-1]
        else:
            result.returned, result.may_return = _likely_type(tokens), True
            result.doubts += _doubts(["return", *expression])

    def _translate_simple(self, statement: Statement, regex: str, result: Translation) -> bool:
        text, modes, actions = "".join(statement), self._modes, result.actions
        target = "".join(without_parentheses(statement[1:]))
        if statement[0] == "BEGIN" and target in modes:
            actions.append(f"begin({modes[target]})")
        elif (push := re.fullmatch(r"yy_push_state\((\w+)(,\w+)?\)", text)) and push[1] in modes:
            actions.append(f"push({modes[push[1]]})")
        elif re.fullmatch(r"yy_pop_state\(\w*\)", text):
            actions.append("pop")
        elif text == "yymore()":
            actions += ["more"] * ("more" not in actions)
        else:
            convert = conversion(statement, regex)
            if convert is None or any(action.startswith("value(") for action in actions):
                return False
            actions += [f"value({convert})"] * bool(convert)
        return True

    def _pass_over(self, statement: Statement, result: Translation) -> None:
        result.has_more = True
        is_printing = _PRINTING.match("".join(statement)) and SIGNIFICANT.isdisjoint(statement)
        if (is_printing and result.returned) or self._file.is_bookkeeping(statement):
            return
        result.doubts += _doubts(statement)
        calls = [
            name for name, after in pairwise(statement) if after == "(" and name.isidentifier()
        ]
        if len(statement) == 1 or "<<" in statement or not all(map(_PLAIN_CALL.fullmatch, calls)):
            result.may_return = True
        # An early `return` in one branch alone is likely an error check, not the rule's token.
        if "return" in statement and not result.returned and {"else", "default"} & {*statement}:
            result.may_return = True
            result.returned = _likely_type(statement[statement.index("return") + 1 :])


def _likely_type(tokens: Statement) -> str | None:
    names = (re.fullmatch(r"(?:make_)?(?!YY|NULL)([A-Z][A-Z0-9_]+)", each) for each in tokens[:30])
    return next((name[1] for name in names if name and name[1] not in SIGNIFICANT), None)


def _doubts(statement: Statement) -> list[str]:
    found = [f"`{name}`" for name in READS_INPUT if name in statement]
    found += [
        f"a conditional {name}" for name in (*SWITCHES_MODE, "return") if name in statement[1:]
    ]
    shown = statement[0]
    for before, token in pairwise(statement[:30]):
        shown += " " * (before[-1].isalnum() and token[0].isalnum()) + token
    return found or [f"`{shown[:40]}{'...' * (len(shown) > 40)}`"]
