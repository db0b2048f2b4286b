"""Input that no rule matches, and input on which the scanner backs up."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from graphlib import CycleError, TopologicalSorter

from lexgen.automata.dfa import DEAD
from lexgen.automata.witnesses import Witnesses
from lexgen.diagnostics import Diagnostic, diagnose
from lexgen.regex import expr as tree
from lexgen.regex.notation import show_chars
from lexgen.tables.decisions import Rows, choices_from
from lexgen.tables.tagged_dfa import TaggedDfa


def _always_accepts(state: int, tagged: TaggedDfa) -> bool:
    accept_set, rows = tagged.dfa.tags[state], tagged.look_ahead
    further = {key for choice, _ in accept_set for key in choices_from(choice, rows) & rows.keys()}
    return all(
        sum(mask for _, mask in row) == tagged.anything_next
        for row in (accept_set, *(rows[key] for key in further))
    )


def gaps(tagged: TaggedDfa) -> Iterator[Diagnostic]:
    """For each mode: the characters that start no token, and a shortest unfinished token."""
    dfa, alphabet = tagged.dfa, tagged.alphabet
    unmatched = dfa._replace(
        edges=[{} if _always_accepts(state, tagged) else row for state, row in enumerate(dfa.edges)]
    )
    defaults = tagged.spec.default_rules
    for mode, span in tagged.spec.modes.items():
        if mode in defaults:
            continue
        starts = tagged.starts_of(mode, dfa)
        missing = 0
        for start in starts:
            missing |= alphabet.everything & ~sum(
                dfa.edges[start].values() if start != DEAD else ()
            )
        if missing:
            chars = show_chars(alphabet.chars_of(missing), alphabet.universe)
            key = "no-match/class" if len(chars) > 2 else "no-match"
            example = tagged.spec.quoted(alphabet.sample(missing))
            yield diagnose(key, span, subject=mode, example=example, chars=chars)
        witnesses = Witnesses(unmatched, alphabet, starts)
        for state in witnesses.states:
            if state not in starts and not dfa.tags[state]:
                yield diagnose(
                    "no-match",
                    span,
                    subject=mode,
                    example=tagged.spec.quoted(witnesses.text(state)),
                )
                break
        else:
            yield from _failed_look_ahead(tagged, witnesses, mode)


def _failed_look_ahead(tagged: TaggedDfa, witnesses: Witnesses, mode: str) -> Iterator[Diagnostic]:
    """A shortest text on which a look-ahead fails, and no longer match is possible."""
    dfa, alphabet, rows = tagged.dfa, tagged.alphabet, tagged.look_ahead
    seen = set()
    paths = [
        (state, dfa.tags[state], "")
        for state in witnesses.states
        if dfa.tags[state] and dfa.tags[state][0][0] in rows and not dfa.edges[state]
    ]
    for state, row, text in paths:
        if missing := tagged.anything_next ^ sum(mask for _, mask in row):
            example = witnesses.text(state) + text
            if missing <= alphabet.everything:  # Otherwise it fails at the input's end already.
                example += alphabet.sample(missing)
            yield diagnose(
                "no-match",
                tagged.spec.modes[mode],
                subject=mode,
                example=tagged.spec.quoted(example),
            )
            return
        for choice, mask in row:
            if choice in rows and choice not in seen:
                seen.add(choice)
                paths.append((state, rows[choice], text + alphabet.sample(mask)))


def backing_up(tagged: TaggedDfa) -> Iterator[Diagnostic]:
    """For each rule, a shortest text after which the scanner may have to go back to it."""
    dfa, alphabet = tagged.dfa, tagged.alphabet
    witnesses = Witnesses(dfa, alphabet, tagged.scanning_starts(dfa))
    reported = set()
    for state in witnesses.states:
        for target, mask in dfa.edges[state].items():
            for rule, ahead in () if _always_accepts(target, tagged) else tagged.accepted(state):
                if mask & ahead and rule not in reported:
                    reported.add(rule)
                    token = witnesses.text(state)
                    example = tagged.spec.quoted(token + alphabet.sample(mask & ahead))
                    yield diagnose(
                        "backs-up",
                        rule.span,
                        subject=rule.name,
                        example=example,
                        token=tagged.spec.quoted(token),
                    )
    yield from _unbounded_look_ahead(tagged, witnesses)


def _unbounded_look_ahead(tagged: TaggedDfa, witnesses: Witnesses) -> Iterator[Diagnostic]:
    """The rules for which each token may read the rest of the input again."""
    endless, reported = _rows_with_cycles(tagged.look_ahead), set()
    for state in witnesses.states:
        if any(choice in endless for choice, _ in tagged.dfa.tags[state]):
            for rule, _ in tagged.accepted(state):
                if rule not in reported and any(branch.exact for branch in rule.branches):
                    reported.add(rule)
                    token = tagged.spec.quoted(witnesses.text(state))
                    yield diagnose("backs-up/unbounded", rule.span, subject=rule.name, token=token)
    for rule in tagged.spec.rules:
        if any(
            isinstance(node, tree.Complement) or (isinstance(node, tree.Repeat) and not node.high)
            for node in tree.nodes(branch.tail for branch in rule.branches if branch.tail)
        ):
            yield diagnose("backs-up/trailing", rule.span, subject=rule.name)


def _rows_with_cycles(rows: Rows) -> set[int]:
    """The look-ahead rows that lead to a cycle, and so can read on without bound."""
    sorter = TopologicalSorter({key: [choice for choice, _ in row] for key, row in rows.items()})
    with suppress(CycleError):  # The sorter still gives every row that leads to no cycle.
        sorter.prepare()
    endless = set(rows)
    while bounded := sorter.get_ready():
        sorter.done(*bounded)
        endless.difference_update(bounded)
    return endless
