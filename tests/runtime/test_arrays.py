"""`tokenize_arrays` on texts long enough for the core's batches, vectors and threads."""

import io
import random
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import ROOT, example, scanner_of

pytestmark = pytest.mark.usefixtures("backend")
SOURCE = (ROOT / "lexgen" / "runtime" / "scan.py").read_text("utf-8")


def rows(scanner, text, **options):
    kinds, starts, ends = scanner.tokenize_arrays(text, **options)
    types = [*scanner.TOKEN_TYPES, "ERROR"]
    return list(zip(map(types.__getitem__, kinds), starts, ends, strict=True))


@pytest.mark.parametrize("last", ["", "é", "λ", "😀"])
def test_a_long_run_ends_at_each_kind_of_character(last):
    scanner = scanner_of("RUN = /<[^>|\\x01\\xe9]*/\nSTOP = [>|\\x01\\xe9]\nOTHER = /[λ😀]/")
    chance, text, wanted = random.Random(0), "", []
    for length in chance.choices(range(70), k=400):
        run = "<" + "".join(chance.choices("a \n\x7f\xff", [20, 5, 1, 1, 1], k=length))
        end = len(text) + len(run)
        wanted += [("RUN", len(text), end), ("STOP", end, end + 1)]
        text += run + chance.choice(">|\x01é")
    assert rows(scanner, text + last)[: len(wanted)] == wanted


@pytest.mark.parametrize("blanks", [(0, 0), (300_000, 0), (0, 300_000)])
@pytest.mark.parametrize("count", [0, 1, 255, 256, 257, 1023, 1024, 1025, 20_000])
def test_the_arrays_have_just_the_tokens_wherever_those_are_dense(blanks, count):
    scanner, first = scanner_of('A = "a"\nSPACE = /\\s+/ -> skip'), blanks[0]
    text = "\n" * first + "a" * count + "\n" * blanks[1]
    wanted = [("A", start, start + 1) for start in range(first, first + count)]
    assert rows(scanner, text) == rows(scanner, io.StringIO(text)) == wanted


def test_a_mode_left_open_is_placed_after_many_windows():
    scanner = scanner_of(
        '%mode * {\nA = /a\\n/\nOPEN = "(" -> push(INITIAL)\nCLOSE = ")" -> pop\n}'
    )
    text = "()a\n((" + "a\n" * 9000 + ")" + "(a\n)" * 9000
    for scan in (scanner.tokenize_arrays, lambda text: list(scanner.tokenize(text))):
        with pytest.raises(scanner.LexError, match=r"2:1: .*that starts here"):
            scan(text)


def test_a_token_that_a_callable_makes_needs_numbers_for_its_place():
    scanner = scanner_of("A = /[a-z]/ -> call(lambda t, _: Token('A', t.text, start=t.text))")
    with pytest.raises(TypeError):
        scanner.tokenize_arrays("a")


def test_threads_give_the_tokens_of_tokenize():
    scanner, texts = example("python.lex"), [SOURCE * 8, "\n" + SOURCE * 7] * 2
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda text: rows(scanner, text), texts))
    assert found == [[(t.type, t.start, t.end) for t in scanner.tokenize(text)] for text in texts]


@pytest.mark.parametrize("line_end", ["\n", " "])
def test_an_error_far_into_the_text_is_that_of_tokenize(line_end):
    scanner = example("c.lex")
    for count in (1020, 1366, 2731, 5000):
        text, messages = f"ab{line_end}" * count + "`" + " cd" * 80, []
        for scan in (scanner.tokenize_arrays, lambda text: list(scanner.tokenize(text))):
            with pytest.raises(scanner.LexError) as caught:
                scan(text)
            messages.append(str(caught.value))
        assert messages[0] == messages[1]


RENUMBERING = r"""
LINE  = /#[0-9]+\n/ -> call(renumber)
NAME  = /[a-z]+/
SPACE = /\s/        -> skip
%{
seen = []
def renumber(token, scanner):
    seen.append((token, token.line))
    scanner.set_position(int(token.text[1:]))
%}
"""


def test_set_position_does_not_find_the_lines_anew():
    """The callable keeps its tokens, so each table of lines that is made stays, and is counted."""
    scanner = scanner_of(RENUMBERING)
    for count in (500, 2000):
        scanner.seen.clear()
        tracemalloc.start()
        try:
            found = rows(scanner, "#7\na\n" * count)
            peak = tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()
        assert found == [("NAME", at, at + 1) for at in range(3, 5 * count, 5)]
        assert [line for _, line in scanner.seen] == [1] + [8] * (count - 1)
        assert peak < 1500 * count


@pytest.mark.parametrize("options", [{"errors": "ignore"}, {"mode": "NONE"}])
def test_a_wrong_option_is_refused_as_by_tokenize(options):
    scanner = example("c.lex")
    with pytest.raises(ValueError) as expected:
        scanner.tokenize("a", **options)
    with pytest.raises(ValueError) as found:
        scanner.tokenize_arrays("a", **options)
    assert str(found.value) == str(expected.value)


def test_each_call_gives_arrays_of_its_own():
    scanner = scanner_of('A = "a"')
    for text in ("", "a"):
        for column in scanner.tokenize_arrays(text):
            column.append(7)
    assert rows(scanner, "") == [] and rows(scanner, "a") == [("A", 0, 1)]


def test_a_callable_cannot_feed_the_scan():
    scanner = scanner_of('A = "a" -> call(lambda token, scanner: scanner.feed("a"))')
    with pytest.raises(scanner.LexError, match="takes no more input"):
        scanner.tokenize_arrays("a")
