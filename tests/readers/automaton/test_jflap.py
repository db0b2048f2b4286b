"""JFLAP's files, in the forms of its versions."""

import json

import pytest

from lexgen import SpecError
from lexgen.automata.dfa import DEAD
from lexgen.automata.given import as_nfa
from lexgen.automata.nfa import determinise
from lexgen.diagnostics import Findings, Source
from lexgen.engines.language import shortest_difference
from lexgen.engines.method import Method
from lexgen.grading.languages import load_language
from lexgen.limits import Budget
from lexgen.readers.automaton import read_automaton
from lexgen.readers.kinds import kind_of


def version_7(label, kind="fa"):
    return f"""<?xml version="1.0" encoding="UTF-8" standalone="no"?><!--Created with JFLAP 7.1.--><structure>&#13;
<type>{kind}</type>&#13;
<automaton>&#13;
<state id="4" name="größe"><x>1.0</x><y>2.0</y><label>even</label><initial/></state>&#13;
<state id="1" name="q1"><x>1.0</x><y>2.0</y><final/></state>&#13;
<transition><from>4</from><to>1</to><controlx>3</controlx><read>{label}</read></transition>
<note><text>mine</text></note>
</automaton>&#13;
</structure>"""  # noqa: E501


def version_4(label):
    return f"""<structure><type>fa</type><state id="4"><initial /></state>
<state id="1"><final /></state><transition><from>4</from><to>1</to><read>{label}</read></transition>
</structure>"""


def version_8(label, kind="fsa"):
    first, last = "<name>p</name><id>2</id>", "<name>q</name><id>10</id>"
    return f"""<?xml version="1.0" encoding="UTF-8"?><structure type="editor_panel">
<structure type="transition_graph"><structure mode="Default mode" type="{kind}">
<structure type="transition_set">
<fsa_trans><input>{label}</input><from>{first}</from><to>{last}</to></fsa_trans></structure>
<structure type="start_state"><state>{first}</state></structure>
<structure type="state_set"><state>{last}</state><state>{first}</state></structure>
<structure type="final_states"><state>{last}</state></structure>
<structure type="input_alph"><symbol>z</symbol></structure></structure>
<state_point_map><state_point><state>2</state></state_point></state_point_map>
</structure><state_label_map/><note_map/></structure>"""


def read(text, findings=None):
    return read_automaton(Source.of_file("a.jff", text), findings)


def accepts(automaton, text):
    nfa, alphabet = as_nfa(automaton, Budget())
    dfa, _ = determinise(nfa, Budget())
    state = dfa.starts[0]
    for char in text:
        state = dfa.step(state, alphabet.class_of(char))
    return state != DEAD and bool(dfa.tags[state])


@pytest.mark.parametrize("version", [version_4, version_7, version_8])
@pytest.mark.parametrize(
    ("label", "words", "warnings"),
    [
        ("a", ["a"], 0),
        ("", [""], 0),
        (" ", [" "], 0),
        ("aba", ["aba"], 0),
        (",", [","], 0),
        ("&lt;", ["<"], 0),
        ("[a-b]", ["a", "b"], 0),
        ("a, ab,b", ["a", "ab", "b"], 1),
        ("λ", [""], 1),
        ("λ ", [""], 1),
        ("Є", [""], 1),
        ("eps", [""], 1),
        ("a ", [], 1),
        ("E", [], 1),
    ],
)
def test_labels(version, label, words, warnings):
    findings = Findings()
    automaton = read(version(label), findings)
    tried = ["", " ", ",", "<", "a", "ab", "aba", "b", "λ", "a, ab,b"]
    assert [word for word in tried if accepts(automaton, word)] == words
    assert len(findings.diagnostics) == warnings


@pytest.mark.parametrize(
    ("label", "symbols", "said"),
    [
        ("[[-[]", "[", None),
        ("[ε-ε]", "ε", None),
        ("[E-E]", "E", None),
        ("[0-2a-z]", "012", "from `0` to `2`"),
        ("[a,c]", "abc", "from `a` to `c`"),
        ("x[0-1]y", "01", "from `0` to `1`"),
        ("[0-1],[a-b]", "01", "from `0` to `1`"),
        ("[z-a]", "", "holds no character"),
        ("[😀-😎]", "", "holds no character"),
        ("[", "[", "JFLAP 7 fails on it"),
    ],
)
def test_a_label_with_a_bracket_is_what_jflap_7_simulates(label, symbols, said):
    findings = Findings()
    assert "".join(each.symbol for each in read(version_7(label), findings).transitions) == symbols
    assert [said in each.message for each in findings.diagnostics] == ([True] if said else [])


def test_a_bracket_is_written_as_a_range(cli):
    written = cli("explain", r"\[€", "--format", "jff").stdout
    assert "<read>[[-[]</read>" in written
    findings = Findings()
    assert accepts(read(written, findings), "[€") and not findings.diagnostics


def regex(expression):
    return f"<structure><type>re</type>\n<expression>{expression}</expression></structure>"


def grammar(*productions):
    rows = (
        "\n<production><left>{}</left><right>{}</right></production>".format(*each.split(">"))
        for each in productions
    )
    return f"<structure><type>grammar</type>{''.join(rows)}</structure>"


REGEX_8 = """<structure type="regex"><structure type="exp"><exp>a*b</exp></structure></structure>"""
GRAMMAR_8 = """<structure type="grammar"><structure type="start_var"><value>S</value></structure>
<structure type="production_set"><production><rhs>b</rhs><lhs>B</lhs></production>
<production><rhs>aB</rhs><lhs>S</lhs></production></structure></structure>"""


@pytest.mark.parametrize("syntax", ["python", "textbook"])
@pytest.mark.parametrize(
    ("text", "same_as", "said"),
    [
        (regex("(a+!)b*"), "a?b*", ""),
        (regex("a.\\+λ+ø"), r"(a\.\\)?", ""),
        (regex("a|b"), r"a\|b", "`|` is read as a symbol"),
        (regex("a +b"), "[a][ ]|b", "` ` is read as a symbol"),
        (REGEX_8, "a*b", ""),
        (grammar("A>aS", "S>", "S>#A", "S>bZ"), "a(#a)*", ""),
        (grammar("S>a|b"), r"a\|b", "`|` is read as a terminal"),
        (grammar("S>aS", "S>λ"), "a*", "JFLAP reads it as a terminal"),
        (GRAMMAR_8, "ab", ""),
    ],
    ids=range(9),
)
def test_regexes_and_grammars(text, same_as, said, syntax):
    source = Source("a.jff", text)
    loaded = load_language(source, kind_of(source), syntax, Method.named(), Budget())
    meant = load_language(Source("", same_as), None, "python", Method.named(), Budget())
    assert shortest_difference(loaded.language, meant.language, Budget()) is None
    assert [said in each.message for each in loaded.warnings] == ([True] if said else [])


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (regex(""), "2:1: error: this JFLAP file's regular expression is empty"),
        (regex("a+"), "2:1: error"),
        (grammar("S>a", "S>aSb"), "3:1: error"),
        (grammar("S>a", "aS>b"), "3:1: error: the left side of `aS -> b`"),
        (grammar(), "1:1: error"),
    ],
    ids=range(5),
)
def test_errors_in_regexes_and_grammars(cli, tmp_path, text, said):
    (tmp_path / "a.jff").write_text(text, "utf-8")
    found = json.loads(cli("equiv", "a.jff", "a", "--format", "json").stdout)
    assert found["verdict"] == "invalid" and f"a.jff:{said}" in found["reason"]


@pytest.mark.parametrize(
    "text", [regex("a+b"), grammar("S>a", "S>b"), version_7("[a-b]")], ids=range(3)
)
@pytest.mark.parametrize("option", [[], ["--automaton"], ["--grammar"]])
def test_a_file_is_taken_for_what_it_holds(cli, tmp_path, text, option):
    (tmp_path / "a.jff").write_text(text, "utf-8")
    written = read(cli("explain", *option, "a.jff", "--format", "jff").stdout)
    assert [word for word in ("a", "b", "ab") if accepts(written, word)] == ["a", "b"]
    assert cli("report", *option, "a.jff", "-o", "a.html").exit_code == 0


def test_names_labels_and_alphabets():
    states = read(version_7("ab")).states
    assert [(s.name, s.label, s.span.line, s.is_added) for s in states] == [
        ("größe", "even", 4, False),
        ("q1", "", 5, False),
        ("größe.a", "", 6, True),
    ]
    assert [state.name for state in read(version_4("a")).states] == ["q4", "q1"]
    assert [s.name for s in read(version_7("a").replace("größe", "q1")).states] == ["q1", "q1#2"]
    newest = read(version_8("a"))
    assert ([state.name for state in newest.states], newest.alphabet) == (["p", "q"], ("a", "z"))


ENTITIES = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))


@pytest.mark.parametrize(
    ("text", "line", "said"),
    [
        (version_7("a", "pda"), 2, "a pushdown automaton"),
        (version_8("a", "turing"), 2, "a Turing machine"),
        (version_7("a").replace("<initial/>", ""), 1, "no initial state"),
        (version_7("a").replace("<to>1", "<to>9"), 6, "the id `9`"),
        (version_7("a").replace("<to>1</to>", ""), 6, "has no `to`"),
        (version_7("a").replace('id="1"', 'id="4"'), 5, "listed twice"),
        (version_7("a")[:-30], 8, "not well-formed"),
        (version_7("&e;"), 6, "undefined entity"),
        (f'<!DOCTYPE s [<!ENTITY e0 "a">{ENTITIES}]>{version_4("&e12;")}', 1, "DOCTYPE"),
        (f'<!DOCTYPE s [<!ENTITY e SYSTEM "other.txt">]>{version_4("&e;")}', 1, "DOCTYPE"),
        ("<?xml version='1.0'?>" + "<a>" * 20_000 + "</a>" * 20_000, 1, "not a JFLAP"),
    ],
    ids=range(11),
)
def test_errors(text, line, said):
    with pytest.raises(SpecError) as raised:
        read(text)
    (found,) = raised.value.diagnostics
    assert said in found.message and found.line == line
