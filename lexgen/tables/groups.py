"""The program that divides a rule's match among its named groups."""

from __future__ import annotations

from typing import Any

from lexgen.automata.ordered_nfa import Program
from lexgen.engines.extended import new_program
from lexgen.limits import Budget
from lexgen.regex.masks import Ranges, ranges_of
from lexgen.rules.model import Groups
from lexgen.tables import model
from lexgen.tables.symbols import Symbols
from lexgen.tables.tagged_dfa import TaggedDfa


class GroupProgram:
    def __init__(self, groups: Groups, tagged: TaggedDfa, budget: Budget) -> None:
        program = new_program(tagged.alphabet, tagged.method, budget, groups.names)
        self._instructions = _in_sequence(program, program.add(groups.expr, 0))

    @property
    def labels(self) -> list[Ranges]:
        """The sets of classes that the program tests."""
        return [step[1] for step in self._instructions if step[0] == "symbols"]

    def written(self, symbols: Symbols) -> tuple[model.Instruction, ...]:
        return tuple(
            ("symbols", tuple(symbols.of(step[1]))) if step[0] == "symbols" else step
            for step in self._instructions
        )


def _in_sequence(program: Program, entry: int) -> list[model.Instruction]:
    """The steps that `entry` reaches, laid out so that most are followed by their targets."""
    code: list[list[Any]] = []
    addresses: dict[int, int] = {}
    # The steps still to lay out. Each comes with the instruction that jumps to it, and the index
    # in that instruction at which to fill in its address.
    pending: list[tuple[int, list[Any], int]] = [(entry, [0], 0)]
    while pending:
        number, user, operand = pending.pop()
        user[operand] = addresses.get(number, len(code))
        following = None if number in addresses else number
        while following is not None and following not in addresses:
            addresses[following] = len(code)
            kind, targets, value, wanted = program.steps[following]
            following = targets[-1] if targets else None
            if kind == "split" and targets:
                for target in targets[:-1]:
                    code.append(["split", None, len(code) + 1])
                    pending.append((target, code[-1], 1))
            elif kind in ("ahead", "behind"):
                width = [program.behind[value]] if kind == "behind" else []
                code += [[kind, wanted, len(code) + 2, *width], ["jump", None]]
                pending.append((value, code[-1], 1))
            elif kind == "split":  # With no way to go on, it reads from an empty set.
                code.append(["symbols", ()])
            elif kind == "symbols":
                code.append(["symbols", ranges_of(value)])
            else:
                code.append(["save", value] if kind == "save" else ["match"])
        if following is not None:
            code.append(["jump", addresses[following]])
    if code[-1] != ["match"]:  # The C core wants no step to run off the end.
        code.append(["match"])
    return list(map(tuple, code))
