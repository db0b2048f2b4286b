"""A regex, grammar or automaton as a hand-in: its language, what else it may mean, and its form."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import product
from typing import Literal, NamedTuple

from lexgen.automata.by_hand import dfa_as_nfa, equivalent_states, nfa_as_dfa, useless_states
from lexgen.automata.given import as_nfa
from lexgen.automata.nfa import determinise
from lexgen.diagnostics import Diagnostic, Findings, Source, Span, SpecError, diagnose, fail
from lexgen.diagnostics.diagnostic import in_order
from lexgen.diagnostics.messages import automata as wording
from lexgen.engines.language import Language, shortest_difference
from lexgen.engines.method import Method
from lexgen.engines.problem import Problem
from lexgen.limits import Budget, OverBudget
from lexgen.pipeline import build_minimal
from lexgen.readers.automaton import read_automaton
from lexgen.readers.automaton.model import EPSILON, Automaton
from lexgen.readers.automaton.stand_ins import STAND_INS
from lexgen.readers.kinds import LABEL, Kind, regex_in
from lexgen.readers.textbook import JflapRegex
from lexgen.regex.charset import CharSet
from lexgen.regex.notation import escape
from lexgen.rules.lone_regex import plus_as_union

_DOUBT_SHARE = 8  # `doubts` may do an eighth of the work that a build may.


class LoadedLanguage(NamedTuple):
    language: Language
    warnings: list[Diagnostic]
    source: Source  # For a regex, without the rest of its file.
    syntax: str  # python, textbook, jflap, grammar or automaton.
    automaton: Automaton | None = None
    included_files: tuple[str, ...] = ()


def load_language(
    source: Source, kind: Kind | None, syntax: str, method: Method, budget: Budget
) -> LoadedLanguage:
    """The kind is None for a regex from the command line, whose warnings have been shown."""
    findings, automaton = Findings(), None
    if kind == "automaton":
        automaton, syntax = read_automaton(source, findings), kind
        language = _language_of(automaton, budget)
    else:
        if kind == "grammar":
            syntax, method = kind, Method.named("items")
        elif kind:
            source = regex_in(source)
            syntax = "jflap" if isinstance(source, JflapRegex) else syntax
        language = build_minimal(source, syntax, method, budget, findings if kind else None)
    return LoadedLanguage(language, in_order(findings.diagnostics), source, syntax, automaton)


def _language_of(automaton: Automaton, budget: Budget) -> Language:
    try:
        nfa, alphabet = as_nfa(automaton, budget)
        raw, _ = determinise(nfa, budget)
        return Language(Problem(alphabet, [], [[0]]), raw, Method.named().minimise(raw, budget))
    except OverBudget as error:
        place = automaton.source.span(0, 0)
        raise fail(f"{error.code}/determinise", place, limit=error.limit) from None


class _Reading(NamedTuple):
    language: Language
    warnings: list[Diagnostic]  # They say how this reading differs from what was written.


def doubts(
    reference: LoadedLanguage, submission: LoadedLanguage, budget: Budget
) -> list[Diagnostic]:
    """Warnings for two languages that differ, if another reading would make them the same.

    An example is a `+` that was meant as a union. This never raises.
    """
    budget = budget.share(_DOUBT_SHARE)
    with suppress(OverBudget):
        firsts = list(_readings(reference, submission, budget))
        seconds = list(_readings(submission, reference, budget))
        for first, second in product(firsts, seconds):
            warnings = first.warnings + second.warnings
            if warnings and not shortest_difference(first.language, second.language, budget):
                return warnings
    plus = plus_as_union(reference.source)
    return [each for each in reference.warnings if each == plus]


def _readings(loaded: LoadedLanguage, other: LoadedLanguage, budget: Budget) -> Iterator[_Reading]:
    """The language as it was read, and then each that the author may have meant."""
    yield _Reading(loaded.language, [])
    source = loaded.source
    is_regex = loaded.syntax in ("python", "textbook")
    if is_regex and (label := LABEL.match(source.text)):
        found, rest = " ".join(label[0].split()), source.span(label.end())
        warning = diagnose("foreign-pattern/same-without-label", source.span(), found=found)
        with suppress(SpecError):
            bare = Source(source.name, rest.text, {1: rest.origin})
            unlabelled = load_language(bare, None, loaded.syntax, Method.named(), budget)
            for language, warnings in _readings(unlabelled, other, budget):
                yield _Reading(language, [warning, *warnings])
    if is_regex and (plus := re.search(r"(?<!\\)\+", source.text)):
        syntax = "python" if loaded.syntax == "textbook" else "textbook"
        with suppress(SpecError):
            warning = diagnose(f"foreign-pattern/same-in-{syntax}", source.span(*plus.span()))
            yield _Reading(build_minimal(source, syntax, Method.named(), budget), [warning])
    for symbol in STAND_INS + " ":
        is_foreign = _uses(loaded.language, symbol) and not _uses(other.language, symbol)
        if is_foreign and (place := _place_of(symbol, loaded)):
            key = "same-without-blank" if symbol == " " else "same-as-epsilon"
            warning = diagnose(f"foreign-pattern/{key}", place, found=symbol)
            yield _Reading(_without(symbol, loaded.language, budget), [warning])


def _uses(language: Language, symbol: str) -> bool:
    number = language.alphabet.class_of(symbol)
    return any(mask >> number & 1 for edges in language.dfa.edges for mask in edges.values())


def _place_of(symbol: str, loaded: LoadedLanguage) -> Span | None:
    """Where the symbol is written alone, as ε would be."""
    if CharSet.of(symbol) not in loaded.language.alphabet.classes:
        return None
    if loaded.automaton:
        return next(each.span for each in loaded.automaton.transitions if each.symbol == symbol)
    pattern = " " if symbol == " " else rf"(?<![\w\\]){re.escape(symbol)}(?!\w)"
    found = re.search(pattern, loaded.source.text)
    return loaded.source.span(*found.span()) if found else None


def _without(symbol: str, language: Language, budget: Budget) -> Language:
    """The language with an ε-edge in place of each edge on `symbol`."""
    bit = 1 << language.alphabet.class_of(symbol)
    nfa = dfa_as_nfa(language.dfa)
    for state, moves in enumerate(nfa.moves):
        nfa.empty_moves[state] = [to for mask, targets in moves if mask & bit for to in targets]
        moves[:] = [(mask & ~bit, targets) for mask, targets in moves if mask != bit]
    raw, _ = determinise(nfa, budget)
    return Language(language.problem, raw, Method.named().minimise(raw, budget))


def unmet_requirement(
    submission: LoadedLanguage, required: Literal["dfa", "minimal"], budget: Budget
) -> str | None:
    """Why the hand-in, as it is drawn, is not a DFA or not a minimal one.

    A DFA may lack transitions, so a minimal one may have or lack its one dead state.
    """
    automaton = submission.automaton
    if automaton is None:
        cause = wording.NOT_DFA_CAUSES["grammar" if submission.syntax == "grammar" else "regex"]
        return wording.NOT_DFA.format(cause)
    if why := _why_not_dfa(automaton):
        return wording.NOT_DFA.format(why)
    if required == "minimal" and (why := _why_not_minimal(automaton, submission.language, budget)):
        return wording.NOT_MINIMAL.format(why)
    return None


def _why_not_dfa(automaton: Automaton) -> str | None:
    causes, names = wording.NOT_DFA_CAUSES, [state.name for state in automaton.states]
    if len(automaton.starts) > 1:
        return causes["starts"].format(*(names[state] for state in automaton.starts))
    targets: dict[tuple[int, str], int] = {}
    for source, symbol, target, _ in automaton.transitions:
        if symbol == EPSILON:
            return causes["epsilon"].format(names[source], names[target])
        if automaton.states[target].is_added:
            return causes["word"].format(names[source], automaton.states[target].word)
        if (first := targets.setdefault((source, symbol), target)) != target:
            shown = escape(symbol)
            return causes["choice"].format(names[source], shown, names[first], names[target])
    return None


def _why_not_minimal(automaton: Automaton, language: Language, budget: Budget) -> str | None:
    causes, names = wording.NOT_MINIMAL_CAUSES, [state.name for state in automaton.states]
    nfa, _ = as_nfa(automaton, budget)
    unreachable, dead = useless_states(nfa)
    if unreachable:
        return causes["unreachable"].format(names[unreachable[0]])
    for block in equivalent_states(nfa_as_dfa(nfa), language.dfa):
        if len(block) > 1:
            cause = causes["dead" if block[0] in dead else "equivalent"]
            return cause.format(names[block[0]], names[block[1]])
    return None
