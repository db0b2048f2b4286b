"""The run of an NFA or DFA on a word."""

from __future__ import annotations

from lexgen.automata.by_hand import move
from lexgen.automata.nfa import Nfa, States
from lexgen.explain.automata import Describer
from lexgen.explain.sections import Section, Table
from lexgen.limits import Budget
from lexgen.regex.notation import escape, quoted

_LONGEST_REST = 30


def run_section(
    nfa: Nfa, word: str, describer: Describer, budget: Budget, *, is_deterministic: bool
) -> Section:
    def show(states: States) -> str:
        if is_deterministic:
            return describer.state(states[0]) if states else "-"
        return describer.states(states) if states else "∅"

    def mask_of(char: str) -> int:
        return 1 << describer.alphabet.class_of(char)

    def row(count: int, moved: States, closed: States) -> list[str]:
        read = escape(word[count - 1]).replace(" ", "␣") if count else ""
        rest = quoted(word[count : count + _LONGEST_REST + 1], _LONGEST_REST)
        return [str(count), read, show(moved), *([show(closed)] if nfa.empty_moves else []), rest]

    symbols = describer.symbols(nfa)
    if word in ("ε", "λ") and not mask_of(word) & symbols:
        word = ""
    states = nfa.closure(nfa.starts[0], budget)
    rows = [row(0, nfa.starts[0], states)]
    for count, char in enumerate(word, 1):
        step = move(nfa, states, mask_of(char), budget)
        rows.append(row(count, step.moved, step.closed))
        if not step.closed:
            text = f"Rejected: no edge leaves {show(states)} on {quoted(char)}"
            text += "." if mask_of(char) & symbols else ", which is not in the alphabet."
            break
        states = step.closed
    else:
        finals = [describer.state(state) for state in states if state in nfa.accepts]
        which = "which is not final" if is_deterministic else "where no state is final"
        if finals:
            which = "which is final" if is_deterministic else f"where {finals[0]} is final"
        text = f"{'Accepted' if finals else 'Rejected'}: the word ends in {show(states)}, {which}."
    if not nfa.starts[0]:
        text = "Rejected: the language is empty."
    reached = "state" if is_deterministic else "states"
    header = ["step", "reads", reached, *(["ε-closure"] if nfa.empty_moves else []), "left to read"]
    title = f"The {'DFA' if is_deterministic else 'NFA'}'s run on {quoted(word)}"
    return Section(title, text, [Table(header, rows)])
