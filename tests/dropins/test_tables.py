"""The DFA gives `re`'s match, and leaves to `re` only what it must."""

import re
import sys
from types import SimpleNamespace

import pytest
import regex
from dropins.cases import flags, regexes, texts
from hypothesis import given
from hypothesis import strategies as st

import lexgen.ply
from lexgen.dropins import building
from lexgen.dropins.re_trees import RuleTrees


def master(rules, flags=0, engine=re):
    return engine.compile("|".join(f"(?P<T{n}>{rule})" for n, rule in enumerate(rules)), flags)


def obstacles(*rules, engine=re):
    trees = RuleTrees().of(master(rules, 0, engine))
    found = building.build({"": trees}, is_bytes=False).obstacles
    return [found.get(tree, "") for tree in trees]


def on_dfa(core, rules, flags=0):
    """A function that gives the match at an offset, None for none, or "re" if that must decide."""
    names = {f"t_T{n}": lexgen.ply.TOKEN(rule)(lambda t: t) for n, rule in enumerate(rules)}
    owner = SimpleNamespace(tokens=["T"], literals="aAbc é\n+€😀", **names)
    options = {"optimize": True, "lextab": "", "errorlog": lexgen.ply.NullLogger()}
    lexer = lexgen.ply.lex(owner, reflags=flags, **options)
    lexer._token_in_python = lambda *arguments: "re"

    def match(text, at=0):
        lexer.input(text)
        lexer.lexpos = at
        token = lexer.token()
        return (
            token if token == "re" else None if len(token.type) == 1 else (token.type, lexer.lexpos)
        )

    return match


@given(st.lists(regexes, min_size=1, max_size=3), flags, texts)
def test_the_dfa_gives_the_match_of_re(core, rules, flags, texts):
    match, joined = on_dfa(core, rules, flags), master(rules, flags)
    may_ask = any(tree.obstacle or tree.expr.nullable for tree in RuleTrees().of(joined))
    for text in texts:
        for at in range(len(text)):
            wanted = (found := joined.match(text, at)) and (found.lastgroup, found.end())
            assert match(text, at) in [wanted, *["re"] * may_ask]


def test_re_is_asked_only_where_the_rule_can_start(core):
    match = on_dfa(core, ["aab", r"a(?P<x>[ab])(?P=x)", "[abc]+"])
    assert list(map(match, ["aab", "abb", "c", "b"])) == [("T0", 3), "re", ("T2", 1), ("T2", 1)]


def test_what_is_left_to_re(monkeypatch):
    monkeypatch.setattr(building, "_MOST_STATES", 500)
    assert obstacles(r"\w+\b", r'".*?(?<!\\)"', r"a(?=\s*\()", "^#.*$") == [""] * 4
    assert obstacles("a", r"(b)\3", "(?=c)", "(?<=d{200})e") == [
        "",
        "reference",
        "empty",
        "look-behind",
    ]
    assert obstacles("x", "[ab]*a[ab]{20}", "y{100000}", r"\w+") == ["", "size", "size", ""]


def test_rules_that_are_too_much_only_together(monkeypatch):
    monkeypatch.setattr(building, "_MOST_STATES", 200)
    rules = ["if", *(f"(?:a{{{prime}}})*b" for prime in (5, 7, 11, 13))]
    assert obstacles(*rules) == ["", "", "", "size", "size"]
    monkeypatch.setattr(building, "_MOST_STATES", 1)
    assert obstacles(*rules) == ["size"] * 5


@pytest.mark.parametrize(
    "rule", ["[[:alpha:]]", "(?:ab){e<=1}", r"\X", r"[_-\p{L}]", "(?:a?)*b", r"(?a:\w)"]
)
def test_what_the_regex_module_reads_otherwise_is_left_to_it(rule):
    assert obstacles(rule, engine=regex) == ["syntax"]


@pytest.mark.parametrize(
    ("rule", "is_left"),
    [(r"\P{Lu}", True), (r"(?i:\p{Lt})", True), (r"\p{L}\w*", False), (r'"[^"A-Z]*"', False)],
)
def test_regex_keeps_only_the_states_that_a_caseless_neighbour_changes(rule, is_left):
    assert obstacles("(?i:if)", rule, engine=regex) == (["syntax"] if is_left else ["", ""])


SAMPLE = "".join(map(chr, [*range(0x600), *range(0x1E00, 0x2200), *range(0x10400, 0x10450)]))


@pytest.mark.parametrize("engine", [re, regex])
@pytest.mark.parametrize("flags", ["u", "i", "ai"])
@pytest.mark.parametrize(
    "item", ["k", "[^s]", "İ", "[ß-þ_]", r"[^\W\d]", r"[\sµ]", "\U00010400", "[a\U00010400]", "."]
)
def test_sets_of_characters(engine, flags, item):
    joined = master([item], sum(getattr(engine, flag.upper()) for flag in flags), engine)
    chars = RuleTrees().of(joined)[0].expr.chars
    assert [char for char in SAMPLE if (char in chars) != bool(joined.match(char))] == []


@pytest.mark.skipif(sys.version_info < (3, 11), reason="re has no possessive repeats")
def test_a_possessive_repeat_of_one_character_needs_no_re():
    assert obstacles("[ab]++c", "(?:ab)++", "(?>a)") == ["", "atomic", "atomic"]


def test_backing_up_takes_linear_time(core):
    """On `re`, this takes 10**11 steps."""
    owner = SimpleNamespace(tokens=["A"], t_A="a*b|a")
    lexer = lexgen.ply.lex(owner, errorlog=lexgen.ply.NullLogger())
    for text in ["a" * 500_000, "a" * 1000 + "b"]:
        lexer.input(text)
        assert sum(1 for _ in lexer) == (1 if "b" in text else len(text))
