"""The functions of C's library, and the methods of C++'s string, that are translated."""

from __future__ import annotations

import re
from typing import NamedTuple

from lexgen.importers.c.values import POINTER


class Template(NamedTuple):
    # A letter for each argument: `t` a string, `p` a pointer, `n` a number, `c` one character as a
    # string, `m` the memory at a pointer, of the length of the last argument, `_` is not evaluated.
    parameters: str
    code: str
    type: str


def _each(names: str, *template: str) -> dict[str, Template]:
    return dict.fromkeys(names.split(), Template(*template))


_CLASSES = {
    "alpha": "[A-Za-z]",
    "digit": "[0-9]",
    "alnum": "[A-Za-z0-9]",
    "upper": "[A-Z]",
    "lower": "[a-z]",
    "xdigit": "[0-9A-Fa-f]",
    "space": "[ \t-\r]",
    "blank": "[ \t]",
    "print": "[ -~]",
    "graph": "[!-~]",
    "cntrl": "[^ -~]",
    "punct": "(?![A-Za-z0-9])[!-~]",
}
FUNCTIONS = {
    **_each("atoi atol atoll stoi stol stoll", "t", "c_integer({0})", "int"),
    **_each("strtol strtoll strtoul strtoull", "t_n", "c_integer({0}, {2})", "int"),
    **_each("atof stof stod", "t", "c_float({0})", "float"),
    **_each("strtod strtof strtold", "t_", "c_float({0})", "float"),
    **_each("strlen", "t", "len({0})", "int"),
    **_each("strcmp", "tt", "c_compare({0}, {1})", "int"),
    **_each("strncmp", "ttn", "c_compare({0}[:{2}], {1}[:{2}])", "int"),
    **_each("strcasecmp stricmp", "tt", "c_compare({0}.lower(), {1}.lower())", "int"),
    **_each("strchr", "pc", "{0}.find({1})", POINTER),
    **_each("strstr", "pt", "{0}.find({1})", POINTER),
    **_each("strcpy", "pt", "{0}.copy({1})", POINTER),
    **_each("strcat", "pt", "{0}.append({1})", POINTER),
    **_each("strncpy", "ptn", "{0}.write({1}[:{2}].ljust({2}, '\\0'))", POINTER),
    **_each("strncat", "ptn", "{0}.append({1}[:{2}])", POINTER),
    **_each("memcpy memmove", "pmn", "{0}.write({1})", POINTER),
    **_each("memset", "pcn", "{0}.write({1} * {2})", POINTER),
    **_each("bzero", "pn", "{0}.write('\\0' * {1})", POINTER),
    **_each("realloc xrealloc", "p_", "({0} or CharPointer())", POINTER),
    **_each("tolower", "n", "c_lower({0})", "char"),
    **_each("toupper", "n", "c_upper({0})", "char"),
    **_each("abs labs", "n", "abs({0})", "int"),
    **_each("pow", "nn", "(float({0}) ** {1})", "float"),
    **_each("to_string", "n", "str({0})", "text"),
    **{f"is{k}": Template("n", f"c_is({v!r}, {{0}})", "bool") for k, v in _CLASSES.items()},
}
# By name and number of arguments. The string itself is the first.
METHODS = {
    ("c_str", 0): Template("t", "{0}.partition('\\0')[0]", "text"),
    ("data", 0): Template("t", "{0}", "text"),
    ("get_string", 0): Template("t", "{0}", "text"),  # Of an entry in a string table.
    ("size", 0): Template("t", "len({0})", "int"),
    ("length", 0): Template("t", "len({0})", "int"),
    ("empty", 0): Template("t", "(not {0})", "bool"),
    ("back", 0): Template("t", "ord({0}[-1])", "char"),
    ("front", 0): Template("t", "ord({0}[0])", "char"),
    ("at", 1): Template("tn", "ord({0}[{1}])", "char"),
    ("substr", 1): Template("tn", "{0}[{1}:]", "text"),
    ("substr", 2): Template("tnn", "{0}[{1}:][:{2}]", "text"),
    ("compare", 1): Template("tt", "c_compare({0}, {1})", "int"),
    ("find", 1): Template("tt", "{0}.find({1})", "int"),
    ("find", 2): Template("ttn", "{0}.find({1}, {2})", "int"),
}
# These give the string's new value.
MUTATING_METHODS = {
    ("clear", 0): Template("t", "''", "text"),
    ("pop_back", 0): Template("t", "{0}[:-1]", "text"),
    ("push_back", 1): Template("tc", "({0} + {1})", "text"),
    ("append", 1): Template("tt", "({0} + {1})", "text"),
    ("erase", 1): Template("tn", "{0}[:{1}]", "text"),
    ("erase", 2): Template("tnn", "({0}[:{1}] + {0}[{1} + {2}:])", "text"),
    ("assign", 1): Template("tt", "{1}", "text"),
}

_DIGIT = r"\[[0-9]-[0-9]\]|(?<![\\{,0-9])[0-9]"
_SIGN = r"\[(?:\\?[-+]){1,2}\]|\\\+|-"
_DIGITS = r"(?:D\+|DD\*|D)"
_INTEGER = re.compile(rf"(?:S\??)?(?:{_DIGITS}|\({_DIGITS}(?:\|{_DIGITS})*\))|D\|DD\*")
_FRACTION = rf"{_DIGITS}(?:\\\.D[*+]|\(\\\.D[*+]\)\?)?|D\*\\\.D\+"
_EXPONENT = r"(?:\[Ee\]|[Ee])(?:S\??)?D\+"
_FLOAT = re.compile(rf"(?:S\??)?(?:{_FRACTION})(?:{_EXPONENT}|\({_EXPONENT}\)\?)?")


def with_python_numbers(code: str, regex: str) -> str:
    """Use `int` and `float`, which are faster, where the rule matches nothing that they refuse.

    This knows only the usual ways to write such a rule.
    """
    if len(regex) > 200 or "D" in regex or "S" in regex:
        return code
    shape = re.sub(_SIGN, "S", re.sub(_DIGIT, "D", regex))
    shape = re.sub(r"\((D|S|S\|S)\)", lambda match: match[1][0], shape)
    shape = re.sub(r"\((D\+|DD\*)\)(?![*+?{])", r"\1", shape)
    if code == "c_integer(token.text)" and _INTEGER.fullmatch(shape):
        return "int(token.text)"
    if code == "c_float(token.text)" and _FLOAT.fullmatch(shape):
        return "float(token.text)"
    return code
