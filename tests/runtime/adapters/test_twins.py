"""The core's twins of the adapters' loops. Nothing but speed may tell them from the Python."""

import copy
import gc
import pickle
import random
import sys
import weakref
from contextlib import suppress
from operator import attrgetter
from types import SimpleNamespace

import lark
import pytest
from features import FEATURES, Combination, spec_text

both_lexers = pytest.mark.parametrize("library", ["ply", "sly"])


def tokens_of(scanner, library, text, **options):
    if library == "sly":
        return scanner.SlyLexer(**options).tokenize(text)
    lexer = scanner.PlyLexer(**options)
    lexer.input(text)
    return lexer


def lark_tokens(scanner, text):
    names = " ".join(filter(str.isidentifier, scanner.TOKEN_TYPES))
    grammar = f"start: ({names.replace(' ', ' | ')})*\n%declare {names}"
    parse = lark.Lark(grammar, parser="lalr", lexer=scanner.LarkLexer).parse_interactive(text)
    return parse.lexer_thread.state, parse.lexer_thread.lex(parse.parser_state)


@both_lexers
def test_a_token_is_an_ordinary_object(scanner, library):
    def second():
        return list(tokens_of(scanner, library, "a\n 12"))[1]

    own = {"ply": ["lexpos", "lexer"], "sly": ["index", "end"]}[library]
    assert list(vars(second())) == ["type", "value", "lineno", *own, "_token"]
    assert {"type", "text", "column", *own} <= set(dir(second()))
    assert repr(second()) == str(second()) == "LexToken(NUMBER,12,2,3)"
    assert getattr(second(), "".join(["line", "no"])) == 2
    assert not hasattr(second(), "other") and hasattr(second(), "lexer") == (library == "ply")

    token = second()
    token.type, token.other = "CHANGED", 1
    vars(token)["value"] = 13
    del token.lineno
    assert (token.type, token.value, token.other, token.text) == ("CHANGED", 13, 1, "12")
    assert not hasattr(token, "lineno") and weakref.ref(token)() is token

    twin, blank = copy.copy(original := second()), type(second())()
    twin.value = blank.value = 0
    assert (twin.type, twin.column, original.value) == ("NUMBER", 2, 12)
    assert vars(blank) == {"value": 0} and isinstance(original, type(blank))


def test_a_token_for_sly_can_be_pickled(scanner):
    token = pickle.loads(pickle.dumps(next(scanner.SlyLexer().tokenize(" 12"))))
    assert (token.type, token.value, token.index, token.end, token.column) == (
        "NUMBER",
        12,
        1,
        3,
        2,
    )


def test_a_token_keeps_the_line_that_it_was_given(scanner):
    lexer = tokens_of(scanner, "ply", "a b c")
    first = lexer.token()
    lexer.lineno = 10
    second = lexer.token()
    lexer.lineno = 20
    assert (first.lineno, second.lineno) == (1, 10)


def test_iterating_goes_through_the_token_method_of_a_subclass(scanner):
    class Shouting(scanner.PlyLexer):
        def token(self):
            if token := super().token():
                token.value = token.value.upper()
            return token

    (lexer := Shouting()).input("a b c")
    assert [lexer.next().value, *(token.value for token in lexer)] == ["A", "B", "C"]


@both_lexers
def test_a_cycle_through_a_token_is_collected(scanner, library):
    source = tokens_of(scanner, library, "a b")
    first, second = next(source), next(source)
    first.itself = first
    if library == "ply":
        source.kept = second
    watched = [*map(weakref.ref, (first, second, source))]
    del first, second, source
    gc.collect()
    assert [each() for each in watched] == [None] * 3


@pytest.mark.parametrize("name", sorted(FEATURES.keys() - {"many_classes"}))
def test_each_adapter_has_the_tokens_of_tokenize(adapted, name):
    combination = Combination([name], [], random.Random(name))
    scanner = adapted(spec_text(combination.spec))
    text = combination.spec.encoded(combination.random_text(40, 0.05))
    expected = list(scanner.tokenize(text, errors="token"))
    ours, theirs = attrgetter("value", "line", "column", "start", "end"), ("lexpos", "end")
    for library in ("ply", "sly"):
        found = tokens_of(scanner, library, text, errors="token")
        fields = attrgetter("value", "lineno", "column", *theirs)
        assert [*map(fields, found)] == [*map(ours, expected)]

    state, tokens = lark_tokens(scanner, text)
    for token in expected:
        if token.error:
            with pytest.raises(lark.UnexpectedCharacters):
                next(tokens)
            break
        made, place = next(tokens), state.line_ctr
        assert (made.value, made.line, made.column, made.start_pos, made.end_pos) == ours(token)
        end = token.end, token.end_line, token.end_column
        assert (made.end_pos, made.end_line, made.end_column) == end
        assert (place.char_pos, place.line, place.column) == end and state.last_token is made


def test_a_core_that_lacks_the_twins_leaves_them_to_python(scanner, monkeypatch):
    monkeypatch.setattr(scanner.Scanner._backend, "core", SimpleNamespace())
    assert [token.value for token in tokens_of(scanner, "sly", "a 1")] == ["a", 1]
    assert [token.value for token in lark_tokens(scanner, "a 1")[1]] == ["a", 1]


def test_the_adapters_leak_nothing(scanner):
    text = "a 12\n<b> if == " * 20 + "?"
    grammar = 'start: (NAME | NUMBER | RAW | IF | "==")*\n%declare NAME NUMBER RAW IF'
    parser = lark.Lark(grammar, parser="lalr", lexer=scanner.LarkLexer)

    def run():
        for _ in range(30):
            for library in ("ply", "sly"):
                with suppress(scanner.LexError):
                    for token in tokens_of(scanner, library, text):
                        _ = token.lineno, token.value, token.lexpos % 2 and vars(token)
            parser.parse(text, on_error=lambda error: True)
        gc.collect()
        return sys.getallocatedblocks(), sum(map(sys.getrefcount, scanner.TOKEN_TYPES))

    before, after = run(), run()
    assert after[0] - before[0] < 25 and abs(after[1] - before[1]) < 20
