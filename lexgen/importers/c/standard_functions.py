"""The functions of C's library, and the methods of C++'s string, that are translated."""

from __future__ import annotations

import re
from typing import NamedTuple

from lexgen.importers.c import types, variables, yylval
from lexgen.importers.c.frame import MEMORY, Frame
from lexgen.importers.c.types import CHAR_POINTER, DOUBLE, INT, LONG, SIZE, STRING, TRUTH, VOID
from lexgen.importers.c.values import Unsupported, Value, unknown


class Template(NamedTuple):
    # A letter for each argument: `s` a string, `c` a character, `m` as much memory as the last
    # argument says, `e` where `strtol` puts its end, or one of _PARAMETERS.
    parameters: str
    code: str
    type: types.Type  # VOID for a function that changes its first argument, and returns that.


_Table = dict[tuple[str, int], Template]  # By name and number of arguments.


def _each(names: str, parameters: str, code: str, result: types.Type) -> _Table:
    return {(name, len(parameters)): Template(parameters, code, result) for name in names.split()}


_PARAMETERS = {"i": INT, "z": SIZE, "d": DOUBLE, "p": CHAR_POINTER}
_CLASSES = {
    "alpha": "[A-Za-z]", "digit": "[0-9]", "alnum": "[A-Za-z0-9]", "upper": "[A-Z]",
    "lower": "[a-z]", "xdigit": "[0-9A-Fa-f]", "space": "[ \t-\r]", "blank": "[ \t]",
    "print": "[ -~]", "graph": "[!-~]", "cntrl": "[^ -~]", "punct": "(?![A-Za-z0-9])[!-~]",
}  # fmt: skip
FUNCTIONS = {
    **_each("atoi", "s", "c_atoi({0})", INT),
    **_each("atol atoll", "s", "c_strtol({0})", LONG),
    **_each("strtol strtoll", "sei", "c_strtol({0}, {2})", LONG),
    **_each("strtoul strtoull", "sei", "c_strtoul({0}, {2})", SIZE),
    **_each("stoi", "s", "c_stoi({0})", INT),
    **_each("stoi", "sei", "c_stoi({0}, {2})", INT),
    **_each("stol stoll", "s", "c_stoi({0}, 10, 64)", LONG),
    **_each("atof stod", "s", "c_float({0})", DOUBLE),
    **_each("strtod", "se", "c_float({0})", DOUBLE),
    **_each("stof", "s", "c_single(c_float({0}))", types.FLOAT),
    **_each("strtof", "se", "c_single(c_float({0}))", types.FLOAT),
    **_each("strlen", "p", "{0}.length()", SIZE),
    **_each("strdup", "s", "Pointer({0})", CHAR_POINTER),
    **_each("strdup", "sz", "Pointer({0}[:{1}])", CHAR_POINTER),
    **_each("strcmp .compare", "ss", "c_compare({0}, {1})", types.SIGN),
    **_each("strncmp", "ssz", "c_compare({0}[:{2}], {1}[:{2}])", types.SIGN),
    **_each("strcasecmp", "ss", "c_compare({0}, {1}, True)", types.SIGN),
    **_each("strchr", "pc", "{0}.find({1})", CHAR_POINTER),
    **_each("strstr", "ps", "{0}.find({1})", CHAR_POINTER),
    **_each("strcpy", "ps", "{0}.copy({1})", VOID),
    **_each("strcat", "ps", "{0}.append({1})", VOID),
    **_each("strncpy", "psz", "{0}.write({1}[:{2}].ljust({2}, '\\0'))", VOID),
    **_each("strncat", "psz", "{0}.append({1}[:{2}])", VOID),
    **_each("memcpy memmove", "pmz", "{0}.write({1})", VOID),
    **_each("memset", "pcz", "{0}.write({1} * {2})", VOID),
    **_each("bzero", "pz", "{0}.write('\\0' * {1})", VOID),
    **_each("abs", "i", "abs({0})", INT),
    **_each("pow", "dd", "math.pow({0}, {1})", DOUBLE),
    **_each("tolower", "i", "c_lower({0})", INT),
    **_each("toupper", "i", "c_upper({0})", INT),
    **{(f"is{k}", 1): Template("i", f"c_is({v!r}, {{0}})", TRUTH) for k, v in _CLASSES.items()},
    **_each("string", "", "''", STRING),
    **_each("string", "s", "{0}", STRING),
    **_each("string", "mz", "{0}", STRING),
    # A method has its string as the first argument.
    **_each(".c_str .data", "s", "Pointer({0})", CHAR_POINTER),
    **_each(".size .length", "s", "len({0})", SIZE),
    **_each(".empty", "s", "(not {0})", types.BOOL),
    **_each(".back", "s", "c_code({0}[-1])", types.CHAR),
    **_each(".front", "s", "c_code({0}[0])", types.CHAR),
    **_each(".at", "sz", "c_code({0}[{1}])", types.CHAR),
    **_each(".substr", "sz", "{0}[{1}:]", STRING),
    **_each(".substr", "szz", "{0}[{1}:][:{2}]", STRING),
    **_each(".find", "ss", "c_unsigned({0}.find({1}), 64)", SIZE),
    **_each(".find", "ssz", "c_unsigned({0}.find({1}, {2}), 64)", SIZE),
    **_each(".find_first_of", "ss", "c_find_any({0}, {1})", SIZE),
    **_each(".find_first_of", "ssz", "c_find_any({0}, {1}, {2})", SIZE),
    **_each(".clear", "s", "''", VOID),
    **_each(".pop_back", "s", "{0}[:-1]", VOID),
    **_each(".push_back .append", "ss", "({0} + {1})", VOID),
    **_each(".append", "smz", "({0} + {1})", VOID),
    **_each(".assign", "ss", "{1}", VOID),
    **_each(".erase", "sz", "{0}[:{1}]", VOID),
    **_each(".erase", "szz", "({0}[:{1}] + {0}[{1} + {2}:])", VOID),
}
WRITING_FUNCTIONS = {name for (name, _), each in FUNCTIONS.items() if each.type == VOID}
WRITING_FUNCTIONS |= {"sprintf", "snprintf", "sscanf"}
# Python's `%` gives what C's `printf` does for these, and not for every other flag or precision.
_FORMAT = re.compile(
    r"%(?:%|-?(?:[1-9]\d?)?(?:(?:\.\d\d?)?(?:s|l?[feg])|c)|[-0]?\d?\d?(?:ll?|z)?[diuxXo])|(%)"
)


def apply(frame: Frame, name: str, arguments: list[Value]) -> Value:
    template = FUNCTIONS[name, len(arguments)]
    is_writing = template.type == VOID and name[0] != "."
    if is_writing:
        target = yylval.as_buffer(frame, arguments[0])
        arguments[0] = frame.saved(target, "target") if "Pointer(" in target.code else target
    pairs = zip(template.parameters, arguments, strict=True)
    code = template.code.format(*(_argument(frame, *pair, arguments[-1]) for pair in pairs))
    frame.accesses.append((MEMORY, is_writing))
    if is_writing:
        frame.emit(code)
        return arguments[0]
    if template.type == VOID:
        return variables.assign(frame, arguments[0], Value(code, STRING))
    bounds = (0, INT.bounds[1] // 2) if name in ("strlen", ".size", ".length") else None
    is_character, is_new = name in ("tolower", "toupper"), name == "strdup"
    return Value(code, template.type, bounds=bounds, is_character=is_character, is_lasting=is_new)


def _argument(frame: Frame, letter: str, value: Value, last: Value) -> str:
    if letter in _PARAMETERS:
        return value.to(_PARAMETERS[letter]).code
    if letter == "m":
        return f"{value.to(CHAR_POINTER).code}.read({last.to(SIZE).code})"
    if letter != "e":
        return value.character() if letter == "c" or value.type.is_number else value.text()
    if value.referent:  # The end pointer is not computed. That matters only if it is used.
        variables.assign(frame, value.referent, unknown("value", value.referent.name))
    elif value.constant != 0:
        raise Unsupported(value)
    return ""


def formatted(template: Value, arguments: list[Value]) -> str:
    """Python for the text that `sprintf` makes. C ignores arguments that are left over."""
    form = template.constant
    if not isinstance(form, str) or "\0" in form:
        raise Unsupported(template)
    directives = [match for match in _FORMAT.finditer(form) if match[0] != "%%"]
    if len(directives) > len(arguments) or any(match[1] for match in directives):
        raise Unsupported
    codes = []
    for match, value in zip(directives, arguments, strict=False):
        letter, bits = match[0][-1], 64 if re.search("[lz]", match[0]) else 32
        wanted = DOUBLE if letter in "feg" else types.Type("integer", bits, letter in "di")
        passed = value.type.common(INT)
        if letter in "sc":
            codes.append(value.text() if letter == "s" else value.character())
        elif passed.kind != wanted.kind or (wanted != DOUBLE and passed.bits < bits):
            raise Unsupported(value)
        else:
            codes.append(value.to(wanted).code)
    python = _FORMAT.sub(lambda match: re.sub("[lz]", "", match[0]), form)
    return f"({python!r} % ({''.join(f'{code}, ' for code in codes)}))"
