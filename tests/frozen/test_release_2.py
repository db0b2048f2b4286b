"""Frozen: what the second release generated and pickled. Add new files; never change this."""

import importlib.util
import pickle
import sys
from pathlib import Path

import pytest

import lexgen

STORED = Path(__file__).with_name("release_2")
OPTIONS = {"errors": "token", "filename": "f"}
# For each text that a stored Scanner was fed: more input, the file's name, and the tokens to come.
SEQUELS = {
    'a\nb:\n  c (1\n "x$y': (
        '" 2)\nd\n',
        "f",
        [
            ("ERROR", '"x$y"', 4, 2),
            ("NUMBER", 2, 4, 8),
            (")", ")", 4, 9),
            ("NEWLINE", "\n", 4, 10),
            ("DEDENT", "", 5, 1),
            ("NAME", "d", 5, 1),
            ("NEWLINE", "\n", 5, 2),
        ],
    ),
    "a\n  b\n": (
        "  c:\nd:\n",
        "f",
        [
            ("LABEL", "c", 3, 3),
            (":", ":", 3, 4),
            ("NEWLINE", "\n", 3, 5),
            ("DEDENT", "", 4, 1),
            ("LABEL", "d", 4, 1),
            (":", ":", 4, 2),
            ("NEWLINE", "\n", 4, 3),
        ],
    ),
    "#40\na $$": (
        "$ b\nc\n",
        "other",
        [
            ("ERROR", "$$$", 40, 3),
            ("NAME", "b", 40, 7),
            ("NEWLINE", "\n", 40, 8),
            ("NAME", "c", 41, 1),
            ("NEWLINE", "\n", 41, 2),
        ],
    ),
    "a <<b>": (
        "> c\n",
        "f",
        [("RAW", "<<b>>", 1, 3), ("NAME", "c", 1, 9), ("NEWLINE", "\n", 1, 10)],
    ),
}


@pytest.fixture(params=["stored", "fresh"])
def blocks(request, backend, tmp_path, monkeypatch):
    """The scanner of blocks.lex, under the name that the pickles know."""
    if request.param == "stored":
        source = (STORED / "blocks.py.txt").read_text("utf-8")
    else:
        source = lexgen.generate((STORED / "blocks.lex").read_text("utf-8"))
    (path := tmp_path / "stored_blocks.py").write_text(source, "utf-8")
    found = importlib.util.spec_from_file_location("stored_blocks", path)
    module = importlib.util.module_from_spec(found)
    monkeypatch.setitem(sys.modules, "stored_blocks", module)
    found.loader.exec_module(module)
    return module


@pytest.fixture(params=["python.pickle", "native.pickle"])
def saved(request, blocks):
    """Rows of the text that was fed, the tokens that came out, and the Scanner."""
    return pickle.loads((STORED / request.param).read_bytes())


def rows(tokens):
    return [(token.type, token.value, token.line, token.column) for token in tokens]


def errors(tokens):
    return [(t.error.message, t.error.line, t.error.column) for t in tokens if t.error]


def test_the_scanner_runs(blocks):
    for text, (rest, _, wanted) in SEQUELS.items():
        tokens = list(blocks.tokenize(text + rest, **OPTIONS))
        assert rows(tokens[-len(wanted) :]) == wanted
        assert list(blocks.tokenize(list(text + rest), **OPTIONS)) == tokens
        _, starts, ends = blocks.tokenize_arrays(text + rest, errors="token")
        assert list(zip(starts, ends, strict=True)) == [(t.start, t.end) for t in tokens]
    assert rows(blocks.tokenize('; note\n"a"\n')) == [
        ("TEXT", '"a"', 2, 1),
        ("NEWLINE", "\n", 2, 4),
    ]
    with pytest.raises(blocks.LexError, match="1:3: error: no questions"):
        list(blocks.tokenize("a ?"))


@pytest.mark.parametrize("blocks", ["stored"], indirect=True)
def test_the_stored_scanner_uses_the_core_when_it_is_there(blocks, backend, monkeypatch):
    def runs_in_python():
        return type(blocks.Scanner()._scan).__module__ == "stored_blocks"

    assert backend == blocks.BACKEND
    assert runs_in_python() is (backend == "python")
    if backend == "native":
        monkeypatch.delenv("LEXGEN_BACKEND")
        blocks.__spec__.loader.exec_module(blocks)
        assert blocks.BACKEND == "native" and not runs_in_python()


def test_a_pickled_scanner_goes_on(blocks, saved):
    assert [text for text, _, _ in saved[:-1]] == list(SEQUELS)
    for text, before, scanner in saved[:-1]:
        rest, filename, wanted = SEQUELS[text]
        assert isinstance(scanner, blocks.Scanner) and scanner.context == {"n": 1}
        after = scanner.feed(rest) + scanner.close()
        assert rows(after) == wanted
        assert {token.filename for token in after} == {filename}
        whole = list(blocks.tokenize(text + rest, **OPTIONS))
        assert before + after == whole
        assert errors(before + after) == errors(whole)


def test_a_pickled_scanner_raises_its_pending_error(blocks, saved):
    text, before, scanner = saved[-1]
    assert (text, rows(before)) == ("a 1 $", [("NAME", "a", 1, 1), ("NUMBER", 1, 1, 3)])
    for go_on in (lambda: scanner.feed("b"), scanner.close):
        with pytest.raises(blocks.LexError, match=r"f:1:5: error: unexpected character '\$'"):
            go_on()
