"""Texts that are long and dense enough for the core to run several stretches at once."""

import os
import random
import re
from string import ascii_lowercase

import pytest
from features import FEATURES, NOISE, Combination, can_share_spec, spec_text
from hypothesis import given, settings
from hypothesis import strategies as st
from support import needs_core, python, scanner_of, twins

BLOCK = 2048  # As in the core. Stretches start with a text's second block.
# The features that the fast loop takes without Python, or that make it stop.
NEAR_THE_LOOP = """
    skip more value error push_pop begin call unquote inheritance look_ahead look_behind after
    default indent line_ends bytes first_match unicode many_classes long_runs backing_up
""".split()  # noqa: SIM905


def rows(scanner, text, **options):
    kinds, starts, ends = scanner.tokenize_arrays(text, errors="token", **options)
    types = [*scanner.TOKEN_TYPES, "ERROR"]
    return list(zip(map(types.__getitem__, kinds), starts, ends, strict=True))


def steps(scanner, text, keep_skipped):
    tokens = scanner.tokenize(text, errors="token", keep_skipped=keep_skipped)
    return [(t.type, t.start, t.end, t.line, t.skipped, tokens.scanner.mode) for t in tokens]


def long_text(combination, chance):
    """Each part repeats a few pieces. In some parts, none of them stops the loop."""
    pieces = [piece for each in combination.piece_lists for piece in each]
    parts = []
    for _ in range(3):
        few = ["a", "b ", *chance.choices(pieces, k=chance.randrange(4))]
        parts += [
            *chance.choices(few, k=chance.randrange(2 * BLOCK)),
            chance.choice(pieces + NOISE),
        ]
    return combination.spec.encoded("".join(parts))


@needs_core
@settings(max_examples=max(40, settings().max_examples // 3))
@given(
    st.lists(st.sampled_from(NEAR_THE_LOOP), min_size=2, max_size=6, unique=True).filter(
        can_share_spec
    ),
    st.integers(0, 10**6),
)
def test_the_back_ends_agree_on_long_texts(names, seed):
    assert set(names) <= FEATURES.keys()
    chance = random.Random(seed)
    combination = Combination(names, [chance.sample(names, 2)], chance)
    reference, native = twins(spec_text(combination.spec))
    text, keep_skipped = long_text(combination, chance), chance.random() < 0.3
    expected = steps(reference, text, keep_skipped)
    assert steps(native, text, keep_skipped) == expected
    assert rows(native, text) == [each[:3] for each in expected if not each[4]]


PATTERNS = {
    "DOTS": r"\.\.\.",
    "DOT": r"\.",
    "WORD": r"[a-zλ😀]+",
    "STRING": r'"[^"]*"',
    "SPACE": r"[ \n]+",
}
BY_RE = re.compile(
    "|".join(f"(?P<{name}>{each})" for name, each in PATTERNS.items()) + r"|(?P<ERROR>\?)"
)
SPEC = "\n".join(f"{name} = /{each}/" for name, each in PATTERNS.items()) + " -> skip"


@pytest.mark.usefixtures("backend")
@pytest.mark.parametrize(
    ("special", "last"),
    [("?", "a"), ("..", "λ"), ('"' + "a b " * 150 + '"', "😀"), ("λ", "a"), ("😀", "a")],
    ids=["an error", "backing up", "a string over a whole stretch", "two bytes", "four bytes"],
)
def test_something_happens_at_each_edge_of_a_stretch(special, last):
    scanner = scanner_of(SPEC)
    # One-character tokens put the block's start at a known offset, but for a few characters.
    for edge in range(1024, 1024 + BLOCK + 1, BLOCK // 4):
        for at in range(edge - 3, edge + 5):
            text = ("a." * BLOCK)[: at - 1] + " " + special + ' "" ' + "a." * 1100 + last
            found = [(each.lastgroup, *each.span()) for each in BY_RE.finditer(text)]
            assert rows(scanner, text) == [each for each in found if each[0] != "SPACE"]


@pytest.mark.usefixtures("backend")
def test_a_guess_that_never_meets_the_true_state():
    """From inside a string, all strings look like words, and all words like strings."""
    text = "".join(f'"{"a" * (count % 7)}"{"b" * (count % 5)}' for count in range(3000))
    assert rows(scanner_of(SPEC), text) == [(m.lastgroup, *m.span()) for m in BY_RE.finditer(text)]


MOVING = """
%mode * {
    SPACE = " "  -> skip
    OPEN  = "("  -> push(INNER)
    CLOSE = ")"  -> pop
    FLIP  = "!"  -> begin(INNER), skip
}
OUT   = "a"
%mode INNER {
    FIRST = "a"  -> after(OPEN)
    LATER = "a"
}
"""


@pytest.mark.usefixtures("backend")
def test_a_parser_can_change_the_mode_where_the_loop_has_foreseen_another():
    tokens, found = scanner_of(MOVING).tokenize("a ( a a ! a a ) a !a " * 2), []
    for token in tokens:
        found.append(token.type)
        if token.type == "FIRST":
            tokens.scanner.begin("INITIAL")
    once = "OPEN FIRST OUT LATER LATER CLOSE"
    assert found == f"OUT {once} OUT LATER LATER {once} LATER LATER".split()


@pytest.mark.usefixtures("backend")
def test_pushes_in_a_long_dense_text_are_all_kept():
    text = "( a" * 5000 + ")a" * 5000
    kinds = [kind for kind, _, _ in rows(scanner_of(MOVING), text)]
    assert kinds == ["OPEN", "FIRST"] * 5000 + ["CLOSE", "LATER"] * 4999 + ["CLOSE", "OUT"]


@needs_core
def test_the_fullest_batch_fits():
    """A <<DEFAULT>> rule, and then a match at each character. Python's allocator checks the end."""
    spec = 'A = [a\\n]\nGO = <<DEFAULT>> -> begin(X), skip\n%mode X { B = "b" }'
    code = f"""
import lexgen
scanner = lexgen.compile({spec!r})
for count in (1, 100, 1024, 2048, 2049, 5000):
    print(len(list(scanner.tokenize("a" * 4096 + "\\n" + "b" * count))) - count)
"""
    done = python("-c", code, env=os.environ | {"PYTHONMALLOC": "debug"})
    assert (done.returncode, done.stdout.split()) == (0, ["4097"] * 6), done.stderr


@pytest.mark.usefixtures("backend")
def test_a_large_table_is_built_in_the_middle_of_a_scan():
    """The core has a row for each state in each mode, and waits with a table of a million cells."""
    words = ["".join(random.Random(seed).choices(ascii_lowercase, k=10)) for seed in range(100)]
    modes = "".join(f'%mode M{n} {{ NEXT = "," -> begin(M{(n + 1) % 50}) }}\n' for n in range(50))
    scanner = scanner_of(f'%mode * {{\n%keywords {" ".join(words)}\nS = " " -> skip\n}}\n{modes}')
    found = rows(scanner, (" ".join(words) + ",") * 150, mode="M0")
    assert [kind for kind, _, _ in found] == [*map(str.upper, words), "NEXT"] * 150
