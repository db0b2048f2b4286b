"""The state of the translation of one action or function."""

from __future__ import annotations

import builtins
import keyword
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from lexgen.importers.c import library, types
from lexgen.importers.c.markers import FUNCTION_PREFIX
from lexgen.importers.c.translation_unit import Program, RuleFacts, Scope, Target
from lexgen.importers.c.types import STRING, SYMBOL, UNKNOWN, Type
from lexgen.importers.c.values import Unsupported, Value, unknown

MEMORY = "*"  # Pointers may alias, so all elements count as this one place. Member `x` is "*x".
_RESERVED = {
    *keyword.kwlist, *dir(builtins), *dir(library), "token", "scanner", "state", "variables",
    "yytext", "error", "MODES", "TOKEN", "REPORT", "MORE", "UNPUT", "UNKNOWN", "OMIT", "DIFFERS",
    "PRINT",
}  # fmt: skip


@dataclass
class Frame:
    program: Program
    owner: str = ""  # Tells this action or function from all others.
    rule: RuleFacts = field(default_factory=RuleFacts)
    reached: frozenset[str] = frozenset()  # Its C tokens, and those of the functions it calls.
    result: Type | None = None  # What a function returns. None for an action.
    # This is `functions._call`. The modules that need it cannot import it without a cycle.
    call_function: Callable[[Frame, str, list[Value]], Value] | None = None

    lines: list[str] = field(default_factory=list)
    scopes: list[Scope] = field(default_factory=list)  # The block scopes, innermost last.
    # For each Python loop around this point, the lines that a `continue` must run first, such as
    # the step of a `for`. None for a loop that only stands for a label or a `switch`.
    loops: list[list[str] | None] = field(default_factory=list)
    label: tuple[str, int] | None = None  # What `goto` can reach, and how many loops are around it.
    accesses: list[tuple[str, bool]] = field(default_factory=list)  # Places, and True for a write.
    yylval: Value | None = None  # The member of `yylval` that is certain to be set at this point.
    has_pointer_value: bool = False
    # What is certain at this point, as pairs of a fact and an expression's code. The facts are
    # "last" (it is the last character read), "nonzero", and "lasting" (see `Value.is_lasting`).
    facts: frozenset[tuple[str, str]] = frozenset()
    printed: list[str] = field(default_factory=list)  # What the C prints, apart from errors.
    messages: dict[str, str] = field(default_factory=dict)  # What `sprintf` put in each buffer.
    _taken: set[str] = field(default_factory=set)

    @property
    def target(self) -> Target:
        return self.program.options.target

    def emit(self, *lines: str) -> None:
        self.lines += lines

    def omit(self, cause: str, name: str, changed: Iterable[str] = ()) -> None:
        """Mark a side effect that is not translated, with the variables that it may change."""
        self.emit(f"OMIT{(cause, name, *sorted(changed))!r}")

    def warn(self, cause: str, name: str = "") -> None:
        self.emit(f"DIFFERS{(cause, name)!r}")

    @contextmanager
    def captured(self) -> Iterator[list[str]]:
        """Collect, apart from the rest, the lines of some code that may not run."""
        outer, self.lines = (self.lines, self.yylval, self.facts), []
        try:
            yield self.lines
        finally:
            self.lines, self.yylval, self.facts = outer[0], outer[1], self.facts & outer[2]

    @contextmanager
    def block(self, header: str) -> Iterator[None]:
        with self.captured() as lines:
            yield
        self.emit(header, *indented(lines))

    @contextmanager
    def scope(self) -> Iterator[None]:
        self.scopes.append({})
        try:
            yield
        finally:
            self.scopes.pop()

    def lookup(self, name: str) -> Value | Type | None:
        scopes = [*reversed(self.scopes), self.program.scope]
        return next((scope[name] for scope in scopes if name in scope), None)

    def define(self, name: str, meaning: Value | Type) -> None:
        (self.scopes[-1] if self.scopes else self.program.scope)[name] = meaning

    def __contains__(self, name: object) -> bool:
        """Whether the name is that of a type, which the parser must know."""
        return isinstance(self.lookup(str(name)), Type)

    def type_of(self, specifier: str, stars: Iterable[str] = ()) -> Type:
        """A type that the file does not define may be an enum, so it can hold a symbol."""
        words = specifier.strip("`").split()
        defined = self.lookup(" ".join(words[-2:])) or self.lookup(words[-1])
        found = defined if isinstance(defined, Type) else types.standard_type(words)
        if not found and words[-1] in ("string", "Symbol"):  # As in Tiger's and COOL's headers.
            is_cpp = self.program.options.is_cpp and words[-1] == "string"
            found = STRING if is_cpp else types.CHAR_POINTER
        found = found or SYMBOL
        for star in stars:
            is_copy = star == "&" and "const" in words and found == STRING
            found = found.pointer() if star == "*" else found if is_copy else UNKNOWN
        return found

    def new_name(self, wanted: str) -> str:
        """Python has one scope for a whole function, so each C variable gets its own name."""
        wanted = wanted.replace(":", "_").replace(FUNCTION_PREFIX, "my_")
        name, number = f"{wanted}_" if wanted in _RESERVED else wanted, 1
        while name in self._taken:
            number += 1
            name = f"{wanted}{number}"
        self._taken.add(name)
        return name

    def saved(self, value: Value, name: str = "result") -> Value:
        """The value in a new variable, which later side effects leave alone."""
        if value.constant is not None or value.type == UNKNOWN:
            return value
        name = self.new_name(name)
        self.emit(f"{name} = {value.code}")
        return value._replace(code=name, place="")

    def write(self, code: str, value: Value) -> None:
        """Assign to a place. What was known of the value is now known of the place."""
        self.emit(f"{code} = {value.code}")
        copied = (value.code, value.code.removeprefix("c_char(").removesuffix(")"))
        new = {(fact, code) for fact, subject in self.facts if subject in copied and fact == "last"}
        new |= {("lasting", code)} if value.is_lasting else set()
        self.facts = frozenset(each for each in self.facts if each[1] != code)
        self.facts |= new if code.isidentifier() else set()

    def forget_input(self) -> None:
        self.facts = frozenset(each for each in self.facts if each[0] != "last")

    def stored(self, value: Value, wanted: Type, key: str, name: str) -> Value:
        """`value` converted for storing in the variable `key`, or an unknown value if it cannot be.

        That does no harm unless the variable is read.
        """
        try:
            converted = value.to(wanted)
        except Unsupported as problem:
            is_own = value.place in self.program.variables or value.place not in ("", value.name)
            if wanted == UNKNOWN != value.type and is_own and not value.type.target:
                self.warn("value", f"&{value.name}")  # A reference can change it unseen.
            cause = "copy" if value.type.kind == "struct" else "value"
            return unknown(*problem.omission or (cause, name))
        if key and converted.type == SYMBOL != wanted and key not in self.program.known_types:
            self.program.found_types[key] = SYMBOL
            return unknown("value", value.name)
        return converted


def indented(lines: list[str]) -> list[str]:
    return [f"    {line}" for line in lines or ["pass"]]
