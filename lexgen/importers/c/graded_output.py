"""What a program prints, and how it calls its scanner, where that output is what is graded.

Any file that the program opens for reading is taken to be its input.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from lexgen.importers.c import types
from lexgen.importers.c.frame import MEMORY, Frame
from lexgen.importers.c.standard_functions import formatted
from lexgen.importers.c.values import NOTHING, Unsupported, Value, literal, unknown

# The translator needs a file only as a pointer that is not null.
PRELUDE = """
typedef char FILE;
FILE *stdin = "", *yyin;
int yy_argument_count = 1;
char *yy_arguments[] = {"scanner", "input", 0};
"""
ARGUMENT_COUNT = "yy_argument_count"
ECHO = "#define ECHO fwrite(yytext, yyleng, 1, yyout)"

_STREAMS = dict.fromkeys(["stdout", "cout", "yyout"], "stdout")
_STREAMS |= dict.fromkeys(["stderr", "cerr"], "stderr")
_STDOUT = unknown("value", "stdout")


def call(frame: Frame, name: str, arguments: list[Value]) -> Value | None:
    """Translate a call of an input or output function. None for any other function."""
    match name, arguments:
        case "printf", [template, *rest]:
            _print(frame, _STDOUT, _filled_in(template, rest))
        case "fprintf", [stream, template, *rest]:
            _print(frame, stream, _filled_in(template, rest))
        case "puts", [text]:
            _print(frame, _STDOUT, text.text())
            _print(frame, _STDOUT, repr("\n"))
        case "fputs", [text, stream]:
            _print(frame, stream, text.text())
        case "putchar", [char]:
            _print(frame, _STDOUT, char.character())
        case "putc" | "fputc", [char, stream]:
            _print(frame, stream, char.character())
        case "fwrite", [data, size, count, stream] if 1 in (size.constant, count.constant):
            length = (count if size.constant == 1 else size).to(types.SIZE).code
            _print(frame, stream, f"{data.to(types.CHAR_POINTER).code}.read({length})")
        case "printf" | "fprintf" | "puts" | "fputs" | "putchar" | "putc" | "fputc" | "perror", _:
            raise Unsupported
        case "fopen", [_, mode] if mode.constant in ("r", "rb", "rt", "r+"):
            return Value("c_literal('')", types.CHAR_POINTER, is_lasting=True)
        case "fclose", [stream] if stream.type == types.CHAR_POINTER:
            pass
        case "yylex", [] if frame.owner == "main":
            return _next_token(frame)
        case _:
            return None
    return unknown("value", name)


def insert(frame: Frame, operands: Iterator[Value]) -> Value:
    """`cout << a << b`. Each operand is printed before the next one is evaluated."""
    stream = next(operands)
    for value in operands:
        code = unknown(*value.omission or ("value", value.name)).code
        with suppress(Unsupported):
            code = _inserted(value)
        with suppress(Unsupported):
            _print(frame, stream, code)
            continue
        frame.omit("value", stream.name)
    return NOTHING


def _inserted(value: Value) -> str:
    if value.name in ("endl", "std::endl"):
        return repr("\n")
    if value.type.is_char or value.code.startswith("ord("):
        return value.character()
    if value.is_character:  # As from `toupper` or `?:`, which may give an `int` or a `char`.
        raise Unsupported
    if value.type.is_number:
        return f"({'%g' if value.type.kind == 'float' else '%d'!r} % ({value.code},))"
    return value.text()


def _filled_in(template: Value, arguments: list[Value]) -> str:
    if template.constant is None and not arguments:  # As in `printf(yytext)`.
        return f"without_directives({template.text()})"
    return formatted(template, arguments)


def _print(frame: Frame, stream: Value, code: str) -> None:
    name = stream.name.rpartition("::")[2]
    if name not in _STREAMS or name in frame.program.written:
        raise Unsupported(stream)
    frame.accesses.append(("output", True))
    frame.emit(f"PRINT({_STREAMS[name]!r}, {code})")


def _next_token(frame: Frame) -> Value:
    frame.emit("scanner.yylex()")
    if "yytext" in frame.reached:
        frame.emit("yytext.copy(token.text)")
    frame.accesses += [(each, True) for each in (MEMORY, "output", *frame.program.written)]
    if not frame.program.options.returns_tokens:
        return literal(0)
    return frame.saved(Value("scanner.returned", types.INT), "kind")
