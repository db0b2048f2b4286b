"""Declarations of variables and types, in a function or outside."""

from __future__ import annotations

import re
from collections.abc import Iterator

from lexgen.importers.c import variables
from lexgen.importers.c.expressions import expression
from lexgen.importers.c.frame import MEMORY, Frame
from lexgen.importers.c.parser import Node, Tree
from lexgen.importers.c.types import CHAR, CHAR_POINTER, INT, SYMBOL, UNKNOWN, UNSIGNED, Type
from lexgen.importers.c.values import Value, literal, unknown

_ZEROS = {"integer": "0", "symbol": "0", "bool": "False", "float": "0.0", "string": "''"}
_LONGEST_ARRAY = _LARGEST_TYPE = 100_000


def declare(frame: Frame, node: Node) -> None:
    words = node.children[0].children[0].strip("`").split()
    for name, own_type, first in declarators(frame, node):
        if "typedef" in words:
            frame.define(name, own_type)
        elif "extern" not in words or first is not None:
            frame.define(name, _variable(frame, name, own_type, first, words))
        elif not frame.lookup(name):
            frame.define(name, variables.foreign(frame, name, own_type))


def declarators(frame: Frame, node: Node) -> Iterator[tuple[str, Type, Node | None]]:
    """Each name that is declared, with its type and its initializer."""
    specifier, *rest = node.children
    words = specifier.children[0].strip("`")
    if specifier.data != "specifier":
        words += " -" if words.endswith(("struct", "union", "enum")) else ""  # It has no tag.
        tag, parts = words.split()[-2:], specifier.children[1:]
        made = _enum(frame, parts) if specifier.data == "enum" else _struct(frame, tag[0], parts)
        for name in (" ".join(tag), tag[-1])[: 1 + frame.program.options.is_cpp]:
            frame.define(name, made)
    for stars, name, dimensions, *first in (each.children for each in rest):
        own_type = frame.type_of(words, stars.children)
        for size in reversed(dimensions.children):
            length = _constant(frame, size.children[0]) if size.children else None
            own_type = Type("array", target=own_type, length=length)
        yield str(name), own_type, next(iter(first), None)


def _struct(frame: Frame, kind: str, nodes: list[Node]) -> Type:
    if any(each.data != "declare" for each in nodes):
        return UNKNOWN
    members = [each for node in nodes for each in declarators(frame, node)]
    is_plain = all(each[2] is None for each in members) and len(repr(members)) < _LARGEST_TYPE
    return Type(kind, members=tuple(each[:2] for each in members)) if is_plain else UNKNOWN


def _enum(frame: Frame, nodes: list[Node]) -> Type:
    numbers: dict[str, int] = {}
    number: int | None = -1
    for name, *given in (each.children for each in nodes):
        number = _constant(frame, given[0]) if given else None if number is None else number + 1
        if number is not None and INT.bounds[0] <= number <= INT.bounds[1]:
            frame.define(name, literal(number)._replace(name=str(name)))
            numbers[str(name)] = number
    frame.program.enums.append(numbers)
    # gcc makes an enum unsigned where it can, and C++ computes with it as with an `int`.
    is_signed = frame.program.options.is_cpp or min(numbers.values(), default=0) < 0
    return SYMBOL if len(numbers) < len(nodes) else INT if is_signed else UNSIGNED


def _constant(frame: Frame, node: Node) -> int | None:
    number = expression(frame, node).constant
    return int(number) if isinstance(number, int) else None


def _variable(frame: Frame, name: str, wanted: Type, first: Node | None, words: list[str]) -> Value:
    program, is_local = frame.program, bool(frame.scopes) and "static" not in words
    place, count = f"{frame.owner}:{name}" if frame.scopes else name, len(frame.lines)
    value = _initial_value(frame, wanted, first, place, name)
    own_type = value.type if wanted.kind in ("array", "auto") else wanted
    if value.constant is not None and own_type.is_number and {"const", "constexpr"} & {*words}:
        if not (frame.scopes or value.name):
            program.constants[name], value = int(value.constant), value._replace(name=name)
        return value
    if is_local and program.is_yylval(name) and own_type.is_number:
        frame.warn("value", name)  # It hides the parser's.
    if is_local:
        # Writing through a pointer that was never set is a common mistake, which often works.
        is_unset = first is None and own_type == CHAR_POINTER
        value = Value("Pointer()", own_type, is_lasting=True) if is_unset else value
        frame.write(code := frame.new_name(name), value)
        return Value(code, own_type, name=name, place=place, is_lasting=own_type.kind == "array")
    is_twice = frame.scopes and place in program.variables
    if is_twice or frame.lines[count:] or re.search(r"UNKNOWN\(|token\.|yytext|MODES", value.code):
        return unknown("value", name)
    program.initial_values[place] = value.code
    program.static |= {place} if "static" in words else set()
    variable = Value(f"state[{place!r}]", own_type, name=name, place=place, is_lasting=True)
    return program.variables.setdefault(place, variable)


def _initial_value(frame: Frame, wanted: Type, node: Node | None, key: str, name: str) -> Value:
    if node is not None and not (isinstance(node, Tree) and node.data == "list"):
        value = expression(frame, node)
        if wanted.kind != "array":
            own_type = value.type.decayed() if wanted.kind == "auto" else wanted
            return frame.stored(value, own_type, key, name)
        if not isinstance(value.constant, str) or wanted.target != CHAR:
            return unknown("value", name)
        return Value(f"Pointer({value.constant!r})", wanted if wanted.length else value.type)
    items = node.children if node and (node.children != ["0"] or wanted.kind == "array") else []
    if wanted.kind == "array" and wanted.target:
        return _array(frame, wanted, wanted.target, items, name)
    if wanted.kind != "struct":
        return unknown("value", name) if items else Value(_ZEROS.get(wanted.kind, "None"), wanted)
    pairs = (
        f"{member!r}: {_initial_value(frame, own_type, item, MEMORY + member, name).code}"
        for (member, own_type), item in zip(wanted.members, items + [None] * 1000, strict=False)
    )
    return Value(f"{{{', '.join(pairs)}}}", wanted)


def _array(frame: Frame, wanted: Type, target: Type, items: list[Node], name: str) -> Value:
    length = wanted.length or len(items)
    items = [] if items == ["0"] else items
    codes = [_initial_value(frame, target, item, MEMORY, name).code for item in items]
    if target.kind != "integer" and not 0 < length <= _LONGEST_ARRAY:
        return unknown("value", name)
    if target.kind != "integer" and length > len(items):  # A `Pointer` only fills gaps with 0.
        zero = _initial_value(frame, target, None, "", name).code
        codes.append(f"*({zero} for _ in range({length - len(items)}))")
    code = f"Pointer([{', '.join(codes)}])" if codes else "Pointer()"
    return Value(code, wanted._replace(length=length or None))
