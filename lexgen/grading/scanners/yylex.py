"""Running a translated flex file as flex's `yylex` would.

`flex_input` finds the matches. This is the rest: flex's functions, and what it does at the
input's end. One object is both the `token` and the `scanner` of the translated code.
"""

from __future__ import annotations

import ast
import copy
import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from lexgen.analysis.behaviour.unpacked import Undecided
from lexgen.diagnostics.messages import grading as wording
from lexgen.diagnostics.messages.flex import NO_RULE_MATCHES, omitted_parts
from lexgen.grading.scanners.base import View, core, small_numbers
from lexgen.grading.scanners.c_values import Foreign, Pointer, as_string
from lexgen.grading.scanners.flex_input import FlexInput
from lexgen.grading.scanners.outcomes import Ending, Missing, Outcome, Symbol, Token
from lexgen.grading.scanners.printed_text import Endless, Printed
from lexgen.importers.c import library
from lexgen.importers.c.graded_output import ARGUMENT_COUNT
from lexgen.importers.c.markers import calls_of, definition_of, parsed
from lexgen.importers.flex.runnable import Routine, Runnable
from lexgen.runtime.backend import _Backend
from lexgen.tables.model import Tables
from lexgen.targets.runtime_source import step_functions

MOST_ROUNDS = 1_000_000  # Of loops and calls, while the scanner reads no further.
_ROUNDS_PER_CHARACTER = 100
_MOST_STALLS = 200  # Actions while it reads no further, beyond two for each character.
_MOST_READS_AT_END = 1_000
_MOST_UNPUT = 16_000
_UNDERFLOW = "start-condition stack underflow\n"
_END_NAME = re.compile(
    r"(?i)(?!.*(ERR|UNEXP))\w*(EOF|END(_?OF)?_?(FILE|INPUT)?)_?(T|TOK|TOKEN|SYM)?"
)
_Action = Callable[[Any, Any], str | int | None]


def ends_input(kind: object, keeps_mode: bool) -> bool:
    """Whether a parser would stop at this result of an <<EOF>> action."""
    if isinstance(kind, int):
        return kind <= 0
    return keeps_mode and isinstance(kind, str) and bool(_END_NAME.fullmatch(kind))


class _Stop(BaseException):
    """The program ends, or the part of it that is compared."""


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
            "str": as_string,
            "Pointer": Pointer,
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
            name: Foreign(partial(self._untranslated, "shared", name)) for name in runnable.foreign
        }
        main = runnable.with_functions(runnable.hooks["main"].body)
        self._calls_yylex = bool(calls_of("scanner.yylex", main))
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
            self._drive()
        except _Stop as stop:
            (ending,) = stop.args
        except Endless as stop:
            if self._is_reference and self._after_first_end:
                return self._after_first_end  # A hand-in need not copy this endless loop.
            ending, why = "endless", wording.AT_LINE.format(what=stop, line=self._line)
        except Undecided as stop:
            ending, why = "unknown", str(stop)
        except Exception:  # Such as a null pointer, which C leaves undefined.
            ending, why = "unknown", wording.AT_LINE.format(what=wording.UNDEFINED, line=self._line)
        self.work += 10 + self._input.work + self._rounds // 10
        return self._outcome(ending, why)

    def _reset(self, text: str) -> None:
        self.mode, self.text = "INITIAL", ""
        self.value: object = Missing.UNSET
        self.returned: str | int = 0  # The last token's number, for `main`.
        self._stack: list[str] = []
        self._tokens: list[Token] = []
        self._printed = Printed(len(text))
        self._last_value: object = 0
        data: str | bytes = text
        if self._is_bytes:
            data = library.c_bytes(text) if self._view.is_c else text.encode("latin-1")
        self._input, self._length = FlexInput(self._backend, data), len(data)
        self._furthest = self._stalls = self._rounds = self._reads_at_end = self._unput_count = 0
        self._line, self._kept, self._matched = 1, "", ""
        self._is_text_whole = True  # False after `input` or `unput`, when `yymore` is not modelled.
        self._has_started = self._has_reported = self._is_reporting = False
        self._place: tuple[str, tuple[object, ...]] | None = None
        self._after_first_end: Outcome | None = None
        self._ends_met = frozenset[object]()  # The state at each <<EOF>> action so far.

    def _outcome(self, ending: Ending, why: str) -> Outcome:
        output = tuple(map(library.c_value, self._printed.texts()))
        tokens = tuple(self._tokens) if self._view.compares_types else ()
        return Outcome(tokens, ending, (output[0], output[1]), why, self._has_reported, self._place)

    def _drive(self, argument_count: int = 1) -> None:
        if self._runnable.doubt:
            omission, self._line = self._runnable.doubt
            self._untranslated(*omission)
        self._state.clear()
        self._state.update(self._foreign)
        library.c_literal.cache_clear()
        exec(self._first_values, self._globals)
        if self._view.compare != "output":
            while self.yylex() != 0:
                pass
            return
        self._state[ARGUMENT_COUNT] = argument_count
        with suppress(_Stop):
            self._act(*self._hooks["main"])
        if self._has_started or not self._calls_yylex:
            return
        if argument_count == 2:
            raise Undecided(wording.NO_YYLEX)
        self._printed = Printed(self._length)
        self._drive(argument_count=2)  # `main` never scanned, so it may want the name of a file.

    def yylex(self) -> str | int:
        if not self._has_started:
            self._has_started = True
            self._act(*self._hooks["user_init"])
        self.value = Missing.UNSET
        kind = self._act(*self._hooks["entry"])
        while kind is None:
            kind = self._end_input() if self._input.is_at_end else self._act(*self._next_match())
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
        value = str(value) if isinstance(value, library.Pointer) else value
        if not isinstance(value, str):
            return Missing.UNKNOWN if isinstance(value, Foreign) else value
        if value in self._runnable.program.symbols and value != self.text:
            return Symbol(value)
        return library.c_value(value) if self._view.is_c else self._as_input(value)

    def _as_input(self, text: str) -> str:
        """`text` as a spec that reads the same input would have it."""
        return library.c_bytes(text).decode("latin-1") if self._is_bytes else library.c_value(text)

    def _next_match(self) -> tuple[_Action | None, Routine]:
        name, text = self._input.next_match(self.mode)
        action, routine = self._rules[name]
        self._line = routine.line
        if routine.is_empty:
            self._input.go_back(len(text))
            text = ""
        if self._kept and not self._is_text_whole:
            self._untranslated("more", "")
        self._matched, self.text = text, self._kept + text
        self._kept, self._is_text_whole = "", True
        if self.text:
            self._input.at_line_start = self.text[-1] == "\n"
        self._note_progress()
        return action, routine

    def _note_progress(self) -> None:
        if self._input.at > self._furthest:
            self.work += self._rounds // 10
            self._furthest, self._stalls, self._rounds = self._input.at, 0, 0
            return
        self._stalls += 1
        if self._stalls > _MOST_STALLS + 2 * self._length:
            raise Endless(wording.ENDLESS_ACTIONS)

    def _act(self, action: _Action | None, routine: Routine) -> str | int | None:
        if action is None:
            return None
        self._line, self._is_reporting = routine.line, False
        kind = action(self, self)
        if self._is_reporting and kind in (None, 0) and not self._view.is_c:
            raise _Stop("error")
        if kind is None and isinstance(self.value, str):
            self.value = Missing.UNKNOWN  # It may point at text that changes before it is used.
        return kind

    def _end_input(self) -> str | int | None:
        """Run an <<EOF>> action, as flex does each time that it is asked for a token at the end."""
        place = self.mode, small_numbers([len(self._stack), *self._state.values()])
        self._place = self._place or place
        mode, state = self.mode, (each for each in self._state.values() if isinstance(each, int))
        if (now := (mode, *state)) in self._ends_met and not self._view.is_c:
            return 0  # A spec's <<EOF>> rule runs once, so in comparing with one, do not repeat.
        if self._ends_met and not self._after_first_end:
            self._after_first_end = self._outcome("unknown", wording.REFERENCE_ENDLESS)
        may_fail = self._kept and self._ends_met
        self._ends_met = self._ends_met | {now}
        self.text, self._input.at_line_start = "", True
        self._note_progress()
        self._act(*self._hooks["yywrap"])
        kind = self._act(*self._endings[mode])
        is_output = self._view.compare == "output"
        if may_fail and (kind != 0 or is_output):
            raise Undecided(wording.ENDS_WITH_MORE)
        if is_output or kind is None or not ends_input(kind, self.mode == mode):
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
        self._is_text_whole = False
        if not self._input.is_at_end:
            code = self._input.read()
            self._count_lines(code == ord("\n"))
            return code
        self._act(*self._hooks["yywrap"])
        self._reads_at_end += 1
        if self._reads_at_end > _MOST_READS_AT_END:
            raise Undecided(wording.AT_LINE.format(what=wording.AWAITS_EOF, line=self._line))
        return 0

    def give_back(self, count: int) -> None:
        if not 0 <= (length := len(self.text) - count) <= len(self.text):
            raise IndexError(count)
        self._count_lines(-self.text.count("\n", length))
        self.text = self.text[:length]
        self._kept = self._kept and self.text
        self._input.go_back(count)

    def _unput(self, char: str) -> None:
        self._unput_count += 1
        if self._unput_count > self._input.at + _MOST_UNPUT:  # flex's buffer would overflow.
            raise IndexError(char)
        self._is_text_whole = False
        self._input.put_back(char)
        self._count_lines(-(char == "\n"))

    def _more(self) -> None:
        self._kept = self.text

    def _count_lines(self, count: int) -> None:
        if self._runnable.counts_lines and "yylineno" in self._state:
            self._state["yylineno"] += count

    def count_round(self) -> None:
        self._rounds += 1
        if self._rounds > MOST_ROUNDS + _ROUNDS_PER_CHARACTER * self._length:
            raise Endless(wording.ENDLESS_LOOP.format(count=MOST_ROUNDS))

    def _report(self, message: str = "") -> None:
        self._is_reporting = True
        self._has_reported |= message != NO_RULE_MATCHES

    def _untranslated(self, cause: str, name: str, *changed: str) -> None:
        raise Undecided(untranslated(cause, name, self._line))


def untranslated(cause: str, name: str, line: int) -> str:
    what = wording.UNTRANSLATED.format(parts=omitted_parts([(cause, name)]))
    return wording.AT_LINE.format(what=what, line=line)


class _Runner(ast.NodeTransformer):
    """Turns each `yield` into a call of `input()`. Counts loop rounds and calls, to limit them."""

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
