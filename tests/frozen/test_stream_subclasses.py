"""Frozen: what subclasses of TokenStream rely on. Add new files; never change this."""

import copy
from typing import Generic, TypeVar

import pytest

import lexgen

SPEC = 'NAME = [a-z]+\nCOMMENT = "#"\nSPACE = " " -> skip\n'


@pytest.fixture
def words(backend):
    module = {"__name__": "words"}
    exec(lexgen.generate(SPEC, adapters=["stream"]), module)
    assert backend == module["BACKEND"]
    return module


def test_expect_calls_accept(words):
    class History:
        seen = ()

        def accept(self, *types):
            if token := super().accept(*types):
                self.seen += (token.text,)
            return token or False

    class Parser(History, words["TokenStream"]):
        def expect(self, *types):
            return super().expect(*types).text

    parser = copy.copy(Parser("a b #"))
    assert (parser.expect("NAME"), parser.expect()) == ("a", "b")
    with pytest.raises(words["LexError"], match="1:5: error: expected NAME"):
        parser.expect("NAME")
    assert parser.seen == ("a", "b")


def test_accept_calls_peek(words):
    class Parser(words["TokenStream"]):
        def peek(self, ahead=0):
            while (token := super().peek()) and token.type == "COMMENT":
                self.accept()
            return super().peek(ahead)

    parser = Parser("# a # # b # $")
    assert (parser.accept("NAME").text, parser.expect("NAME").text) == ("a", "b")
    with pytest.raises(words["LexError"], match="1:13: error"):
        parser.expect("NAME")


def test_other_bases_see_the_subclass(words):
    class Named:
        def __init_subclass__(cls, name, **options):
            super().__init_subclass__(**options)
            cls.name = name

    class Parser(words["TokenStream"], Named, Generic[TypeVar("T")], name="words"):
        pass

    assert (Parser.name, Parser[int]("a").expect("NAME").text) == ("words", "a")
