"""Running a translated flex file as flex's `yylex` would.

lexgen's runtime finds the matches. This is the rest: flex's functions, and what it does at the
input's end. One object is both the `token` and the `scanner` of the translated code.
"""

from __future__ import annotations

import ast
import copy
import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from lexgen.analysis.behaviour.unpacked import Undecided
from lexgen.diagnostics.messages import grading as wording
from lexgen.diagnostics.messages.flex import NO_RULE_MATCHES, omitted_parts
from lexgen.grading.scanners.base import View, core, small_numbers
from lexgen.grading.scanners.outcomes import Ending, Missing, Outcome, Symbol, Token
from lexgen.grading.scanners.printing import Endless, Printed
from lexgen.importers.c import library
from lexgen.importers.c.markers import definition_of, parsed
from lexgen.importers.flex.runnable import RESUMING_MODE, Routine, Runnable
from lexgen.runtime.backend import _Backend
from lexgen.tables.model import Tables
from lexgen.targets.runtime_source import step_functions

MOST_ROUNDS = 1_000_000  # Of loops and calls, while the scanner reads no further.
_ROUNDS_PER_CHARACTER = 100
_MOST_STALLS = 200  # Actions while it reads no further, beyond one for each character.
_MOST_READS_AT_END = 1_000
_UNDERFLOW = "start-condition stack underflow\n"
_END_MARKER = re.compile("END|EOF")
_Action = Callable[[Any, Any], str | int | None]


def is_end_marker(kind: object) -> bool:
    """Whether a parser would stop at this type, when an <<EOF>> rule returns it."""
    if isinstance(kind, int):
        return kind <= 0
    return isinstance(kind, str) and bool(_END_MARKER.search(kind.upper()))


class _Stop(BaseException):
    """The program ends, or the part of it that is compared."""


class _Foreign:
    """The value of another file's variable. Code may add to it, but cannot test it."""

    def __init__(self, stop: Callable[[], None]) -> None:
        self._stop = stop

    def __add__(self, other: object) -> _Foreign:
        return self

    def __eq__(self, other: object = None) -> bool:
        self._stop()
        return False

    __radd__ = __sub__ = __rsub__ = __add__
    __bool__ = __eq__


class Yylex:
    def __init__(self, runnable: Runnable, tables: Tables, view: View, is_reference: bool) -> None:
        self._runnable, self._view, self._is_reference = runnable, view, is_reference
        self._is_bytes = tables["bytes"]
        self._backend = _Backend(tables, {}, step_functions(), core())
        self._names = runnable.program.type_names()
        self._state: dict[str, Any] = {}
        self._globals = vars(library) | {
            "state": self._state,
            "MODES": runnable.modes,
            "TOKEN": lambda kind: kind,
            "PRINT": lambda stream, text: self._printed.add(stream, text),
            "REPORT": self._report,
            "MORE": self._more,
            "UNPUT": self._unput,
            "str": _string,
            **dict.fromkeys(["UNKNOWN", "OMIT", "DIFFERS"], self._untranslated),
        }
        for function in runnable.functions:
            self._define(function)
        self._rules = {f"R{n}": self._compiled(each) for n, each in enumerate(runnable.rules)}
        self._endings = {mode: self._compiled(each) for mode, each in runnable.endings.items()}
        self._hooks = {name: self._compiled(each) for name, each in runnable.hooks.items()}
        first_values = (f"state[{name!r}] = {code}" for name, code in runnable.variables.items())
        self._first_values = compile("\n".join(first_values), "<flex>", "exec")
        self._foreign = {
            name: _Foreign(partial(self._untranslated, "shared", name)) for name in runnable.foreign
        }
        self.work = 0

    def _define(self, function: ast.FunctionDef) -> Any:
        tree = _Runner().visit(ast.Module([copy.deepcopy(function)], []))
        exec(compile(ast.fix_missing_locations(tree), "<flex>", "exec"), self._globals)
        return self._globals[function.name]

    def _compiled(self, routine: Routine) -> tuple[_Action | None, Routine]:
        if not routine.body:
            return None, routine
        function = definition_of("yy_action", ["token", "scanner"], [])
        function.body = routine.body
        return self._define(function), routine

    def run(self, text: str) -> Outcome:
        self._reset(text)
        ending: Ending = "end"
        why = ""
        try:
            self._drive(text)
        except _Stop as stop:
            (ending,) = stop.args
        except Endless as stop:
            if self._is_reference and self._at_first_ending:
                return self._at_first_ending  # The rest is no rule for a submission to follow.
            ending, why = "endless", wording.AT_LINE.format(what=stop, line=self._line)
        except Undecided as stop:
            ending, why = "unknown", str(stop)
        except Exception:  # Such as a null pointer, which C leaves undefined.
            ending, why = "unknown", wording.AT_LINE.format(what=wording.UNDEFINED, line=self._line)
        self.work += 10 + self._rounds // 10
        return self._outcome(ending, why)

    def _reset(self, text: str) -> None:
        self.mode, self.text = "INITIAL", ""
        self.value: object = Missing.UNSET
        self.returned: str | int = 0  # The last token's number, for `main`.
        self._stack: list[str] = []
        self._tokens: list[Token] = []
        self._printed = Printed(len(text))
        self._last_value: object = 0
        self._matches: Iterator[Any] | None = None
        self._at = self._furthest = self._stalls = self._rounds = self._reads_at_end = 0
        self._line, self._kept, self._matched = 1, "", ""
        self._at_line_start = self._is_text_whole = True
        self._has_started = self._has_reported = self._is_reporting = False
        self._place: tuple[str, tuple[object, ...]] | None = None
        self._at_first_ending: Outcome | None = None
        self._seen_endings: set[object] = set()

    def _outcome(self, ending: Ending, why: str) -> Outcome:
        output = tuple(map(library.c_value, self._printed.texts()))
        tokens = tuple(self._tokens) if self._view.compares_types else ()
        return Outcome(tokens, ending, (output[0], output[1]), why, self._has_reported, self._place)

    def _drive(self, text: str) -> None:
        if self._runnable.doubt:
            omission, self._line = self._runnable.doubt
            self._untranslated(*omission)
        self._input: Any = text
        if self._is_bytes:
            self._input = library.c_bytes(text) if self._view.is_c else text.encode("latin-1")
        self._most_rounds = MOST_ROUNDS + _ROUNDS_PER_CHARACTER * len(text)
        self._state.clear()
        self._state.update(self._foreign)
        library.c_literal.cache_clear()
        exec(self._first_values, self._globals)
        if self._view.compare != "output":
            while self.yylex() != 0:
                pass
            return
        try:
            self._act(*self._hooks["main"])
        finally:
            if not self._has_started:
                raise Undecided(wording.NO_YYLEX)

    def yylex(self) -> str | int:
        if not self._has_started:
            self._has_started = True
            self._act(*self._hooks["user_init"])
        self.value = Missing.UNSET
        kind = self._act(*self._hooks["entry"])
        while kind is None:
            is_at_end = self._at == len(self._input)
            kind = self._end_input() if is_at_end else self._act(*self._next_match())
        number = self._runnable.number_of(kind)
        self.returned = kind if number is None else number
        if kind != 0:
            self._give(kind)
        return kind

    def _give(self, kind: str | int, may_be: Ending | None = None) -> None:
        value, view = self.value, self._view
        if view.compare == "output":
            token = Token(kind)
        elif view.compare == "text" or (value is Missing.UNSET and not view.is_c):
            token = Token(kind, self._as_input(self.text))
        elif value is Missing.UNSET:
            token = Token(kind, self._last_value, is_left_over=True)
        else:
            self._last_value = value = self._observed(value)
            token = Token(kind, value)
        self._tokens.append(token._replace(may_be=may_be) if may_be else token)

    def _observed(self, value: object) -> object:
        if not isinstance(value, str):
            return Missing.UNKNOWN if isinstance(value, _Foreign) else value
        if value in self._runnable.program.symbols and value != self.text:
            return Symbol(value)
        return library.c_value(value) if self._view.is_c else self._as_input(value)

    def _as_input(self, text: str) -> str:
        """As a spec that reads the same input would have it."""
        return library.c_bytes(text).decode("latin-1") if self._is_bytes else library.c_value(text)

    def _next_match(self) -> tuple[_Action | None, Routine]:
        if self._matches is None:
            # A character of its own, before the rest, tells the runtime whether `^` matches.
            before = "\n" if self._at_line_start else " "
            rest = (before.encode() if self._is_bytes else before) + self._input[self._at :]
            self._scan = self._backend.new_scan("raise", False, RESUMING_MODE, None)
            self._matches, self._scan_mode = self._scan.tokens(rest, True, None), RESUMING_MODE
            next(self._matches)
            self.work += 3 + len(rest) // 200
        if self._scan_mode != self.mode:
            self._scan_mode = self.mode
            self._scan.move("begin", self.mode)
        match = next(self._matches)
        action, routine = self._rules[match.type]
        text = match.text.decode("ascii", "surrogateescape") if self._is_bytes else match.text
        if routine.is_empty:
            text, self._matches = "", None
        if self._kept and not self._is_text_whole:
            self._untranslated("more", "")
        self._at += len(text)
        self._matched, self.text, self._kept, self._is_text_whole = (
            text,
            self._kept + text,
            "",
            True,
        )
        self._at_line_start = self.text[-1] == "\n" if self.text else self._at_line_start
        self._line = routine.line
        self._note_progress()
        return action, routine

    def _note_progress(self) -> None:
        self.work += 1
        if self._at > self._furthest:
            self.work += self._rounds // 10
            self._furthest, self._stalls, self._rounds = self._at, 0, 0
            return
        self._stalls += 1
        if self._stalls > _MOST_STALLS + 2 * len(self._input):
            raise Endless(wording.ENDLESS_ACTIONS)

    def _act(self, action: _Action | None, routine: Routine) -> str | int | None:
        if action is None:
            return None
        self._line, self._is_reporting = routine.line, False
        kind = action(self, self)
        if self._is_reporting and kind in (None, 0) and not self._view.is_c:
            raise _Stop("error")
        if self.value is not Missing.UNSET and kind is None and isinstance(self.value, str):
            self.value = Missing.UNKNOWN  # It may point at text that changes before it is used.
        return kind

    def _end_input(self) -> str | int | None:
        """flex runs an <<EOF>> action whenever it is asked for a token there."""
        place = self.mode, small_numbers([len(self._stack), *self._state.values()])
        self._place = self._place or place
        if not self._view.is_c:  # A spec's rule runs once, so one that repeats itself does too.
            now = self.mode, *(each for each in self._state.values() if isinstance(each, int))
            if now in self._seen_endings:
                return 0
            self._seen_endings.add(now)
        if self._seen_endings and not self._at_first_ending:
            self._at_first_ending = self._outcome("unknown", wording.REFERENCE_ENDLESS)
        may_fail = self._kept and None in self._seen_endings
        self._seen_endings.add(None)
        self.text, self._at_line_start, self._matches = "", True, None
        self._note_progress()
        self._act(*self._hooks["yywrap"])
        kind = self._act(*self._endings[self.mode])
        if may_fail and (kind != 0 or self._view.compare == "output"):
            raise Undecided(wording.ENDS_WITH_MORE)
        if self._view.compare == "output" or kind is None or not is_end_marker(kind):
            return kind
        if isinstance(kind, str):  # A header may define it as 0.
            self._give(kind, None if kind in self._runnable.program.type_numbers else "end")
        return 0

    # What the translated code calls.

    @property
    def line_feeds(self) -> int:
        return self._matched.count("\n")

    def begin(self, mode: str) -> None:
        self.mode = mode

    def push(self, mode: str) -> None:
        self._stack.append(self.mode)
        self.mode = mode

    def pop(self) -> None:
        if not self._stack:
            self._report()
            self._printed.add("stderr", _UNDERFLOW if self._view.compare == "output" else "")
            self.exit()
        self.mode = self._stack.pop()

    def exit(self) -> None:
        raise _Stop("error" if self._is_reporting and not self._view.is_c else "end")

    def type_of(self, number: int | str) -> int | str:
        if isinstance(number, str):
            return number
        if not self._is_bytes and hasattr(number, "char"):
            return str(number.char)
        return self._names.get(number) or (chr(number) if 0 < number < 128 else int(number))

    def input(self) -> int:
        self._is_text_whole, self._matches = False, None
        if self._at == len(self._input):
            self._act(*self._hooks["yywrap"])
            self._reads_at_end += 1
            if self._reads_at_end > _MOST_READS_AT_END:
                raise Undecided(wording.AT_LINE.format(what=wording.AWAITS_EOF, line=self._line))
            return 0
        char = self._input[self._at]
        code: int = char if self._is_bytes else library.c_char(library.c_code(char), 0)
        self._at += 1
        self._at_line_start = code == ord("\n")
        self._count_lines(self._at_line_start)
        return code

    def give_back(self, count: int) -> None:
        if not 0 <= count <= len(self.text):
            raise IndexError
        rest = self.text[len(self.text) - count :]
        self._kept = self._kept and self.text[: len(self.text) - count]
        self.text, self._matches = self.text[: len(self.text) - count], None
        self._at -= count
        self._count_lines(-rest.count("\n"))

    def _unput(self, char: str) -> None:
        self._rounds += len(self._input) // 100  # It copies the input.
        piece = library.c_bytes(char) if self._is_bytes else char
        start = max(self._at - len(piece), 0)
        self._input, self._at = self._input[:start] + piece + self._input[self._at :], start
        self._is_text_whole, self._matches = False, None
        self._count_lines(-(char == "\n"))

    def _more(self) -> None:
        self._kept = self.text

    def _count_lines(self, count: int) -> None:
        if self._runnable.counts_lines and "yylineno" in self._state:
            self._state["yylineno"] += count

    def count_round(self) -> None:
        self._rounds += 1
        if self._rounds > self._most_rounds:
            raise Endless(wording.ENDLESS_LOOP.format(count=MOST_ROUNDS))

    def _report(self, message: str = "") -> None:
        self._is_reporting = True
        self._has_reported |= message != NO_RULE_MATCHES

    def _untranslated(self, cause: str, name: str, *changed: str) -> None:
        raise Undecided(untranslated(cause, name, self._line))


def untranslated(cause: str, name: str, line: int) -> str:
    what = wording.UNTRANSLATED.format(parts=omitted_parts([(cause, name)]))
    return wording.AT_LINE.format(what=what, line=line)


def _string(value: object) -> str:
    if value is None:
        raise TypeError("a null pointer is no string")
    return str(value)


class _Runner(ast.NodeTransformer):
    """Lets code call `input()` directly, and counts the rounds of what may never end."""

    def visit_Yield(self, node: ast.Yield) -> ast.AST:
        return ast.parse("scanner.input()", mode="eval").body

    def visit_YieldFrom(self, node: ast.YieldFrom) -> ast.AST:
        return node.value

    def visit_While(self, node: ast.While | ast.FunctionDef) -> ast.AST:
        self.generic_visit(node)
        if getattr(node, "name", "") != "yy_action":
            node.body = [*parsed("scanner.count_round()"), *node.body]
        return node

    visit_FunctionDef = visit_While
