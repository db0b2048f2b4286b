"""Transition tables, as people type them and as spreadsheets save them."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lexgen import SpecError
from lexgen.diagnostics import Findings, Source
from lexgen.readers.automaton import read_automaton
from lexgen.readers.kinds import kind_of, regex_in


def described(text):
    automaton = read_automaton(Source.of_file("table.txt", text))
    names = [state.name for state in automaton.states]
    moves = {
        f"{names[at]} {symbol or 'ε'} {names[to]}" for at, symbol, to, _ in automaton.transitions
    }
    return [names[n] for n in automaton.starts], sorted(names[n] for n in automaton.finals), moves


SPELLINGS = [
    "     a      b\n->p  {p,q}  p\n*q   -      -\n",
    "δ a b\n→ p {p, q} {p}\n∗ q ∅ {}\n",
    "state a b\n=>p p,q p\nq* – —\n",
    "Q a b\n>p p, q p\nq * - -\n",
    "\ta\tb\n->p\tp q\tp\n*q\n",
    "\t\ta\tb\n->\tp\tp,q\tp\n*\tq\t\t\n",
    "\t\ta\tb\n->p\t{p,q}\tp\n*q\t\t-\t-\n",
    ',a,b\r\n->p,"p,q",p\r\n*q,,\r\n,,\r\n',
    "a,b\n->p,{p,q},p\n*q,-,-\n",
    '\ufeffsep=;\n"State";"a";"b";\n"\'->p";"{p,q}";"p";\n"*q";"";"";\n',
    "Exercise 3,,\n,,\nq,a,b\n-->p,{p;q},p\n((q)),,\n",
    "Exercise 3\n\n a b\n->p {p,q} p\n*q - -\n",
    "# My NFA\n\n| δ | `a` | `b` |\n|---|:-:|---|\n| → **p** | {p, q} | p |\n| \\*q | ∅ | |\n",
    "| | State | a | b |\n|-|-|-|-|\n| → | p | p, q | p |\n| ← | q | | |\n",
    "    | a     b\n----+--------\n->p | {p,q} p\n *q | -     -\n",
    "┌───┬───┬───┐\n│   │ a │ b │\n├───┼───┼───┤\n│→p │p,q│ p │\n│*q │   │   │\n└───┴───┴───┘\n",
    "start: p\nF = {q}\n  a b\np {p,q} p\nq - -\n",
    "state,a,b,start,accepting?\np,p q,p,yes,no\nq,,,no,yes\n",
    "STATE INPUT SYMBOL\n a b\np- {p,q} p\nq+ φ φ\n",
    "  a b\np (start) {p,*q} p\nq (final) - -\n",
    "\\begin{tabular}{c|cc}\n & $a$ & $b$ \\\\ \\hline\n$\\to p$ & $\\{p,q\\}$ & $p$ \\\\\n"
    "$*q$ & $\\emptyset$ & $\\emptyset$\n\\end{tabular}\n",
    "\u00a0\u00a0a\u00a0b\n–>p\u00a0{p,q}\u00a0p\u200b\n*q\u00a0-\u00a0-\n",
]


@pytest.mark.parametrize("text", SPELLINGS)
def test_spellings(text):
    assert described(text) == (["p"], ["q"], {"p a p", "p a q", "p b p"})
    assert kind_of(Source.of_file("table.txt", text)) == "automaton"


@pytest.mark.parametrize("sign", ["ε", "λ", "ϵ", "eps", "Epsilon", "lambda", "$\\varepsilon$"])
def test_a_column_of_empty_moves(sign):
    assert described(f"  e {sign}\n->*p p q\nq - -") == (["p"], ["p"], {"p e p", "p ε q"})


def test_headings():
    automaton = read_automaton(Source("t", "| |0-2|[x-z_]|+,-|' '|\\||(|)|\n|↔p|p|p|p|p|p|p||"))
    assert "".join(automaton.alphabet) == "012xyz_+- |()"
    assert automaton.is_deterministic and len(automaton.transitions) == 12


def test_states_that_are_sets():
    text = "  a b\n->{p} {q,p} ∅\n*{p,q} {p,q} p\n∅ ∅ ∅"
    moves = {"{p} a {p,q}", "{p} b ∅", "{p,q} a {p,q}", "{p,q} b {p}", "∅ a ∅", "∅ b ∅"}
    assert described(text) == (["{p}"], ["{p,q}"], moves)


def test_states_that_are_pairs_or_negative_numbers():
    moves = {"(p,q) a (q,p)", "(q,p) a -1", "-1 a -1"}
    assert described(" a\n->(p,q) (q, p)\n*(q,p) -1\n-1 -1") == (["(p,q)"], ["(q,p)"], moves)


@pytest.mark.parametrize(
    ("text", "place", "said"),
    [
        ("", (1, 1), "neither a transition table"),
        ("  a b\np p p", (2, 1), "no start state"),
        ("  a b\n->p p r", (2, 7), "`r` has no row"),
        ("  a b\n->p p p\nq p\nr p p", (3, 1), "1 of the 2 columns"),
        ("δ a b\n->p p p p", (2, 9), "no symbol"),
        (",a,b\n->p,p,q,p\nq,q,q", (2, 9), "no symbol"),
        ("  a a\n->p p p", (1, 5), "listed twice"),
        ("  a b\n->p p p\np p p", (3, 1), "listed twice"),
        ("δ letter digit\n0 1 2\n->1 1 2\n*2 1 2", (1, 3), "not an input symbol"),
        ("q,a,final\n->p,p,perhaps", (2, 7), "neither yes nor no"),
        ("final: z\n a\n->p p", (1, 8), "`z` has no row"),
    ],
)
def test_errors(text, place, said):
    with pytest.raises(SpecError) as raised:
        described(text)
    first = raised.value.diagnostics[0]
    assert said in first.message and (first.line, first.column) == place


def test_no_final_state_is_a_warning():
    findings = Findings()
    read_automaton(Source("t", " a\n->p p"), findings)
    assert [(each.code, each.severity) for each in findings.diagnostics] == [
        ("doubtful-automaton", "warning")
    ]


@settings(max_examples=settings().max_examples // 2)
@given(
    st.lists(st.lists(st.sets(st.integers(0, 2)), min_size=3, max_size=3), min_size=3, max_size=3),
    st.sampled_from(["012", "ABC", "abc", ["q0", "q1", "q2"]]),
    st.sampled_from(["0", "01", "ab", "01ε"]),
    st.sampled_from([" ", "   ", "\t", ",", ", ", ";", " | "]),
    st.sampled_from(["", "δ", "state"]),
    st.sampled_from(["", "Table 1\n"]),
    st.integers(0, 2),
)
def test_a_written_table_reads_back(cells, names, symbols, separator, corner, title, start):
    lines, moves = [separator.join([corner, *symbols])], set()
    for number, (name, row) in enumerate(zip(names, cells, strict=True)):
        targets = [[names[to] for to in sorted(cell)] for cell in row[: len(symbols)]]
        moves |= {f"{name} {s} {to}" for s, tos in zip(symbols, targets, strict=True) for to in tos}
        written = [tos[0] if len(tos) == 1 else f"{{{', '.join(tos)}}}" for tos in targets]
        lines.append(
            separator.join(["->" * (number == start) + "*" * (number == 2) + name, *written])
        )
    assert described(title + "\n".join(lines)) == ([names[start]], [names[2]], moves)


@given(st.sampled_from(SPELLINGS), st.integers(0, 80), st.text('{}()|,;\t\n "*->\\ap', max_size=4))
def test_a_damaged_table_is_read_or_refused(text, at, damage):
    try:
        starts, _, _ = described(text[:at] + damage + text[at + 2 :])
    except SpecError as error:
        assert error.diagnostics[0].span
    else:
        assert starts


@pytest.mark.parametrize(
    ("name", "text", "kind"),
    [
        ("a.txt", 'A = "a"\n  -> skip\n', "spec"),
        ("a", "# words\n%keywords if\n", "spec"),
        ("a.lex", "%%\na return A;\n", "flex"),
        ("a.txt", "S -> aS | b\nT -> a\n", "grammar"),
        ("a.txt", '<s> ::= "a" <s> | "b"', "grammar"),
        ("a.txt", "# mine\n(a|b)*abb\n\n", "regex"),
        ("a.txt", "x=[0-9]+", "regex"),
        ("a.re", "a->b", "regex"),
        ("a.xml", "<?xml version='1.0'?><structure/>", "automaton"),
        ("A.JFF", "", "automaton"),
    ],
)
def test_kinds(name, text, kind):
    assert kind_of(Source(name, text)) == kind


def test_the_regex_of_a_file():
    texts = ["a*\n", "# mine\n  a* \n\n", "a\\ \n", "#\n"]
    assert [regex_in(Source("r", text)).text for text in texts] == ["a*", "a*", "a\\ ", "#"]
