"""Verdicts on scanners, against brute force and on mutants of a real spec."""

import math
from dataclasses import replace
from functools import cache
from itertools import product

import oracle
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import ROOT, scanner_of, until_error

from lexgen.diagnostics import Source
from lexgen.grading.reference import Reference
from lexgen.grading.scanners.base import View
from lexgen.grading.scanners.comparison import Comparison
from lexgen.grading.settings import Settings
from lexgen.limits import MAX_STATES, Budget

SETTINGS = Settings("python", "followpos", MAX_STATES, None)
COOL = (ROOT / "examples" / "cool.lex").read_text("utf-8")


@cache  # Verdicts do not depend on the back end.
def graded(first, second, max_work=None):
    references = (Reference(Source("<spec>", text), "spec", SETTINGS) for text in (first, second))
    scanners = (each.scanner(View()) for each in references)
    return Comparison(*scanners, ("A", "B"), Budget(max_work=max_work), math.inf).result()


# To these patterns, `c` and `d` are all other characters.
PATTERNS = ["a", "b", "a+", "b+", "aa", "ab", "ba", "[ab]", "[ab]+", "a*b", "ab*", "(ab)+", "aab"]
PATTERNS += ["[^a]", "[^ab]", "[^b]+", "[^ab]+", "a[^a]", "(?s:.)", "(?s:..)", "a|aba"]
FIELDS = {
    "name": ["A", "B"],
    "pattern": list(map(oracle.regex, PATTERNS)),
    "before": ["", "", "", "", "(?<!a)", r"\A"],
    "tail": ["", "", "", "", "b", "[^a]a"],
    "after": ["", "", "", "", "(?![ab])", "(?!ab)"],
    "effect": ["", "", "skip", "skip", "more"],
    "move": ["", "", "", "", "push(M)", "pop", "begin(M)"],
    "mode": ["INITIAL", "INITIAL", "M", "*"],
    "previous": ["", "", "", "", "", "after(Y)"],
}
rules = st.builds(oracle.Rule, **{name: st.sampled_from(each) for name, each in FIELDS.items()})


@st.composite
def similar_specs(draw):
    first = draw(st.lists(rules, min_size=1, max_size=4))
    second, at = list(first), draw(st.integers(0, len(first) - 1))
    change = draw(st.sampled_from([*FIELDS, "pattern", "drop", "add", "move first"]))
    if change in FIELDS:
        others = [each for each in FIELDS[change] if each != getattr(first[at], change)]
        second[at] = replace(first[at], **{change: draw(st.sampled_from(others))})
    elif change == "add":
        second.insert(at, draw(rules))
    else:
        moved = second.pop(at)
        second[:0] = [moved] * (change != "drop")
    rest = [
        oracle.Rule("X", oracle.regex("[^a]"), mode="M", move="pop", effect="skip"),
        oracle.Rule("Y", oracle.regex(draw(st.sampled_from(["[^b]", "(?s:.)"])))),
        *[oracle.Rule("D", oracle.DEFAULT, mode="M", move="pop")] * (draw(st.integers(0, 5)) == 5),
    ]
    return first + rest, second + rest


def by_brute_force(rules, text):
    tokens, error = oracle.scan(rules, text)
    return [(kind, text[start:end]) for kind, start, end in tokens], error is not None


@settings(max_examples=settings().max_examples * 4 // 10)
@given(similar_specs())
def test_verdict_and_length_are_those_of_brute_force(specs):
    def differ(text):
        return by_brute_force(specs[0], text) != by_brute_force(specs[1], text)

    texts = ("".join(each) for length in range(5) for each in product("abcd", repeat=length))
    shortest = next(filter(differ, texts), None)
    result = graded(*map(oracle.spec_text, specs))
    if result.verdict == "different":
        assert differ(result.example)
        assert len(result.example) > 4 if shortest is None else len(result.example) == len(shortest)
    else:
        assert shortest is None
        assert result.verdict == "same" or "stack" in result.reason


NESTED = (
    'A = "a"\nO = "(" -> skip, push(C)\n%mode C {\nO = "(" -> skip, push(C)\nE = ")" -> skip, pop\n'
)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ('A = "a"\nS = " " -> skip', 'A = "a"\nBLANKS = " "+ -> skip'),
        ("N = [0-9]+ -> value(int)", "N = [0-9] [0-9]*"),
        ('S = /"[^"]*"/',
         'Q = \'"\' -> more, push(M)\n%mode M {\nP = [^"] -> more\nS = \'"\' -> pop\n}'),
        ('A = "a"\nE = /[^a]/ -> error("no")', 'A = "a"'),
        (NESTED + "T = [^()] -> skip }", NESTED + "T = [^()]+ -> skip }"),
        # The same text, taken from different places.
        ("S = /a(?=a)/ -> skip, begin(M)\n%mode M { A = /a/ -> begin(INITIAL) }",
         "A = /a(?=a)/ -> begin(M)\n%mode M { S = /a/ -> skip, begin(INITIAL) }"),
        ("A = /a+(?=b+c*)/\nB = [bc]", "B = /b|c/\nA = /aa*(?=bb*c*)/"),
        ('R = /(?P<g>#*)"/ -> until("{g}!")\nS = " " -> skip',
         'T = " " -> skip\nR = /(?P<g>#*)"/ -> until("{g}!")'),
        ("A = /a+/ -> call(lambda t, s: t)", "A = /a|aa+/ -> call(lambda t, s:  t)  # Mine."),
        ("%indent\nA = /a/\nNEWLINE = /\\n/\nS = / / -> skip",
         "NEWLINE = /\\n/\nA = [a]\nS = / / -> skip\n%indent"),
    ],
)  # fmt: skip
def test_same(first, second):
    assert graded(first, second).verdict == graded(second, first).verdict == "same"


LINES = "\nA = /a/\nNEWLINE = /\\n/\nS = /[ \\t]+/ -> skip"


@pytest.mark.parametrize(
    ("first", "second", "length"),
    [
        ("A = /a{1,40}/", "A = /a{1,41}/", 41),
        ('A = "a"\nE = <<EOF>>', 'A = "a"', 0),
        ('A = "a"\nE = <<EOF>> -> after(A)', 'A = "a"', 1),
        ("A = /a/\nB = /b/", "%option bytes\nA = /a/\nB = /c/", 1),
        # Only two different characters of one class show which of them is kept.
        ("S = /.(?=.)/s -> skip, begin(M)\n%mode M { A = /./s -> begin(INITIAL) }",
         "A = /.(?=.)/s -> begin(M)\n%mode M { S = /./s -> skip, begin(INITIAL) }", 2),
        (NESTED + "}", NESTED + 'X = "(((((((x" -> skip }', 10),
        ("A = /a/ -> call(lambda t, s: t)\nB = /b+/", "A = /a/\nB = /b/", 2),
        ('R = "<" -> until(">")', 'R = "<" -> until(">>")', 2),
        ("%indent" + LINES, "%indent tab(1)" + LINES, 5),
    ],
)  # fmt: skip
def test_different(first, second, length):
    result = graded(first, second)
    assert (result.verdict, len(result.example)) == ("different", length)


@pytest.mark.parametrize(
    ("first", "second", "said"),
    [
        ("A = /a/ -> call(lambda t, s: t)", "A = /a/ -> call(lambda t, s: None)", "a callable"),
        ("A = /a/ -> call(f)\n%{\nf = 1\n%}", "A = /a/ -> call(f)\n%{\nf = 2\n%}", "a callable"),
        ("%keywords if\nN = /[a-z]+/", "N = /[a-z]+/ -> call(print)", 'left out, on "if"'),
        ('R = /<[^>]*>/', 'R = "<" -> until(">")', "`until`"),
        ("%indent" + LINES, "%indent" + LINES.replace("]+", "]"), "`%indent`"),
        ("A = /a/", "%option bytes\nA = /a/", "only ASCII"),
        ("A = /a/ -> push(INITIAL)\nE = <<EOF>> -> skip", "A = /a/", "stack"),
    ],
)  # fmt: skip
def test_undecided(first, second, said):
    result = graded(first, second)
    assert result.verdict == "undecided" and said in result.reason


def test_a_limit_is_no_proof():
    result = graded(
        "A = /[ab]*a[ab]{6}/\nS = / / -> skip", "A = /[ab]*a[ab]{6}/\nS = / +/ -> skip", 9_000
    )
    assert result.verdict == "undecided" and "limit" in result.reason


TYPES, OBJECTS = "TYPE_ID   = /[A-Z]\\w*/\n", "OBJECT_ID = /[a-z]\\w*/\n"


@pytest.mark.usefixtures("backend")
@pytest.mark.parametrize(
    ("old", "new", "length"),
    [
        ("/[A-Z]\\w*/", "/[A-Y]\\w*/", 1),
        ("/[a-z]\\w*/", "/[a-z][a-zA-Z0-9]*/", 2),
        ("/--.*/", "/--.+/", 2),
        ("|\\\\./s ", "|\\\\./ ", 4),
        ("%option ascii\n", "%option ascii\n" + OBJECTS, 2),
        (' "inherits"i', "", 8),
        ('    COMMENT = "(*"                      -> skip, push(COMMENT)\n', "", 5),
        ('STRAY     = "*)"', '# "*)"', 2),
        (TYPES + OBJECTS, OBJECTS + TYPES, None),
        ("/\\s+/", "/\\s/", None),
        ("/[^(*]+|./", "/./s", None),
        ("    BROKEN  =", "    # BROKEN  =", None),
    ],
)
def test_mutants_of_cool(old, new, length):
    assert old in COOL
    mutant = COOL.replace(old, new)
    result = graded(COOL, mutant)
    if length is None:
        assert result.verdict == "same"
        return
    scans = (until_error(scanner_of(spec), result.example) for spec in (COOL, mutant))
    one, other = (([(t.type, t.text) for t in tokens], bool(error)) for tokens, error in scans)
    assert one != other and len(result.example) == length
