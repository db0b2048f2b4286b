"""TokenStream, for hand-written parsers."""

import copy
import gc
import tracemalloc
import warnings
import weakref
from collections import deque
from itertools import repeat

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import scanner_of, until_error

import lexgen

WORDS = """
NAME = [a-z]+
NUMBER = [0-9]+ -> value(int)
RBRACKET = "]"
SPACE = " " -> skip
%literals "<" -> push(INNER)
%mode INNER { LETTER = [a-z] }
"""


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


def test_the_stream_is_the_cores_on_that_back_end(backend):
    stream = scanner_of(WORDS, "stream").TokenStream
    assert (type(stream.accept).__name__ == "function") is (backend == "python")


TYPES = st.lists(st.sampled_from(["NAME", "NUMBER", "RBRACKET"]), max_size=2)
MOVES = st.one_of(
    st.tuples(st.sampled_from(["at", "accept", "expect", "skip_to"]), TYPES),
    st.tuples(st.sampled_from(["peek", "reset", "forget", "switch"]), st.integers(0, 4)),
    st.tuples(st.sampled_from(["mark", "copy", "next", "error"]), st.none()),
)


class ListStream:
    """The manual's stream, as an index into a list. `failure` follows the tokens."""

    def __init__(self, tokens, failure):
        self.tokens, self.failure, self.index = tokens, failure, 0

    def peek(self, ahead=0):
        if self.index + ahead < len(self.tokens):
            return self.tokens[self.index + ahead]
        if self.failure:
            raise self.failure
        return None

    def at(self, *types):
        return bool(self.peek()) and self.peek().type in (types or [self.peek().type])

    def accept(self, *types):
        if not self.at(*types):
            return None
        self.index += 1
        return self.tokens[self.index - 1]

    def expect(self, *types):
        return self.accept(*types) or (self.error(), types)

    def skip_to(self, *types):
        while self.peek() and not self.at(*types):
            self.index += 1
        return self.peek()

    def error(self):
        last = self.tokens[self.index - 1].end if self.index else 0
        return (self.peek().start, self.peek().end) if self.peek() else (last, last)


@pytest.mark.parametrize("make", [str, list, "tokens"])
@given(text=st.text("a1] ", max_size=12), ending=st.sampled_from(["", "$"]), moves=st.lists(MOVES))
def test_any_use_of_a_stream_agrees_with_a_list(backend, make, text, ending, moves):
    module = scanner_of(WORDS, "stream")
    text += ending
    source = module.tokenize(text) if make == "tokens" else make(text)
    pairs, marks = [(module.TokenStream(source), ListStream(*until_error(module, text)))], []

    def outcome(job, *arguments):
        try:
            result = job(*arguments)
        except module.LexError as error:
            is_streams = error.message.startswith("expected")
            return (
                ((error.offset, error.end_offset), error.expected) if is_streams else error.offset
            )
        return (result.offset, result.end_offset) if isinstance(result, Exception) else result

    for verb, argument in [*moves, *[("next", None)] * 13]:
        stream, model = pairs[0]
        if verb == "mark":
            marks.append((stream.mark(), model.index))
        elif verb == "copy":
            pairs.append((copy.copy(stream), copy.copy(model)))
        elif verb == "switch":
            pairs.insert(0, pairs.pop(argument % len(pairs)))
        elif verb == "forget":
            del marks[argument:]
        elif verb == "reset":
            for mark, model.index in marks[: argument + 1]:
                stream.reset(mark)
        elif verb == "next":
            assert outcome(next, stream, None) == outcome(model.accept)
        elif verb == "error":
            assert outcome(stream.error, "why") == outcome(model.error)
        else:
            arguments = [argument] if verb == "peek" else argument
            found, expected = (outcome(getattr(each, verb), *arguments) for each in (stream, model))
            assert found == expected


def test_a_stream_reads_no_further_than_it_is_asked(backend):
    module = scanner_of(WORDS, "stream")
    for source in ("ab cd ef", ["ab c", "d ef"], module.tokenize("ab cd ef")):
        stream = module.TokenStream(source)
        stream.mark()
        assert stream.at("NAME") and stream.expect("NAME").text == "ab"
        stream.scanner.begin("INNER")
        with pytest.raises(module.LexError, match="unexpected character ' ' in mode INNER"):
            stream.peek()
    with pytest.raises(AttributeError, match="made elsewhere"):
        module.TokenStream([*module.tokenize("a")]).scanner  # noqa: B018


class Value:
    def __init__(self, text):
        pass


@pytest.mark.parametrize("keep", [lambda stream: stream.mark(), copy.copy])
def test_tokens_live_only_while_a_mark_to_them_does(backend, keep):
    module = lexgen.compile("A = 'a' -> value(make)", adapters=["stream"], helpers={"make": Value})
    stream = module.TokenStream("a" * 9)
    values = [weakref.ref(next(stream).value) for _ in range(2)]
    stream.peek(2)
    mark = keep(stream)
    values += [weakref.ref(next(stream).value) for _ in range(5)]
    # The last token stays in any case, for the place of an error at the input's end.
    assert [each() is not None for each in values] == [False, *[True] * 6]
    del mark
    gc.collect()
    assert [each() is not None for each in values] == [*[False] * 6, True]


def test_a_long_way_back_is_freed_without_recursion(backend):
    stream = scanner_of(WORDS, "stream").TokenStream("]" * 200_000)
    mark = stream.mark()
    assert stream.skip_to("NAME") is None
    stream.reset(mark)
    assert stream.peek(199_999).start == 199_999
    del mark, stream


def test_a_stream_holds_no_more_memory_than_the_scan(backend):
    module = scanner_of(WORDS, "stream")

    def peak(read):
        tracemalloc.start()
        try:
            read(repeat("abc 12345 ] " * 100, 100))
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    def parse(chunks):
        stream = module.TokenStream(chunks)
        stream.reset(stream.mark())
        while stream.peek(1):
            stream.accept()

    def scan(chunks):
        deque(module.tokenize(chunks), 0)

    peak(parse)  # The tables are unpacked once.
    assert peak(parse) < peak(scan) + 10_000  # The tokens take 5,000,000 bytes.


def test_a_mark_belongs_to_its_stream(backend):
    one, other = map(scanner_of(WORDS, "stream").TokenStream, "ab")
    for mark in (other.mark(), 0, None):
        with pytest.raises(ValueError, match="what `mark` of this stream has given"):
            one.reset(mark)
    with pytest.raises(ValueError, match="cannot look back"):
        one.peek(-1)
    with pytest.raises(TypeError):
        one.peek("1")


@pytest.mark.parametrize("method", ["at", "accept", "expect", "skip_to"])
@pytest.mark.parametrize(
    ("wrong", "advice"),
    [("NAEM", "'NAME'?"), ("number", "'NUMBER'?"), ("]", "'RBRACKET'?"), ("Z", "`%tokens`")],
)
def test_an_unknown_type_gets_a_warning_at_the_callers_line(backend, method, wrong, advice):
    stream = scanner_of(WORDS, "stream").TokenStream("1 a")
    with pytest.warns(RuntimeWarning, match=f"no token type '{wrong}'") as caught:
        getattr(stream, method)("NUMBER", wrong)
    (warning,) = caught
    assert str(warning.message).endswith(advice) and warning.filename == __file__
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        stream.at("ERROR", "SPACE", "LETTER", "".join(["NA", "ME"]))


def test_a_callable_cannot_read_the_stream_that_is_reading_it(backend):
    spec = "A = 'a' -> call(lambda token, scanner: scanner.context['stream'].peek())"
    module, context = scanner_of(spec, "stream"), {}
    stream = context["stream"] = module.TokenStream("a", context=context)
    for _ in range(2):
        with pytest.raises(module.LexError, match="already executing"):
            stream.peek()


def test_a_subclass_keeps_its_own_attributes(backend):
    class Parser(scanner_of(WORDS, "stream").TokenStream):
        def __init__(self, text):
            super().__init__(text)
            self.scanner, self.mark = "mine", 3

        def expect(self, *types):
            return super().expect(*types).value

    twin = copy.copy(Parser("1 2"))
    assert (twin.expect("NUMBER"), twin.scanner, twin.mark) == (1, "mine", 3)


@pytest.mark.parametrize("options", [{"line": 7, "column": 3}, {"start": 8}])
def test_an_error_in_an_input_without_tokens_is_at_its_start(backend, options):
    source = "\n" * 6 + "ab" if "start" in options else ""
    error = scanner_of(WORDS, "stream").TokenStream(source, filename="f", **options).error("why")
    assert str(error).startswith("f:7:3: error: why")
