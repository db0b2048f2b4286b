"""Which code runs a parse: with this Lark, with others, and in a standalone parser."""

import compileall
import io
import os
import shutil
from pathlib import Path

import lark
import pytest
from dropins.lark_cases import both, described
from lark import parse_tree_builder
from lark.parsers import lalr_parser
from lark.tools.standalone import gen_standalone
from support import python

import lexgen.lark
from lexgen.dropins import lark_internals
from lexgen.lark import backends, plugins

GRAMMAR = 'start: pair+\n?pair: NAME "=" NAME | "(" pair ")"\nNAME: /\\w+/\n%ignore " "'
TEXT = "a = b (c = d)"


@pytest.mark.parametrize("part", lark_internals.PARTS)
def test_this_lark_is_known(part):
    found = lark_internals.digest_of(list(lark_internals._codes(part)))
    assert lark_internals.version_of(part), f"the digest of the {part} is {found}"


@pytest.mark.parametrize(
    ("options", "wanted"),
    [
        ({"_plugins": plugins}, ["native"] * 3),
        ({}, ["lexgen's lexers", "lexgen's parser", "lexgen's parser"]),
        ({"_plugins": {"LALR_Parser": lexgen.lark.LALR_Parser}}, ["lexers", "native", "native"]),
        ({"_plugins": plugins, "parser": "earley"}, ["plugins", "`lalr`", "`lalr`"]),
        (
            {"_plugins": plugins, "parser": "earley", "lexer": "basic"},
            ["native", "`lalr`", "`lalr`"],
        ),
        ({"_plugins": plugins, "parser": None, "lexer": "basic"}, ["plugins", "`lalr`", "`lalr`"]),
    ],
)
def test_backends_says_what_runs(core, options, wanted):
    found = backends(lark.Lark(GRAMMAR, **{"parser": "lalr", **options}))
    assert list(found) == ["lexer", "parser", "trees"]
    assert all(map(str.endswith, found.values(), wanted)), found


def test_without_a_core_larks_own_objects_run(monkeypatch):
    monkeypatch.setenv("LEXGEN_BACKEND", "python")
    parser = both(GRAMMAR)[1]
    assert all("LEXGEN_BACKEND" in each for each in backends(parser).values())
    assert type(parser.parser.parser.parser) is lalr_parser._Parser
    assert set(map(type, parser.parser.lexer.lexers.values())) == {lark.lexer.BasicLexer}


@pytest.mark.parametrize("is_built_first", [False, True])
@pytest.mark.parametrize(
    ("owner", "name", "left"),
    [
        (lark.lexer.LineCounter, "feed", ["lexer"]),
        (lalr_parser.ParserState, "feed_token", ["parser", "trees"]),
        (lark.lexer.ContextualLexer, "lex", ["parser", "trees"]),
        (parse_tree_builder.ExpandSingleChild, "__call__", ["trees"]),
        (parse_tree_builder.PropagatePositions, "_pp_get_meta", ["trees"]),
        (lark.Tree, "__init__", ["trees"]),
        (lark.tree.Meta, "__init__", ["trees"]),
    ],
)
def test_a_patched_function_is_called(core, monkeypatch, owner, name, left, is_built_first):
    calls, original = [], getattr(owner, name)
    parsers = both(GRAMMAR, propagate_positions=True) if is_built_first else None
    monkeypatch.setattr(owner, name, lambda *given: calls.append(name) or original(*given))
    parsers = parsers or both(GRAMMAR, propagate_positions=True)
    results = []
    for parser in parsers:
        calls.clear()
        results.append((described(parser.parse(TEXT)), len(calls)))
    assert results[1] == results[0]
    assert calls
    assert [part for part, each in backends(parsers[1]).items() if each != "native"] == left


_COMPARE = f"""
import lark, lexgen.lark
options = dict(parser="lalr", propagate_positions=True)
theirs = lark.Lark({GRAMMAR!r}, **options)
ours = lark.Lark({GRAMMAR!r}, **options, _plugins=lexgen.lark.plugins)
def described(parser):
    return [(repr(tree), vars(tree.meta)) for tree in parser.parse({TEXT!r}).iter_subtrees()]
assert described(ours) == described(theirs)
print(*(each.partition(":")[0] for each in lexgen.lark.backends(ours).values()))
"""
_NEWER = {"__init__.py": (lark.__version__, "1.99.0")}


@pytest.mark.parametrize(
    ("edits", "has_source", "wanted"),
    [
        (_NEWER, True, "native native native"),
        (
            {"tree.py": ("self.data = data\n", "self.data = data\n\n  # New.\n")},
            True,
            "native " * 3,
        ),
        ({"lexer.py": ("self.line += newlines", "self.line += 2")}, True, "python native native"),
        (
            {"tree.py": ("self.data = data", "self.data, self.is_new = data, True")},
            True,
            "native native python",
        ),
        (
            {"parse_tree_builder.py": ("reversed(children)", "children")},
            True,
            "native native python",
        ),
        ({"parsers/lalr_parser.py": ("_Parser", "_Loop")}, True, "native python python"),
        ({}, False, "native native native"),
        (_NEWER, False, "python python python"),
    ],
)
def test_another_lark(core, tmp_path, edits, has_source, wanted):
    folder = tmp_path / "lark"
    shutil.copytree(Path(lark.__file__).parent, folder, ignore=shutil.ignore_patterns("*.pyc"))
    for name, (old, new) in edits.items():
        text = (folder / name).read_text("utf-8")
        assert old in text
        (folder / name).write_text(text.replace(old, new).replace("LALR_Loop", "LALR_Parser"))
    if not has_source:
        compileall.compile_dir(folder, legacy=True, quiet=1)
        for path in folder.rglob("*.py"):
            path.unlink()
    done = python("-c", _COMPARE, cwd=tmp_path)
    assert done.stdout.split() == wanted.split(), done.stderr


@pytest.mark.usefixtures("backend")
@pytest.mark.parametrize("compress", [False, True])
@pytest.mark.parametrize("given", [plugins, dict(plugins)])
def test_a_standalone_parser_needs_no_plugins(tmp_path, compress, given):
    parser = lark.Lark(GRAMMAR, parser="lalr", _plugins=given)
    tree = parser.parse(TEXT).pretty()
    gen_standalone(parser, out=(source := io.StringIO()), compress=compress)
    (tmp_path / "alone.py").write_text(source.getvalue(), "utf-8")
    code = f"import alone; print(alone.Lark_StandAlone().parse({TEXT!r}).pretty())"
    # A compressed parser imports Lark before 1.3, with or without plugins.
    absent = ["lexgen"] if compress and lark.__version__ < "1.3" else ["lexgen", "lark"]
    code = f"import sys; sys.modules.update(dict.fromkeys({absent})); {code}"
    done = python("-c", code, cwd=tmp_path)
    assert done.stdout == f"{tree}\n", done.stderr
    assert "lexgen.lark.BasicLexer" in repr(parser.options._plugins)


@pytest.mark.parametrize("is_warm", [False, True])
@pytest.mark.parametrize(
    ("code", "absent"),
    [
        (_COMPARE, "click jinja2 regex ply sly"),
        (
            "import lexgen.ply\ntokens, t_A = ['A'], r'\\w+'\nlexgen.ply.lex().input('a')",
            "click jinja2 regex lark ply sly",
        ),
        (
            "import lexgen.sly\nclass L(lexgen.sly.Lexer): tokens, A = {'A'}, r'\\w+'\n"
            "assert list(L().tokenize('a'))",
            "click jinja2 regex lark ply sly",
        ),
    ],
    ids=["lark", "ply", "sly"],
)
def test_a_drop_in_needs_none_of_lexgens_dependencies(core, cache_folder, code, absent, is_warm):
    code = f"import sys; sys.modules.update(dict.fromkeys({absent.split()}))\n{code}\n"
    for _ in range(1 + is_warm):
        done = python("-c", code + "print('lexgen.tables' in sys.modules)")
    assert done.stdout.endswith(f"{not is_warm}\n"), done.stderr
    assert len(os.listdir(cache_folder)) == 1
