"""TokenStream, for hand-written parsers."""

import copy

import pytest


@pytest.mark.parametrize("make", ["text", "tokens", "chunks"])
def test_a_token_stream(scanner, make):
    convert = {"text": str, "tokens": scanner.tokenize, "chunks": list}[make]
    tokens = scanner.TokenStream(convert("if x == 1"))
    assert (tokens.peek().type, tokens.peek(2).type, tokens.peek(4)) == ("IF", "==", None)
    assert tokens.accept("NAME") is None
    assert (tokens.accept("NAME", "IF").text, tokens.expect("NAME").text) == ("if", "x")
    with pytest.raises(scanner.LexError, match="1:6: error: expected '\\+' or NAME, found '=='"):
        tokens.expect("+", "NAME")
    with pytest.raises(scanner.LexError, match="expected the end of the input"):
        tokens.expect_end()
    assert [token.text for token in tokens] == ["==", "1"]
    with pytest.raises(scanner.LexError, match="1:10: error: expected ';', found the end"):
        tokens.expect(";")


def test_an_error_never_looks_like_the_end_of_the_input(scanner):
    peeked, iterated = scanner.TokenStream("$"), scanner.TokenStream("$")
    for read in [peeked.peek, peeked.__next__, iterated.__next__, iterated.peek] * 2:
        with pytest.raises(scanner.LexError, match="unexpected character"):
            read()


@pytest.mark.parametrize("peeked", [0, 2])
@pytest.mark.parametrize("make", ["text", "tokens", "chunks"])
def test_a_copy_has_its_own_position(scanner, make, peeked):
    convert = {"text": str, "tokens": scanner.tokenize, "chunks": list}[make]
    tokens = scanner.TokenStream(convert("if x == 1"))
    tokens.expect("IF")
    tokens.peek(peeked)
    twin = copy.copy(tokens)
    assert twin.expect("NAME").text == "x"
    third = copy.copy(twin)
    assert [token.text for token in twin] == ["==", "1"]
    assert [token.text for token in tokens] == ["x", "==", "1"]
    assert [token.text for token in third] == ["==", "1"]


def test_each_copy_meets_the_error(scanner):
    tokens = scanner.TokenStream("x $")
    for each in (copy.copy(tokens), tokens):
        assert next(each).text == "x"
        with pytest.raises(scanner.LexError, match="1:3: error: unexpected character"):
            each.peek()
