"""Calls of what the file does not define: flex's functions, C's library, and the rest."""

from __future__ import annotations

import re

from lexgen.importers.c import (
    graded_output,
    naming,
    printing,
    standard_functions,
    types,
    variables,
    yylval,
)
from lexgen.importers.c.frame import MEMORY, Frame
from lexgen.importers.c.markers import FINISHED_MODE, parsed, state_used
from lexgen.importers.c.translation_unit import INPUT_FUNCTIONS
from lexgen.importers.c.types import DOUBLE, INT, Type
from lexgen.importers.c.values import NOTHING, Unsupported, Value, literal, unknown

_PRINT_FUNCTIONS = {"printf", "fprintf", "puts", "fputs", "putchar", "putc", "fputc", "perror"}
_SCANF_FORMAT = re.compile(r"([^%\s]*)%(l?l?)(?:([diuoxX])|[fge])")
_SCANF_BASES = {"d": 10, "u": 10, "i": 0, "o": 8, "x": 16, "X": 16}


def call(frame: Frame, name: str, arguments: list[Value]) -> Value:
    if (name, len(arguments)) in standard_functions.FUNCTIONS:
        return standard_functions.apply(frame, name, arguments)
    found = graded_output.call(frame, name, arguments) if frame.target == "output" else None
    found = found or _flex_function(frame, name, arguments)
    found = found or _library_function(frame, name, arguments)
    return found or _foreign_function(frame, name, arguments)


def end_scan(frame: Frame) -> None:
    frame.emit(f"scanner.begin({FINISHED_MODE!r})")
    frame.emit("raise LexError" if frame.result else "return None")


def _flex_function(frame: Frame, name: str, arguments: list[Value]) -> Value | None:
    result, modes = NOTHING, list(frame.program.options.modes.values())
    match name, arguments:
        case "BEGIN" | "yy_push_state", [mode, *_]:
            named = (repr(each) for n, each in enumerate(modes) if n == mode.number().constant)
            code = next(named, f"MODES[{mode.code}]")
            frame.emit(f"scanner.{'begin' if name == 'BEGIN' else 'push'}({code})")
        case "yy_pop_state", _:
            frame.emit("scanner.pop()")
        case "yymore", []:
            frame.emit("MORE()")
        case "yyless", [count]:
            variables.check_within_text(frame, count := count.to(INT).number())
            rest = "len(token.text)" if count.constant == 0 else f"len(token.text) - {count.code}"
            is_last = count.code == "(len(token.text) - (1))"
            if frame.rule.follows_more and not is_last and frame.target == "spec":
                frame.warn("less-after-more")
            _give_back(frame, rest, bool(count.bounds and count.bounds[0] > 0))
        case "unput", [char] if frame.target == "spec":
            _unput(frame, char.number())
        case "unput", [char]:
            frame.emit(f"UNPUT({char.character()})")
        case _ if name in INPUT_FUNCTIONS and not frame.rule.at_end:
            result = frame.saved(Value("(yield)", INT, is_character=True), "char")
            frame.forget_input()
            frame.facts |= {("last", result.code)}
        case "yyrestart", [stream] if frame.rule.at_end and stream.name == "yyin":
            pass
        case "YYText" | "YYLeng" | "lineno", []:
            return variables.named(frame, "yy" + name.lower().removeprefix("yy"))
        case _:
            return None
    frame.accesses += [(each, True) for each in ("YY_START", "yyleng", "yylineno")]
    return result


def _unput(frame: Frame, char: Value) -> None:
    """`unput` in a spec, which can only give back the character that it has just read."""
    has_read = char.code.isidentifier() and bool(frame.reached & INPUT_FUNCTIONS)
    is_last = ("last", char.code) in frame.facts
    if not is_last:
        frame.warn("unput")
    elif has_read and ("nonzero", char.code) not in frame.facts:
        frame.warn("unput-end")
    if has_read or is_last:
        with frame.block(f"if {char.code} not in (0, -1):" if has_read else "if True:"):
            frame.emit("UNPUT()")
            _give_back(frame, "1", frame.rule.shortest > 1 and not has_read)


def _give_back(frame: Frame, count: str, keeps_some: bool) -> None:
    # After giving text back, flex still decides `^` by the last character that it read.
    may_differ = frame.target == "spec" and (not keeps_some or "\n" in frame.rule.may_have)
    if frame.program.options.has_line_starts and may_differ:
        frame.warn("line-start")
    may_have_value = frame.result or any(map(frame.program.is_yylval, frame.reached))
    form = "c_give_back(token, scanner, {})" if may_have_value else "scanner.give_back({})"
    frame.emit(form.format(count))
    frame.forget_input()


def _library_function(frame: Frame, name: str, arguments: list[Value]) -> Value | None:
    match name, arguments:
        case "exit" | "_exit" | "abort", _:
            is_error = not arguments or arguments[0].constant != 0
            if is_error and frame.target != "output":
                frame.emit(f"REPORT({printing.message(' '.join(frame.printed))!r})")
            if frame.target != "spec":
                frame.emit("scanner.exit()")
            elif is_error or not frame.result:
                end_scan(frame)
            else:
                raise Unsupported
        case "free" | "yyfree" | "fflush" | "yyget_extra" | "yyset_extra", _:
            pass
        case "realloc" | "yyrealloc", [old, *_] if (
            old.type.target and old.type.target.kind == "integer"
        ):
            return old._replace(code=f"({old.code} or Pointer())", place="")
        case "to_string", [number] if number.type.kind == "integer":
            return Value(f"str({number.code})", types.STRING)
        case "sscanf", [source, template, target] if target.referent:
            _sscanf(frame, source.text(), template, target.referent)
        case "sprintf", [target, template, *rest]:
            return _sprintf(frame, target, "", template, rest)
        case "snprintf", [target, size, template, *rest]:
            return _sprintf(frame, target, size.to(types.SIZE).code, template, rest)
        case _ if name in _PRINT_FUNCTIONS and not any(each.referent for each in arguments):
            printing.note(frame, printing.filled_in(frame, arguments), arguments)
        case _:
            return None
    return unknown("value", name)


def _sscanf(frame: Frame, text: str, template: Value, place: Value) -> None:
    """`sscanf` of one number, after an optional fixed text. On failure `place` keeps its value."""
    if not (form := _SCANF_FORMAT.fullmatch(str(template.constant))):
        raise Unsupported
    prefix, size, letter = form.groups()
    wanted = Type("integer" if letter else "float", 64 if size else 32)
    if place.type[:2] != wanted[:2] and place.place != yylval.PLACE:
        raise Unsupported(place)
    rest = f"{text}[{len(prefix)}:]" if prefix else text
    read = f"c_integer({rest}, {_SCANF_BASES[letter]})" if letter else f"c_float({rest}, None)"
    function = "c_strtol" if letter in ("d", "i") else "c_strtoul"
    own_type = types.LONG if letter in ("d", "i") else types.SIZE if letter else DOUBLE
    value = Value(re.sub("^c_integer", function, read), own_type)
    tests = [f"{text}.startswith({prefix!r})"] if prefix else []
    with frame.block(f"if {' and '.join([*tests, f'{read} is not None'])}:"):
        variables.assign(frame, place, value.to(wanted))


def _sprintf(frame: Frame, target: Value, size: str, template: Value, rest: list[Value]) -> Value:
    try:
        code = standard_functions.formatted(template, rest)
    except Unsupported as problem:  # That does no harm if the text is only printed.
        code = unknown(*problem.omission or ("format", printing.shown(frame, template))).code
    buffer = yylval.as_buffer(frame, target).to(types.CHAR_POINTER).code
    frame.messages[buffer] = printing.filled_in(frame, [template, *rest])
    text = frame.saved(Value(code, types.STRING), "text").code
    frame.accesses.append((MEMORY, True))
    part = f"[:{size} - 1]" if size else ""
    frame.emit(f"if {size or True}: {buffer}.copy({text}{part})")
    return Value(f"len({text})", INT)


def _foreign_function(frame: Frame, name: str, arguments: list[Value]) -> Value:
    """A function from another file. A few are known by their names."""
    if made := re.fullmatch(r"(?:\w+::)+make_(\w+)", name):  # Bison's, for a parser in C++.
        if arguments[1:] or (arguments and not naming.is_position(arguments[0].name)):
            yylval.store(frame, yylval.PLACE, arguments[0])
        return literal(0) if made[1] == "YYEOF" else variables.symbol(frame, made[1])
    if name.endswith("table.add_int") and len(arguments) == 1 and frame.target != "spec":
        return Value(f"str({arguments[0].to(INT).code})", types.STRING)  # As `add_string` gives.
    if name.endswith(("::token_type", "table.add_int")) and len(arguments) == 1:
        return arguments[0]
    result, kind = unknown("function", name), naming.function_kind(name)
    if frame.target == "output" and kind in ("error", "print", "trace"):
        kind = ""  # What it prints is not known.
    if kind == "copy" and len(arguments) in (1, 2):
        result = standard_functions.apply(frame, "strdup", arguments)
    elif kind == "allocate":
        result = Value("Pointer()", types.ANY_POINTER, is_lasting=True)
    elif kind in ("error", "exit", "print"):
        reporter = "" if kind == "print" else name
        printing.note(frame, printing.filled_in(frame, arguments), arguments, reporter)
    if kind in ("", "exit") or name.isupper():  # A macro may hide a `return`.
        omit_call(frame, "function", name, arguments)
    elif name not in ("strdup", "strndup", "malloc", "calloc", "yyalloc"):
        frame.program.assumed[name] = None
    return result


def omit_call(frame: Frame, cause: str, name: str, arguments: list[Value]) -> None:
    """Mark a call as not translated. What its arguments point at is unknown afterwards."""
    reachable = [each.referent or each for each in arguments if each.referent or each.type.target]
    frame.omit(cause, name, state_used(parsed("\n".join(each.code for each in reachable))))
    for each in reachable:
        if each.place and each.code.isidentifier() and each.code != "yytext":
            frame.emit(f"{each.code} = {unknown(cause, name).code}")
