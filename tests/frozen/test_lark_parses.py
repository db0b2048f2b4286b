"""Frozen: whole parses with Lark. Add to it, but never change what is here."""

import lark
import pytest

import lexgen.lark


@pytest.fixture(autouse=True)
def cache_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("LEXGEN_CACHE_DIR", str(tmp_path / "cache"))


def test_the_parser_is_a_plugin(backend):
    assert lexgen.lark.plugins["LALR_Parser"] is lexgen.lark.LALR_Parser
    parser = lark.Lark("start: /a/", parser="lalr", _plugins=lexgen.lark.plugins)
    assert parser.parse("a") == lark.Tree("start", ["a"])
    found = lexgen.lark.backends(parser=parser)
    assert {found[part].partition(":")[0] for part in ("lexer", "parser", "trees")} == {backend}


def test_the_lexers_alone_are_plugins_too(backend):
    plugins = {"BasicLexer": lexgen.lark.BasicLexer, "ContextualLexer": lexgen.lark.ContextualLexer}
    assert lark.Lark("start: /a/", parser="lalr", _plugins=plugins).parse("a").children == ["a"]
