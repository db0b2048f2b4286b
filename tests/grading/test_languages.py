"""Other readings of a hand-in, and `--require`."""

from itertools import combinations

import pytest
from automaton_cases import automata
from hypothesis import given

from lexgen.diagnostics import Source
from lexgen.engines.language import shortest_difference
from lexgen.engines.method import Method
from lexgen.grading.languages import doubts, load_language, unmet_requirement
from lexgen.limits import Budget
from lexgen.readers.kinds import kind_of


def load(text, name="b", syntax="python"):
    source = Source.of_file(name, text)
    return load_language(source, kind_of(source), syntax, Method.named(), Budget())


def drawn(*labels):
    """A chain of states in JFLAP."""
    inside = {0: "<initial/>", len(labels): "<final/>"}
    parts = [f"<state id='{n}'>{inside.get(n, '')}</state>" for n in range(len(labels) + 1)]
    for n, label in enumerate(labels):
        parts += f"<transition><from>{n}</from><to>{n + 1}</to><read>{label}</read></transition>"
    return f"<structure><type>fa</type>{''.join(parts)}</structure>"


@pytest.mark.parametrize(
    ("reference", "submission", "syntax", "said"),
    [
        ("(a+b)*ab", " a b\n->p p,q p\nq - r\n*r - -", "python", [("a", "as a union, the two")]),
        ("(a+b)*ab", "ab", "python", [("a", "may be meant as a union")]),
        ("a|b", "a+b", "python", [("b", "as a union, the two")]),
        ("a+b", "b+a", "python", [("a", "as a union, the two"), ("b", "as a union, the two")]),
        ("aa*b", "a+b", "textbook", [("b", "as a repeat, the two")]),
        ("a", " a E\n->p - q\nq r -\n*r - -", "python", [("b", "`E` is read as a symbol; as ε")]),
        ("a*", "S -> aS | e", "python", [("b", "`e` is read as a symbol; as ε")]),
        ("ab", drawn("a ", "b"), "python", [("b", "without blanks")]),
        (drawn("a", " "), "a", "python", [("a", "without blanks")]),
        ("a+b", "a+c", "python", []),
        ("[a-z]+x", "[a-y]+x", "python", []),
        ("ab", "abe", "python", []),
        ("a|E", " a E\n->p - q\nq r -\n*r - -", "python", []),
    ],
)
def test_doubts(reference, submission, syntax, said):
    first, second = load(reference, "a", syntax), load(submission, "b", syntax)
    assert shortest_difference(first.language, second.language, Budget())
    found = doubts(first, second, Budget())
    assert [each.filename for each in found] == [name for name, _ in said]
    assert all(words in each.message for each, (_, words) in zip(found, said, strict=True))


def test_doubts_end_at_the_limit():
    assert doubts(load("a+b"), load("a|b"), Budget(max_work=8)) == []


def test_a_regex_from_the_command_line_is_taken_whole():
    loaded = load_language(Source("A", " (a+b)"), None, "python", Method.named(), Budget())
    assert loaded.language.accepts(" aab") and not loaded.warnings and not loaded.automaton


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("a*", "not a DFA: it is a regex"),
        ("S -> a", "not a DFA: it is a grammar"),
        (" a\n->p q\n->*q q", "`p` and `q` are both start states"),
        (" a ε\n->p - q\n*q q -", "an ε-move from `p` to `q`"),
        (" a\n->p p,q\n*q -", "on `a`, the state `p` goes to both `p` and `q`"),
        (drawn("a", "bc"), "from `q1` reads `bc`"),
        (" a\n->*p p\nq p", "not a minimal one: no input reaches the state `q`"),
        (" a\n->*p q\n*q p", "not a minimal one: the states `p` and `q` are equivalent"),
        (" a b\n->*p q r\nq - -\nr r r", "neither leads to a final state"),
    ],
)
def test_the_reason_names_the_cause(text, said):
    assert said in unmet_requirement(load(text), "minimal", Budget())


@given(automata())
def test_requirements_against_brute_force(case):
    moves = [(source, symbol) for source, symbol, _ in case.edges]
    is_dfa = len(case.starts) == 1 and len(set(moves)) == len(moves) and all(s for _, s in moves)
    loaded = load(case.jflap())
    assert (unmet_requirement(loaded, "dfa", Budget()) is None) == is_dfa
    is_minimal = is_dfa
    if is_dfa:
        step = {(source, symbol): target for source, symbol, target in case.edges}

        def reached(*states):
            """The tuples of states to which some word leads. None is the missing dead state."""
            found = [states]
            for each in found:
                after = {tuple(step.get((at, char)) for at in each) for char in case.symbols}
                found += after - set(found)
            return found

        is_minimal = {at for (at,) in reached(*case.starts)} >= set(case.names) and all(
            any((one in case.finals) != (other in case.finals) for one, other in reached(*pair))
            for pair in combinations(case.names, 2)
        )
    assert (unmet_requirement(loaded, "minimal", Budget()) is None) == is_minimal
