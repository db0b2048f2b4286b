"""Reading and assigning C's names, and the elements and members of what they hold."""

from __future__ import annotations

from lexgen.importers.c import naming, types, yylval
from lexgen.importers.c.frame import MEMORY, Frame
from lexgen.importers.c.operators import binary, is_counting
from lexgen.importers.c.preprocessor import UNREADABLE
from lexgen.importers.c.types import INT, SYMBOL, Type
from lexgen.importers.c.values import Unsupported, Value, literal, unknown

_LONGEST_TOKEN = 1 << 30
_CONSTANTS = {
    "true": literal(True, types.BOOL),
    "false": literal(False, types.BOOL),
    **dict.fromkeys(["NULL", "nullptr"], Value("None", types.ANY_POINTER, 0)),
    **dict.fromkeys(["string::npos", "std::string::npos"], literal(2**64 - 1, types.SIZE)),
}


def named(frame: Frame, name: str) -> Value:
    program = frame.program
    if frame.program.is_yylval(name):
        return yylval.load(frame, name)
    is_local = any(name in scope for scope in frame.scopes)
    found = (not is_local and _flex_variable(frame, name)) or frame.lookup(name)
    if isinstance(found, Value):
        return _loaded(frame, found)
    if name == UNREADABLE:
        return unknown("macro", "")
    if name in _CONSTANTS or (name in ("TRUE", "FALSE") and not program.options.has_word_true):
        return _CONSTANTS.get(name) or _CONSTANTS[name.lower()]
    is_symbol = name in program.returned or naming.is_symbol(name)
    return (symbol if is_symbol and name not in program.written else foreign)(frame, name)


def symbol(frame: Frame, name: str) -> Value:
    name = name.rpartition("::")[2]
    frame.program.symbols[name] = None
    return Value(repr(name), SYMBOL, name=name)


def foreign(frame: Frame, path: str, own_type: Type = INT) -> Value:
    """A variable that another file defines. An action that depends on one gets a warning."""
    is_written = path.partition(".")[0] in frame.program.written
    if not (naming.is_position(path) or (is_written and own_type.is_number)):
        return unknown("value", path)
    frame.program.initial_values.setdefault(path, "1" if "line" in path.lower() else "0")
    return _loaded(frame, Value(f"state[{path!r}]", own_type, name=path, place=path))


def _flex_variable(frame: Frame, name: str) -> Value | None:
    options = frame.program.options
    match name:
        case "yytext":
            return Value(name, types.CHAR_POINTER, name=name, place="" if frame.result else name)
        case "yyleng":
            bounds = (0 if "yyless" in frame.reached else frame.rule.shortest, _LONGEST_TOKEN)
            return Value("len(token.text)", INT, name=name, bounds=bounds)
        case "yylineno" if options.counts_lines and options.target == "spec":
            is_set = name in frame.program.written
            return unknown("line", name) if is_set else Value("token.end_line", INT, name=name)
        case "YY_START" | "YYSTATE":
            return Value("MODES.index(scanner.mode)", INT, name="YY_START")
        case _ if name in options.modes:
            return literal(list(options.modes).index(name))._replace(name=name)
    return None


def _loaded(frame: Frame, value: Value) -> Value:
    frame.accesses.append((value.place or value.name, False))
    value = value._replace(is_lasting=value.is_lasting or ("lasting", value.code) in frame.facts)
    holds_symbols = value.type in (INT, types.LONG) and value.place in frame.program.known_types
    return value._replace(type=SYMBOL) if holds_symbols else value


def check_within_text(frame: Frame, index: Value) -> None:
    """Refuse an index that may be outside `yytext`, where C would read flex's buffer."""
    low = index.bounds[0] if index.bounds else 0
    if low > frame.rule.shortest or (index.constant and low < 0):
        raise Unsupported(unknown("beyond", "yytext"))


def element(frame: Frame, array: Value, index: Value) -> Value:
    if array.type == types.STRING:
        array = Value(f"Pointer({array.code})", types.CHAR_POINTER)
        return element(frame, array, index)._replace(place="")
    if not array.type.target:
        raise Unsupported(array)
    if array.code == "yytext":
        check_within_text(frame, index)
    code = f"{array.code}[{index.number().code}]"
    return _loaded(frame, Value(code, array.type.target, place=MEMORY, is_lasting=True))


def member(frame: Frame, struct: Value, name: str) -> Value:
    own_type = dict(struct.type.members).get(name) if struct.type.kind == "struct" else None
    if not own_type:
        raise Unsupported(struct)
    code = f"{struct.code}[{name!r}]"
    return _loaded(frame, Value(code, own_type, name=name, place=MEMORY + name, is_lasting=True))


def assign(frame: Frame, place: Value, value: Value, operator: str = "") -> Value:
    """`place = value`, or `place += value` and its like. It gives the new value."""
    if not place.place:
        raise Unsupported(place if place.name == "yylineno" else None)
    frame.accesses.append((place.place, True))
    is_step = is_counting(place, value) or (place.type.target and value.type.kind == "integer")
    if operator in ("+", "-") and is_step and not place.place.startswith((MEMORY, yylval.PLACE)):
        frame.emit(f"{place.code} {operator}= {value.code}")
        frame.facts -= {("last", place.code), ("nonzero", place.code)}
        return place
    try:
        value = binary(place, operator, value) if operator else value
    except Unsupported as problem:
        value = unknown(*problem.omission or ("value", place.name))
    if place.place == yylval.PLACE:
        return yylval.store(frame, place.name, value)
    is_mixed = place.type == SYMBOL and place.place in frame.program.known_types
    value = frame.stored(value, INT if is_mixed else place.type, place.place, place.name)
    may_point_into_text = not value.is_lasting and (frame.result or "yytext" in frame.reached)
    if value.type.target and not place.code.isidentifier() and may_point_into_text:
        value = unknown("pointer", place.name or "an element")
    # Save the value first: after `a[a[0]] = 1`, the place's own code may lead elsewhere.
    result = frame.saved(value) if MEMORY in place.place and value.type.is_number else place
    frame.write(place.code, value)
    return result
