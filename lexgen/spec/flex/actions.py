"""A C action, translated into the spec's actions as far as that is certain."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise

from lexgen.spec.flex.c_code import Statement, statements, without_parentheses
from lexgen.spec.flex.characters import unescaped

OWN_TEXT = "yytext[0]"
_ALWAYS_REPORTED = ("input", "yyinput", "unput", "yyunput", "yyless", "REJECT")
_MODE_CALLS = ("BEGIN", "yy_push_state", "yy_pop_state")
_SIGNIFICANT = {*_ALWAYS_REPORTED, *_MODE_CALLS, "return", "goto", "yylval", "yymore", "ECHO"}
_PLACE = re.compile(
    r"(?i)line|\b(yy)?col|_col|column|lloc|\bloc|pos\b|position|offset|count|adjust"
)
_PRINTING = re.compile(r"(f?printf|f?puts|putchar)\(|(std::)?(cout|cerr)<<")
_PLAIN_CALL = re.compile(
    r"if|for|while|switch|sizeof|str[a-z]+|mem[a-z]+|BEGIN|yy_\w+_state|yymore"
)
_HARMLESS = ("if", "for", "while", "strlen", "sizeof")
_YYLVAL = r"\(?\*?\w*yylval\)?(?:(?:\.|->)\w+)*"
_CONVERSIONS = {
    r"(atoi|atoll?|(std::)?sto[il]l?)\(yytext\)|strtou?ll?\(yytext,(NULL|0|nullptr),10\)": "int",
    r"(atof|(std::)?sto[fd])\(yytext\)|strto[fd]\(yytext,(NULL|0|nullptr)\)": "float",
    r"strtou?ll?\(yytext,(NULL|0|nullptr),16\)": "lambda text: int(text, 16)",
    r"strtou?ll?\(yytext\+2,(NULL|0|nullptr),16\)": "lambda text: int(text[2:], 16)",
    r"strtou?ll?\(yytext,(NULL|0|nullptr),8\)": "lambda text: int(text, 8)",
    r"strtou?ll?\(yytext,(NULL|0|nullptr),0\)": (
        "lambda text: int(text, 8 if text.isdigit() and int(text[:1]) == 0 else 0)"
    ),
    r"yytext\[0\]|\*yytext": "lambda text: text[:1]",
    r"(yytext\[0\]|\*yytext)-'0'": "lambda text: int(text[:1])",
    r"true|TRUE": "lambda text: True",
    r"false|FALSE": "lambda text: False",
    r"yytext|\w*str_?(n?dup|copyof)\(yytext(,yyleng)?\)": "",
    r"((new)?(std::)?[sS]tring|\w+\.add_string)\(yytext(,yyleng)?\)": "",
}


@dataclass
class Translation:
    returned: str | None = None  # A token's type, or OWN_TEXT.
    actions: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)  # What was not translated.
    may_return: bool = False  # It calls something, such as a macro, that could hide a `return`.
    has_more: bool = False  # Some of its C was passed over, rightly or not.


def translate_action(code: str, modes: Mapping[str, str], at_end: bool) -> Translation:
    """`modes` gives the spec's name for each of flex's start conditions."""
    result = Translation()
    others: list[Statement] = []
    for statement in statements(code):
        ends_input = "".join(statement) == "yyterminate()"
        if statement[0] == "return" or ends_input:
            _translate_return(["0"] if ends_input else statement[1:], result, at_end)
            break
        if not _translate_simple(statement, result, modes):
            others.append(statement)
        elif statement[0] in _MODE_CALLS and any("return" in earlier for earlier in others):
            result.doubts.append(f"a conditional {statement[0]}")

    for statement in others:
        result.has_more = True
        is_debugging = result.returned and _PRINTING.match("".join(statement))
        if not (is_debugging and _SIGNIFICANT.isdisjoint(statement)) and not _is_bookkeeping(
            statement
        ):
            result.doubts += _doubts(statement)
            result.may_return |= not all(map(_PLAIN_CALL.fullmatch, _calls(statement)))
            result.may_return |= len(statement) == 1 or "<<" in statement
            # An early `return` in one branch alone is likely an error check, not the rule's token.
            if "return" in statement and not result.returned and {"else", "default"} & {*statement}:
                result.may_return = True
                result.returned = _likely_type(statement[statement.index("return") + 1 :])
    if "more" in result.actions and (result.returned or at_end):
        result.actions.remove("more")
        result.doubts.append("yymore in an action that returns")
    result.doubts = list(dict.fromkeys(result.doubts))
    return result


def _translate_return(expression: Statement, result: Translation, at_end: bool) -> None:
    tokens = without_parentheses(expression)
    text = "".join(tokens)
    if text in ("0", "YY_NULL", "EOF", "-1", ""):
        if not at_end:
            result.doubts.append("ending the scan early")
            result.may_return = True
    elif text in (OWN_TEXT, "*yytext") and not at_end:
        result.returned = OWN_TEXT
    elif re.fullmatch(r"'.+'", text) and len(unescaped(text[1:-1])) == 1:
        result.returned = unescaped(text[1:-1])
    elif re.fullmatch(r"(\w+::)*\w+", text) and len(tokens) == 1 + 2 * text.count("::"):
        result.returned = tokens[-1]
    else:
        result.returned, result.may_return = _likely_type(tokens), True
        result.doubts += _doubts(["return", *expression])


def _likely_type(tokens: Statement) -> str | None:
    names = (re.fullmatch(r"(?:make_)?(?!YY)([A-Z][A-Z0-9_]+)", token) for token in tokens[:30])
    return next((name[1] for name in names if name and name[1] not in _SIGNIFICANT), None)


def _translate_simple(statement: Statement, result: Translation, modes: Mapping[str, str]) -> bool:
    text = "".join(statement)
    if statement[0] == "BEGIN" and (mode := modes.get("".join(without_parentheses(statement[1:])))):
        result.actions.append(f"begin({mode})")
    elif (push := re.fullmatch(r"yy_push_state\((\w+)(,\w+)?\)", text)) and push[1] in modes:
        result.actions.append(f"push({modes[push[1]]})")
    elif re.fullmatch(r"yy_pop_state\(\w*\)", text):
        result.actions.append("pop")
    elif text == "yymore()":
        result.actions += ["more"] * ("more" not in result.actions)
    elif (conversion := _conversion(statement)) is not None:
        if any(action.startswith("value(") for action in result.actions):
            return False
        result.actions += [f"value({conversion})"] * bool(conversion)
    else:
        return text == "break"
    return True


def _conversion(statement: Statement) -> str | None:
    """The callable that stands for setting `yylval`. It is empty where the value is the text."""
    text = "".join(statement)
    if scan := re.fullmatch(rf'sscanf\(yytext,"%l*([dfg])",&\(?{_YYLVAL}\)?\)', text):
        return "int" if scan[1] == "d" else "float"
    if copied := re.fullmatch(rf"strcpy\({_YYLVAL},(.*)\)", text):
        value = copied[1]
    elif "=" in statement and re.match(rf"{_YYLVAL}=", text):
        value = "".join(without_parentheses(statement[statement.index("=") + 1 :]))
    else:
        return None
    if re.fullmatch(r'-?(0|[1-9][0-9]{0,18})|"[ !$-\[\]-~]*"', value):
        return f"lambda text: {value}"
    return next((code for form, code in _CONVERSIONS.items() if re.fullmatch(form, value)), None)


def _calls(statement: Statement) -> list[str]:
    pairs = pairwise(statement)
    return [name for name, following in pairs if following == "(" and name.isidentifier()]


def _is_bookkeeping(statement: Statement) -> bool:
    """Whether it only counts: lines, columns, characters or the like."""
    text = "".join(statement)
    if not _SIGNIFICANT.isdisjoint(statement):
        return False
    if re.fullmatch(r"(\+\+|--)[\w.]+|[\w.]+(\+\+|--|[-+]=(\w+|strlen\(yytext\)))", text):
        return True
    if re.fullmatch(r"(int|char\*?)\w(=\w+)?", text) and statement[0] in ("int", "char"):
        return True
    # Otherwise all that it sets or calls must be named like a place, or be a loop's counter.
    spaced = re.sub(
        r" ?(\.|->) ?", r"\1", " ".join(each for each in statement if each[0] not in "\"'")
    )
    changed = re.findall(r"(\S+) (?:[-+*/]?=|\+\+|--)(?!\S)", spaced)
    called = [name for name in re.findall(r"([\w.>-]*\w) \(", spaced) if name not in _HARMLESS]
    names = [name for name in changed + called if not re.fullmatch(r"[a-z;(){}]", name)]
    names += statement * (len(statement) == 1)
    return "* " not in spaced[:2] and bool(names) and all(map(_PLACE.search, names))


def _doubts(statement: Statement) -> list[str]:
    found = [f"`{name}`" for name in _ALWAYS_REPORTED if name in statement]
    found += [f"a conditional {name}" for name in _MODE_CALLS if name in statement[1:]]
    found += ["a conditional return"] * ("return" in statement[1:])
    shown = re.sub(r"(?<!\w) | (?!\w)", "", " ".join(statement[:20]))
    return found or [f"`{shown[:40]}{'...' * (len(shown) > 40)}`"]
