"""C's expressions as Python. Their side effects become lines, in the order in which C has them."""

from __future__ import annotations

from lark import Token

from lexgen.importers.c import (
    external_calls,
    graded_output,
    literals,
    printing,
    types,
    variables,
    yylval,
)
from lexgen.importers.c.frame import MEMORY, Frame, indented
from lexgen.importers.c.operators import binary, is_counting, unary
from lexgen.importers.c.parser import Node, Tree, text_of
from lexgen.importers.c.tokenizer import Tokens, is_name, written_names
from lexgen.importers.c.types import BOOL, STRING, SYMBOL, UNKNOWN, Type
from lexgen.importers.c.values import NOTHING, Unsupported, Value, literal, unknown

_EFFECTS = ("assign", "postfix", "call")


def expression(frame: Frame, node: Node) -> Value:
    """The value of `node`. If that is not translated it is unknown, which matters only if used."""
    try:
        return _value(frame, node)
    except Unsupported as problem:
        result = unknown(*problem.omission or ("statement", text_of(node)))
    # The operands have been translated, but this node's own effect has not.
    if isinstance(node, Tree) and (node.data in _EFFECTS or node.children[0] in ("++", "--")):
        omit(frame, result, [str(next(node.scan_values(is_name), "")), "="])
    return result


def omit(frame: Frame, why: Value, tokens: Tokens) -> None:
    """Mark code as not translated. The variables that it writes are unknown afterwards."""
    changed = written_names(frame.program.code_reached(tokens))
    frame.omit(*why.omission or ("", ""), changed & frame.program.variables.keys())
    for local in map(frame.lookup, sorted(changed)):
        if isinstance(local, Value) and local.code.isidentifier():
            frame.emit(f"{local.code} = {why.code}")


def condition(frame: Frame, node: Node) -> Value:
    value = expression(frame, node)
    try:
        return Value(value.test(), BOOL, value.constant, nonzero=(value.code, *value.nonzero))
    except Unsupported as problem:
        return Value(unknown(*problem.omission or ("statement", text_of(node))).code, BOOL)


def evaluate(frame: Frame, node: Node) -> None:
    """Translate an expression for its side effects. A name that stands alone must be a macro."""
    expression(frame, node)
    if node == "ECHO":
        frame.printed.append("")
    elif isinstance(node, Token) and is_name(node) and not frame.lookup(node):
        frame.omit("statement" if node == "REJECT" else "function", str(node))


def _operands(frame: Frame, *nodes: Node, has_target: bool = False) -> list[Value]:
    """The values of `nodes`. C leaves their order open, so warn if one changes what another uses.

    With `has_target`, the first is the target of an `=`, and so is not read.
    """
    values: list[Value] = []
    earlier: set[tuple[str, bool]] = set()
    for node in nodes:
        start = len(frame.accesses)
        values.append(expression(frame, node))
        own = frame.accesses[start : -1 if has_target and len(values) == 1 else None]
        if any((at, True) in earlier or (writes and (at, False) in earlier) for at, writes in own):
            frame.warn("order", text_of(node))
        earlier.update(own)
    return values


def _value(frame: Frame, node: Node) -> Value:
    match node:
        case Token("NAME", name):
            return variables.named(frame, name)
        case Token("NUMBER", text):
            return literals.number(text)
        case Token("NAMED_NUMBER", text):
            name, _, digits = text.partition("@")
            number = unary("-" if "-" in digits else "+", literals.number(digits.lstrip("-")))
            return number._replace(name=name)
        case Token("CHARACTER", text):
            return literals.character(text)
        case Tree("string", parts):
            return literals.string(parts)
        case Tree("call", [function, *arguments]):
            return _call(frame, function, arguments)
        case Tree("assign", [target, operator, source]):
            if getattr(target, "data", "") == "index" and _path(frame, target.children[0]):
                yylval.as_buffer(frame, expression(frame, target.children[0]))
            place, value = _operands(frame, target, source, has_target=operator == "=")
            return variables.assign(frame, place, value, operator[:-1])
        case Tree("prefix", ["++" | "--" as operator, operand]):
            return variables.assign(frame, expression(frame, operand), literal(1), operator[0])
        case Tree("postfix", [operand, operator]):
            return _postfix(frame, expression(frame, operand), operator[0])
        case Tree("prefix", ["&", Tree("index", [array, index])]):
            return _binary(frame, "+", *_operands(frame, array, index))
        case Tree("prefix", ["&", operand]):
            place = expression(frame, operand)
            address = unknown("value", f"&{place.name}")._replace(referent=place)
            return place if place.type.kind == "array" else address
        case Tree("prefix", ["*", _]) | Tree("member" | "arrow") if path := _path(frame, node):
            is_yylval = frame.program.is_yylval(path.partition(".")[0])
            return yylval.load(frame, path) if is_yylval else variables.foreign(frame, path)
        case Tree("prefix", ["*", operand]):
            return variables.element(frame, expression(frame, operand), literal(0))
        case Tree("prefix", [operator, operand]):
            return unary(operator, expression(frame, operand))
        case Tree("index", [array, index]):
            return variables.element(frame, *_operands(frame, array, index))
        case Tree("member" | "arrow" as kind, [owner, name]):
            struct = expression(frame, owner)
            struct = variables.element(frame, struct, literal(0)) if kind == "arrow" else struct
            return variables.member(frame, struct, str(name))
        case Tree("binary", [Tree("sizeof") as whole, "/", Tree("sizeof") as part]):
            array = _type_of(frame, whole)
            if array.length and array.target == _type_of(frame, part):
                return literal(array.length, types.SIZE)
        case Tree("sizeof"):
            own = _type_of(frame, node)
            if bits := own.length * own.target.bits if own.length and own.target else own.bits:
                return literal(bits // 8, types.SIZE)
        case Tree("binary", [_, "<<", _]) if _path(frame, (parts := _shifted(node))[0]):
            if frame.target == "output":
                return graded_output.insert(frame, (expression(frame, each) for each in parts))
            values = [expression(frame, each) for each in parts]
            texts = [printing.shown(frame, each) for each in values[1:] if each.name != "endl"]
            printing.note(frame, "".join(texts), values)
            raise Unsupported(values[0])
        case Tree("binary", [stream, ">>", _]) if _path(frame, stream):
            frame.omit("statement", text_of(node))
        case Tree("binary", [left, operator, right]):
            return _binary(frame, operator, *_operands(frame, left, right))
        case Tree("logical", [left, operator, right]):
            return _logical(frame, condition(frame, left), operator == "&&", right)
        case Tree("choose", [test, first, second]):
            return _choose(frame, condition(frame, test), first, second)
        case Tree("comma", [first, second]):
            evaluate(frame, first)
            return expression(frame, second)
        case Tree("cast", [specifier, stars, operand]):
            value, wanted = expression(frame, operand), frame.type_of(specifier, stars.children)
            return NOTHING if wanted == types.VOID else value.to(wanted)._replace(place="")
    raise Unsupported


def _type_of(frame: Frame, sizeof: Node) -> Type:
    """The type of the operand of `sizeof`, if that is a type, a variable or an array.

    Any other is UNKNOWN, because C and C++ may differ on it, as on `sizeof 'a'`.
    """
    if sizeof.children[1:]:
        return frame.type_of(sizeof.children[0], sizeof.children[1].children)
    with frame.captured():
        value = expression(frame, sizeof.children[0])
    is_variable = value.place not in ("", "yytext", yylval.PLACE) or value.type.kind == "array"
    return value.type if is_variable else UNKNOWN


def _shifted(node: Node) -> list[Node]:
    """The operands of `a << b << c`."""
    is_shift = isinstance(node, Tree) and node.data == "binary" and node.children[1] == "<<"
    return [*_shifted(node.children[0]), node.children[2]] if is_shift else [node]


def _path(frame: Frame, node: Node) -> str:
    """The text `a.b.c`, if `node` is a name of no known type, or a member of one. Else empty."""
    match node:
        case Token("NAME", name):
            found = frame.lookup(name)
            is_known = isinstance(found, Value) and found.type not in (UNKNOWN, SYMBOL)
            is_known = is_known or name in ("yytext", "yyleng", "yylineno")
            return "" if is_known and not frame.program.is_yylval(name) else str(name)
        case Tree("member" | "arrow", [owner, member]) if path := _path(frame, owner):
            return f"{path}.{member}"
        case Tree("prefix", ["*", Token() as name]) if name.endswith(("lval", "lvalp", "lloc")):
            return _path(frame, name)
    return ""


def _call(frame: Frame, function: Node, nodes: list[Node]) -> Value:
    name = _path(frame, function)
    match function, nodes:
        case Tree(_, [owner, "emplace" | "build"]), [node] if frame.program.is_yylval(str(owner)):
            return yylval.store(frame, _path(frame, owner), expression(frame, node))
        case Tree("member", [owner, method]), _ if not name:
            arguments = _operands(frame, owner, *nodes)
            if arguments[0].type == STRING:
                return external_calls.call(frame, f".{method}", arguments)
        case _ if name in frame.program.functions and frame.call_function:
            return frame.call_function(frame, name, _operands(frame, *nodes))
        case _ if name:
            return external_calls.call(frame, name.removeprefix("std::"), _operands(frame, *nodes))
    raise Unsupported


def _postfix(frame: Frame, place: Value, operator: str) -> Value:
    one = literal(1)
    is_variable = not place.place.startswith((MEMORY, yylval.PLACE))
    is_plain = is_variable and (place.type.target or is_counting(place, one))
    old = place if is_plain else frame.saved(place, "old")
    variables.assign(frame, place, one, operator)
    return binary(place, "-" if operator == "+" else "+", one) if is_plain else old


def _binary(frame: Frame, operator: str, left: Value, right: Value) -> Value:
    for one, other in ((left, right), (right, left)) if operator in ("==", "!=") else ():
        # A symbol's number is unknown. But token types are distinct and not negative, so a variable
        # that holds one can be compared with a type or a negative number.
        is_token = other.code == repr(other.name) and other.name in frame.program.returned
        is_apart = is_token or (isinstance(other.constant, int) and other.constant < 0)
        if one.type == SYMBOL and one.code != repr(one.name) and is_apart:
            return Value(f"({left.code} {operator} {right.code})", BOOL)
    return binary(left, operator, right)


def _logical(frame: Frame, first: Value, is_and: bool, right: Node) -> Value:
    with frame.captured() as effects:
        second = condition(frame, right)
    nonzero = (*first.nonzero, *second.nonzero) if is_and and not effects else ()
    if not effects:
        code = f"bool({first.code} {'and' if is_and else 'or'} {second.code})"
        return Value(code, BOOL, nonzero=nonzero).folded(first, second)
    result = frame.saved(Value(f"bool({first.code})", BOOL))
    frame.emit(f"if {'' if is_and else 'not '}{result.code}:")
    frame.emit(*indented([*effects, f"{result.code} = bool({second.code})"]))
    return result


def _choose(frame: Frame, test: Value, *nodes: Node) -> Value:
    effects, values = [], []
    for node in nodes:
        with frame.captured() as lines:
            values.append(expression(frame, node))
        effects.append(lines)
    name = frame.new_name("result")
    kinds = [each.type.decayed() for each in values]
    common = next((t for t in kinds if t in (STRING, SYMBOL) or t.target), None)
    common = common or kinds[0].common(kinds[1])
    wanted = types.INT if common == SYMBOL else common
    first, second = (frame.stored(each, wanted, "", name) for each in values)
    is_character = all(each.is_character or each.type.is_char for each in values)
    result = Value(name, common, is_character=is_character)
    if not any(effects):
        code = f"({first.code} if {test.code} else {second.code})"
        chosen = first if test.constant else second
        return result._replace(code=code) if test.constant is None else chosen
    frame.emit(f"if {test.code}:", *indented([*effects[0], f"{name} = {first.code}"]))
    frame.emit("else:", *indented([*effects[1], f"{name} = {second.code}"]))
    return result
