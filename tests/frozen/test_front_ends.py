"""Frozen: what a language's front end uses. Add new files; never change this."""

import pickle
from pathlib import Path
from typing import get_args

import pytest

import lexgen

SPEC = Path(__file__).with_name("front_end.lex")


def test_the_spec_means_the_same(cli):
    result = cli("check", "--strict", SPEC)
    assert (result.exit_code, result.stderr) == (0, "")


def test_the_module():
    module = lexgen.load(SPEC, helpers={})
    assert {"NAME", "SPACE", "ERROR"} <= set(get_args(module.TokenType))
    assert module.TOKEN_LABELS["NAME"] == "a name"
    options = {"start": 1, "end": 3, "line": 5, "column": 2, "keep_skipped": True}
    tokens = list(module.tokenize("a b c", **options))[:3]
    assert [(t.start, t.line, t.column) for t in tokens if t.text] == [(1, 5, 3), (2, 5, 4)]
    assert [t.skipped for t in pickle.loads(pickle.dumps(tokens)) if t.text] == [True, False]
    assert b"_as_skipped" in pickle.dumps(tokens[0])  # Stored pickles have this name.
    assert module.Scanner(line=5, column=2).feed("a ")[0].column == 2


def test_the_stream():
    module = lexgen.load(SPEC, adapters=["stream"])
    stream = module.TokenStream("(ab\nc\nd")
    mark = stream.mark()
    assert stream.skip_to("NAME").text == "ab" and stream.at("NAME")
    stream.scanner.close_brackets()
    with pytest.raises(module.LexError) as raised:
        stream.expect("(", ")")
    error = raised.value
    assert (error.end_offset, error.end_line, error.end_column) == (3, 1, 4)
    assert error.expected == ("(", ")")
    stream.reset(mark=mark)
    assert [token.type for token in stream][:3] == ["(", "NAME", "NEWLINE"]


def test_helpers_and_the_place_of_their_errors():
    def fail(text):
        raise module.LexError("why", at=1)

    module = lexgen.compile("A = /a+/ -> value(fail)", helpers={"fail": fail})
    assert next(module.tokenize("aaa", errors="token")).error.offset == 1


@pytest.mark.parametrize("name", ["TokenType", "TOKEN_LABELS", "_Mode", "_Reader", "__getattr__"])
def test_a_helper_may_have_a_new_name_of_the_module(name):
    helper = f"def {name}(text):\n    return 7 if text == 'a' else text.missing"
    spec = f"A = 'a' -> value({name})\n%{{\n{helper}\n%}}"
    module = lexgen.compile(spec, adapters=["stream"])
    assert module.TokenStream("a").expect("A").value == getattr(module, name)("a") == 7
