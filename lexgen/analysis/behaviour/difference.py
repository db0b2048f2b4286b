"""A shortest input on which two scanners differ: breadth first through the product of transducers.

A node of the product has a configuration of each transducer, after both have read the same input.
If the search ends without an input on which their outputs differ, the scanners are equivalent.

The two may write the same output at different times. So a node also has a *lead*: what one has
written and the other has not yet. Leads can grow without bound, but two for each pair of
configurations are enough. Any further input makes the outputs equal for at most one lead, so if a
third lead would show a difference, one of the first two shows it too. That makes the search finite.

Where code chooses the next mode, the transducer writes that code and its choice as output. Two
scanners with the same output so far have run the same code. They cannot then choose differently, so
such runs are left out.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from lexgen.analysis.behaviour.joint_alphabet import JointSymbol
from lexgen.analysis.behaviour.transducer import CHOICE, UNKNOWN, Configuration, Step, Transducer
from lexgen.analysis.behaviour.unpacked import Output
from lexgen.limits import Budget, OverBudget
from lexgen.tables.model import moves_of

DEEPEST_STACK = 24

_Lead = tuple[Output, Output] | None
"""What each scanner is ahead by; one of them is empty. None once they contradict each other."""
_LEVEL: _Lead = ((), ())
_IMPOSSIBLE: _Lead = ((CHOICE,), (CHOICE,))

_Modes = tuple[str, str]  # The modes that the two stacks hold at one height.


class _Summary(NamedTuple):
    """A finite stand-in for the bottoms of both stacks, which have been cut off.

    `top` is the highest entry that was cut. `under` pairs each entry with one that has been seen
    directly below it, or with None for the bottom.
    """

    top: _Modes
    under: frozenset[tuple[_Modes, _Modes | None]]


class _Pair(NamedTuple):
    first: Configuration
    second: Configuration
    below: _Summary | None = None


class _Node(NamedTuple):
    pair: _Pair
    lead: _Lead
    length: int = 0
    parent: int = 0
    char: str = ""


class DifferenceSearch:
    """With `summarises_stacks`, the search ends even if the stacks have no bound.

    It then follows every real run, and also some that cannot happen. So finding no example is still
    a proof, but an example must be confirmed by running the scanners.
    """

    def __init__(
        self,
        scanners: tuple[Transducer, Transducer],
        symbols: list[JointSymbol],
        budget: Budget,
        *,
        summarises_stacks: bool,
    ) -> None:
        self._first, self._second = scanners
        self._symbols = symbols
        self._budget = budget
        self._visible = _visible_depth(scanners) if summarises_stacks else None
        self._has_choices = any("choose" in each.tables.model["effects"] for each in scanners)
        self._leads: dict[_Pair, list[_Lead]] = {}
        self._nodes: list[_Node] = []
        # Why some inputs were not followed, each with the length of the shortest such input:
        # "action" (not modelled), "stack" (too deep) or "limit" (over budget).
        self.gaps: dict[str, int] = {}

    def run(self) -> str | None:
        self._add(_Node(_Pair(self._first.start, self._second.start), _LEVEL))
        length = 0
        try:
            for number, node in enumerate(self._nodes):
                length = node.length
                if self._differs_at_end(node):
                    return self._text(node)
                self._expand(number, node)
        except OverBudget:
            self.gaps["limit"] = length
        return None

    def _text(self, node: _Node) -> str:
        backwards = []
        while node.length:
            backwards.append(node.char)
            node = self._nodes[node.parent]
        return "".join(reversed(backwards))

    def _differs_at_end(self, node: _Node) -> bool:
        endings = self._first.endings(node.pair.first), self._second.endings(node.pair.second)
        for one, other in product(*endings):
            if UNKNOWN in (one.after.state, other.after.state):
                self.gaps.setdefault("action", node.length)
            # A whole output ends with END or ERROR, so it cannot be a proper prefix of another.
            if _later(node.lead, one.output, other.output) is None:
                return True
        return False

    def _expand(self, number: int, node: _Node) -> None:
        (first, second, below), lead = node.pair, node.lead
        if lead and any(
            now.state == UNKNOWN and not lead[n] for n, now in enumerate((first, second))
        ):
            self.gaps.setdefault("action", node.length)
            return  # One output is unknown from here on, and has no lead left to compare.
        ones, others = self._first.steps(first), self._second.steps(second)
        work, seen = len(self._symbols), set()
        for samples, symbol, other_symbol in self._symbols:
            for one in ones[symbol]:
                for other in others[other_symbol]:
                    work += 4
                    is_level = lead == _LEVEL and one.output == other.output
                    is_level = is_level and bool(one.after.guess) == bool(other.after.guess)
                    if is_level or lead is None:
                        # The usual case. The lead stays, so one character for each pair will do.
                        if (key := (one.after, other.after)) in seen:
                            continue
                        seen.add(key)
                        leads = [(samples[0], lead)]
                    else:
                        work += 20 + (len(lead[0] + lead[1]) if lead else 0)
                        leads = [
                            (c, _later(lead, _written(one, c), _written(other, c))) for c in samples
                        ]
                    for pair in self._pairs(_Pair(one.after, other.after, below), node.length + 1):
                        for char, later in leads:
                            self._add(_Node(pair, later, node.length + 1, number, char))
        self._budget.spend(work)
        self._budget.count_states(len(self._leads))

    def _add(self, node: _Node) -> None:
        if node.lead is _IMPOSSIBLE:
            return
        known = self._leads.setdefault(node.pair, [])
        if node.lead in known or None in known:
            return
        if len(known) > 1 and self._has_choices:
            # Later choices may rule out both known leads, so a third counts as a difference.
            node = node._replace(lead=None)
        if len(known) < 2 or node.lead is None:
            known.append(node.lead)
            self._nodes.append(node)

    def _pairs(self, pair: _Pair, length: int) -> Iterator[_Pair]:
        """`pair`, with its stacks cut or refilled to the depth that the next step can need.

        Refilling from a summary may give several pairs.
        """
        first, second, below = pair
        depths = len(first.stack), len(second.stack)
        if max(depths) > DEEPEST_STACK:
            self.gaps.setdefault("stack", length)
        elif self._visible is None:
            yield pair
        elif (extra := min(depths) - self._visible) > 0:
            for modes in zip(first.stack[:extra], second.stack[:extra], strict=True):
                known = below.under if below else frozenset()
                below = _Summary(modes, known | {(modes, below.top if below else None)})
            first, second = (each._replace(stack=each.stack[extra:]) for each in (first, second))
            yield _Pair(first, second, below)
        elif not (running := [len(each.stack) for each in (first, second) if each.state >= 0]):
            yield _Pair(first, second)
        elif not below or min(running) >= self._visible:
            yield pair
        else:
            first, second = (
                each._replace(stack=(mode, *each.stack)) if each.state >= 0 else each
                for each, mode in zip((first, second), below.top, strict=True)
            )
            for upper, lower in sorted(below.under, key=str):
                self._budget.spend(10)
                if upper == below.top:
                    rest = _Summary(lower, below.under) if lower else None
                    yield from self._pairs(_Pair(first, second, rest), length)


def _visible_depth(scanners: tuple[Transducer, Transducer]) -> int | None:
    """A depth of stack that one step cannot pop: it runs at most one rule and an `<<EOF>>` rule.

    None if there is a `<<DEFAULT>>` rule, because those may pop the whole stack.
    """
    tables = [scanner.tables for scanner in scanners]
    if any("default" in mode for each in tables for mode in each.modes.values()):
        return None
    moves = (moves_of(rule) for each in tables for rule in each.rules)
    return 1 + 2 * max(sum(verb == "pop" for verb, _ in each) for each in moves)


def _written(step: Step, char: str) -> Output:
    return (*step.output, char) if step.after.guess else step.output


def _later(lead: _Lead, one: Output, other: Output) -> _Lead:
    """The lead after the two scanners write `one` and `other`."""
    if lead is None:
        return None
    one, other = lead[0] + one, lead[1] + other
    shared = min(len(one), len(other))
    if one[:shared] == other[:shared]:
        return one[shared:], other[shared:]
    first, second = next(pair for pair in zip(one, other, strict=False) if pair[0] != pair[1])
    return _IMPOSSIBLE if first[0] == second[0] == CHOICE else None
