"""Whatever happens to the cache costs only time."""

import json
import os
from types import SimpleNamespace

import pytest
from support import python

import lexgen.ply
from lexgen import cache
from lexgen.dropins import building, matchers

pytestmark = pytest.mark.usefixtures("core")


@pytest.fixture
def builds(monkeypatch):
    """Scans as a new process would, and gives how many tables that had to build."""
    calls, build = [], building.build_model
    monkeypatch.setattr(building, "build_model", lambda given: calls.append(1) or build(given))

    def scan(word="[a-z]+", is_new_process=True):
        if is_new_process:
            matchers._automata.clear()
        matchers._matchers.clear()
        calls.clear()
        owner = SimpleNamespace(tokens=["W", "N"], t_W=word, t_N=r"\d", t_ignore=" ")
        lexer = lexgen.ply.lex(owner, errorlog=lexgen.ply.NullLogger())
        lexer._token_in_python = None
        lexer.input("ab 1")
        assert [(token.type, token.value) for token in lexer] == [("W", "ab"), ("N", "1")]
        return len(calls)

    return scan


def test_tables_are_built_once_for_each_lexer(builds):
    assert [builds(), builds(), builds("[ab]+"), builds(), builds("[ab]+")] == [1, 0, 1, 0, 0]


def _resealed(change):
    """Damage that the checksum does not show."""

    def damage(path):
        body = json.dumps(change(json.loads(path.read_bytes().partition(b"\n")[2]))).encode()
        path.write_bytes(cache._checksum(path.stem, body) + b"\n" + body)

    return damage


@pytest.mark.parametrize(
    "damage",
    [
        lambda path: path.write_bytes(b""),
        lambda path: path.write_bytes(path.read_bytes()[:-9]),
        lambda path: path.write_bytes(path.read_bytes().replace(b"61-7a", b"62-7a")),
        lambda path: path.write_bytes(os.urandom(500)),
        _resealed(lambda model: [1]),
        _resealed(lambda model: 0),
        _resealed(lambda model: {**model, "format": 1}),
        _resealed(lambda model: {**model, "states": [[99, None, []]]}),
    ],
)
def test_a_damaged_file_is_replaced(builds, cache_folder, damage):
    builds()
    damage(next(cache_folder.iterdir()))
    assert [builds(), builds()] == [1, 0]


def test_another_lexers_file_is_not_taken(builds, cache_folder):
    builds("ab|c")
    other = next(cache_folder.iterdir()).rename(cache_folder.parent / "other")
    builds()
    other.replace(next(cache_folder.iterdir()))
    assert builds() == 1


@pytest.mark.parametrize("obstacle", ["no cache", "a file for a folder", "a folder for a file"])
def test_without_a_usable_folder_the_process_still_remembers(
    builds, cache_folder, monkeypatch, obstacle
):
    if obstacle == "no cache":
        monkeypatch.setenv("LEXGEN_CACHE_DIR", "")
    elif obstacle == "a file for a folder":
        cache_folder.touch()
    else:
        builds()
        (path := next(cache_folder.iterdir())).unlink()
        path.mkdir()
    assert [builds(), builds(), builds(is_new_process=False)] == [1, 1, 0]
    assert [path for path in cache_folder.parent.rglob("*.tables") if path.is_file()] == []


def test_the_folder_does_not_grow_without_bound(cache_folder):
    cache_folder.mkdir()
    (cache_folder / "notes.txt").touch()
    for number in range(250):
        cache.write(f"{number:032x}", None)
    assert 100 < len(list(cache_folder.iterdir())) <= 201
    assert (cache_folder / "notes.txt").exists()


ALL_THREE = """
import sys, lark, lexgen.lark, lexgen.ply, lexgen.sly
tokens, t_A, t_error = ["A"], "a", lambda t: None
lexgen.ply.lex().input("a")
class Words(lexgen.sly.Lexer):
    tokens = {A}
    A = "a"
parser = lark.Lark('start: /\\\\w+/ "a"?', parser="lalr", _plugins=lexgen.lark.plugins)
assert lexgen.ply.token() and next(Words().tokenize("a")) and parser.parse("b")
heavy = ("jinja2", "lexgen.readers", "lexgen.tables", "lexgen.diagnostics", "click")
print(sum(name.startswith(heavy) for name in sys.modules))
"""


def test_a_warm_start_imports_nothing_that_builds():
    cold, warm = (python("-c", ALL_THREE) for _ in range(2))
    assert (int(cold.stdout) > 0, warm.stdout) == (True, "0\n"), warm.stderr


TWO_FLAGS = """
import sys, lark, lexgen.lark
parser = lark.Lark("start: /a./is", parser="lalr", _plugins=lexgen.lark.plugins)
parser.parse("ab")
lexer = next(each for each in parser.parser.lexer.lexers.values() if each.terminals)
print(type(lexer.next_token.__self__).__name__, "lexgen.tables" in sys.modules)
print(lexer.terminals[0].pattern)
"""


def test_the_order_in_which_lark_writes_flags_does_not_matter():
    seeds = ({**os.environ, "PYTHONHASHSEED": str(seed)} for seed in range(20))
    runs = (python("-c", TWO_FLAGS, env=each).stdout.split() for each in seeds)
    first = next(runs)
    assert next(run for run in runs if run[2] != first[2])[:2] == ["LarkLexer", "False"]
