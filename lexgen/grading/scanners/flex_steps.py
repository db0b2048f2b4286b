"""What a proof may know of each action of a flex file, as the steps of a rule.

A scanner *writes down* what it would do, in place of doing it. A `printf` writes its characters, a
`return` writes its type, and any other statement writes its own code, with the token's text if it
reads that. Two scanners that write the same on every input also do the same, whatever that code
means. An action that moves the input, or asks for the mode, cannot be followed in this way. It gets
the step `call`, and is equal only to the same code at the same place.
"""

from __future__ import annotations

import ast
import copy
import re
from collections.abc import Iterator
from typing import NamedTuple

from lexgen.analysis.behaviour.unpacked import Output
from lexgen.grading.scanners.base import View
from lexgen.grading.scanners.yylex import is_end_marker, untranslated
from lexgen.importers.c.library import c_bytes
from lexgen.importers.c.markers import (
    BEGIN,
    MODE_CHANGES,
    Block,
    callee,
    calls_of,
    constant_arguments,
    functions_called,
    reads_input,
    state_name,
    walk,
)
from lexgen.importers.flex.runnable import Routine, Runnable
from lexgen.tables.model import Step

EFFECTS = {
    "write": ("fields",),
    "choose": ("mode", "tokens"),
    "call": ("python", "extent", "mode", "tokens"),
    "untranslated": ("tokens",),
    "more": ("hold",),
    "error": ("error",),
    **dict.fromkeys(["begin", "push", "pop"], ("mode",)),
}
_TEXT = ("text", "")  # Stands for the token's text.
_ARGUMENT = ("argument", "")  # The text that follows goes to the code after it.
_GLOBALS = {"state", "token", "scanner", "MODES"}
_DIRECTIVE = re.compile(r"(%[-\d.]*[a-zA-Z%])")


class _Summary(NamedTuple):
    output: Output
    steps: tuple[Step, ...] = ()
    result: object = None  # The type that it is certain to return.


class Summariser:
    def __init__(self, runnable: Runnable, view: View, is_bytes: bool) -> None:
        self._runnable, self._view, self._is_bytes = runnable, view, is_bytes
        # Variables are known by the order of their declarations, so their names may differ.
        self._variables = {name: f"v{number}" for number, name in enumerate(runnable.variables)}
        self._is_followed = self._has_plain_hooks()
        self.untranslated = ""

    def frame(self) -> str:
        """The code around the rules. It is empty for a file that has none."""
        runnable = self._runnable
        if runnable.doubt:
            omission, line = runnable.doubt
            self.untranslated = untranslated(*omission, line)
        hooks = [each for each in runnable.hooks.items() if each[1].body and each[0] != "yywrap"]
        parts = [name + self._code(each.body) for name, each in hooks if self._is_known(each)]
        parts += (self._renamed(ast.parse(code)) for code in runnable.variables.values())
        if runnable.counts_lines and "yylineno" in runnable.variables:
            parts.append(self._variables["yylineno"])
        if not self._is_followed:
            parts += [
                self._code(runnable.hooks["yywrap"].body),
                repr(runnable.program.type_numbers),
            ]
        return "\n".join(parts)

    def _has_plain_hooks(self) -> bool:
        """Whether the code that calls `yylex` only takes its tokens to the end, once."""
        hooks = {
            name: self._runnable.with_functions(each.body)
            for name, each in self._runnable.hooks.items()
        }
        used = {name for code in hooks.values() for name in _attributes(code, "token", "scanner")}
        loops = [node for node in walk(hooks["main"]) if isinstance(node, ast.While)]
        is_repeated = (
            calls_of("scanner.yylex", loops) or calls_of("scanner.yylex", hooks["main"])[1:]
        )
        has_own_main = "main" in self._runnable.program.functions
        return used <= {"yylex", "returned", "exit"} and not (
            hooks["entry"] or (is_repeated and has_own_main)
        )

    def steps(self, routine: Routine) -> tuple[Step, ...]:
        return _as_steps(self._summary(routine))

    def steps_at_end(self, mode: str) -> tuple[Step, ...]:
        """Of all the <<EOF>> actions that run in turn, if the input ends in this mode."""
        runnable, output, seen = self._runnable, list[tuple[str, str] | str](), list[str]()
        while mode not in seen:
            seen.append(mode)
            ending = runnable.endings[mode]
            routine = ending._replace(body=[*runnable.hooks["yywrap"].body, *ending.body])
            summary = self._summary(routine)
            names = {name for name, *_ in summary.steps}
            if names == {"error"} and not output:
                return summary.steps
            if names - {"begin"}:
                return _as_steps(self._unfollowed(runnable.endings[seen[0]], routine))
            output += summary.output
            is_last = summary.result == 0 or (
                self._view.compare != "output" and is_end_marker(summary.result)
            )
            if is_last:
                is_plain_end = isinstance(summary.result, int)
                return _as_steps(_Summary(tuple(output[:-1] if is_plain_end else output)))
            mode = summary.steps[-1][1] if summary.steps else mode
        if self._view.is_c or any(each[0] == "code" for each in output):
            output.append(("repeat", str(len(seen) - seen.index(mode))))
        return _as_steps(_Summary(tuple(output)))

    def _is_known(self, routine: Routine) -> bool:
        code = self._runnable.with_functions(routine.body)
        markers = [each for name in ("OMIT", "UNKNOWN", "DIFFERS") for each in calls_of(name, code)]
        causes = [constant_arguments(each)[:2] for each in markers]
        names = filter(None, map(state_name, walk(code)))
        causes += [["shared", name] for name in names if name not in self._variables]
        if causes and not self.untranslated:
            self.untranslated = untranslated(causes[0][0], causes[0][1], routine.line)
        return not causes

    def _unfollowed(self, *routines: Routine) -> _Summary:
        if not all(map(self._is_known, routines)):
            return _Summary((), (("untranslated",),))
        code = "\n".join(self._code(each.body) + str(each.is_empty) for each in routines)
        return _Summary((("code", code),), (("call",),))

    def _summary(self, routine: Routine) -> _Summary:
        if routine.is_empty or not (self._is_known(routine) and self._is_followed):
            return self._unfollowed(routine)
        body = self._compared(routine.body)
        steps = [_as_step(each) for each in _until_return(body) if _as_step(each)]
        work = [
            each
            for at, each in enumerate(body)
            if at >= len(_until_return(body)) or not _as_step(each)
        ]
        code = self._runnable.with_functions(work)
        begins = calls_of(BEGIN, work)
        has_fixed_begins = begins == calls_of(BEGIN, code) and all(map(constant_arguments, begins))
        allowed = {"exit", "type_of", "begin"} if has_fixed_begins else {"exit", "type_of"}
        moves_input = reads_input(code) or calls_of("UNPUT", code) or calls_of("MORE", code)
        if moves_input or _attributes(code, "scanner") - allowed:
            return self._unfollowed(routine)
        if ("more",) in steps:
            return self._unfollowed(routine) if work else _Summary((), tuple(steps))
        if self._is_error(work):
            return _Summary((), (("error", ""),))
        if begins:
            return self._choosing(routine, work, steps)
        output = tuple(self._written(work, routine))
        if output.count(_TEXT) > 1:
            output = self._as_code(work)
        return _Summary(output, tuple(steps), self._result(work))

    def _choosing(self, routine: Routine, work: Block, steps: list[Step]) -> _Summary:
        """The code names each mode by its place in the step, so the modes' names may differ."""
        last_step = max((each.lineno for each in routine.body if _as_step(each)), default=0)
        work = copy.deepcopy(work)
        begins = calls_of(BEGIN, work)
        if steps and begins[0].lineno < last_step:  # The steps would run in another order.
            return self._unfollowed(routine)
        modes = list(dict.fromkeys(constant_arguments(each)[0] for each in begins))
        for each in begins:
            each.args = [ast.Constant(modes.index(constant_arguments(each)[0]))]
        return _Summary(self._as_code(work), (*steps, ("choose", *modes)))

    def _compared(self, body: Block) -> Block:
        """Without what the comparison does not look at."""
        view, kind = self._view, self._result(body)
        has_no_value = view.valued_types is not None and kind not in {*view.valued_types, None}
        has_no_error = view.is_c or kind not in (None, 0)
        ignores_value = view.compare != "value" or has_no_value
        kept = _Without(ignores_value, has_no_error).visit(ast.Module(copy.deepcopy(body), [])).body
        is_skip = kept and isinstance(kept[-1], ast.Return) and not callee(kept[-1].value)
        return list(kept[:-1] if is_skip else kept)

    def _is_error(self, work: Block) -> bool:
        returned = (ast.unparse(each) for each in calls_of("TOKEN", work))
        return "REPORT" in map(callee, _until_return(work)) and {*returned} <= {"TOKEN(0)"}

    def _result(self, body: Block) -> object:
        if body and _until_return(body) == body[:-1]:
            match body[-1]:
                case ast.Return(ast.Call(ast.Name("TOKEN"), [ast.Constant(kind)])):
                    return kind
                case ast.Return(
                    ast.Call(ast.Name("TOKEN"), [ast.UnaryOp(_, ast.Constant(int(n)))])
                ):
                    return -n
        if self._view.compare != "output" and "scanner.exit" in map(callee, _until_return(body)):
            return 0
        return None

    def _written(self, work: Block, routine: Routine) -> Iterator[tuple[str, str] | str]:
        # Beside a spec, a token has its text unless the action sets its value.
        has_text = not self._view.is_c
        for index, statement in enumerate(work):
            kind = self._result([statement])
            match statement:
                case _ if kind is not None:
                    is_number = isinstance(kind, int)
                    yield from [_TEXT] if has_text and kind != 0 else []
                    yield ("number" if is_number else "type"), str(kind)
                    return
                case _ if _has_locals(statement) or not _until_return([statement]):
                    yield from self._as_code(work[index:])
                    return
                case ast.Expr(ast.Call(ast.Name("PRINT"), [ast.Constant("stdout"), text])):
                    yield from self._printed(text, routine)
                case ast.Assign([ast.Attribute(ast.Name("token"), "value")], value) if (
                    index == len(work) - 2 and self._result(work[-1:]) is not None
                ):
                    yield from self._printed(value, routine)
                    yield from [("value", "")] if self._view.is_c else []
                    has_text = False
                case _:
                    yield from self._as_code([statement])

    def _printed(self, text: ast.expr, routine: Routine) -> Iterator[tuple[str, str] | str]:
        match text:
            case ast.Constant(str(known)):
                yield from c_bytes(known).decode("latin-1") if self._is_bytes else known
            case ast.Constant(int(number)):
                yield "constant", str(int(number))
            case ast.Call(ast.Name("c_value"), [inner]):
                yield from self._printed(inner, routine)
            case ast.BinOp(ast.Constant(str(form)), ast.Mod(), ast.Tuple(arguments)):
                rest = iter(arguments)
                for at, part in enumerate(_DIRECTIVE.split(form)):
                    piece = _piece(part, next(rest)) if at % 2 and part != "%%" else None
                    if isinstance(piece, ast.BinOp):
                        yield from self._as_code([ast.Expr(piece)], "print")
                    else:
                        yield from self._printed(
                            piece or ast.Constant(part.replace("%%", "%")), routine
                        )
            case _ if ast.unparse(text) in ("token.text", routine.is_one_char and "token.text[0]"):
                yield _TEXT
            case _:
                yield from self._as_code([ast.Expr(text)], "print")

    def _as_code(self, block: Block, kind: str = "code") -> Output:
        used = _attributes(self._runnable.with_functions(block), "token")
        gives_text = not self._view.is_c and calls_of("TOKEN", block)
        symbol = (kind, self._code(block))
        return (_ARGUMENT, _TEXT, symbol) if used - {"value"} or gives_text else (symbol,)

    def _code(self, block: Block) -> str:
        program = self._runnable.program
        code = self._runnable.with_functions(block)
        functions = [program.definitions[name] for name in functions_called(code)]
        text = self._renamed(ast.Module([*block, *functions], []))
        names = [program.type_names()] if calls_of("scanner.type_of", code) else []
        modes = [self._runnable.modes] if "MODES" in text else []
        return "\n".join([text, *map(repr, names + modes)])

    def _renamed(self, tree: ast.Module) -> str:
        tree = _Without(False, self._view.is_c).visit(copy.deepcopy(tree))
        for node in ast.walk(tree):
            if isinstance(node, ast.Subscript) and (name := state_name(node)):
                node.slice = ast.Constant(self._variables.get(name, name))
        return ast.unparse(tree)


def _as_steps(summary: _Summary) -> tuple[Step, ...]:
    output = summary.output
    if _TEXT not in output:
        return (*summary.steps, ("write", None, output))
    at = output.index(_TEXT)
    return (*summary.steps, ("write", output[:at], output[at + 1 :]))


def _as_step(statement: ast.stmt) -> Step:
    """For `yymore()` and a change to a fixed mode. Empty for any other statement."""
    if (name := callee(statement)) not in (*MODE_CHANGES, "MORE"):
        return ()
    (call,) = calls_of(name, [statement])
    modes = constant_arguments(call)
    return (name.removeprefix("scanner.").lower(), *modes) if len(modes) == len(call.args) else ()


def _until_return(body: Block) -> Block:
    """The statements before the first one that may return."""
    returns = (any(isinstance(node, ast.Return) for node in ast.walk(each)) for each in body)
    return body[: next((at for at, has in enumerate(returns) if has), len(body))]


def _piece(directive: str, argument: ast.expr) -> ast.expr:
    """One directive of a format, with its argument."""
    if isinstance(argument, ast.Constant):
        return ast.Constant(directive % argument.value)
    if directive in ("%s", "%c") and not isinstance(argument, ast.BinOp):
        return argument
    return ast.BinOp(ast.Constant(directive), ast.Mod(), ast.Tuple([argument], ast.Load()))


def _has_locals(statement: ast.stmt) -> bool:
    nodes = list(ast.walk(statement))
    called = [node.func for node in nodes if isinstance(node, ast.Call)]
    return any(isinstance(n, ast.Name) and n.id not in _GLOBALS and n not in called for n in nodes)


def _attributes(code: Block, *owners: str) -> set[str]:
    nodes = (node for node in walk(code) if isinstance(node, ast.Attribute))
    return {n.attr for n in nodes if isinstance(n.value, ast.Name) and n.value.id in owners}


class _Without(ast.NodeTransformer):
    """Takes out what sets the value or reports an error. A message never counts."""

    def __init__(self, ignores_value: bool, ignores_errors: bool) -> None:
        self._ignores_value, self._ignores_errors = ignores_value, ignores_errors

    def visit_Assign(self, node: ast.Assign) -> ast.AST | None:
        is_value = ast.unparse(node.targets[0]) == "token.value"
        has_effect = functions_called([node]) or reads_input([node])
        return None if self._ignores_value and is_value and not has_effect else node

    def visit_Expr(self, node: ast.Expr) -> ast.AST | None:
        if callee(node) != "REPORT":
            return node
        return None if self._ignores_errors else ast.Expr(ast.Call(ast.Name("REPORT"), [], []))
