"""The subset construction on ordered threads, for look-around and for first match.

Ordered threads. `re` gives the first match that backtracking finds, which need not be the longest:
`a|ab` matches only `a` of "ab". So a DFA state here is not a set of NFA states, but a list of
*threads* in the order in which `re` would try them. A thread stands at a step of a program (see
`ordered_nfa.py`) that reads or matches. Once a thread matches, those after it are dropped, since
`re` would never reach them. Those before it go on, and win if they match later. So the last match
that the DFA passes is the one that `re` finds. For longest match, the order is ignored.

Look-ahead. A thread that passes a look-ahead cannot know the answer yet. It goes on, and carries
the question as a *condition*: a set of threads that match the look-ahead's own pattern. The
condition holds once one of them reaches HOLDS, and fails once none is left. A thread's undecided
conditions are its *guard*. In `a(?!bc)b` after "ab", a thread is at the match with the guard "no
`c` comes next". Under first match such a thread keeps its place in the list, moved to HOLDS, until
the input decides its guard. Conditions nest no deeper than look-arounds, so there are finitely
many.

Look-behind. Each attempt (see `look_behind.py`) is a condition too. A state's *history* is the
attempts that are alive and that one of its threads can ask about.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, reduce
from itertools import accumulate
from operator import or_
from typing import NamedTuple

from lexgen.automata.dfa import DEAD, Dfa, Tag, explore
from lexgen.automata.look_behind import LookBehindBudget, Slots
from lexgen.automata.minimise import hopcroft
from lexgen.automata.operations import ACCEPT
from lexgen.automata.ordered_nfa import HOLDS, Program
from lexgen.diagnostics import Span
from lexgen.limits import Budget
from lexgen.regex.masks import bits, operation_cost, split_moves

Guard = frozenset[tuple[bool, "Condition"]]  # Each condition, and whether it must hold.
Thread = tuple[int, Guard]
Condition = frozenset[Thread]
History = frozenset[tuple[int, Condition]]  # Pairs of a slot and its attempt.
_Runs = tuple[tuple[bool, tuple[Thread, ...]], ...]  # For each Run: is it ordered, and its threads.
_State = tuple[History, _Runs]

_PLACE_COST = 50
_HISTORY_COST = 300
_UNGUARDED: Guard = frozenset()
_NO_HISTORY: History = frozenset()
_TRUE: Condition = frozenset([(HOLDS, _UNGUARDED)])


class Run(NamedTuple):
    """The first steps of patterns that compete. If `is_ordered`, they do so by first match."""

    entries: tuple[int, ...]
    is_ordered: bool


class ThreadDfa(NamedTuple):
    """A tag of `dfa` lists pairs: a pattern's number, and a state of `conditions`.

    `conditions` decides the look-aheads that are still open at the match's end: the pattern matches
    if `conditions`, run from that state, accepts the rest of the input. Both DFAs are minimal.
    """

    dfa: Dfa
    conditions: Dfa


def _condition(threads: Iterable[Thread]) -> Condition:
    found = frozenset(threads)
    return _TRUE if found >= _TRUE else found


def _guarded(guard: Guard, wanted: bool, condition: Condition) -> Guard | None:
    """`guard` with one more condition, or None if it cannot hold."""
    if not condition or condition == _TRUE:
        return guard if bool(condition) == wanted else None
    return None if (not wanted, condition) in guard else guard | {(wanted, condition)}


def _holds_at_end(condition: Condition) -> bool:
    return any(
        step == HOLDS and all(_holds_at_end(inner) == wanted for wanted, inner in guard)
        for step, guard in condition
    )


class _Place:
    """The place in the input that is reached from `history` by reading the class `symbol`.

    `symbol` is a mask of one bit, or 0 at the input's start. The methods move threads, conditions
    and attempts from the previous place to this one, and cache their results.
    """

    def __init__(self, threads: Threads, history: History, symbol: int) -> None:
        self._threads = threads
        self._steps = threads.steps
        self._budget = threads.budget
        self._before = dict(history)
        self._symbol = symbol
        self._ahead: dict[int, Condition] = {}
        self._following: dict[Condition, Condition] = {}
        self._histories: dict[int, History] = {}
        self._guards: dict[Guard, Guard | None] = {_UNGUARDED: _UNGUARDED}

    def history(self, need: int) -> History:
        """The attempts that are alive at this place, among the slots of `need`."""
        if need not in self._histories:
            threads, stride = self._threads, self._threads.slots.stride
            slots = [slot + stride for slot in self._before if need >> slot + stride & 1]
            slots += bits(need & threads.slots.new)
            self._budget.spend(4 + (len(self._before) + len(slots)) * operation_cost(need))
            found = []
            # For each look-behind, an attempt that makes the younger ones needless if it matches.
            last: dict[int, Condition] = {}
            for slot in sorted(slots, reverse=True):
                attempt, older = self._attempt(slot), last.get(slot % stride)
                if attempt and not (older and threads.implies(attempt, older)):
                    found.append((slot, attempt))
                    if not need >> slot & 2:
                        last[slot % stride] = attempt
            self._histories[need] = threads.shared(frozenset(found))
        return self._histories[need]

    def _attempt(self, slot: int) -> Condition:
        slots = self._threads.slots
        if slot < slots.stride:
            return self._look_ahead(slots.firsts[slot])
        return self.following(self._before.get(slot - slots.stride, frozenset()))

    def following(self, condition: Condition) -> Condition:
        """`condition` after this place's symbol is read."""
        if condition not in self._following:
            if self._before and not self._threads.need_of(condition):
                found = self._threads.place(_NO_HISTORY, self._symbol).following(condition)
            else:
                found = _condition(self.advance(condition))
            self._following[condition] = found
        return self._following[condition]

    def advance(self, threads: Iterable[Thread]) -> list[Thread]:
        """`threads` after this place's symbol is read, with their ε-closure."""
        return self.closure(self._moved(threads))

    def _moved(self, threads: Iterable[Thread]) -> list[Thread]:
        moved = []
        for number, guard in threads:
            step = self._steps[number]
            is_match = step.kind == "match"
            if (is_match or step.value & self._symbol) and (now := self._guard(guard)) is not None:
                moved.append((HOLDS if is_match else step.targets[0], now))
        return moved

    def _guard(self, guard: Guard) -> Guard | None:
        if guard not in self._guards:
            now: Guard | None = _UNGUARDED
            for wanted, condition in guard:
                self._budget.spend(4 + len(condition) + len(guard))
                if now is not None:
                    now = _guarded(now, wanted, self.following(condition))
            self._guards[guard] = now
        return self._guards[guard]

    def closure(self, threads: list[Thread]) -> list[Thread]:
        """Follow the steps that read nothing, depth first, which keeps the order."""
        found, pending, work = [], threads[::-1], 4
        seen: dict[int, list[Guard]] = {}
        while pending:
            number, guard = pending.pop()
            earlier = seen.setdefault(number, [])
            work += 3
            if earlier:
                self._budget.spend(len(earlier) * (1 + len(guard) // 8))
                if any(other <= guard for other in earlier):
                    continue
            earlier.append(guard)
            kind, targets, value, wanted = self._steps[number]
            if kind in ("symbols", "match"):
                found.append((number, guard))
            elif kind in ("ahead", "behind"):
                if kind == "ahead":
                    condition = self._look_ahead(value)
                else:
                    condition = self._attempt(self._threads.slots.answer[value])
                if (narrowed := _guarded(guard, wanted, condition)) is not None:
                    pending.append((targets[0], narrowed))
                work += 4 + len(guard)
            else:
                pending += [(target, guard) for target in reversed(targets)]
        self._budget.spend(work)
        return found

    def _look_ahead(self, first: int) -> Condition:
        if first not in self._ahead:
            self._ahead[first] = _condition(self.closure([(first, _UNGUARDED)]))
        return self._ahead[first]


class Threads:
    """Builds the DFAs of a program, to which no more patterns may be added."""

    def __init__(self, program: Program, budget: Budget) -> None:
        self._program = program
        self.steps = program.steps
        self._everything = program.alphabet.everything
        self.budget = budget
        self.behind_budget = LookBehindBudget(budget, program, self._costliest_look_behind)
        self.slots = slots = Slots(program, budget)
        self.place = cache(lambda history, symbol: _Place(self, history, symbol))
        self.need_of = cache(self._find_need)
        self.implies = cache(self._implies)
        self._steps_in = cache(self._find_steps)
        self._histories: dict[History, History] = {}
        self._need = reduce(or_, (slots.needs[entry] for entry in program.entries), 0)
        start = self.place(_NO_HISTORY, 0)
        self.at_input_start = start.history(self._need & (slots.reading | slots.answers))
        # The places at which a token can start, by the history that they have.
        self._starts = {self.at_input_start: start}

    def histories(self) -> tuple[Dfa, list[History]]:
        """A DFA that reads the text before a token, and the histories that a token can start with.

        The DFA has a level of states for each distance from the token, up to the program's `reach`.
        Edges lead from level `n` to level `n - 1`, and state `i` of level 0 stands for history `i`.
        `starts[n]` is the first state of level `n`. It is the one to start from if the input has
        only `n` characters before the token.
        """

        @cache
        def moves(history: History) -> list[tuple[_Place, int]]:
            blocks = self._blocks(history, _UNGUARDED)
            found = [(self.place(history, block & -block), block) for block, _ in blocks]
            self.behind_budget.spend(len(found) * (_PLACE_COST + 2 * len(history)))
            return found

        slots = self.slots
        level: dict[History, int] = {}
        rows: list[list[dict[int, int]]] = []  # The edges into each level, the nearest first.
        for back in reversed(range(self._program.reach + 1)):
            wanted = slots.reading if back else slots.reading | slots.answers
            need = self._need >> back * slots.stride & wanted
            earlier, level = level, {self.place(_NO_HISTORY, 0).history(need): 0}
            rows.insert(0, [{} for _ in earlier])
            for history, edges in zip(earlier, rows[0], strict=True):
                for place, block in moves(history):
                    self.behind_budget.spend(12 + 2 * len(history))
                    target = level.setdefault(following := place.history(need), len(level))
                    edges[target] = edges.get(target, 0) | block
                    if not back:
                        self._starts.setdefault(following, place)
            self.budget.count_states(len(level))
        starts = list(accumulate([0, len(level), *map(len, rows)]))[: len(rows)]
        all_edges: list[dict[int, int]] = [{} for _ in level]
        for first, into in zip(starts, rows, strict=True):
            all_edges += [{first + to: mask for to, mask in edges.items()} for edges in into]
        return Dfa(starts, all_edges, [()] * len(all_edges)), list(level)

    def shared(self, history: History) -> History:
        """The interned copy of `history`. A new one is charged for the states that it will add."""
        if history not in self._histories:
            self._histories[history] = history
            self.behind_budget.spend(_HISTORY_COST + 8 * len(history))
        return self._histories[history]

    def _implies(self, younger: Condition, older: Condition) -> bool:
        """Whether the older attempt must match if the younger does. False if that is unclear."""
        if not younger or older == _TRUE:
            return True
        if not older or any(guard for _, guard in older) or self.need_of(younger | older):
            return False
        self.behind_budget.spend(_PLACE_COST + len(younger) + len(older))
        for block, _ in self._blocks(_NO_HISTORY, frozenset([(True, younger | older)])):
            place = self.place(_NO_HISTORY, block & -block)
            if not self.implies(place.following(younger), place.following(older)):
                return False
        return True

    def _costliest_look_behind(self) -> Span | None:
        """The look-behind to blame for going over the budget.

        It is the one whose attempts vary the most among the latest histories. If several patterns
        use it, the span is in the pattern that asks about the most attempts.
        """
        program, slots = self._program, self.slots
        if not program.spans:
            return None
        variants: dict[int, set[History]] = {first: set() for first in program.behind}
        for history in list(self._histories)[-300:]:
            parts: dict[int, list[tuple[int, Condition]]] = {}
            for attempt in history:
                parts.setdefault(slots.firsts[attempt[0] % slots.stride], []).append(attempt)
            for first, part in parts.items():
                variants[first].add(frozenset(part))

        def cost(use: tuple[int, int]) -> tuple[int, int, int]:
            index, first = use
            asked = slots.asked(program.entries[index], first)
            return len(variants[first]), asked, program.behind[first]

        return program.spans[max(program.spans, key=cost)]

    def build(self, starts: Sequence[tuple[History, tuple[Run, ...]]]) -> ThreadDfa:
        """The DFA has a start for each pair of a history (from `histories`) and its patterns."""
        pending: dict[tuple[History, Condition], int] = {}

        @cache
        def start(history: History, runs: tuple[Run, ...]) -> _State | None:
            place = self._starts[history]
            return self._state(
                place,
                [
                    (run.is_ordered, place.closure([(at, _UNGUARDED) for at in run.entries]))
                    for run in runs
                ],
            )

        def tag(state: _State) -> Tag:
            return tuple(
                (number, pending.setdefault(self._pending(state[0], condition), len(pending)))
                for _, threads in state[1]
                for number, condition in self._matches(threads)
            )

        budget = self.budget
        dfa, _ = explore([start(*each) for each in starts], self._moves, tag, budget)
        conditions, _ = explore(
            pending,
            self._condition_moves,
            lambda key: ACCEPT if _holds_at_end(key[1]) else (),
            budget,
        )
        conditions = hopcroft(conditions, budget)
        states = conditions.starts
        tags = [tuple((n, states[at]) for n, at in each if states[at] != DEAD) for each in dfa.tags]
        return ThreadDfa(hopcroft(dfa._replace(tags=tags), budget), conditions)

    def _find_steps(self, guard: Guard) -> frozenset[int]:
        """The steps of all the threads in a guard."""
        threads = [thread for _, condition in guard for thread in condition]
        inner = (self._steps_in(each) for _, each in threads if each)
        found = frozenset(step for step, _ in threads).union(*inner)
        self.budget.spend(len(threads) + len(found))
        return found

    def _find_need(self, threads: Iterable[Thread]) -> int:
        """The slots of the attempts that these threads can ask about after the next character."""
        steps = {step for own, guard in threads for step in (own, *self._steps_in(guard))}
        self.budget.spend(len(steps) * operation_cost(self.slots.reading))
        return reduce(or_, map(self.slots.needs.__getitem__, steps), 0) & self.slots.reading

    def _blocks(
        self, history: History, guard: Guard, moves: Sequence[tuple[int, int]] = ()
    ) -> Iterator[tuple[int, list[int]]]:
        """Split the alphabet into masks that no thread of `history`, `guard` or `moves` can divide.

        A move is a mask and a number. Each result has the numbers of the moves that read it.
        """
        steps = self._steps_in(guard | {(True, threads) for _, threads in history})
        masks = {self.steps[step].value for step in steps - {HOLDS}} | {self._everything}
        for block, members in split_moves([*moves, *((mask, -1) for mask in masks)], self.budget):
            self.budget.spend(4 + len(members))
            yield block, [member for member in members if member >= 0]

    def _state(self, place: _Place, runs: Iterable[tuple[bool, list[Thread]]]) -> _State | None:
        kept = tuple(
            (is_ordered, tuple(live))
            for is_ordered, threads in runs
            if (live := self._up_to_match(threads) if is_ordered else _as_set(threads))
        )
        threads = (thread for _, live in kept for thread in live)
        need = self.slots.reading and self._find_need(threads)
        return (place.history(need), kept) if kept else None

    def _up_to_match(self, threads: list[Thread]) -> list[Thread]:
        """Drop the threads after the first certain match, which `re` would never try.

        Later matches that end at the same place stay, so that warnings can name the losing rules.
        """
        kept, has_matched = [], False
        for number, guard in threads:
            if number == HOLDS and not guard:
                break
            is_match = self.steps[number].kind == "match"
            if is_match or not has_matched:
                kept.append((number, guard))
            has_matched |= is_match and not guard
        while kept and kept[-1][0] == HOLDS:
            kept.pop()
        return kept

    def _moves(self, state: _State) -> Iterator[tuple[_State, int]]:
        history, runs = state
        threads = [(run, thread) for run, (_, each) in enumerate(runs) for thread in each]
        reading, matched = [], []
        for index, (run, (number, _)) in enumerate(threads):
            if (step := self.steps[number]).kind == "symbols":
                reading.append((step.value, index))
            elif runs[run][0]:
                matched.append(index)
        guards = _UNGUARDED.union(*(guard for _, (_, guard) in threads))
        for block, members in self._blocks(history, guards, reading) if reading else ():
            if not members:
                continue
            by_run: dict[int, list[Thread]] = {}
            self.budget.spend(10 + len(matched))
            for index in sorted(members + matched):
                by_run.setdefault(threads[index][0], []).append(threads[index][1])
            place = self.place(history, block & -block)
            advanced = [(runs[run][0], place.advance(each)) for run, each in by_run.items()]
            if following := self._state(place, advanced):
                yield following, block

    def _matches(self, threads: Iterable[Thread]) -> Iterator[tuple[int, Condition]]:
        """Each pattern that may match here, with the condition on the rest of the input."""
        earlier: list[Thread] = []  # Shorter matches, which come first if their guards hold.
        found: dict[int, list[Thread]] = {}
        for number, guard in threads:
            if number == HOLDS:
                earlier.append((number, guard))
            elif (step := self.steps[number]).kind == "match":
                self.budget.spend(4 + len(earlier))
                if (narrowed := _guarded(guard, False, _condition(earlier))) is not None:
                    found.setdefault(step.value, []).append((HOLDS, narrowed))
        return ((number, _condition(each)) for number, each in found.items())

    def _pending(self, history: History, condition: Condition) -> tuple[History, Condition]:
        """`condition`, with only the part of `history` that it can ask about."""
        need = self.need_of(condition)
        self.budget.spend(len(history))
        return frozenset(each for each in history if need >> each[0] & 1), condition

    def _condition_moves(
        self, key: tuple[History, Condition]
    ) -> Iterator[tuple[tuple[History, Condition], int]]:
        history, condition = key
        for block, _ in self._blocks(history, frozenset([(True, condition)])):
            place = self.place(history, block & -block)
            if following := place.following(condition):
                yield (place.history(self.need_of(following)), following), block


def _as_set(threads: list[Thread]) -> list[Thread]:
    """The threads in a canonical order, so that equal sets give the same state."""
    return sorted(threads, key=lambda thread: (thread[0], hash(thread[1])))
