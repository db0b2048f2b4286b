"""Sets of features, on both back ends and in several chunkings, held against the reference."""

import __future__

import copy
import os
import random
import re
from functools import lru_cache, partial
from importlib.util import find_spec
from itertools import combinations, product, zip_longest
from operator import attrgetter
from types import ModuleType
from unittest import mock

import pytest
import reference
from features import FEATURES, Combination, can_share_spec, joint_feature, spec_text
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import cut
from support import until_error

import lexgen

BACK_ENDS = ["python", "native"] if find_spec("lexgen.runtime._core") else ["python"]
FIELDS = "type", "text", "value", "start", "end", "line", "column", "end_line", "end_column"
fields_of = attrgetter(*FIELDS, "filename", "skipped")
_start_of = attrgetter(*reference.Place._fields)
_end_of = attrgetter("end_offset", "end_line", "end_column")

# For each input: its count of pieces, its share of noise, `errors` and `keep_skipped`. Most scans
# under "raise" end early, so those inputs are short.
TRIALS = [
    (2, 0, "raise", True),
    (5, 0.05, "raise", False),
    (3, 0.2, "token", False),
    (7, 0.2, "token", True),
    (4, 0.2, "skip", True),
    (6, 0.2, "skip", False),
]
LONG_INPUT = 120  # Enough for the core to match in batches, and for a scan to let go of text.
ROUNDS = max(1, settings().max_examples // 100)  # The long profile gives a pair more input too.


class AnyEnd:
    """Where unmatched text ends, which `wording_of` holds equal across back ends and splits."""

    def __eq__(self, other):
        return True


def place_of(error):
    if isinstance(error, reference.Extent):
        return tuple(error.start), error.end[:3] if error.end else AnyEnd()
    return error and (_start_of(error), _end_of(error))


@lru_cache(maxsize=1000)
def compiled(statements):
    return compile(statements, "<scanner>", "exec", __future__.annotations.compiler_flag)


def scanners_of(written):
    """One for each back end. Compiling is slow, so classes that modules share are compiled once."""
    codes = [compiled(part) for part in re.split(r"\n\n\n(?=\S)", lexgen.generate(written))]
    for backend in BACK_ENDS:
        module = ModuleType(f"scanner_{backend}")
        with mock.patch.dict(os.environ, LEXGEN_BACKEND=backend):
            for code in codes:
                exec(code, vars(module))
        assert backend == module.BACKEND
        yield module


def fed(module, chunks, between=lambda scanner: scanner, **options):
    scanner, tokens = module.Scanner(**options), []
    try:
        for chunk in chunks:
            tokens += scanner.feed(chunk)
            scanner = between(scanner)
        tokens += scanner.close()
    except module.LexError as error:
        return tokens + error.tokens, error
    return tokens, None


def ways_to_scan(text, chance):
    """Each is a name, a function that gives the tokens and the error, and its source."""

    def random_cuts():
        return cut(text, chance.choices(range(len(text) + 1), k=chance.randint(1, 6)))

    characters = [text[at : at + 1] for at in range(len(text))]
    takers = [("tokenize", until_error), ("feed", fed)]
    chance.shuffle(takers)
    between_copies = characters if len(text) < LONG_INPUT else random_cuts()
    return [
        ("tokenize", until_error, text),
        (*takers[0], characters),
        (*takers[1], random_cuts()),
        ("feed and copy", partial(fed, between=copy.copy), between_copies),
    ]


def wording_of(tokens, error, is_fed):
    """`feed` raises at once, so its error may lack the rest of a run of unmatched text."""
    errors = filter(None, [*(token.error for token in tokens), error])
    return [
        (e.offset, AnyEnd() if is_fed and e is error else _end_of(e), e.message, e.incomplete)
        for e in errors
    ]


def assert_same(found, expected, what, case):
    """Names the first difference. `case` has all that is needed to see it again."""
    __tracebackhide__ = True
    if found != expected:
        left, right = next(pair for pair in zip_longest(found, expected) if pair[0] != pair[1])
        pytest.fail(f"{what}\n   found: {left!r}\nexpected: {right!r}\n{case}")


def assert_copies_are_equal(tokens, case):
    copies = [*map(copy.copy, tokens)]
    assert_same([*map(fields_of, copies)], [*map(fields_of, tokens)], "a copy differs", case)
    assert copies == tokens, case


def assert_arrays_agree(module, text, errors, expected, place, case):
    try:
        kinds, starts, ends = module.tokenize_arrays(text, errors=errors)
    except module.LexError as error:
        assert_same(
            [place_of(error)], [place_of(place)], "the error of tokenize_arrays differs", case
        )
        return
    types = [*module.TOKEN_TYPES, "ERROR"]
    found = zip((types[kind] for kind in kinds), starts, ends, strict=True)
    wanted = [(each.type, each.start, each.end) for each in expected if not each.skipped]
    assert_same([*found, None], [*wanted, place], "the arrays differ", case)


class Subject:
    """The scanners of some features. Each of `joints` names features that also share a rule."""

    def __init__(self, names, joints, seed):
        self.chance = random.Random(seed)
        self.combination = Combination(names, joints, self.chance)
        self.spec = self.combination.spec
        self.written = spec_text(self.spec)
        self.modules = [*scanners_of(self.written)]

    def rows_of(self, tokens, error):
        names = self.spec.group_names
        rows = [
            (*fields_of(each), *map(each.group, names), each.error and place_of(each.error))
            for each in tokens
        ]
        return [*rows, ("raised", error and place_of(error))]

    def assert_agrees(self, text, errors, keep_skipped):
        text, options = self.spec.encoded(text), {"errors": errors, "keep_skipped": keep_skipped}
        expected, place = reference.scan(self.spec, text, **options)
        rows, wording = self.rows_of(expected, place), None
        for (name, way, source), module in product(ways_to_scan(text, self.chance), self.modules):
            case = f"{module.BACKEND}, {name}, {options}\ninput: {source!r}\n{self.written}"
            tokens, error = way(module, source, **options)
            assert_same(self.rows_of(tokens, error), rows, "tokens differ", case)
            own_wording = wording_of(tokens, error, "feed" in name)
            wording = own_wording if wording is None else wording
            assert_same(own_wording, wording, "errors differ from those of the whole text", case)
            if source is text:
                assert_copies_are_equal(tokens, case)
                assert_arrays_agree(module, text, errors, expected, place, case)

    def assert_agrees_on_random_input(self, rounds):
        chance, random_text = self.chance, self.combination.random_text
        for _ in range(rounds):
            for count, noise, errors, keep_skipped in TRIALS:
                self.assert_agrees(random_text(count, noise), errors, keep_skipped)
            text = ""
            while len(text) < LONG_INPUT:
                text += random_text(1, 0.05)
            self.assert_agrees(text, chance.choice(["token", "skip"]), chance.random() < 0.3)


def pair_cases():
    for pair in filter(can_share_spec, combinations(FEATURES, 2)):
        yield pytest.param(pair, [pair], id="+".join(pair))
        if {"eof", "other"} & {*pair} and joint_feature(pair, "A"):  # It hides the plain rule.
            yield pytest.param(pair, [], id="+".join(pair) + "-apart")


@pytest.mark.parametrize("name", FEATURES)
def test_a_feature_alone_agrees_with_the_reference(name):
    subject = Subject([name], [], seed=name)
    for piece in ["", *FEATURES[name].pieces]:  # Each of them gets to end the input.
        subject.assert_agrees(piece, "token", keep_skipped=True)
    subject.assert_agrees_on_random_input(ROUNDS)


@pytest.mark.parametrize(("pair", "joints"), [*pair_cases()])
def test_a_pair_of_features_agrees_with_the_reference(pair, joints):
    Subject(pair, joints, seed="+".join(pair)).assert_agrees_on_random_input(ROUNDS)


@pytest.mark.parametrize("joints", [[], [["eof", "after"]], [["eof", "include"]]], ids=str)
def test_after_sees_the_tokens_that_close_an_included_source(joints):
    """Few random sets have all of these."""
    subject = Subject(["after", "include", "indent", "eof"], joints, seed=0)
    for offset, ending in product(range(7), ["", "f"]):  # The offset chooses the source.
        subject.assert_agrees(f"{'a' * offset}i{ending}", "token", keep_skipped=False)


@st.composite
def larger_sets(draw):
    """Some features, and the subsets of them that share a rule."""

    def subsets(names, least, most):
        return st.lists(st.sampled_from(names), min_size=least, max_size=most, unique=True)

    names = draw(subsets([*FEATURES], 3, 8).filter(can_share_spec))
    return names, draw(st.lists(subsets(names, 2, 4), max_size=3))


@given(larger_sets(), st.integers(0, 1000))
def test_larger_sets_of_features_agree_with_the_reference(chosen, seed):
    Subject(*chosen, seed).assert_agrees_on_random_input(rounds=1)
