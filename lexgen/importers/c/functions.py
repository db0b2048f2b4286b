"""Whole actions, and the file's own functions."""

from __future__ import annotations

import re

from lexgen.importers.c import naming, printing, yylval
from lexgen.importers.c.declarations import declarators
from lexgen.importers.c.expressions import expression
from lexgen.importers.c.external_calls import omit_call
from lexgen.importers.c.frame import MEMORY, Frame
from lexgen.importers.c.markers import FUNCTION_PREFIX, Block, definition_of, parsed
from lexgen.importers.c.parser import Tree, parse
from lexgen.importers.c.standard_functions import WRITING_FUNCTIONS
from lexgen.importers.c.statements import translate
from lexgen.importers.c.tokenizer import Tokens, block_statements, written_names
from lexgen.importers.c.translation_unit import INPUT_FUNCTIONS, Function, Program, RuleFacts, Scope
from lexgen.importers.c.types import SYMBOL, UNKNOWN, Type
from lexgen.importers.c.values import NOTHING, Unsupported, Value, unknown

_MAX_INLINED = 200_000  # Tokens, in the whole file.
_CHANGES_SCANNER = re.compile(r"BEGIN|yy_p\w+_state|yyless|yymore|unput|(?:yy)?input|exit")
_WORTH_INLINING = re.compile(r"yy\w+|BEGIN|ECHO|exit|f?(?:printf|puts)|.*(?:cout|cerr|lval|rror)")
_Signature = list[tuple[str, Type]]  # The function itself, and then its parameters.


def translate_action(
    program: Program, owner: str, rule: RuleFacts, parts: list[Tokens]
) -> tuple[Block, list[str]]:
    """The Python for some pieces of C that run in turn, and what they print apart from errors."""
    reached = frozenset(program.code_reached(token for part in parts for token in part))
    frame = Frame(program, owner, rule, reached, call_function=_call)
    last = ["yytext[(len(token.text) - (1))]", f"ord({rule.last_char!r})"]
    last += ["yytext[(0)]"] if rule.is_one_char else []
    frame.facts = frozenset(("last", each) for each in last)
    for part in parts:
        with frame.scope():
            translate(frame, block_statements(part))
    if not rule.carries_yylval:
        yylval.finish(frame)  # A `return` that is not translated may be put here.
    return parsed("\n".join(frame.lines)), frame.printed


def _call(frame: Frame, name: str, arguments: list[Value]) -> Value:
    program = frame.program
    code = program.code_reached(program.body_of(name))
    signatures = [(each, _signature(program, each)) for each in program.functions[name]]
    matching = [pair for pair in signatures if len(pair[1]) == len(arguments) + 1]
    if len(matching) == 1:
        (function, signature), *_ = matching
        if name not in code and _is_worth_inlining(function.body, code):
            return _inline(frame, function, signature, arguments)
        return _call_apart(frame, function, signature, arguments, code)
    changed = written_names(code) & program.variables.keys()
    # A function that reports errors is taken to have a format, as `printf` does.
    is_reporter = naming.function_kind(name) == "error" and frame.target != "output"
    if is_reporter:
        printing.note(frame, printing.filled_in(frame, arguments), arguments, name)
    if changed or not is_reporter or any(map(_CHANGES_SCANNER.fullmatch, code)):
        frame.omit("body", name, changed)
        omit_call(frame, "body", name, arguments)
    return unknown("body", name)


def _signature(program: Program, function: Function) -> _Signature:
    """The names and types of the function and its parameters. Empty if they cannot be read."""
    frame = Frame(program, scopes=[{}])
    head = function.head if len(function.head) > 1 else ["int", *function.head]
    found: _Signature = []
    for tokens in [head, *(each for each in function.parameters if each != ["void"])]:
        is_unnamed = len(tokens) == 1 or tokens[-1] == "*"  # As C++ allows.
        match parse([*tokens, f"unnamed{len(found)}"] if is_unnamed else tokens, frame):
            case [Tree("declare", [_, _]) as node] if function.body:
                name, own_type, _ = next(declarators(frame, node))
                found.append((name.rpartition("::")[2], own_type.decayed()))
            case _:
                return []
    return found


def _is_worth_inlining(body: Tokens, reached: Tokens) -> bool:
    """Inlining a function that counts columns or wraps a `return` can save a helper."""
    statements = block_statements(body)
    ends_with_return = bool(statements) and statements[-1][0] == "return"
    if "static" in body or body.count("return") > ends_with_return:
        return False
    is_wrapper = ends_with_return and not statements[1:]
    return is_wrapper or any(_WORTH_INLINING.fullmatch(t) or naming.is_position(t) for t in reached)


def _inline(frame: Frame, function: Function, signature: _Signature, given: list[Value]) -> Value:
    frame.program.inlined_tokens += len(function.body) + 50
    if frame.program.inlined_tokens > _MAX_INLINED:
        raise Unsupported
    (name, result), *parameters = signature
    scope: Scope = {}
    for (parameter, own_type), value in zip(parameters, given, strict=True):
        # A value that cannot change needs no variable.
        is_fixed = value.constant is not None or value.code in (repr(value.name), "yytext")
        may_change = "&" in function.body or parameter in written_names(function.body)
        place = "" if is_fixed and not may_change else f"{frame.owner}:{parameter}"
        scope[parameter] = value = frame.stored(value, own_type, place, parameter)
        if place:
            frame.write(code := frame.new_name(parameter), value)
            scope[parameter] = Value(code, own_type, name=parameter, place=place)
    statements = block_statements(function.body)
    last = statements.pop() if statements and statements[-1][0] == "return" else ["return"]
    outer = frame.scopes, frame.loops, frame.label, frame.printed
    frame.scopes, frame.loops, frame.label, frame.printed = [scope], [], None, []
    try:
        translate(frame, statements)
        if not (nodes := parse(last, frame)):
            raise Unsupported
        value = expression(frame, nodes[0].children[0]) if nodes[0].children else NOTHING
        printed = frame.printed
    finally:
        frame.scopes, frame.loops, frame.label, frame.printed = outer
    if printed and naming.function_kind(name) == "error":
        frame.emit(f"REPORT({printing.message(' '.join(printed))!r})")
    else:
        frame.printed += printed
    return frame.stored(value, result, "", name)


def _call_apart(
    frame: Frame, function: Function, signature: _Signature, given: list[Value], code: Tokens
) -> Value:
    """Call a Python function that stands for the C function."""
    program, reached, ((name, result), *parameters) = frame.program, frozenset(code), signature
    has_value, reads = any(map(program.is_yylval, reached)), bool(reached & INPUT_FUNCTIONS)
    if (has_value and frame.rule.carries_yylval) or (reads and frame.rule.at_end):
        raise Unsupported
    if has_value:
        frame.yylval, frame.has_pointer_value = None, True
    owner = f"{name}_{len(parameters)}" if len(program.functions[name]) > 1 else name
    listed = ["token", "scanner", "yytext"] if "yytext" in reached else ["token", "scanner"]
    if FUNCTION_PREFIX + owner not in program.definitions:
        inner = Frame(program, owner, RuleFacts(1), reached, result, _call)
        _define(inner, function.body, listed, parameters)
    frame.printed += program.printed_by.get(owner, [])

    written = written_names(code) | ({name} if "static" in reached else set())
    if any(map(_CHANGES_SCANNER.fullmatch, reached)):
        written |= {"YY_START", "yyleng", "yylineno"}
        frame.forget_input()
    if (written and {"[", "*", ".", "->"} & reached) or reached & WRITING_FUNCTIONS:
        written |= {MEMORY + each for each in ("", *reached)}
    used = {*reached, *written, *(MEMORY + each for each in ("", *reached))}
    frame.accesses += [(each, each in written) for each in used]
    for (key, kind), value in zip(parameters, given, strict=True):
        passed = frame.stored(value, kind, f"{owner}:{key}", key).code
        # Each use of a parameter of an unknown type is unknown anyway.
        listed.append("None" if kind == UNKNOWN or value.name == "yyscanner" else passed)
    call = f"{FUNCTION_PREFIX}{owner}({', '.join(listed)})"
    frame.emit(f"{(variable := frame.new_name('result'))} = {'yield from ' if reads else ''}{call}")
    return Value(variable, SYMBOL if f"{owner}()" in program.known_types else result, name=name)


def _define(frame: Frame, body: Tokens, listed: list[str], parameters: _Signature) -> None:
    name, program = FUNCTION_PREFIX + frame.owner, frame.program
    # A placeholder, for recursive calls, and in case a RecursionError stops the translation.
    program.definitions[name] = definition_of(name, [], [f"OMIT('body', {frame.owner!r})"])
    values = {
        each: Value(frame.new_name(each), own_type, name=each, place=f"{frame.owner}:{each}")
        for each, own_type in parameters
    }
    frame.scopes = [dict(values)]
    translate(frame, block_statements(body))
    program.printed_by[frame.owner] = frame.printed
    codes = [each.code for each in values.values()]
    program.definitions[name] = definition_of(name, listed + codes, frame.lines)
