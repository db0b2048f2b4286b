"""Automata as tables and graphs."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from copy import copy
from functools import reduce
from operator import or_

from lexgen.automata.by_hand import edges_of
from lexgen.automata.dfa import DEAD, Dfa, Tag
from lexgen.automata.nfa import Nfa, States
from lexgen.explain.sections import Arrow, Graph, Section, Table, Vertex
from lexgen.limits import Budget
from lexgen.regex.alphabet import Alphabet
from lexgen.regex.charset import CharSet
from lexgen.regex.expr import Expr
from lexgen.regex.masks import partition
from lexgen.regex.notation import show_chars, show_expr
from lexgen.tables.decisions import possible_results
from lexgen.tables.tagged_dfa import SPLIT_END, TaggedDfa

DEAD_NAME = "∅"


def braces(members: Iterable[object]) -> str:
    return "{" + ", ".join(map(str, members)) + "}"


def _masks_in(automaton: Dfa | Nfa) -> set[int]:
    if isinstance(automaton, Dfa):
        return {mask for edges in automaton.edges for mask in edges.values()}
    return {mask for moves in automaton.moves for mask, _ in moves}


class Describer:
    """Makes texts, tables and graphs of the automata over one alphabet."""

    most_columns = 8  # An automaton with more classes is listed edge by edge.

    def __init__(self, alphabet: Alphabet, budget: Budget | None, *, textbook: bool = False):
        """Long texts count against `budget`, so that an explanation cannot grow without bound."""
        self.budget = budget
        self.alphabet = alphabet
        self.textbook = textbook
        self.names: Sequence[str] = ()  # Of the states. Without them, states are numbers.
        self._masks: dict[int, str] = {}
        self._sets: dict[int, CharSet] = {}

    def renamed(self, names: Sequence[str]) -> Describer:
        other = copy(self)
        other.names = names
        return other

    def untagged(self) -> Describer:
        """A describer without the names of rules and modes, for an intermediate automaton."""
        return self

    def state(self, number: int) -> str:
        return self.names[number] if self.names else str(number)

    def states(self, numbers: Collection[int]) -> str:
        text = braces(map(self.state, sorted(numbers)))
        self.spend(len(text) // 8)
        return text

    def chars(self, mask: int) -> CharSet:
        if mask not in self._sets:
            self.spend(4 * mask.bit_count())
            self._sets[mask] = self.alphabet.chars_of(mask)
        return self._sets[mask]

    def columns(self, automaton: Dfa | Nfa) -> list[int]:
        """Disjoint masks, each of symbols that all states treat alike."""
        masks = sorted(_masks_in(automaton))
        return [block for block, _ in partition(tuple(masks))]

    def symbols(self, automaton: Dfa | Nfa) -> int:
        """The alphabet in a textbook's sense: all that the subject mentions."""
        alphabet = self.alphabet
        named = (mask for chars, mask in alphabet.mask_of.items() if chars != alphabet.universe)
        return reduce(or_, [*named, *_masks_in(automaton)], 0)

    def mask(self, mask: int) -> str:
        if mask not in self._masks:
            self._masks[mask] = self._mask_text(mask)
        return self._masks[mask]

    def _mask_text(self, mask: int) -> str:
        return show_chars(self.chars(mask), self.alphabet.universe)

    def expr(self, expr: Expr, name: Callable[[Expr], str | None] | None = None) -> str:
        self.spend(10 * expr.size)
        return show_expr(expr, plus=self.textbook, name=name)

    def spend(self, work: int) -> None:
        if self.budget:
            self.budget.spend(work)

    def members(self, members: Collection[int]) -> str:
        self.spend(20 + 2 * len(members))
        return braces(sorted(members))

    def pattern(self, number: int) -> str:
        """A pattern's name. A lone regex has none."""
        return ""

    def tag(self, tag: Tag) -> str:
        return ""

    def start(self, number: int) -> str:
        return ""

    def named(self, number: int, text: str) -> str:
        return f"{self.pattern(number)}: {text}" if self.pattern(number) else text

    def dfa_table(self, dfa: Dfa, heading: str = "", contents: Sequence[str] = ()) -> Table:
        """`contents` says what each state stands for. An arrow marks a start, a star acceptance."""
        masks = _masks_in(dfa)
        columns = self.columns(dfa) if len(masks) < 300 else list(masks)
        is_grid = len(columns) <= self.most_columns
        has_names = any(map(self.tag, set(dfa.tags)))
        starts = self.starts(dfa.starts)
        rows = []
        for state, (edges, tag) in enumerate(zip(dfa.edges, dfa.tags, strict=True)):
            signs = f"{starts[state]} →".strip() if state in starts else ""
            row = [f"{signs}*" if tag else signs, self.state(state)]
            row += [contents[state]] if heading else []
            row += [self.tag(tag)] if has_names else []
            if is_grid:
                for column in columns:
                    targets = (self.state(to) for to, mask in edges.items() if mask & column)
                    row.append(next(targets, "-"))
            else:
                row.append(
                    "  ".join(f"{self.mask(m)} → {self.state(to)}" for to, m in edges.items())
                )
            rows.append(row)
        header = ["", "state"]
        header += [heading] if heading else []
        header += ["accepts"] if has_names else []
        return Table(header + (list(map(self.mask, columns)) if is_grid else ["edges"]), rows)

    def subsets_section(self, title: str, text: str, dfa: Dfa, subsets: list[States]) -> Section:
        table = self.dfa_table(dfa, "subset", list(map(braces, subsets)))
        return Section(title, text, [table], self.dfa_graph(dfa))

    def dfa_graph(self, dfa: Dfa) -> Graph:
        vertices = [
            Vertex(state, self.state(state), self.tag(tag), bool(tag))
            for state, tag in enumerate(dfa.tags)
        ]
        arrows = [Arrow(None, state, name) for state, name in self.starts(dfa.starts).items()]
        for state, edges in enumerate(dfa.edges):
            arrows += [self._arrow(state, target, mask) for target, mask in edges.items()]
        return Graph(vertices, arrows, is_deterministic=True)

    def _arrow(self, source: int, target: int, mask: int) -> Arrow:
        return Arrow(source, target, self.mask(mask), self.chars(mask))

    def nfa_graph(self, nfa: Nfa) -> Graph:
        vertices = [
            Vertex(
                state, self.state(state), self.tag(nfa.accepts.get(state, ())), state in nfa.accepts
            )
            for state in range(len(nfa.moves))
        ]
        arrows = [
            Arrow(None, state, self.start(number))
            for number, states in enumerate(nfa.starts)
            for state in states
        ]
        for state, moves in enumerate(nfa.moves):
            arrows += [Arrow(state, to, "ε") for to in nfa.empty_moves.get(state, ())]
            self.spend(10 * sum(len(targets) for _, targets in moves))
            arrows += [self._arrow(state, *edge) for edge in edges_of(nfa, state).items()]
        return Graph(vertices, arrows)

    def nfa_table(self, nfa: Nfa) -> Table:
        starts = {state for states in nfa.starts for state in states}
        rows = []
        for state, moves in enumerate(nfa.moves):
            targets = {"ε": set(nfa.empty_moves.get(state, ()))}
            for mask, states in moves:
                targets.setdefault(self.mask(mask), set()).update(states)
            edges = [f"{label} → {self.states(to)}" for label, to in targets.items() if to]
            signs = ("→" if state in starts else "") + ("*" if state in nfa.accepts else "")
            name = self.tag(nfa.accepts.get(state, ()))
            rows.append([signs, f"{self.state(state)} {name}".strip(), "  ".join(edges)])
        return Table(["", "state", "edges"], rows)

    def starts(self, starts: list[int]) -> dict[int, str]:
        """The start states, each with the names of its modes."""
        names: dict[int, list[str]] = {}
        for number, state in enumerate(starts):
            if state != DEAD:
                names.setdefault(state, []).append(self.start(number))
        return {state: ", ".join(dict.fromkeys(each)) for state, each in names.items()}


class SpecDescriber(Describer):
    """Adds the names of a spec's rules and modes."""

    def __init__(self, tagged: TaggedDfa, budget: Budget | None) -> None:
        super().__init__(tagged.alphabet, budget)
        self._tagged = tagged

    def untagged(self) -> Describer:
        return Describer(self.alphabet, self.budget)

    def symbols(self, automaton: Dfa | Nfa) -> int:
        return self.alphabet.everything

    def pattern(self, number: int) -> str:
        pattern = self._tagged.patterns[number]
        return "(context)" if pattern.action == SPLIT_END else pattern.rule.name

    def tag(self, tag: Tag) -> str:
        # An engine's tag lists patterns. Once the winners are chosen, it is an AcceptSet.
        names = (
            self.pattern(part) if isinstance(part, int) else self._accept_action(*part)
            for part in tag
        )
        return ", ".join(dict.fromkeys(names))

    def _accept_action(self, action: int, ahead: int) -> str:
        tagged = self._tagged
        name = " or ".join(
            "(context)" if each == SPLIT_END else tagged.accept_actions[each].rule.name
            for each, _ in possible_results(((action, ahead),), tagged.look_ahead)
        )
        if action in tagged.look_ahead:
            name += " (by look-ahead)"
        if ahead == self._tagged.anything_next:
            return name
        before = [self.mask(ahead)] if ahead & self.alphabet.everything else []
        if ahead > self.alphabet.everything:
            before.append("the end")
        return f"{name} before {' or '.join(before)}"

    def start(self, number: int) -> str:
        tagged, modes = self._tagged, list(self._tagged.spec.modes)
        mode, index = divmod(number, tagged.starts_per_mode)
        if mode >= len(modes):
            return "(context)"
        group, context = divmod(index, len(tagged.contexts.kinds))
        blocks, labels = zip(*tagged.contexts.kinds, strict=True)
        parts = [modes[mode]] if len(modes) > 1 else []
        if group:
            parts.append(f"after {' or '.join(tagged.after[group])}")
        if len(set(blocks)) > 1:
            parts.append(f"after {self.mask(blocks[context])}")
        if len(set(labels)) > 1:
            parts.append(f"(look-behind {context})")
        return " ".join(parts)
