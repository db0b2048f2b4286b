"""Wide look-behinds, above all those that count columns, held against `re`."""

import random
import re
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import for_re
from support import error_codes, needs_core, scanner_of, twins

import lexgen
from lexgen.diagnostics import Source
from lexgen.engines.method import Method
from lexgen.limits import Budget
from lexgen.pipeline import build_scanner

FIRST_MATCH = "%option first_match\n"
FORTRAN = [
    r"(?<=^.{72}).+",
    r"^[ a]{5}",
    r"(?<=^.{5})[^ \n]",
    r"(?<=^ {5}\S)b",
    r"(?<=^.{6})[ab]+\b",
    r"\bab\b",
    r" +$",
]
SMALL = [
    [r"(?<=^.{72}).+"],
    [r"(?<=^.{99})."],
    [r"(?<!^.{72})a"],
    [r"(?<=\n.{72})."],
    [r"(?<=\A.{80})."],
    [r".(?<=^.{72})"],
    [r"[ab]+(?<=^[^\r\n]{72})"],
    [r"(?:(?<!^.{30}).)+"],
    [r"(?<=a.{30})b"],
    [r"(?<=a.{50})b|(?<=[ab].{40}c.{9})a"],
    [r"(?<=(?<!^.{40})a.{30}\b.{9}(?=.*c))."],
    FORTRAN,
]


def spec_of(regexes, head=""):
    return head + "\n".join(f"R{n} = /{regex}/" for n, regex in enumerate([*regexes, "(?s:.)"]))


def build(spec, budget=None, engine="followpos"):
    return build_scanner(Source("<test>", spec), Method.named(engine), budget or Budget())


def cards(count):
    """Lines whose lengths lie about the columns that count. A lone `\\r` starts a line too."""
    rng = random.Random(count)
    return "".join(
        rng.choice(["", "     "])
        + "".join(rng.choices("aabbc ", k=rng.choice([0, 1, 5, 30, 66, 67, 72, 73, 99, 100, 130])))
        + rng.choice(["\n", "\r\n", "\r", "\r"])
        for _ in range(count)
    )


def by_re(regexes, text, translate=for_re):
    patterns = [re.compile(translate(regex)) for regex in [*regexes, "(?s:.)"]]
    tokens, at = [], 0
    while at < len(text):
        match = next(filter(None, (pattern.match(text, at) for pattern in patterns)))
        tokens.append((f"R{patterns.index(match.re)}", at := match.end()))
    return tokens


def ends(scanner, source):
    return [(token.type, token.end) for token in scanner.tokenize(source)]


def pieces(text, size):
    return [text[at : at + size] for at in range(0, len(text), size)]


@needs_core
@pytest.mark.parametrize("regexes", SMALL, ids=lambda regexes: regexes[-1])
def test_wide_look_behinds_scan_as_re_does_in_any_chunks(regexes):
    text = "a" * 81 + cards(50)
    expected = by_re(regexes, text)
    assert {kind for kind, _ in expected} == {f"R{n}" for n in range(len(regexes) + 1)}
    for scanner, size in product(twins(spec_of(regexes, FIRST_MATCH)), (1, 101, len(text))):
        assert ends(scanner, pieces(text, size)) == expected


@pytest.mark.parametrize("regexes", SMALL, ids=lambda regexes: regexes[-1])
def test_wide_look_behinds_take_little_work(regexes):
    build(spec_of(regexes), budget := Budget())
    assert budget.work < 600_000


def test_the_card_takes_work_in_proportion_to_its_width():
    build(spec_of(SMALL[0]), budget := Budget(max_states=100))
    assert budget.work < 700 * 72


def test_a_rule_for_each_column_builds_if_lines_cannot_overlap():
    regexes = [f"(?<=^.{{{column}}})a" for column in range(1, 100)]
    assert len(build(spec_of(regexes, "%line_ends '\\n'\n")).tagged.contexts.kinds) == 100


def test_all_engines_give_the_same_tables():
    first, *others = (build(spec_of(FORTRAN[:3]), engine=each).tables for each in lexgen.ENGINES)
    assert all(tables == first for tables in others)


@pytest.mark.usefixtures("backend")
@pytest.mark.parametrize(
    ("head", "width", "line_start"),
    [
        ("%option bytes\n", 99, for_re("^")),
        ("%line_ends '\\n'\n", 99, r"(?:\A|(?<=\n))"),
        ("%line_ends '\\r\\n'\n", 98, r"(?:\A|(?<=\r\n))"),
    ],
)
def test_the_line_start_is_exact_at_the_edge_of_the_margin(head, width, line_start):
    regex, text = f"(?<=^.{{{width}}})(?P<x>.)", cards(60)
    expected = by_re([regex], text, lambda each: each.replace("^", line_start))
    scanner = scanner_of(spec_of([regex], head))
    source = text.encode() if "bytes" in head else text
    assert ends(scanner, source) == ends(scanner, pieces(source, 1)) == expected
    assert error_codes(spec_of([f"(?<=^.{{{width + 1}}})."], head)) == ["look-around"]


_LOOKS = st.builds(
    "(?<{}{}{})".format,
    st.sampled_from("=!!"),
    st.sampled_from(["", "a", "^", r"\A", r"\b", "(?<!a.)", "(?=.b)"]),
    st.sampled_from([".", "..", ".{3}", "[ab]{3}", ".a.", "(ab|.a).", r".\b.", ".(?!a*b)."]),
)
_SHAPES = ["{0}.", ".{0}", "({0}.)+", "(.{0})+{1}", "a({0}[ab])*b", ".+?{0}", "({0}.|{1}a)+"]
_SHAPES += ["({0}..)+", "({0}{1}.)+", ".(?=({0}.)*b)", "(?<=({0}.){{3}}).", "({0}.)+.{0}"]


@settings(max_examples=settings().max_examples // 2)
@given(_LOOKS, _LOOKS, st.lists(st.sampled_from(_SHAPES), min_size=1, max_size=2))
def test_look_behinds_anywhere_in_a_pattern(one, other, shapes):
    regexes = list(dict.fromkeys(shape.format(one, other) for shape in shapes))
    scanner = lexgen.compile(spec_of(regexes, FIRST_MATCH))
    texts = list(map("".join, product("ab\r\n", repeat=4)))
    for text in [*texts[::5], "".join(texts), "".join(texts).replace("\n", "a")]:
        assert ends(scanner, text) == by_re(regexes, text)


@pytest.mark.parametrize(
    ("before", "look"),
    [("[A-Z]+", "(?<=^.{72})"), ("x{40}.*", "(?<=a.{30})"), (r"\w+", r"(?<=\b.{40})")],
)
def test_one_that_is_too_large_is_found_soon_and_without_trial_builds(before, look, monkeypatch):
    monkeypatch.delattr("lexgen.tables.limit_errors.build_tagged_dfa")
    spec = f"FINE = /(?<=^.{{90}})a/\nA = /{before}{look}/"
    message = rf"2:{6 + len(before)}: error: look-behind in `A` needs more than"
    with pytest.raises(lexgen.SpecError, match=message):
        build(spec, budget := Budget())
    assert budget.work < 4_000_000
