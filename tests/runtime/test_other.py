"""`<<OTHER>>`, against brute force on `re`."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import cut
from support import error_codes, lines_run, scan, scanner_of

pytestmark = pytest.mark.usefixtures("backend")
PATTERNS = [r"\*a+\*", "ab", r"a[ab\n]*c", r"^b", r"(?<=c)a+", r"c(?!a*b)", r"b+$", r"\n\n"]


def brute_force(patterns, text):
    """With these patterns, the match of `re` is the longest."""

    def match_at(at):
        found = [re.compile(each, re.MULTILINE).match(text, at) for each in patterns]
        ends = [(each.end(), -number) for number, each in enumerate(found) if each]
        return max(ends, default=None)

    at = 0
    while at < len(text):
        if found := match_at(at):
            end, name = found[0], f"R{-found[1]}"
        else:
            end, name = next(filter(match_at, range(at, len(text))), len(text)), "TEXT"
        yield f"{name} {text[at:end]}"
        at = end


@pytest.mark.parametrize("first", range(len(PATTERNS)))
@given(text=st.text("aabc*\n.", max_size=50), cuts=st.lists(st.integers(0, 50), max_size=9))
def test_it_agrees_with_brute_force(first, text, cuts):
    patterns = (PATTERNS * 2)[first : first + 3]
    rules = (f"R{number} = /{pattern}/" for number, pattern in enumerate(patterns))
    spec = "\n".join(["TEXT = <<OTHER>> -> priority(9)", *rules])
    assert scan(spec, text) == scan(spec, cut(text, cuts)) == [*brute_force(patterns, text)]


@pytest.mark.parametrize("unit", ["plain ", "*a", "<", "x", "b<"])
@pytest.mark.parametrize("chunk", [1, 50, None])
def test_time_is_linear(backend, unit, chunk):
    """`TAG` and `CALL` read far before they fail. On the core, quadratic time would not end."""
    spec = "BOLD = /\\*[a-z]+\\*!/\nTAG = /<[^>]*>/\nCALL = /x+(?=\\()/\nB = 'b'\nTEXT = <<OTHER>>"

    def run(count):
        text = unit * count
        source = [text[at : at + chunk] for at in range(0, len(text), chunk)] if chunk else text
        tokens = list(scanner_of(spec).tokenize(source))
        assert len(tokens) == (2 * count if "b" in unit else 1) and tokens[-1].end == len(text)

    run(10)
    if backend == "native":
        run(100_000 if chunk == 1 else 500_000)
    else:
        count = 400 if chunk else 9000 // len(unit)  # A run within one window is read only once.
        assert lines_run(lambda: run(3 * count)) < 3.5 * lines_run(lambda: run(count))


def test_a_long_run_is_one_match_for_its_actions():
    spec = """
    TEXT = <<OTHER>> -> call(lambda token, scanner: scanner.give_back(9000) or token), push(M)
    %mode M { DOTS = /\\.+/ }
    """
    *tokens, error = scanner_of(spec).tokenize(["." * 100] * 100, errors="token")
    assert [(token.type, token.end) for token in tokens] == [("TEXT", 1000), ("DOTS", 10_000)]
    assert error.error.offset == 0


def test_it_is_a_whole_pattern():
    assert error_codes("A = 'a' <<OTHER>>") == ["misplaced-eof"]
    assert error_codes("A = <<OTHER>>\nB = A 'b'") == ["misplaced-eof"]
