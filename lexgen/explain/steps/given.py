"""The steps from a given automaton to its minimal DFA, under the names that its file uses."""

from __future__ import annotations

from string import ascii_uppercase
from typing import NamedTuple

from lexgen.automata import by_hand
from lexgen.automata.dfa import Dfa, live_states
from lexgen.automata.given import unused_name
from lexgen.automata.minimise import MINIMISERS
from lexgen.automata.nfa import Nfa
from lexgen.diagnostics.render import counted
from lexgen.explain.automata import DEAD_NAME, Describer
from lexgen.explain.sections import Section, Table
from lexgen.explain.steps.minimisers import MINIMISER_STEPS
from lexgen.limits import Budget
from lexgen.readers.automaton.model import Automaton

_REJECT = (1,)


class NamedDfa(NamedTuple):
    dfa: Dfa
    describer: Describer  # It has the names.
    subsets: list[str]  # The given states that each state stands for, if they are an NFA's.

    def section(self, title: str, text: str) -> Section:
        table = self.describer.dfa_table(self.dfa, "subset" if self.subsets else "", self.subsets)
        graph = self.describer.dfa_graph(self.dfa)
        for state, subset in enumerate(self.subsets):
            if subset != graph.vertices[state].label:
                graph.vertices[state] = graph.vertices[state]._replace(
                    note=subset.replace(", ", ",")
                )
        return Section(title, text, [table], graph)


def given_section(automaton: Automaton, nfa: Nfa, describer: Describer) -> Section:
    text = f"{counted(len(nfa.moves), 'state')}. → marks a start, and * a state that accepts."
    added = [number for number, state in enumerate(automaton.states) if state.is_added]
    unreachable, dead = by_hand.useless_states(nfa)
    for states, what in [
        (added, "Added between the characters of a longer label"),
        (unreachable, "Unreachable from the start"),
        (dead, "Dead, as no path leads on to a state that accepts"),
    ]:
        if states:
            text += f" {what}: {describer.states(states)}."
    if automaton.is_deterministic:
        section = NamedDfa(by_hand.nfa_as_dfa(nfa), describer, []).section("The given DFA", text)
    else:
        table, graph = describer.nfa_table(nfa), describer.nfa_graph(nfa)
        section = Section("The given NFA", text, [table], graph)
    return section


def reachable_part(nfa: Nfa, describer: Describer) -> tuple[list[Section], NamedDfa]:
    """A given DFA without its unreachable states, and a section on them if there are any."""
    unreachable = set(by_hand.useless_states(nfa)[0])
    kept = [state for state in range(len(nfa.moves)) if state not in unreachable]
    dfa = by_hand.merge(by_hand.nfa_as_dfa(nfa), ([state] for state in kept))
    named = NamedDfa(dfa, describer.renamed(list(map(describer.state, kept))), [])
    if not unreachable:
        return [], named
    text = f"No word leads to {describer.states(unreachable)}, so the language is the same without."
    return [named.section("Without the unreachable states", text)], named


def determinised(nfa: Nfa, describer: Describer, budget: Budget) -> tuple[list[Section], NamedDfa]:
    dfa, subsets, moves = by_hand.subsets(nfa, describer.columns(nfa), budget)
    names = dict(zip(subsets, _subset_names(dfa.size, set(describer.names)), strict=True))
    named = NamedDfa(
        dfa, describer.renamed(list(names.values())), list(map(describer.states, subsets))
    )
    has_epsilon = bool(nfa.empty_moves)
    table = Table(["from", "on", "moves to", *(["ε-closure"] if has_epsilon else []), "is"], [])
    known = set()
    first = by_hand.Move((), 0, nfa.starts[0], subsets[0])
    for source, mask, moved, closed in [first, *moves]:
        sets = [describer.states(each) if each else "∅" for each in (moved, closed)]
        which = names[closed] + ("" if closed in known else " (new)") if closed else "-"
        known.add(closed)
        edge = [names[source], describer.mask(mask)] if source else ["", "(start)"]
        table.rows.append([*edge, *sets[: 1 + has_epsilon], which])
    text = (
        "Each state of the DFA is a set of the NFA's states. On a symbol, it moves to all that its "
        f"members move to{', with their ε-closures' if has_epsilon else ''}. Only the sets that "
        "can be reached are built."
    )
    result = f"{counted(dfa.size, 'state')}. A subset accepts if one of its members does."
    return [
        *([_closures_section(nfa, describer, budget)] if has_epsilon else []),
        Section("The subset construction", text, [table]),
        named.section("The DFA of subsets", result),
    ], named


def _closures_section(nfa: Nfa, describer: Describer, budget: Budget) -> Section:
    rows = [
        [describer.state(state), describer.states(nfa.closure((state,), budget))]
        for state in range(len(nfa.moves))
    ]
    text = "Each state, with all that ε-edges alone reach from it."
    return Section("The ε-closures", text, [Table(["state", "ε-closure"], rows)])


def _subset_names(count: int, taken: set[str]) -> list[str]:
    """Letters, as in the Dragon Book, unless they are too few or the NFA has them."""
    names, prefix = list(ascii_uppercase[:count]), ""
    while len(names) < count or not taken.isdisjoint(names):
        prefix += "D"
        names = [f"{prefix}{number}" for number in range(count)]
    return names


def completed(named: NamedDfa) -> NamedDfa:
    dfa, describer, subsets = named
    whole = by_hand.complete(dfa, sum(describer.columns(dfa)))
    if whole is dfa:
        return named
    names = [*describer.names, unused_name(DEAD_NAME, describer.names)]
    return NamedDfa(whole, describer.renamed(names), subsets and [*subsets, "∅"])


def minimised(
    named: NamedDfa, minimiser: str, keeps_dead: bool, budget: Budget
) -> tuple[list[Section], NamedDfa]:
    """Minimise as by hand, with the dead states. A tag of their own keeps them from being cut."""
    whole = completed(named)
    dfa, describer, _ = whole
    is_reversing = minimiser == "double-reversal"  # It would take that tag for one that accepts.
    tagged = dfa if is_reversing else dfa._replace(tags=[tag or _REJECT for tag in dfa.tags])
    log: list[object] = []
    blocks = by_hand.equivalent_states(dfa, MINIMISERS[minimiser](tagged, budget, log))
    sections = MINIMISER_STEPS[minimiser](log[0], describer, tagged)
    if whole is not named:
        text = f"Each missing edge leads to a new dead state, {describer.names[-1]}."
        if keeps_dead:
            sections.insert(0, whole.section("The complete DFA", text))
        elif not is_reversing:
            sections[0].text = f"{text} {sections[0].text}"

    live = live_states(dfa)
    dead = next((block for block in blocks if block[0] not in live), None)
    if dead and live and not keeps_dead:
        blocks.remove(dead)
    result = _merged(whole, blocks, named.dfa.size)
    text = f"{counted(len(blocks), 'state')}."
    if any(len(block) > 1 for block in blocks):
        text += " A merged state has the names of its members."
    if dead in blocks:
        text += f" {result.describer.state(blocks.index(dead))} is dead."
    elif dead:
        if own := [state for state in dead if state < named.dfa.size]:
            text += f" Left out as dead: {describer.states(own)}."
        else:
            text += f" The dead state {describer.state(dead[0])} is left out."
        text += " With --complete, a dead state stays."
    return [*sections, result.section("The minimal DFA", text)], result


def _merged(named: NamedDfa, blocks: list[list[int]], own_count: int) -> NamedDfa:
    """Merge and name the blocks. The added dead state, number `own_count`, is named only alone."""
    dfa, describer, subsets = named
    shown = [[state for state in block if state < own_count] or block for block in blocks]
    names = [
        describer.states(block).replace(", ", ",") if block[1:] else describer.state(block[0])
        for block in shown
    ]
    contents = [" ".join(subsets[state] for state in block) for block in shown if subsets]
    return NamedDfa(by_hand.merge(dfa, blocks), describer.renamed(names), contents)
