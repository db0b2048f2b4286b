"""Scanning a part of a text, or a fragment of another."""

import io
import pickle
import tracemalloc

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import lines_run, scan, scanner_of

pytestmark = pytest.mark.usefixtures("backend")
WORDS = "WORD = [ab]+\nSPACE = /[ \\r\\n~=]/"
LINE_ENDS = {"": ("\r\n", "\n", "\r"), "%line_ends '~' '~=' '\\n'\n": ("~=", "~", "\n")}


def place(text, offset, ends, first_line, first_column):
    line, column, at = first_line, first_column, 0
    while at < offset:
        length = next((len(end) for end in ends if text.startswith(end, at)), 0)
        if length and at + length <= offset:
            line, column, at = line + 1, 1, at + length
        else:
            column, at = column + 1, at + 1
    return line, column


@pytest.mark.parametrize("option", ["", "%option bytes\n"])
@pytest.mark.parametrize("setting", LINE_ENDS)
@given(
    piece=st.text("ab \r\n~=$", max_size=30),
    padding=st.sampled_from([0, 0, 95, 4085, 8180]),
    bounds=st.tuples(*[st.integers(0, 32)] * 2),
    origin=st.sampled_from([(1, 1), (1, 1), (7, 1), (0, 5)]),
)
def test_a_slice_agrees_with_brute_force(option, setting, piece, padding, bounds, origin):
    module, text = scanner_of(option + setting + WORDS), ("a\n\r\nb" * 2000)[:padding] + piece
    start, end = (padding + bound for bound in bounds)
    source = text.encode() if option else text
    options = {"errors": "token", "line": origin[0], "column": origin[1]}
    found = list(module.tokenize(source, start=start, end=end, **options))
    alone = module.tokenize(source[start:end], errors="token")
    assert [(t.type, t.text, t.start, t.end) for t in found] == [
        (t.type, t.text, t.start + start, t.end + start) for t in alone
    ]
    for token in found[:3] + found[-2:]:
        line_ends = LINE_ENDS[setting]
        assert (token.line, token.column) == place(text, token.start, line_ends, *origin)
        assert (token.end_line, token.end_column) == place(
            text[:end], token.end, line_ends, *origin
        )
        assert not token.error or (token.error.line, token.error.column) == (
            token.line,
            token.column,
        )


def test_bounds_are_those_of_a_python_slice():
    for start, end in [(-2, None), (None, -3), (4, 2), (0, 99), (99, None)]:
        texts = [t.text for t in scanner_of(WORDS).tokenize("a b ab", start=start, end=end)]
        assert "".join(texts) == "a b ab"[start:end]


def test_a_pattern_sees_the_text_before_the_slice_and_none_after():
    spec = "FIRST = /^a/\nAFTER = /(?<=b)a/\nLAST = /c$/\nANY = /./s"
    assert scan(spec, "ba\nacc", start=1, end=5) == ["AFTER a", "ANY \n", "FIRST a", "LAST c"]


def test_indentation_counts_from_the_slices_start():
    spec = "%indent\nNAME = [a-z]\nNEWLINE = '\\n'\nSPACE = ' ' -> skip"
    found = scan(spec, "a\n    b c\n  d\ne", start=8, end=14)
    assert [each.split(" ")[0] for each in found] == [
        "NAME", "NEWLINE", "INDENT", "NAME", "NEWLINE", "DEDENT",
    ]  # fmt: skip


def test_the_rest_is_not_copied():
    text, module = "ab a\n" * 2_000_000, scanner_of(WORDS)
    list(module.tokenize("a"))
    tracemalloc.start()
    tokens = module.tokenize(text, start=5_000_000)
    assert next(tokens).line == 1_000_001
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1_000_000


def test_many_slices_of_one_text_take_linear_time():
    def run(size):
        text = "ab a\n" * size
        for at in range(0, len(text), 5000):
            assert next(scanner_of(WORDS).tokenize(text, start=at, end=at + 2)).line == at // 5 + 1

    run(1)
    assert lines_run(lambda: run(400_000)) < 4.5 * lines_run(lambda: run(100_000))


def test_a_fragment_has_the_numbers_that_it_is_given():
    module = scanner_of(WORDS)
    scanner = pickle.loads(pickle.dumps(module.Scanner(line=10, column=5)))
    for tokens in (
        module.tokenize(io.BytesIO(b"a\nb"), line=10, column=5),
        scanner.feed("a\nb") + scanner.close(),
    ):
        assert [(t.start, t.line, t.column) for t in tokens] == [(0, 10, 5), (1, 10, 6), (2, 11, 1)]
    with pytest.raises(module.LexError) as raised:
        list(module.tokenize("a $", line=10, column=5))
    assert str(raised.value).endswith("10:7: error: unexpected character '$'\n 10 | a $\n    |   ^")


@pytest.mark.parametrize(
    ("source", "options", "error"),
    [
        (["a"], {"start": 0}, TypeError),
        (b"a", {"end": 1}, TypeError),
        ("a", {"start": "1"}, TypeError),
        ("a", {"line": "1"}, TypeError),
        ("a", {"line": -1}, ValueError),
        ("a", {"column": 0}, ValueError),
    ],
)
def test_bad_arguments_are_refused_at_once(source, options, error):
    with pytest.raises(error):
        scanner_of(WORDS).tokenize(source, **options)
