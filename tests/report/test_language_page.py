"""The report page of a regex, a grammar or an automaton."""

import re
import shutil

import pytest
from automaton_cases import Case, automata
from hypothesis import given, settings

NFA = "  a b ε\n->p {p,q} p -\nq - r -\nr - - s\n*s - - -"
VERDICTS = """(words) => [...byId("view").options].map((option) => words.map((word) => {
  [byId("view").value, byId("input").value] = [option.value, word];
  runWord(Infinity);
  return byId("summary").textContent === "accepted";
}))"""


def test_an_nfa_runs_under_its_own_names(open_report, tmp_path):
    (tmp_path / "n.txt").write_text(NFA, "utf-8")
    page = open_report("n.txt")
    assert (page.input_value("#input"), page.inner_text("#summary")) == ("ab", "accepted")
    seen = [page.inner_text("#state")]
    while page.is_enabled("#forward"):
        page.click("#forward")
        seen.append(page.inner_text("#state"))
    assert seen == ["{p}", "{p, q}", "{p, r, s}"]
    assert page.locator("#states .current").count() == 3
    assert page.locator("#diagram .lit").count() == (3 if shutil.which("dot") else 0)
    page.fill("#input", "ax")
    assert page.inner_text("#story") == 'No edge leaves {p, q} on "x", so the word is rejected.'
    page.click("#forward")
    assert page.inner_text("#story") == "The run starts in {p}."


def test_every_view_of_an_automaton_agrees_with_it(open_report, no_graphviz, tmp_path):
    @settings(max_examples=10)
    @given(automata())
    def check(case):
        (tmp_path / "a.jff").write_text(case.jflap(), "utf-8")
        words = case.words(3)
        for verdicts in open_report("a.jff").evaluate(VERDICTS, words):
            assert verdicts == list(map(case.accepts, words))

    check()


@pytest.mark.parametrize("engine", ["followpos", "thompson", "compose", "derivatives"])
def test_every_view_of_a_regex_agrees_with_re(open_report, no_graphviz, engine):
    words = ["", "ab", "ba", "b", "𝒙b", "aab", "a", "\nb"]
    for regex in (r"\w*b|a", r"(?!a).b|", r"[^\s\S]"):
        for verdicts in open_report(regex, "--engine", engine).evaluate(VERDICTS, words):
            assert verdicts == [bool(re.fullmatch(regex, word)) for word in words]


def test_markup_shows_as_text(open_report, tmp_path):
    name = "</script><b id='x'>"
    case = Case([name], "<", {name}, {name}, {(name, "<", name)})
    (tmp_path / "a.jff").write_text(case.jflap())
    for argument in (name, "a.jff"):
        page = open_report(argument)
        assert page.locator("main b, h1 b, #x").count() == 0
    assert page.inner_text("#state") == name
    page.set_viewport_size({"width": 360, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_what_an_argument_is_taken_for(cli, tmp_path, no_graphviz):
    (tmp_path / "spec").write_text('A="a"')
    (tmp_path / "g.txt").write_text("S -> aS | b")
    assert "The scanner of spec" in cli("report", "spec").stdout
    assert "The items construction" in cli("report", "g.txt").stdout
    assert cli("report", "-", stdin="A = undefined").exit_code == 1
    for mistyped in ("calc.lex", "hw1.jff", "./missing", str(tmp_path / "missing")):
        assert "[cannot-read]" in cli("report", mistyped).stderr
    (tmp_path / "main.lex").write_text('%include "spec"')
    assert "[overwrites-input]" in cli("report", "main.lex", "-o", "spec").stderr


@pytest.mark.parametrize(("regex", "takes_line_feeds"), [("(ab)*", False), ("[^b]*b|", True)])
def test_enter_and_epsilon(open_report, no_graphviz, regex, takes_line_feeds):
    def word_and_verdict():
        return page.input_value("#input"), page.inner_text("#summary")

    page = open_report(regex)
    page.fill("#input", "ab")
    page.press("#input", "Enter")
    assert word_and_verdict() == ("ab", "accepted")
    page.press("#input", "Shift+Enter")
    assert word_and_verdict() == (("ab\n", "rejected") if takes_line_feeds else ("ab", "accepted"))
    page.fill("#input", "ε")
    if takes_line_feeds:
        assert page.inner_text("#word-note").startswith("Here ε is a letter")
    else:
        assert word_and_verdict() == ("ε", "accepted")
        assert page.inner_text("#word-note") == "ε stands for the empty word."
        page.fill("#input", "abab\n")
        assert word_and_verdict() == ("abab", "accepted")


def test_an_nfas_page_leads_to_its_dfa(open_report, tmp_path):
    (tmp_path / "n.txt").write_text(NFA, "utf-8")
    page = open_report("n.txt")
    assert page.inner_text("#state-heading") == "States"
    page.click("text=Show the DFA")
    assert (page.inner_text("#state-heading"), page.is_hidden("#nfa-note")) == ("State", True)
    assert page.inner_text("#summary") == "accepted"
