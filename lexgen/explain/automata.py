"""Automata as tables and graphs."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence

from lexgen.automata.dfa import DEAD, Dfa, Tag
from lexgen.automata.nfa import Nfa, States
from lexgen.explain.document import Arrow, Graph, Section, Table, Vertex
from lexgen.limits import Budget
from lexgen.machine.combined import FOUND, Machine
from lexgen.regex.alphabet import Alphabet, partition
from lexgen.regex.expr import Expr
from lexgen.regex.notation import show_chars, show_expr

_MAX_COLUMNS = 8  # A DFA with more classes is listed edge by edge.


def braces(members: Iterable[object]) -> str:
    return "{" + ", ".join(map(str, members)) + "}"


class Describer:
    """Words the parts of the automata of one language."""

    def __init__(self, alphabet: Alphabet, budget: Budget | None, *, textbook: bool = False):
        """Long texts spend from `budget`, so that an explanation cannot grow without bound."""
        self.budget = budget
        self.alphabet = alphabet
        self.textbook = textbook
        self._masks: dict[int, str] = {}

    def mask(self, mask: int) -> str:
        if mask not in self._masks:
            self._masks[mask] = show_chars(self.alphabet.chars_of(mask), self.alphabet.universe)
        return self._masks[mask]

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

    def dfa_table(
        self, dfa: Dfa, heading: str = "", contents: Sequence[str] = (), prefix: str = ""
    ) -> Table:
        """`contents` says what each state stands for. An arrow marks a start, a star acceptance."""
        masks = sorted({mask for edges in dfa.edges for mask in edges.values()})
        columns = [block for block, _ in partition(tuple(masks))] if len(masks) < 300 else masks
        is_grid = len(columns) <= _MAX_COLUMNS
        has_names = any(map(self.tag, set(dfa.tags)))
        starts = self.starts(dfa.starts)
        rows = []
        for state, (edges, tag) in enumerate(zip(dfa.edges, dfa.tags, strict=True)):
            mark = f"{starts[state]} →".strip() if state in starts else ""
            row = [f"{mark}{'*' * bool(tag)}", f"{prefix}{state}"]
            row += [contents[state]] if heading else []
            row += [self.tag(tag)] * has_names
            if is_grid:
                for column in columns:
                    targets = (f"{prefix}{to}" for to, mask in edges.items() if mask & column)
                    row.append(next(targets, "-"))
            else:
                row.append("  ".join(f"{self.mask(m)} → {prefix}{to}" for to, m in edges.items()))
            rows.append(row)
        header = ["", "state", *[heading] * bool(heading), *["accepts"] * has_names]
        return Table(header + (list(map(self.mask, columns)) if is_grid else ["edges"]), rows)

    def subsets_section(self, title: str, text: str, dfa: Dfa, subsets: list[States]) -> Section:
        table = self.dfa_table(dfa, "subset", list(map(braces, subsets)))
        return Section(title, text, [table], self.dfa_graph(dfa))

    def dfa_graph(self, dfa: Dfa, prefix: str = "") -> Graph:
        vertices = [
            Vertex(state, f"{prefix}{state}", self.tag(tag), bool(tag))
            for state, tag in enumerate(dfa.tags)
        ]
        arrows = [Arrow(None, state, name) for state, name in self.starts(dfa.starts).items()]
        for state, edges in enumerate(dfa.edges):
            arrows += [Arrow(state, target, self.mask(mask)) for target, mask in edges.items()]
        return Graph(vertices, arrows)

    def nfa_graph(self, nfa: Nfa) -> Graph:
        vertices = [
            Vertex(state, str(state), self.tag(nfa.accepts.get(state, ())), state in nfa.accepts)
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
            edges = dict.fromkeys((to, mask) for mask, targets in moves for to in targets)
            arrows += [Arrow(state, to, self.mask(mask)) for to, mask in edges]
        return Graph(vertices, arrows)

    def nfa_table(self, nfa: Nfa) -> Table:
        starts = {state for states in nfa.starts for state in states}
        rows = []
        for state, moves in enumerate(nfa.moves):
            targets = {"ε": set(nfa.empty_moves.get(state, ()))}
            for mask, states in moves:
                targets.setdefault(self.mask(mask), set()).update(states)
            edges = [f"{label} → {self.members(to)}" for label, to in targets.items() if to]
            mark = "→" * (state in starts) + "*" * (state in nfa.accepts)
            name = self.tag(nfa.accepts.get(state, ()))
            rows.append([mark, f"{state} {name}".strip(), "  ".join(edges)])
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

    def __init__(self, machine: Machine, budget: Budget | None) -> None:
        super().__init__(machine.alphabet, budget)
        self._machine = machine

    def pattern(self, number: int) -> str:
        entrants = self._machine.entrants
        return entrants[number].rule.name if number < len(entrants) else "(context)"

    def tag(self, tag: Tag) -> str:
        # An engine's tag lists patterns. Once the winners are chosen, it is a Verdict.
        names = (self.pattern(part) if isinstance(part, int) else self._won(*part) for part in tag)
        return ", ".join(dict.fromkeys(names))

    def _won(self, outcome: int, ahead: int) -> str:
        name = "(context)" if outcome == FOUND else self._machine.outcomes[outcome].rule.name
        if ahead == self._machine.anything_next:
            return name
        before = [self.mask(ahead)] * bool(ahead & self.alphabet.everything)
        before += ["the end"] * (ahead > self.alphabet.everything)
        return f"{name} before {' or '.join(before)}"

    def start(self, number: int) -> str:
        modes, contexts = list(self._machine.spec.modes), self._machine.contexts
        mode, context = divmod(number, len(contexts))
        if mode >= len(modes):
            return "(context)"
        after = f" after {self.mask(contexts[context])}" * (len(contexts) > 1)
        return (modes[mode] * (len(modes) > 1) + after).strip()
