"""The common ways to set `yylval`, as callables for `value(...)`."""

from __future__ import annotations

import re

from lexgen.spec.flex.c_code import Statement, without_parentheses

_YYLVAL = r"\(?\*?\w*yylval\)?(?:(?:\.|->)\w+)*"
_NULL = "(?:NULL|0|nullptr)"
_OTHERS = {
    r"yytext\[0\]|\*yytext": "lambda text: text[:1]",
    r"(yytext\[0\]|\*yytext)-'0'": "lambda text: ord(text[:1]) - 48",
    r"true|TRUE": "lambda text: True",
    r"false|FALSE": "lambda text: False",
    r"yytext|\w*str_?(n?dup|copyof)\(yytext(,yyleng)?\)": "",
    r"((new)?(std::)?[sS]tring|\w+\.add_string)\(yytext(,yyleng)?\)": "",
}

# C reads as much of a number as it can. Python's `int` and `float` refuse anything after it.
HELPERS = {
    "c_integer": r'''def c_integer(text, base=10):
    """As C's strtol."""
    text = text if isinstance(text, str) else text.decode("latin-1")
    sign, prefix, rest = re.match(r"(?s)\s*([-+]?)(0[xX]?|)(.*)", text).groups()
    base = base or {"": 10, "0": 8}.get(prefix, 16)
    digits = re.match(f"(?i)[{'0123456789abcdef'[:base]}]*", rest)[0]
    return int(f"{sign}0{digits}", base) if len(prefix) < 2 or base == 16 else 0''',
    "c_float": r'''def c_float(text):
    """As C's atof."""
    text = text if isinstance(text, str) else text.decode("latin-1")
    match = re.match(r"\s*[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?", text)
    return float(match[0]) if match else 0.0''',
}


def conversion(statement: Statement, regex: str) -> str | None:
    """The callable for a rule with this regex. It is empty where the value is the text."""
    text = "".join(statement)
    if scan := re.fullmatch(rf'sscanf\(yytext,"%l*([dfg])",&\(?{_YYLVAL}\)?\)', text):
        value = "atoi(yytext)" if scan[1] == "d" else "atof(yytext)"
    elif copied := re.fullmatch(rf"strcpy\({_YYLVAL},(.*)\)", text):
        value = copied[1]
    elif "=" in statement and re.match(rf"{_YYLVAL}=", text):
        value = "".join(without_parentheses(statement[statement.index("=") + 1 :]))
    else:
        return None
    if re.fullmatch(r'-?(0|[1-9][0-9]{0,18})|"[ !$-\[\]-~]*"', value):
        return f"lambda text: {value}"
    others = (code for form, code in _OTHERS.items() if re.fullmatch(form, value))
    return _number(value.removeprefix("std::"), regex) or next(others, None)


def _number(value: str, regex: str) -> str | None:
    def matches_only(signs: str) -> bool:
        return bool(re.fullmatch(rf"(?:[0-9\[\](){{}}|*+?,-]|\\[-+]{signs})*", regex))

    if re.fullmatch(rf"(atoi|atoll?|sto[il]l?)\(yytext\)|strtou?ll?\(yytext,{_NULL},10\)", value):
        return "int" if matches_only("") else "c_integer"
    if re.fullmatch(rf"(atof|sto[fd])\(yytext\)|strto[fd]\(yytext,{_NULL}\)", value):
        return "float" if matches_only(r"|[eE]|\\\.|\.(?=[0-9]*\]|0-9)") else "c_float"
    if based := re.fullmatch(rf"strtou?ll?\(yytext(?:\+([0-9]))?,{_NULL},(0|2|8|10|16)\)", value):
        return f"lambda text: c_integer(text{f'[{based[1]}:]' * bool(based[1])}, {based[2]})"
    return None
