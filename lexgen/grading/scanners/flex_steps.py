"""What a proof may know of each action of a flex file, as the steps of a rule.

`flex_writing` turns an action into the symbols that it writes. That does not work for an action
that moves the input or reads the mode. Such an action is *unfollowed*: it gets the step `call`, and
is equal only to the same code at the same place in the other scanner.
"""

from __future__ import annotations

import ast
from typing import NamedTuple

from lexgen.analysis.behaviour.unpacked import Output
from lexgen.grading.scanners.base import View
from lexgen.grading.scanners.flex_writing import TEXT, Writer, attributes, until_return
from lexgen.grading.scanners.yylex import ends_input, untranslated
from lexgen.importers.c.markers import (
    BEGIN,
    MODE_CHANGES,
    Block,
    callee,
    calls_of,
    constant_arguments,
    reads_input,
    state_used,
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
_MARKERS = ("OMIT", "UNKNOWN", "DIFFERS")


class _Summary(NamedTuple):
    output: Output
    steps: tuple[Step, ...] = ()
    result: object = None  # The type that it is certain to return.

    def as_steps(self) -> tuple[Step, ...]:
        if TEXT not in self.output:
            return (*self.steps, ("write", None, self.output))
        at = self.output.index(TEXT)
        return (*self.steps, ("write", self.output[:at], self.output[at + 1 :]))


class Summariser:
    def __init__(self, runnable: Runnable, view: View, is_bytes: bool) -> None:
        self._runnable, self._view = runnable, view
        self._writer = Writer(runnable, view, is_bytes)
        self._is_followed = self._has_plain_hooks()
        self.untranslated = ""  # Describes the first C met that could not be translated.

    def frame(self) -> str:
        """The code around the rules. It is empty for a file that has none."""
        runnable, writer = self._runnable, self._writer
        if runnable.doubt:
            omission, line = runnable.doubt
            self.untranslated = untranslated(*omission, line)
        hooks = [each for each in runnable.hooks.items() if each[1].body and each[0] != "yywrap"]
        parts = [name + writer.code(each.body) for name, each in hooks if self._is_known(each)]
        first_values = map(runnable.variables.__getitem__, writer.variables)
        parts += (writer.renamed(ast.parse(code)) for code in first_values)
        if runnable.reader and self._view.is_c:
            parts.append(runnable.reader)
        if runnable.counts_lines and "yylineno" in runnable.variables:
            parts.append(writer.variables["yylineno"])
        if not self._is_followed:
            parts.append(repr(runnable.program.type_numbers))
        return "\n".join(parts)

    def _has_plain_hooks(self) -> bool:
        """Whether the code around `yylex` does no more than take its tokens to the end, once."""
        runnable = self._runnable
        hooks = {name: runnable.with_functions(each.body) for name, each in runnable.hooks.items()}
        used = {name for code in hooks.values() for name in attributes(code, "token", "scanner")}
        if hooks["entry"] or used - {"yylex", "returned", "exit"}:
            return False
        loops = [node for node in walk(hooks["main"]) if isinstance(node, ast.While)]
        further = calls_of("scanner.yylex", [*hooks["main"], *loops])[1:]
        return not (further and "main" in runnable.program.functions)

    def steps(self, routine: Routine) -> tuple[Step, ...]:
        return self._summary(routine).as_steps()

    def steps_at_end(self, mode: str) -> tuple[Step, ...]:
        """The steps of all the <<EOF>> actions that run in turn if the input ends in `mode`."""
        runnable, is_output = self._runnable, self._view.compare == "output"
        output: Output = ()
        seen: list[str] = []
        while mode not in seen:
            seen.append(mode)
            ending = runnable.endings[mode]
            routine = ending._replace(body=[*runnable.hooks["yywrap"].body, *ending.body])
            written, steps, result = self._summary(routine)
            if steps == (("error", ""),) and not output:
                return steps
            if any(name != "begin" for name, *_ in steps):
                return self._unfollowed(runnable.endings[seen[0]], routine).as_steps()
            output += tuple(each for each in written if each != TEXT)
            if result == 0 or (not is_output and ends_input(result, not steps)):
                is_plain_end = output[-1] == ("number", str(result))
                return _Summary(output[:-1] if is_plain_end else output).as_steps()
            mode = steps[-1][1] if steps else mode
        if self._view.is_c or any(each[0] == "code" for each in output):
            output += (("repeat", str(len(seen) - seen.index(mode))),)
        return _Summary(output).as_steps()

    def _is_known(self, routine: Routine) -> bool:
        code = self._runnable.with_functions(routine.body)
        markers = (node for node in walk(code) if isinstance(node, ast.Call))
        causes = [constant_arguments(each)[:2] for each in markers if callee(each) in _MARKERS]
        if self._runnable.foreign:
            causes += [["shared", n] for n in state_used(code) if n in self._runnable.foreign]
        if causes and not self.untranslated:
            self.untranslated = untranslated(causes[0][0], causes[0][1], routine.line)
        return not causes

    def _unfollowed(self, *routines: Routine) -> _Summary:
        if not all(map(self._is_known, routines)):
            return _Summary((), (("untranslated",),))
        code = "\n".join(self._writer.code(each.body) + str(each.is_empty) for each in routines)
        return _Summary((("code", code),), (("call",),))

    def _summary(self, routine: Routine) -> _Summary:
        if routine.is_empty or not (self._is_known(routine) and self._is_followed):
            return self._unfollowed(routine)
        body = self._writer.compared(routine.body)
        certain = {each: step for each in until_return(body) if (step := _as_step(each))}
        steps, work = tuple(certain.values()), [each for each in body if each not in certain]
        code = self._runnable.with_functions(work)
        moves_input = reads_input(code) or calls_of("UNPUT", code) or calls_of("MORE", code)
        used = attributes(code, "scanner") - {"exit", "type_of"}
        if moves_input or used - {"begin"} or (("more",) in steps and work):
            return self._unfollowed(routine)
        if _is_error(work):
            return _Summary((), (("error", ""),))
        if used:
            return self._choosing(body, steps) or self._unfollowed(routine)
        return _Summary(
            self._writer.written(work, routine.is_one_char), steps, self._writer.result(work)
        )

    def _choosing(self, body: Block, steps: tuple[Step, ...]) -> _Summary | None:
        """The summary of an action with a `BEGIN` under a condition. None if it cannot be followed.

        In the code that is written, each mode's name is replaced by its index in the `choose` step.
        """
        begins = calls_of(BEGIN, body)
        is_own = len(begins) == len(calls_of(BEGIN, self._runnable.with_functions(body)))
        if not (is_own and all(map(constant_arguments, begins))) or any(
            s[0] != "begin" for s in steps
        ):
            return None
        modes = list(dict.fromkeys(constant_arguments(each)[0] for each in begins))
        for each in begins:
            each.args = [ast.Constant(modes.index(constant_arguments(each)[0]))]
        return _Summary(self._writer.as_code(body), (("choose", *modes),))


def _is_error(work: Block) -> bool:
    returned = {ast.unparse(each) for each in calls_of("TOKEN", work)}
    return "REPORT" in map(callee, until_return(work)) and returned <= {"TOKEN(0)"}


def _as_step(statement: ast.stmt) -> Step:
    """The step for `yymore()` or a change to a fixed mode. Empty for any other statement."""
    if (name := callee(statement)) not in (*MODE_CHANGES, "MORE"):
        return ()
    (call,) = calls_of(name, [statement])
    modes = constant_arguments(call)
    return (name.removeprefix("scanner.").lower(), *modes) if len(modes) == len(call.args) else ()
