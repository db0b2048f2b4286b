"""C's statements as Python."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain

from lexgen.importers.c import returns
from lexgen.importers.c.declarations import declare
from lexgen.importers.c.expressions import condition, evaluate, expression, omit
from lexgen.importers.c.frame import Frame, indented
from lexgen.importers.c.operators import binary
from lexgen.importers.c.parser import Node, Tree, parse
from lexgen.importers.c.tokenizer import Tokens, excerpt
from lexgen.importers.c.types import INT
from lexgen.importers.c.values import Unsupported, unknown

_MAX_STATEMENTS = 150  # In the outermost block of an action or function.
_MAX_LINES = 300  # Of the Python for one statement.


def translate(frame: Frame, statements: list[Tokens]) -> None:
    """A statement that cannot be translated is left out whole, and the others go on."""
    if len(statements) > _MAX_STATEMENTS:
        statements = [["`", *chain.from_iterable(statements)]]
    for tokens in _with_labelled_block(statements):
        outer, frame.lines = frame.lines, []
        try:
            if "catch" in tokens:
                _give_up(frame, tokens[tokens.index("catch") :])
            is_prototype = tokens[0] == "extern" and "(" in tokens
            for node in () if is_prototype else parse(tokens, frame) or [None]:
                _statement(frame, node)
            _check_size(frame.lines)
        except (Unsupported, RecursionError):
            frame.lines = []
            _give_up(frame, tokens)
        outer += frame.lines
        frame.lines = outer


def _check_size(lines: list[str]) -> None:
    """Raise Unsupported for code that is too long, or nested more deeply than Python allows."""
    if len(lines) > _MAX_LINES:
        raise Unsupported
    if len(lines) > 15 or any(len(line) > 200 for line in lines):
        try:
            compile("\n".join(["def f():", *indented(lines)]), "", "exec", dont_inherit=True)
        except (SyntaxError, MemoryError):
            raise Unsupported from None


def _give_up(frame: Frame, tokens: Tokens) -> None:
    omit(frame, why := unknown("statement", excerpt(tokens)), tokens)
    for index, token in enumerate(() if frame.result else tokens):
        if token == "return":
            rest = [*tokens[index : index + 30], ";"]
            returns.guess(frame, why, rest[: rest.index(";")])
    if tokens[0] == "return" and not frame.result:
        frame.emit(f"return TOKEN({why.code})")


def _statement(frame: Frame, node: Node) -> None:
    match node if len(frame.lines) <= _MAX_LINES else None:
        case Tree("block", statements):
            with frame.scope():
                for each in statements:
                    _statement(frame, each)
        case Tree("evaluate", [inner]):
            evaluate(frame, inner)
        case Tree("declare"):
            declare(frame, node)
        case Tree("if", [test, *branches]):
            value = condition(frame, test)
            for header, branch in zip([f"if {value.code}:", "else:"], branches, strict=False):
                with frame.block(header):
                    frame.facts |= {("nonzero", c) for c in value.nonzero if header != "else:"}
                    _statement(frame, branch)
        case Tree("while", [test, body]):
            _loop(frame, [test], body, [])
        case Tree("for", [first, Tree(_, tests), Tree(_, steps), body]):
            with frame.scope():
                _statement(frame, first)
                _loop(frame, tests, body, steps)
        case Tree("do", [body, "0" | "false"]) if not _jumps_out(body, "break", "continue"):
            _statement(frame, body)
        case Tree("do", [body, test]):
            with frame.block("while True:"):
                _loop_body(frame, body, [Tree("if", [test, Tree("block", []), Tree("break", [])])])
        case Tree("switch", [subject, *statements]):
            with frame.scope():
                _switch(frame, subject, statements)
        case Tree("label", [name, *statements]):
            _labelled(frame, name, Tree("block", statements))
        case Tree("goto", [name]) if frame.label == (name, len(frame.loops)):
            frame.emit("continue")
        case Tree("return", [Tree("choose", [test, *results])]) if not frame.result:
            _statement(frame, Tree("if", [test, *(Tree("return", [each]) for each in results)]))
        case Tree("return", results):
            returns.translate_return(frame, next(iter(results), None))
        case Tree("break" | "continue") if not (frame.loops or frame.result):
            frame.emit("return None")
        case Tree("break") if frame.loops:
            frame.emit("break")
        case Tree("continue") if frame.loops and (ending := frame.loops[-1]) is not None:
            frame.emit(*ending, "continue")
        case _:
            raise Unsupported


def _loop(frame: Frame, tests: list[Node], body: Node, steps: list[Node]) -> None:
    frame.facts = frozenset()
    with frame.captured() as effects:
        test = condition(frame, tests[0]).code if tests else "True"
    with frame.block(f"while {'True' if effects else test}:"):
        frame.emit(*effects, f"if not {test}: break" if effects else "pass")
        _loop_body(frame, body, [Tree("evaluate", [each]) for each in steps])


def _loop_body(frame: Frame, body: Node, last: list[Node] | None) -> None:
    """The statements `last` end each round. A `continue` needs their lines too."""
    frame.facts = frozenset()
    frame.loops.append(None)
    try:
        with frame.captured() as ending:
            _statement(frame, Tree("block", last or []))
        frame.loops[-1] = None if last is None else ending
        _statement(frame, body)
    finally:
        frame.loops.pop()
    frame.emit(*ending)


def _breakable(frame: Frame, body: Node) -> None:
    with frame.block("while True:"):
        _loop_body(frame, body, None)
        frame.emit("break")


def _labelled(frame: Frame, name: str, body: Node) -> None:
    """A label that later statements jump back to is the start of a loop."""
    if _jumps_out(body, "break", "continue"):
        raise Unsupported
    outer, frame.label = frame.label, (name, len(frame.loops) + 1)
    try:
        _breakable(frame, body)
    finally:
        frame.label = outer


def _switch(frame: Frame, subject: Node, statements: list[Node]) -> None:
    value = expression(frame, subject).number()
    value = frame.saved(value.to(value.type.common(INT)), "subject")
    cases = sorted(_cases(statements), key=lambda case: None in case[0])
    for number, (labels, body) in enumerate(cases):
        constants = (expression(frame, each).to(value.type) for each in labels if each)
        tests = [binary(value, "==", each).code for each in constants]
        test = "True" if None in labels else " or ".join(tests)
        with frame.block(f"elif {test}:" if number else f"if {test}:"):
            if _jumps_out(body, "break"):
                _breakable(frame, body)
            else:
                _statement(frame, body)


def _cases(statements: list[Node]) -> Iterator[tuple[list[Node | None], Node]]:
    """Each run of labels, with None for `default`, and all that runs from there to a `break`."""
    labels: list[Node | None] = []
    for index, statement in enumerate(statements):
        if statement.data == "case":
            labels.append(next(iter(statement.children), None))
        if labels and (statement.data != "case" or index == len(statements) - 1):
            rest = (each for each in statements[index:] if each.data != "case")
            yield labels, _up_to_jump(rest)[0]
            labels = []


def _up_to_jump(statements: Iterable[Node]) -> tuple[Node, bool]:
    """The statements up to the first unconditional jump, and whether there is one.

    A `continue` or `return` is kept, and a `break` is not.
    """
    kept = []
    for each in statements:
        ends = each.data in ("break", "continue", "return")
        if each.data == "block":
            each, ends = _up_to_jump(each.children)
        if each.data != "break":
            kept.append(each)
        if ends:
            return Tree("block", kept), True
    return Tree("block", kept), False


def _jumps_out(node: Node, *words: str) -> bool:
    """Whether a `break` or `continue` in the statement belongs to something around it."""
    if not isinstance(node, Tree) or node.data in ("while", "do", "for"):
        return False
    inner = tuple(word for word in words if word != "break") if node.data == "switch" else words
    return node.data in words or any(_jumps_out(child, *inner) for child in node.children)


def _with_labelled_block(statements: Iterable[Tokens]) -> Iterator[Tokens]:
    """The statements, with the first label and all that follows it joined into one."""
    rest = iter(statements)
    for tokens in rest:
        if tokens[1:2] == [":"]:
            yield [*tokens[:2], "{", *tokens[2:], *chain.from_iterable(rest), "}"]
        else:
            yield tokens
