"""What keeps `lexgen SPEC -o FILE` quick to start. Nothing here is timed."""

import gc
import os
from concurrent.futures import ThreadPoolExecutor

import jinja2
import pytest
import regex
from support import ROOT, python

import lexgen
from lexgen import cache, resources
from lexgen.regex import unicode

SPEC = "WORD = /\\p{Greek}+/\n"
GENERATE = ["-m", "lexgen", "a.lex"]
not_on_windows = pytest.mark.skipif(os.name == "nt", reason="Windows gets no code from the cache")


@pytest.fixture(autouse=True)
def cache_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.lex").write_text(SPEC)
    monkeypatch.setenv("LEXGEN_CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path / "cache"


def after_running(expression, *arguments):
    """The expression's value at the end of a `lexgen` process."""
    code = f"import atexit, gc, sys; atexit.register(lambda: print({expression}))"
    done = python("-c", f"{code}\nfrom lexgen.cli import main; main()", *arguments)
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines()[-1]


def test_generating_imports_nothing_that_is_slow_and_not_needed():
    slow = {"importlib.metadata", "statistics", "lexgen.readers.automaton", "lexgen.explain"}
    assert slow.isdisjoint(after_running("*sys.modules", "a.lex", "-o", "a.py").split())


def test_only_the_process_of_generate_stops_the_collector(cli):
    assert after_running("gc.isenabled()", "a.lex", "-o", "a.py") == "False"
    assert after_running("gc.isenabled()", "run", "a.lex", "--text", "") == "True"
    assert cli("a.lex").exit_code == 0
    assert gc.isenabled()


def test_the_scanner_is_the_same_whatever_the_cache_has(cache_folder, monkeypatch):
    def generate(_=None):
        done = python(*GENERATE)
        return done.returncode, done.stderr, done.stdout

    with ThreadPoolExecutor() as pool:
        results = list(pool.map(generate, range(3)))
    results.append(generate())
    for path in cache_folder.iterdir():
        path.write_bytes(path.read_bytes()[:-9])
    results.append(generate())
    for unusable in ("", os.path.join("a.lex", "cache")):
        monkeypatch.setenv("LEXGEN_CACHE_DIR", unusable)
        results.append(generate())
    assert len(set(results)) == 1
    assert results[0][:2] == (0, "")


@pytest.fixture
def copies(tmp_path, monkeypatch):
    """A grammar and a template that a test may edit."""
    for name in ("grammars", "templates"):
        (tmp_path / name).mkdir()
    (tmp_path / "grammars" / "a.lark").write_text('start: "a"')
    (tmp_path / "templates" / "a.jinja").write_text("a")
    monkeypatch.setattr(resources, "folder", tmp_path.joinpath)
    return tmp_path


def is_built(**options):
    return resources.load_grammar("a", **options).source_path != "<deserialized>"


def test_a_parser_is_built_again_after_any_change(copies, monkeypatch):
    assert [is_built(), is_built(), is_built(lexer="basic")] == [True, False, True]
    (copies / "grammars" / "a.lark").write_text('start: "b"')
    assert [is_built(), is_built()] == [True, False]
    for version in ("lark.__version__", "sys.version", "lexgen.cache.__version__"):
        monkeypatch.setattr(version, "0")
        assert [is_built(), is_built()] == [True, False]


@pytest.mark.parametrize("data", [None, {"data": {}, "memo": {"0": 1}}])
def test_a_file_that_lark_cannot_load_is_replaced(copies, cache_folder, data):
    is_built()
    cache.write(next(cache_folder.iterdir()).stem, data)
    assert [is_built(), is_built()] == [True, False]


@pytest.mark.parametrize("name", sorted(path.stem for path in ROOT.glob("grammars/*.lark")))
def test_a_loaded_parser_has_the_same_tables(name):
    def tables(parser):
        patterns = [
            (each.name, each.priority, each.pattern.to_regexp()) for each in parser.terminals
        ]
        states = parser.parser.parser._parse_table.states
        return patterns, states, parser.lexer_conf.ignore

    built, loaded = resources.load_grammar(name), resources.load_grammar(name)
    assert loaded.source_path == "<deserialized>"
    assert tables(built) == tables(loaded)


@pytest.fixture
def is_compiled(copies, monkeypatch):
    """Renders the template as a new process would, and says whether Jinja had to compile it."""
    calls, compile_ = [], jinja2.Environment.compile
    monkeypatch.setattr(jinja2.Environment, "compile", lambda *a: calls.append(1) or compile_(*a))

    def render():
        calls.clear()
        text = resources.templates.__wrapped__().get_template("a.jinja").render()
        assert text == (copies / "templates" / "a.jinja").read_text()
        return bool(calls)

    return render


@not_on_windows
def test_a_template_is_compiled_again_after_any_change(is_compiled, copies, monkeypatch):
    assert [is_compiled(), is_compiled()] == [True, False]
    (copies / "templates" / "a.jinja").write_text("b")
    assert [is_compiled(), is_compiled()] == [True, False]
    monkeypatch.setattr("jinja2.__version__", "0")
    assert [is_compiled(), is_compiled()] == [True, False]


@not_on_windows
@pytest.mark.parametrize("opening", ["folder", "file", "owner"])
def test_code_that_another_user_could_write_is_not_run(
    is_compiled, cache_folder, monkeypatch, opening
):
    is_compiled()
    if opening == "owner":
        monkeypatch.setattr(os, "geteuid", lambda: os.getuid() + 1)
    else:
        (cache_folder if opening == "folder" else next(cache_folder.iterdir())).chmod(0o770)
    assert is_compiled()


def test_compiled_templates_hold_no_result_of_our_filters(monkeypatch):
    """Jinja applies a filter to a constant as it compiles. An edit of the filter would not show."""
    monkeypatch.setenv("LEXGEN_CACHE_DIR", "")
    environment, calls = resources.templates.__wrapped__(), []
    for name in ("escaped", "literal", "written"):
        environment.filters[name] = lambda *arguments: calls.append(arguments)
    for name in environment.list_templates(["jinja"]):
        environment.get_template(name)
    assert calls == []


def test_a_property_is_searched_for_once_for_each_version_of_regex(monkeypatch):
    searches, characters = [], unicode.every_character()
    monkeypatch.setattr(unicode, "every_character", lambda: searches.append(1) or characters)
    find = unicode.unicode_property.__wrapped__
    assert (find("Greek") == find("Greek") != find("Latin"), len(searches)) == (True, 2)
    monkeypatch.setattr(regex, "__version__", "0")
    assert ("α" in find("Greek"), len(searches)) == (True, 3)


def test_both_ways_to_the_version_of_the_properties_agree(tmp_path, monkeypatch):
    quick = unicode.property_data_version.__wrapped__()
    monkeypatch.setattr(regex, "__file__", str(tmp_path / "regex" / "__init__.py"))
    assert unicode.property_data_version.__wrapped__() == quick


def test_the_api_leaves_the_collector_alone(monkeypatch):
    for name in ("disable", "freeze", "set_threshold"):
        monkeypatch.setattr(gc, name, None)
    assert [token.text for token in lexgen.compile("A = /a+/").tokenize("aa")] == ["aa"]
