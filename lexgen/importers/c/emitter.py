"""The lines of Python for one action or function, and the names of its variables."""

from __future__ import annotations

import ast
import builtins
import keyword
from collections.abc import Iterator
from contextlib import contextmanager

from lexgen.importers.c import library
from lexgen.importers.c.markers import FUNCTION_PREFIX, parsed
from lexgen.importers.c.values import Value

_RESERVED = {
    *keyword.kwlist, *dir(builtins), *dir(library), "token", "scanner", "state", "variables",
    "yytext", "yylval", "error", "TOKEN", "REPORT", "MORE", "REQUIRE", "UNKNOWN",
}  # fmt: skip


class Emitter:
    def __init__(self) -> None:
        self.lines: list[str] = []
        self.scopes: list[dict[str, Value]] = [{}]
        self.deferred: list[str] = []  # The updates of `x++`, which wait for the expression's end.
        self._taken: set[str] = set()

    def emit(self, *lines: str) -> None:
        self.lines += lines

    def emit_deferred(self) -> None:
        self.lines += self.deferred
        self.deferred = []

    @contextmanager
    def block(self, header: str) -> Iterator[None]:
        with self.captured() as lines:
            yield
        self.emit(header, *indented(lines))

    @contextmanager
    def captured(self) -> Iterator[list[str]]:
        """Collect what is emitted, and what is deferred, apart from the rest."""
        outer = self.lines, self.deferred
        self.lines, self.deferred = [], []
        try:
            yield self.lines
            self.emit_deferred()
        finally:
            self.lines, self.deferred = outer

    @contextmanager
    def scope(self) -> Iterator[None]:
        self.scopes.append({})
        try:
            yield
        finally:
            self.scopes.pop()

    def local(self, name: str) -> Value | None:
        return next((scope[name] for scope in reversed(self.scopes) if name in scope), None)

    def new_name(self, wanted: str) -> str:
        """Python has one scope for a whole function, so each C variable gets its own name."""
        wanted = wanted.replace(":", "_").replace(FUNCTION_PREFIX, "my_")
        name, number = wanted + "_" * (wanted in _RESERVED), 1
        while name in self._taken:
            number += 1
            name = f"{wanted}{number}"
        self._taken.add(name)
        return name

    def stored(self, value: Value, name: str = "result") -> Value:
        """The value in a new variable, which later side effects leave alone."""
        if value.constant is not None or value.type in ("unknown", "symbol"):
            return value
        name = self.new_name(name)
        self.emit(f"{name} = {value.code}")
        return Value(name, value.type)

    def settled(self, value: Value) -> Value:
        """The value of a whole expression, with the deferred updates done."""
        if self.deferred:
            value = self.stored(value)
            self.emit_deferred()
        return value


def definition_of(name: str, parameters: list[str], lines: list[str]) -> ast.FunctionDef:
    (definition,) = parsed("\n".join([f"def {name}({', '.join(parameters)}):", *indented(lines)]))
    assert isinstance(definition, ast.FunctionDef)
    return definition


def indented(lines: list[str]) -> list[str]:
    return [f"    {line}" for line in lines or ["pass"]]
