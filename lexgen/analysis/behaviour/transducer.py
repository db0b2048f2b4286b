"""A scanner as a transducer that reads each symbol once, and never backs up.

A scanner looks ahead to find the longest match, and then backs up. The transducer is
nondeterministic, and guesses instead. At each symbol it guesses whether the token ends there. At a
token's start it guesses whether the text will be written or skipped, and what is written before it.

Each guess leaves a *condition* on the rest of the input, and a run that breaks one stops. Take the
rules `a` and `abc`. A run that ends a token after "a" has the condition "no longer match follows",
and stops if "bc" comes. The run that reads on stops if "bc" does not come. So every input has
exactly one run that reaches its end, and that run writes what the scanner gives up to its first
error.

The exception is a `choose` step, which splits a run in several. Each writes the mode that it chose.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import product
from typing import NamedTuple

from lexgen.analysis.behaviour.unpacked import MODELLED_STEPS, Output, UnpackedTables
from lexgen.automata.dfa import DEAD
from lexgen.limits import Budget
from lexgen.tables.model import Choice, end_rule, moves_of

BETWEEN, FAILED, UNKNOWN = -2, -3, -4
"""In place of a DFA state: between tokens; after an error; after a step that is not modelled."""
END, ERROR = ("end", ""), ("error", "")
CHOICE = "choice"  # The kind of the symbol that a `choose` step writes.

_MOST_DEFAULT_RULES = 40  # At one offset.
_ANY_LENGTH = -1

Condition = tuple[str, int, Choice, int]
"""A condition on the rest of the input has one of three forms:

("never", state, None, 0)       no match ends at a state after this one
("decides", choice, rule, 0)    the look-ahead at `choice` gives this rule, or for None no rule
("wins", state, rule, length)   this rule matches `length` symbols later, and no longer match does
"""
_Conditions = frozenset[Condition]


class Configuration(NamedTuple):
    state: int
    mode: str = ""
    stack: tuple[str, ...] = ()
    # The guess for this token, as an index into `Transducer.openings`: 0 if its text is not
    # written. None between tokens, unless `more` has carried it over.
    guess: int | None = None
    length: int = 0  # Of the match so far. It stops counting once no trailing context can tell.
    previous: int = 0  # What the `after` table gives for the last kept token.
    behind: tuple[Choice, ...] = ()  # The result of each row of `look_behind`, from here backwards.
    conditions: _Conditions = frozenset()


class Step(NamedTuple):
    output: Output  # Written before the symbol.
    rules: tuple[int, ...]  # The rules whose actions run before the symbol.
    after: Configuration
    source: int = DEAD  # The DFA state whose edge reads the symbol.

    def then(self, later: Step) -> Step:
        return Step(self.output + later.output, self.rules + later.rules, later.after, later.source)


class Transducer:
    def __init__(self, tables: UnpackedTables, budget: Budget, mode: str = "INITIAL") -> None:
        self.tables = tables
        self.budget = budget
        self._advanced: dict[tuple[_Conditions, int], list[_Conditions]] = {}
        self._closed: dict[Configuration, list[Step]] = {}
        self._symbols = range(tables.width)
        self._opened: dict[Configuration, list[list[Step]]] = {}
        self._rows: dict[Configuration, list[list[Step]]] = {}
        # The fixed lengths of a rule's token and of its trailing context, if it has one of them.
        self._trailing = {
            number: (*steps.get("head", [None]), *steps.get("tail", [_ANY_LENGTH]))
            for number, steps in enumerate(tables.steps)
            if "head" in steps or "tail" in steps
        }
        self._longest_head = max((head or 0 for head, _ in self._trailing.values()), default=0)
        self._moves = [moves_of(rule) for rule in tables.rules]
        # An opening is what is written before a token's text, or None if the text is not written.
        # `_fitting` has, for each opening, the bit set of the rules that can bear that guess out.
        self.openings = list(dict.fromkeys([None, (), *(each.before for each in tables.written)]))
        self._own_guesses = [self.openings.index(each.before) for each in tables.written]
        self._fitting = [0] * len(self.openings)
        for number, steps in enumerate(tables.steps):
            # A rule with any other step may write no text after all, if only through an error.
            guesses = {self._own_guesses[number], *([0] if {*steps} - {"value", "write"} else [])}
            for guess in range(len(self.openings)) if "more" in steps else guesses:
                self._fitting[guess] |= 1 << number
        self.start = Configuration(BETWEEN, mode, behind=tables.behind_after(None, tables.width))

    def steps(self, now: Configuration) -> list[list[Step]]:
        """For each symbol, the steps that read it."""
        if now not in self._rows:
            row = self._reading_on(now) if now.state >= 0 else [[] for _ in self._symbols]
            for closed in self._close(now):
                self._add_next_token(row, closed)
            self.budget.spend(4 * len(row) + 10 * sum(map(len, row)))
            self._rows[now] = row
        return self._rows[now]

    def endings(self, now: Configuration) -> Iterator[Step]:
        """The last step, if the input may end here. Only a `choose` step makes more than one."""
        for closed in self._close(now):
            if all(map(self._holds_at_end, closed.after.conditions)):
                yield from map(closed.then, self._end(closed.after, _MOST_DEFAULT_RULES))

    def _reading_on(self, now: Configuration) -> list[list[Step]]:
        """For each symbol, the steps that extend the match. Each target is worked out once."""
        edges = self.tables.edges[now.state]
        ways = {edges[symbol]: symbol for symbol in self._symbols}
        steps = {to: list(self._follow_edge(now, now.state, symbol)) for to, symbol in ways.items()}
        if not now.conditions and not now.behind:
            return [steps[target].copy() for target in edges]
        return [self._past(symbol, now, steps[to]) for symbol, to in enumerate(edges)]

    def _add_next_token(self, row: list[list[Step]], closed: Step) -> None:
        """Add to `row` the steps that end a token as `closed` does, and then begin the next.

        The beginnings are cached without the conditions of the token before, which are added here.
        """
        output, rules, after, _ = closed
        free = after._replace(conditions=frozenset())
        if free not in self._opened:
            self._opened[free] = [
                self._past(symbol, free, self._open(free, symbol, _MOST_DEFAULT_RULES))
                for symbol in self._symbols
            ]
        for symbol, steps in enumerate(self._opened[free]):
            for left in self._advance(after.conditions, symbol):
                for more_output, more_rules, later, source in steps:
                    later = later._replace(conditions=later.conditions | left) if left else later
                    row[symbol].append(
                        Step(output + more_output, rules + more_rules, later, source)
                    )

    def _past(self, symbol: int, now: Configuration, steps: Iterable[Step]) -> list[Step]:
        """`steps`, with their conditions and their look-behind moved past `symbol`."""
        self.budget.spend(4 * len(now.behind))
        behind = self.tables.behind_after(now.behind, symbol)
        return [
            Step(
                output,
                rules,
                after._replace(conditions=left, behind=behind if after.state >= 0 else ()),
                at,
            )
            for output, rules, after, at in steps
            for left in self._advance(after.conditions, symbol)
        ]

    def _follow_edge(self, now: Configuration, state: int, symbol: int) -> Iterator[Step]:
        if (target := self.tables.edges[state][symbol]) != DEAD:
            length = min(now.length + 1, self._longest_head + 1)
            for guess, opening in self._guesses(now):
                if self.tables.rules_ahead[target] & self._fitting[guess]:
                    after = now._replace(state=target, guess=guess, length=length)
                    yield Step(opening, (), after, state)

    def _guesses(self, now: Configuration) -> list[tuple[int, Output]]:
        """The guesses that are open for this token, each with what making it writes."""
        if now.guess is not None:
            return [(now.guess, ())]
        return [(guess, each or ()) for guess, each in enumerate(self.openings)][::-1]

    def _open(self, now: Configuration, symbol: int, defaults_left: int) -> Iterator[Step]:
        """Begin a token with `symbol`, or guess that no rule matches here."""
        if now.state != BETWEEN:
            yield Step((), (), now)
            return
        start = self.tables.modes[now.mode]["starts"][
            now.previous + sum(filter(None, now.behind[:1]))
        ]
        yield from self._follow_edge(now, start, symbol)
        now = now._replace(conditions=now.conditions | {("never", start, None, 0)})
        if (default := self._default_rule(now)) is None:
            yield from self._stop(now, FAILED)
        elif not defaults_left:
            yield from self._stop(now, UNKNOWN)
        else:
            for acted in self._act(now, default):
                yield from map(acted.then, self._open(acted.after, symbol, defaults_left - 1))

    def _end(self, now: Configuration, defaults_left: int) -> Iterator[Step]:
        if now.state != BETWEEN:
            yield Step((), (), now)
        elif (rule := end_rule(self.tables.modes[now.mode], now.previous)) is not None:
            for acted in self._act(now, rule):
                end = (END,) if acted.after.state == BETWEEN else ()
                yield acted.then(Step(end, (), acted.after))
        elif (rule := self._default_rule(now)) is not None:
            for acted in self._act(now, rule) if defaults_left else self._stop(now, UNKNOWN):
                yield from map(acted.then, self._end(acted.after, defaults_left - 1))
        elif now.stack or now.guess is not None:
            yield from self._stop(now, FAILED)
        else:
            yield Step((END,), (), now)

    def _default_rule(self, now: Configuration) -> int | None:
        rule = self.tables.modes[now.mode].get("default")
        is_stuck = rule is not None and self._moves[rule][0][0] == "pop"
        return None if is_stuck and not now.stack else rule

    def _close(self, now: Configuration) -> list[Step]:
        """The ways to end the match here."""
        if now.state < 0:
            return [Step((), (), now)]
        if now not in self._closed:
            self._closed[now] = [
                step
                for rule, conditions in self._matches(now)
                for step in self._act(now._replace(conditions=now.conditions | conditions), rule)
            ]
        return self._closed[now]

    def _matches(self, now: Configuration) -> Iterator[tuple[int, _Conditions]]:
        """Each rule whose token may end here, with what must follow for it to win."""
        for number in self.tables.results(self.tables.accepts[now.state]):
            head, tail = self._trailing.get(number, (None, _ANY_LENGTH))
            if tail == _ANY_LENGTH and head in (None, now.length):
                yield from ((number, each) for each in self._wins_here(now.state, number))
        for number, (head, tail) in self._trailing.items():
            if self.tables.rules_ahead[now.state] >> number & 1 and head in (None, now.length):
                yield number, frozenset({("wins", now.state, number, tail)})

    def _act(self, now: Configuration, number: int) -> Iterator[Step]:
        """The steps that run rule `number`. There are none if it contradicts the token's guess."""
        rule, mode, stack = self.tables.rules[number], now.mode, now.stack
        effects = self.tables.effects[number]
        stop = FAILED if "error" in effects else None
        for verb, target in self._moves[number]:
            if verb != "pop":
                mode, stack = target, (*stack, mode) if verb == "push" else stack
            elif stack:
                mode, stack = stack[-1], stack[:-1]
            else:  # What the rule writes may come before this error.
                stop = UNKNOWN if any(self.tables.steps[number].get("write", ())) else FAILED
        if stop is None and not MODELLED_STEPS.issuperset(self.tables.steps[number]):
            stop = UNKNOWN
        if stop is not None:
            yield from (step._replace(rules=(number,)) for step in self._stop(now, stop))
            return
        after = now._replace(state=BETWEEN, mode=mode, stack=stack, guess=None, length=0)
        before, output = self.tables.written[number]
        if "hold" in effects:
            for guess, opening in self._guesses(now):
                yield Step(opening, (number,), after._replace(guess=guess))
        elif now.guess in (None, self._own_guesses[number]):
            if now.guess is None:  # The match has no text, so nothing was guessed.
                output = (before or ()) + output
            if "drop" not in effects:
                after = after._replace(previous=self.tables.after.get(rule["type"], 0))
            if not (modes := self.tables.steps[number].get("choose")):
                yield Step(output, (number,), after)
            for index, chosen in enumerate((mode, *modes) if modes else ()):
                yield Step((*output, (CHOICE, str(index))), (number,), after._replace(mode=chosen))

    @staticmethod
    def _stop(now: Configuration, state: int) -> Iterator[Step]:
        if not now.guess:
            stopped = Configuration(state, conditions=now.conditions)
            yield Step((ERROR,) if state == FAILED else (), (), stopped)

    def _advance(self, conditions: _Conditions, symbol: int) -> list[_Conditions]:
        """The alternative sets of conditions that remain after `symbol`. Empty if it breaks one."""
        if (key := (conditions, symbol)) not in self._advanced:
            self.budget.spend(10 * len(conditions))
            options = product(*(self._advance_one(each, symbol) for each in conditions))
            found: list[_Conditions] = []
            for parts in options:
                self.budget.spend(len(parts))
                found.append(frozenset().union(*parts))
            self._advanced[key] = found
        return self._advanced[key]

    def _advance_one(self, condition: Condition, symbol: int) -> list[_Conditions]:
        kind, at, rule, length = condition
        if kind == "decides":
            return self._decides(self.tables.look_ahead(at, symbol), rule)
        state = self.tables.edges[at][symbol]
        if kind == "never":
            return [frozenset()] if state == DEAD else self._wins_here(state, None)
        if state == DEAD or rule is None or not self.tables.rules_ahead[state] >> rule & 1:
            return []
        later = frozenset({("wins", state, rule, max(length - 1, _ANY_LENGTH))})
        here = self._wins_here(state, rule) if length <= 1 else []
        return here if length == 1 else [*here, later]

    def _wins_here(self, state: int, rule: Choice) -> list[_Conditions]:
        """The conditions for `rule` (None for no rule) to match at `state`, and none after it."""
        never: list[Condition] = [("never", state, None, 0)] if self.tables.has_edges[state] else []
        return [each.union(never) for each in self._decides(self.tables.accepts[state], rule)]

    @staticmethod
    def _decides(choice: Choice, rule: Choice) -> list[_Conditions]:
        if choice is not None and choice < 0:
            return [frozenset({("decides", choice, rule, 0)})]
        return [frozenset()] if choice == rule else []

    def _holds_at_end(self, condition: Condition) -> bool:
        kind, at, rule, _ = condition
        if kind == "decides":
            return self.tables.look_ahead(at, self.tables.width) == rule
        return kind == "never"
