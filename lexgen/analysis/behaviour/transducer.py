"""A scanner as a transducer that reads each symbol once, and never backs up.

A scanner looks ahead to find the longest match. The transducer guesses instead: where a token
ends, and at its start whether its text will be written, and what before it. Each guess leaves a
condition on the rest of the input, such as "from this state, no rule matches any more". A run that
breaks a condition stops. So every input has exactly one run that reaches its end, and that run
writes what the scanner gives up to its first error.

Only a `choose` step gives an input several runs. Each writes which mode it has chosen.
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
"""In place of a DFA state: before a token; after an error; after what the tables do not tell."""
END, ERROR = ("end", ""), ("error", "")
CHOICE = "choice"  # The kind of the symbol that a `choose` step writes.

_MOST_DEFAULT_RULES = 40  # At one offset.
_ANY_LENGTH = -1

Condition = tuple[str, int, Choice, int]
"""("never", state, None, 0)       no match ends at a later state
("decides", choice, rule, 0)       the look-ahead gives this rule, or None
("wins", state, rule, length)      after so many more symbols this rule matches, and then none does
"""
_Conditions = frozenset[Condition]


class Configuration(NamedTuple):
    state: int
    mode: str = ""
    stack: tuple[str, ...] = ()
    # For the token, an index into `Transducer.openings`: 0 says that its text is not written.
    guess: int | None = None  # None between tokens, but for `more`.
    length: int = 0  # Of the match so far, as far as a rule with trailing context asks.
    previous: int = 0  # What the `after` table gives for the last kept token.
    behind: tuple[Choice, ...] = ()  # The result of each row of `look_behind`, from here backwards.
    conditions: _Conditions = frozenset()


class Step(NamedTuple):
    output: Output  # Written before the symbol.
    rules: tuple[int, ...]  # Those that act before the symbol.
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
        # What may be written before a token's text, and for each the rules that fit this guess.
        self.openings = list(dict.fromkeys([None, (), *(each.before for each in tables.written)]))
        self._own_guesses = [self.openings.index(each.before) for each in tables.written]
        self._fitting = [0] * len(self.openings)
        for number, steps in enumerate(tables.steps):
            # A match with other steps may come to nothing, if only through an error.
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
        """The steps that make the match longer. Most symbols lead to the same few."""
        edges = self.tables.edges[now.state]
        ways = {edges[symbol]: symbol for symbol in self._symbols}
        steps = {to: list(self._follow_edge(now, now.state, symbol)) for to, symbol in ways.items()}
        if not now.conditions and not now.behind:
            return [steps[target].copy() for target in edges]
        return [self._past(symbol, now, steps[to]) for symbol, to in enumerate(edges)]

    def _add_next_token(self, row: list[list[Step]], closed: Step) -> None:
        """The steps that begin a token depend on the last one only through its conditions."""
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
                after._replace(conditions=left, behind=behind * (after.state >= 0)),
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
        """Each with what is written when it is made."""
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
                yield acted.then(Step((END,) * (acted.after.state == BETWEEN), (), acted.after))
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
        """Nothing, if the rule contradicts the guess for its token."""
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
            yield Step((ERROR,) * (state == FAILED), (), stopped)

    def _advance(self, conditions: _Conditions, symbol: int) -> list[_Conditions]:
        """What may remain of the conditions after `symbol`. Empty if it breaks one."""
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
        return (self._wins_here(state, rule) if length <= 1 else []) + [later] * (length != 1)

    def _wins_here(self, state: int, rule: Choice) -> list[_Conditions]:
        """The match that ends in `state` is this rule's, or for None nobody's; no longer one is."""
        never: Iterable[Condition] = [("never", state, None, 0)] * self.tables.has_edges[state]
        return [each.union(never) for each in self._decides(self.tables.accepts[state], rule)]

    @staticmethod
    def _decides(choice: Choice, rule: Choice) -> list[_Conditions]:
        if choice is not None and choice < 0:
            return [frozenset({("decides", choice, rule, 0)})]
        return [frozenset()] * (choice == rule)

    def _holds_at_end(self, condition: Condition) -> bool:
        kind, at, rule, _ = condition
        if kind == "decides":
            return self.tables.look_ahead(at, self.tables.width) == rule
        return kind == "never"
