"""C's statements as Python."""

from __future__ import annotations

import re
from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain

from lark import Token

from lexgen.importers.c.calls import STREAMS, CallTranslator
from lexgen.importers.c.declarations import Variable
from lexgen.importers.c.emitter import indented
from lexgen.importers.c.markers import Omission
from lexgen.importers.c.operators import binary
from lexgen.importers.c.parser import Node, Tree, names_in
from lexgen.importers.c.program import Program, RuleFacts
from lexgen.importers.c.tokens import Tokens, assigned_names, excerpt
from lexgen.importers.c.values import POINTER, Unsupported, Value, unknown

_JUMPS = ("break", "continue", "return")
_MAX_STATEMENTS = 150  # In the outermost block of an action or function.
_MAX_LINES = 300  # Of the Python for one statement.


class StatementTranslator(CallTranslator):
    def __init__(self, program: Program, rule: RuleFacts, in_memory: frozenset[str]) -> None:
        super().__init__(program, rule, in_memory)
        # For each Python loop around this point: what to emit before `continue`. None where the
        # loop only serves a `goto`, or the `break` of a `switch`.
        self.loops: list[Callable[[], None] | None] = []
        self._label = ("", 0)  # The label that `goto` can reach, and how many loops are around it.
        self.function_name = ""  # That of the C function whose statements are at hand.

    @abstractmethod
    def return_(self, node: Node | None) -> None: ...

    @abstractmethod
    def leave_action(self) -> None:
        """For `break` and `continue` outside a loop."""

    @abstractmethod
    def give_up(self, tokens: Tokens) -> None:
        """Emit what stands in for a statement that is not translated."""

    def translate(self, statements: list[Tokens]) -> None:
        if len(statements) > _MAX_STATEMENTS:
            self.give_up([*chain.from_iterable(statements)])
            return
        for tokens in _with_labelled_block(statements):
            try:
                with self.captured() as lines:
                    self._outermost(tokens)
                self._check(lines)
            except (Unsupported, RecursionError):
                self.give_up(tokens)
            else:
                self.emit(*(_with_excerpt(line, tokens) for line in lines))

    def _outermost(self, tokens: Tokens) -> None:
        nodes = self.program.parse(_with_flex_macros(tokens))
        if nodes is None:
            raise Unsupported
        for node in nodes:
            self.statement(node)

    def _check(self, lines: list[str]) -> None:
        """Python has limits on nesting that C has not."""
        if len(lines) > _MAX_LINES:
            raise Unsupported
        if len(lines) > 15 or any(len(line) > 200 for line in lines):
            try:
                compile("\n".join(["def f():", *indented(lines)]), "", "exec", dont_inherit=True)
            except (SyntaxError, MemoryError):
                raise Unsupported from None

    def omit(self, tokens: Tokens, text: str = "") -> None:
        reached = self.declarations.names_reached(tokens)
        changed = reached & self.program.assigned | reached & self.declarations.variables.keys()
        self.emit(unknown(Omission("statement", text), *sorted(changed)).code)
        for name in sorted(assigned_names(tokens) if text else set(tokens)):
            if (local := self.local(name)) and local.code.isidentifier():
                self.emit(f"{local.code} = {unknown(Omission('value', name)).code}")

    def statement(self, node: Node) -> None:
        if len(self.lines) > _MAX_LINES:
            raise Unsupported
        match node:
            case Tree("block", statements):
                with self.scope():
                    for each in statements:
                        self.statement(each)
            case Tree("evaluate", [expression]):
                self._expression_statement(expression)
            case Tree("declare"):
                for variable in self.declarations.variables_of(node):
                    self._declare(variable)
            case Tree("if", [test, *branches]):
                self.branch(test, *(partial(self.statement, each) for each in branches))
            case Tree("while", [test, body]):
                self._loop(test, body)
            case Tree("for", [first, Tree(_, test), Tree(_, step), body]):
                with self.scope():
                    self.statement(first)
                    self._loop(next(iter(test), None), body, step)
            case Tree("do", [body, "0" | "false"]) if not _jumps_out(body, "break", "continue"):
                self.statement(body)
            case Tree("do", [body, test]):
                with self.block("while True:"):
                    self._loop_body(body, lambda: self._break_unless(test))
            case Tree("switch", [subject, *statements]):
                self._switch(subject, statements)
            case Tree("label", [name, *statements]):
                self._labelled(name, Tree("block", statements))
            case Tree("goto", [name]) if self._label == (name, len(self.loops)):
                self.emit("continue")
            case Tree("return", value):
                self.return_(next(iter(value), None))
            case Tree("break" | "continue") if not self.loops:
                self.leave_action()
            case Tree("break"):
                self.emit("break")
            case Tree("continue") if before_continue := self.loops[-1]:
                before_continue()
                self.emit("continue")
            case _:
                raise Unsupported

    def _expression_statement(self, node: Node) -> None:
        operands: list[Node] = []
        stream = node
        while isinstance(stream, Tree) and stream.data == "binary" and stream.children[1] == "<<":
            operands.insert(0, stream.children[2])
            stream = stream.children[0]
        if node == "ECHO":
            self.printed.append("")
        elif isinstance(node, Token) and node.type == "NAME" and not self.local(node):
            cause = "statement" if node == "REJECT" else "function"  # It can only be a macro.
            self.emit(unknown(Omission(cause, str(node))).code)
        elif operands and (stream in STREAMS or self.expression(stream).type == "unknown"):
            parts = [each for each in operands if each not in ("endl", "std::endl")]
            self.print([stream, *parts], joins=True)
            self.emit_deferred()
        else:
            try:
                with self.captured() as lines:
                    self.evaluate(node)
                self.emit(*lines)
            except Unsupported:
                self.omit(names_in(node))

    def _declare(self, variable: Variable) -> None:
        if "extern" in variable.qualifiers:
            return
        if "static" in variable.qualifiers:
            key = f"{self.function_name}:{variable.name}"
            self.scopes[-1][variable.name] = self.state(key, variable)
            return
        try:
            is_unset = variable.type == POINTER and variable.initializer is None
            value = Value("CharPointer()", POINTER) if is_unset else self.initial_value(variable)
        except Unsupported:
            value = unknown(Omission("value", variable.name))
            self.omit([])
        own_type = value.type if variable.type == "auto" else variable.type
        name = self.new_name(variable.name)
        self.emit(f"{name} = {value.code}")
        self.emit_deferred()
        self.scopes[-1][variable.name] = self.sized(Value(name, own_type), variable)

    def branch(self, test: Node, *branches: Callable[[], None]) -> None:
        headers = [f"if {self.condition(test)}:", "else:"]
        member = self.value_member
        for header, write in zip(headers, branches, strict=False):
            with self.block(header):
                write()
            self.value_member = member

    def _loop(self, test: Node | None, body: Node, steps: Iterable[Node] = ()) -> None:
        with self.captured() as effects:
            condition = "True" if test is None else self.condition(test)

        def step() -> None:
            for each in steps:
                self.evaluate(each)

        with self.block(f"while {'True' if effects else condition}:"):
            if effects:
                self.emit(*effects, f"if not {condition}: break")
            self._loop_body(body, step)

    def _loop_body(self, body: Node, before_continue: Callable[[], None] | None) -> None:
        member = self.value_member
        self.loops.append(before_continue)
        try:
            self.statement(body)
        finally:
            self.loops.pop()
        self.value_member = member
        if before_continue:
            before_continue()

    def _labelled(self, name: str, body: Node) -> None:
        """A label that later statements jump back to is the start of a loop."""
        if _jumps_out(body, "break", "continue"):
            raise Unsupported
        outer, self._label = self._label, (name, len(self.loops) + 1)
        try:
            self._breakable(body)
        finally:
            self._label = outer

    def _breakable(self, body: Node) -> None:
        with self.block("while True:"):
            self._loop_body(body, None)
            self.emit("break")

    def _break_unless(self, test: Node) -> None:
        if test not in ("1", "true"):
            self.emit(f"if not {self.condition(test)}: break")

    def _switch(self, subject: Node, statements: list[Node]) -> None:
        value = self.settled(self.expression(subject))
        if not value.code.isidentifier():
            value = self.stored(value, "subject")
        cases = _cases(statements)
        cases.sort(key=lambda case: None in case[0])
        for number, (labels, body) in enumerate(cases):
            tests = (binary(value, "==", self.expression(each)).code for each in labels if each)
            test = "True" if None in labels else " or ".join(tests)
            header = "else:" if None in labels and number else f"{'el' * bool(number)}if {test}:"
            member = self.value_member
            with self.block(header):
                if _jumps_out(body, "break"):
                    self._breakable(body)
                else:
                    self.statement(body)
            self.value_member = member


def _with_labelled_block(statements: Iterable[Tokens]) -> Iterator[Tokens]:
    """Join all from the first label on into one statement."""
    rest = iter(statements)
    for tokens in rest:
        if tokens[1:2] == [":"]:
            yield [*tokens[:2], "{", *tokens[2:], *chain.from_iterable(rest), "}"]
        else:
            yield tokens


def _with_excerpt(line: str, statement: Tokens) -> str:
    """Name the statement in the marker for a part of it that is not translated."""
    nameless = unknown(Omission("statement")).code[:-1]
    if not line.lstrip().startswith(nameless):
        return line
    return line.replace(nameless, unknown(Omission("statement", excerpt(statement))).code[:-1], 1)


def _cases(statements: list[Node]) -> list[tuple[list[Node | None], Node]]:
    """Each run of labels, with None for `default`, and all that runs from there to a `break`."""
    cases: list[tuple[list[Node | None], list[Node]]] = []
    running: list[list[Node]] = []
    for statement in statements:
        if statement.data == "case":
            if not running or running[-1]:
                cases.append(([], []))
                running.append(cases[-1][1])
            cases[-1][0].append(next(iter(statement.children), None))
            continue
        for each in statement.children if statement.data == "block" else [statement]:
            for body in running:
                body += [each] * (each.data != "break")
            if each.data in _JUMPS:
                running = []
    return [(labels, Tree("block", body)) for labels, body in cases]


def _jumps_out(node: Node, *words: str) -> bool:
    """Whether a `break` or `continue` in the statement belongs to something around it."""
    if not isinstance(node, Tree) or node.data in ("while", "do", "for"):
        return False
    inner = tuple(word for word in words if word != "break") if node.data == "switch" else words
    return node.data in words or any(_jumps_out(child, *inner) for child in node.children)


def _with_flex_macros(tokens: Tokens) -> Tokens:
    """`BEGIN X` as a call, and `yyterminate()` as the statement that it stands for."""
    result = list(tokens)
    for index in reversed(range(len(result) - 1)):
        if result[index] == "BEGIN" and re.match(r"\w", result[index + 1]):
            result[index + 1 : index + 2] = ["(", result[index + 1], ")"]
        elif result[index : index + 3] == ["yyterminate", "(", ")"]:
            result[index : index + 3] = ["return", "0"]
    return result
