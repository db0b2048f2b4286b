"""An automaton from a file, as an Nfa or as a grammar."""

from __future__ import annotations

from collections.abc import Collection

from lexgen.automata.nfa import Nfa
from lexgen.automata.operations import ACCEPT
from lexgen.limits import Budget
from lexgen.readers.automaton.model import EPSILON, Automaton
from lexgen.regex.alphabet import Alphabet
from lexgen.regex.charset import CharSet
from lexgen.regex.grammar import Grammar, Production


def as_nfa(automaton: Automaton, budget: Budget) -> tuple[Nfa, Alphabet]:
    """The states keep their numbers. Each symbol is a class, and all other characters are one."""
    alphabet = Alphabet(map(CharSet.of, automaton.alphabet), budget)
    nfa = Nfa([automaton.starts], accepts=dict.fromkeys(sorted(automaton.finals), ACCEPT))
    rows: list[dict[int, list[int]]] = [{} for _ in automaton.states]
    for source, symbol, target, _ in automaton.transitions:
        if symbol == EPSILON:
            nfa.empty_moves.setdefault(source, []).append(target)
        else:
            rows[source].setdefault(alphabet.class_of(symbol), []).append(target)
    for row in rows:
        budget.spend(sum(1 + symbol // 64 for symbol in row))
        nfa.moves.append([(1 << symbol, tuple(sorted(row[symbol]))) for symbol in sorted(row)])
    return nfa, alphabet


def as_grammar(automaton: Automaton) -> Grammar:
    """Each state is a nonterminal. The first is the start state, or a new one for several."""
    names = [state.name for state in automaton.states]
    first = automaton.starts[0]
    edges = [transition[:3] for transition in automaton.transitions]
    if len(automaton.starts) > 1:
        first = len(names)
        names.append(unused_name("S", names))
        edges += [(first, EPSILON, start) for start in automaton.starts]
    order = sorted(range(len(names)), key=lambda state: state != first)
    numbers = {state: number for number, state in enumerate(order)}
    productions = [
        Production(numbers[source], tuple(map(CharSet.of, symbol)), numbers[target])
        for source, symbol, target in edges
    ]
    productions += (Production(numbers[state], (), None) for state in sorted(automaton.finals))
    return Grammar([names[state] for state in order], productions)


def unused_name(name: str, taken: Collection[str]) -> str:
    """`name`, with primes added until it is not `taken`. For a state that lexgen adds."""
    while name in taken:
        name += "′"
    return name
