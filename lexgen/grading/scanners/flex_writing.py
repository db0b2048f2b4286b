"""Translated C, written down as symbols for a proof.

In a proof a scanner writes down what it would do, in place of doing it. A `printf` writes its
characters, a `return` writes its type, and any other statement writes its own code, with the
token's text if it reads that. Two scanners that write the same on every input also do the same,
whatever that code means.
"""

from __future__ import annotations

import ast
import copy
import re
from collections.abc import Iterator
from itertools import groupby

from lexgen.analysis.behaviour.unpacked import Output
from lexgen.grading.scanners.base import View
from lexgen.importers.c.library import c_bytes
from lexgen.importers.c.markers import (
    Block,
    callee,
    calls_of,
    functions_called,
    reads_input,
    state_name,
    walk,
)
from lexgen.importers.flex.runnable import Runnable

TEXT = ("text", "")  # Stands for the token's text.
_ARGUMENT = ("argument", "")  # The text that follows goes to the code after it.
_GLOBALS = {"state", "token", "scanner", "MODES"}
_DIRECTIVE = re.compile(r"(%[-\d.]*[a-zA-Z%])")
_Symbols = Iterator[tuple[str, str] | str]


class Writer:
    def __init__(self, runnable: Runnable, view: View, is_bytes: bool) -> None:
        self._runnable, self._view, self._is_bytes = runnable, view, is_bytes
        # Variables are renamed v0, v1 and so on, so that two files may call them differently. The
        # order is that of their uses in `main`, and then that of their declarations.
        main = ast.Module(runnable.with_functions(runnable.hooks["main"].body), [])
        used = re.findall(r"state\['(.*?)'\]", ast.unparse(main))
        names = dict.fromkeys([*filter(runnable.variables.__contains__, used), *runnable.variables])
        self.variables = {name: f"v{number}" for number, name in enumerate(names)}

    def written(self, work: Block, is_one_char: bool) -> Output:
        """The symbols that `work` writes. TEXT is there at most once, as a transducer needs."""
        runs = groupby(work, _is_counting)  # The order of `words++` and `lines++` does not matter.
        work = [s for counts, run in runs for s in (sorted(run, key=self._key) if counts else run)]
        output = tuple(self._statements(work, is_one_char))
        return output if output.count(TEXT) < 2 else self.as_code(work)

    def _key(self, statement: ast.stmt) -> str:
        return self.code([statement])

    def compared(self, body: Block) -> Block:
        """A copy of `body`, without the statements that the view does not compare."""
        view, kind = self._view, self.result(body)
        has_no_value = view.valued_types is not None and kind not in {*view.valued_types, None}
        has_no_error = view.is_c or kind not in (None, 0)
        without = _Without(view.compare != "value" or has_no_value, has_no_error)
        kept: Block = without.visit(ast.Module(copy.deepcopy(body), [])).body
        is_skip = kept and isinstance(kept[-1], ast.Return) and not callee(kept[-1].value)
        return kept[:-1] if is_skip else kept

    def result(self, body: Block) -> object:
        """The type that the code is certain to return, or None. To `exit` is to return 0."""
        if self._view.compare != "output" and "scanner.exit" in map(callee, until_return(body)):
            return 0
        if body and until_return(body) == body[:-1]:
            match body[-1]:
                case ast.Return(
                    ast.Call(_, [ast.Constant() | ast.UnaryOp(_, ast.Constant()) as kind])
                ):
                    return ast.literal_eval(kind)
        return None

    def _statements(self, work: Block, is_one_char: bool) -> _Symbols:
        # In a comparison with a spec, a token has its text unless the action sets its value.
        has_text = not self._view.is_c
        for index, statement in enumerate(work):
            kind = self.result([statement])
            match statement:
                case _ if kind is not None:
                    is_number = isinstance(kind, int)
                    yield from [TEXT] if has_text and kind != 0 else []
                    yield ("number" if is_number else "type"), str(kind)
                    return
                case _ if _has_locals(statement) or not until_return([statement]):
                    yield from self.as_code(work[index:])
                    return
                case ast.Expr(ast.Call(ast.Name("PRINT"), [ast.Constant("stdout"), text])):
                    yield from self._printed(text, is_one_char)
                case ast.Assign([ast.Attribute(ast.Name("token"), "value")], value) if (
                    index == len(work) - 2 and self.result(work[-1:]) is not None
                ):
                    yield from self._printed(value, is_one_char)
                    yield from [("value", "")] if self._view.is_c else []
                    has_text = False
                case _:
                    yield from self.as_code([statement])

    def _printed(self, text: ast.expr, is_one_char: bool) -> _Symbols:
        match text:
            case ast.Constant(str(known)):
                yield from c_bytes(known).decode("latin-1") if self._is_bytes else known
            case ast.Constant(int(number)):
                yield "constant", str(int(number))
            case ast.Call(ast.Name("c_value"), [inner]):
                yield from self._printed(inner, is_one_char)
            case ast.BinOp(ast.Constant(str(form)), ast.Mod(), ast.Tuple(arguments)):
                for piece in _pieces(form, arguments):
                    yield from self._printed(piece, is_one_char)
            case _ if ast.unparse(text) in ("token.text", is_one_char and "token.text[0]"):
                yield TEXT
            case _:
                yield from self.as_code([ast.Expr(text)], "print")

    def as_code(self, block: Block, kind: str = "code") -> Output:
        used = attributes(self._runnable.with_functions(block), "token")
        gives_text = not self._view.is_c and calls_of("TOKEN", block)
        symbol = (kind, self.code(block))
        return (_ARGUMENT, TEXT, symbol) if used - {"value"} or gives_text else (symbol,)

    def code(self, block: Block) -> str:
        program = self._runnable.program
        code = self._runnable.with_functions(block)
        functions = [program.definitions[name] for name in functions_called(code)]
        text = self.renamed(ast.Module([*block, *functions], []))
        names = [program.type_names()] if calls_of("scanner.type_of", code) else []
        modes = [self._runnable.modes] if "MODES" in text else []
        return "\n".join([text, *map(repr, names + modes)])

    def renamed(self, tree: ast.Module) -> str:
        tree = _Without(False, self._view.is_c).visit(copy.deepcopy(tree))
        for node in ast.walk(tree):
            if isinstance(node, ast.Subscript) and (name := state_name(node)):
                node.slice = ast.Constant(self.variables.get(name, name))
        return ast.unparse(tree)


def until_return(body: Block) -> Block:
    """The statements before the first one that may return."""
    returns = (any(isinstance(node, ast.Return) for node in ast.walk(each)) for each in body)
    return body[: next((at for at, has in enumerate(returns) if has), len(body))]


def _pieces(form: str, arguments: list[ast.expr]) -> Iterator[ast.expr]:
    """A format's fixed texts, and each directive with its argument."""
    rest = iter(arguments)
    for at, part in enumerate(_DIRECTIVE.split(form)):
        if at % 2 == 0 or part == "%%":
            yield ast.Constant(part.replace("%%", "%"))
        elif isinstance(argument := next(rest), ast.Constant):
            yield ast.Constant(part % argument.value)
        elif part in ("%s", "%c"):
            yield argument
        else:
            yield ast.BinOp(ast.Constant(part), ast.Mod(), argument)


def _is_counting(statement: ast.stmt) -> bool:
    match statement:
        case ast.AugAssign(target, ast.Add(), step) if state_name(target):
            return isinstance(step, ast.Constant) or ast.unparse(step) == "len(token.text)"
    return False


def _has_locals(statement: ast.stmt) -> bool:
    nodes = list(ast.walk(statement))
    called = [node.func for node in nodes if isinstance(node, ast.Call)]
    return any(isinstance(n, ast.Name) and n.id not in _GLOBALS and n not in called for n in nodes)


def attributes(code: Block, *owners: str) -> set[str]:
    nodes = (node for node in walk(code) if isinstance(node, ast.Attribute))
    return {n.attr for n in nodes if isinstance(n.value, ast.Name) and n.value.id in owners}


class _Without(ast.NodeTransformer):
    """Removes assignments to the value, and error reports, as asked. It always removes messages."""

    def __init__(self, ignores_value: bool, ignores_errors: bool) -> None:
        self._ignores_value, self._ignores_errors = ignores_value, ignores_errors

    def visit_Assign(self, node: ast.Assign) -> ast.AST | None:
        match node:  # `n = n + 1` is written as `n += 1`.
            case ast.Assign([ast.Subscript() as place], ast.BinOp(old, ast.Add(), step)) if (
                state_name(place) and state_name(place) == state_name(old)
            ):
                return ast.copy_location(ast.AugAssign(place, ast.Add(), step), node)
        is_value = ast.unparse(node.targets[0]) == "token.value"
        has_effect = functions_called([node]) or reads_input([node])
        return None if self._ignores_value and is_value and not has_effect else node

    def visit_Expr(self, node: ast.Expr) -> ast.AST | None:
        if callee(node) != "REPORT":
            return node
        return None if self._ignores_errors else ast.Expr(ast.Call(ast.Name("REPORT"), [], []))
