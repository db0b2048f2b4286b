"""An exercise on a given automaton, as a document."""

from __future__ import annotations

from collections.abc import Sequence

from lexgen.automata.by_hand import dfa_as_nfa
from lexgen.automata.dfa import Dfa
from lexgen.automata.given import as_nfa
from lexgen.automata.nfa import Nfa
from lexgen.explain.automata import Describer
from lexgen.explain.construction import Extras, add_regex
from lexgen.explain.sections import Document, Table
from lexgen.explain.steps import given
from lexgen.explain.steps.words import run_section
from lexgen.limits import Budget
from lexgen.readers.automaton.model import Automaton
from lexgen.regex.alphabet import Alphabet
from lexgen.regex.masks import bits, partition
from lexgen.regex.notation import escape

_MOST_SINGLE_COLUMNS = 8
_SHORTEST_RANGE = 4


class GivenDescriber(Describer):
    """Writes symbols as a table's heading does, not as a regex, and in the file's order."""

    most_columns = 16

    def __init__(
        self, automaton: Automaton, nfa: Nfa, alphabet: Alphabet, budget: Budget, textbook: bool
    ) -> None:
        super().__init__(alphabet, budget, textbook=textbook)
        self.names = [state.name for state in automaton.states]
        self._symbols = {alphabet.class_of(symbol): symbol for symbol in automaton.alphabet}
        self._columns = [1 << number for number in self._symbols]
        if len(self._columns) > _MOST_SINGLE_COLUMNS:
            self._columns = _joined_columns(nfa, self._columns, budget)

    def columns(self, automaton: Dfa | Nfa) -> list[int]:
        return self._columns

    def _mask_text(self, mask: int) -> str:
        runs: list[list[str]] = []
        for symbol in map(self._symbols.__getitem__, bits(mask)):
            if runs and ord(runs[-1][-1]) + 1 == ord(symbol):
                runs[-1].append(symbol)
            else:
                runs.append([symbol])
        return ",".join(
            ",".join(map(_symbol_text, run))
            if len(run) < _SHORTEST_RANGE
            else f"{_symbol_text(run[0])}-{_symbol_text(run[-1])}"
            for run in runs
        )

    def nfa_table(self, nfa: Nfa) -> Table:
        table = super().nfa_table(nfa)
        if len(self._columns) > self.most_columns:
            return table
        has_epsilon = bool(nfa.empty_moves)
        table.header[2:] = [*map(self.mask, self._columns), *(["ε"] if has_epsilon else [])]
        for state, row in enumerate(table.rows):
            cells = [
                {to for mask, targets in nfa.moves[state] if mask & column for to in targets}
                for column in self._columns
            ]
            if has_epsilon:
                cells.append(set(nfa.empty_moves.get(state, ())))
            row[2:] = [self.states(cell) if cell else "-" for cell in cells]
        return table


def _symbol_text(symbol: str) -> str:
    return f"'{symbol}'" if symbol in ",ε␣" else escape(symbol).replace(" ", "␣")


def _joined_columns(nfa: Nfa, columns: Sequence[int], budget: Budget) -> list[int]:
    """One column for the symbols that every state treats alike, such as all the digits."""
    masks = {sum(columns)}
    for moves in nfa.moves:
        by_targets: dict[tuple[int, ...], int] = {}
        for mask, targets in moves:
            by_targets[targets] = by_targets.get(targets, 0) | mask
        masks.update(by_targets.values())
    budget.spend(len(masks) * len(columns) // 8)
    places = {column.bit_length(): place for place, column in enumerate(columns)}
    blocks = [block for block, _ in partition(tuple(masks))]
    return sorted(blocks, key=lambda block: places[block.bit_length()])


def explain_automaton(
    subject: str,
    automaton: Automaton,
    minimiser: str | None,
    extras: Extras,
    budget: Budget,
    *,
    textbook: bool = False,
) -> Document:
    """Runs use the automaton as given. So does the regex, unless the automaton is minimised."""
    budget.count_states(len(automaton.states))
    nfa, alphabet = as_nfa(automaton, budget)
    describer: Describer = GivenDescriber(automaton, nfa, alphabet, budget, textbook)
    is_dfa = automaton.is_deterministic
    sections = [given.given_section(automaton, nfa, describer)]
    sections += (
        run_section(nfa, word, describer, budget, is_deterministic=is_dfa) for word in extras.words
    )
    title = "State elimination" if extras.to_regex else "The run"
    if minimiser or extras.complete or not (extras.words or extras.to_regex):
        minimiser = minimiser or "moore"
        title = "Minimisation" if is_dfa else "The subset construction"
        if is_dfa:
            to_dfa, named = given.reachable_part(nfa, describer)
        else:
            to_dfa, named = given.determinised(nfa, describer, budget)
        to_minimal, minimal = given.minimised(named, minimiser, extras.complete, budget)
        sections += to_dfa + to_minimal
        nfa, describer = dfa_as_nfa(minimal.dfa), minimal.describer
    document = Document(title, subject, None, minimiser, len(nfa.moves), sections)
    if extras.to_regex:
        add_regex(document, nfa, describer, extras.order, budget)
    return document
