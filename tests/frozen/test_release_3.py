"""Frozen: what the release with table format 3 stored. Add new files; never change this."""

import importlib.util
import pickle
import sys
from pathlib import Path

import pytest

import lexgen

STORED = Path(__file__).with_name("release_3")


@pytest.fixture(params=["stored", "fresh"])
def lists(request, backend, tmp_path, monkeypatch):
    if request.param == "stored":
        source = (STORED / "lists.py.txt").read_text("utf-8")
    else:
        source = lexgen.generate((STORED / "lists.lex").read_text("utf-8"), adapters=["stream"])
    (path := tmp_path / "stored_lists.py").write_text(source, "utf-8")
    found = importlib.util.spec_from_file_location("stored_lists", path)
    module = importlib.util.module_from_spec(found)
    monkeypatch.setitem(sys.modules, "stored_lists", module)
    found.loader.exec_module(module)
    assert backend == module.BACKEND
    return module


def test_the_scanner_runs(lists):
    stream = lists.TokenStream("12 $$ (\n) <a", errors="token", keep_skipped=True)
    assert stream.expect("NUMBER").value == 12
    errors = [token.error for token in stream if token.error]
    assert [(error.line, error.column) for error in errors] == [(1, 4), (2, 3)]


@pytest.mark.parametrize("name", ["python.pickle", "native.pickle"])
def test_the_pickles_open(lists, name):
    before, error, scanner = pickle.loads((STORED / name).read_bytes())
    assert str(error) == "f:1:3: error: unexpected character '$'\n 1 | a $\n   |   ^"
    whole = lists.tokenize("a $\n  b(1 <c>\n)\nd", errors="token", filename="f")
    assert before + scanner.feed(">\n)\nd") + scanner.close() == list(whole)
