"""Going on after an error: indentation, brackets, and bytes that do not decode."""

import io
import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import scanner_of, until_error

pytestmark = pytest.mark.usefixtures("backend")
BLOCKS = r"""
%indent strict_brackets
%literals "(" ")"
NAME = [a-z]+
NEWLINE = /\r?\n/
SPACE = " "+ -> skip
QUOTE = '"' -> push(STRING), more
TICK = "`" -> push(TEMPLATE)
%mode STRING {
    PART = /[^"\\\n]+|\\n/ -> more
    BAD = /\\./ -> more, error("unknown escape")
    STRING = '"' -> pop
    BROKEN = "\n" -> pop, error("not closed")
}
%mode TEMPLATE {
    TICK = "`" -> pop
    BREAK = "\n" -> error("no line end here")
}
"""


def types(text, errors="token"):
    module = scanner_of(BLOCKS)
    whole, split = (list(module.tokenize(each, errors=errors)) for each in (text, list(text)))
    assert whole == split
    return " ".join(token.type for token in whole)


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize(
    ("text", "errors", "expected"),
    [
        ('a\n  "x\nb', "token", "NAME NEWLINE INDENT ERROR NEWLINE DEDENT NAME NEWLINE"),
        ('a\n  "x\nb', "skip", "NAME NEWLINE NAME NEWLINE"),
        ('a\n  c "x\nb', "skip", "NAME NEWLINE INDENT NAME NEWLINE DEDENT NAME NEWLINE"),
        ('a "x\\q\\\n  b', "token", "NAME ERROR NEWLINE INDENT NAME NEWLINE DEDENT"),
        ('("x\n  b)', "token", "( ERROR NAME ) NEWLINE"),
        ("a\n  `\n`", "token", "NAME NEWLINE INDENT TICK ERROR TICK NEWLINE DEDENT"),
    ],
)
def test_an_error_that_takes_a_line_end_ends_its_statement(text, errors, expected, line_end):
    if "`" not in text:
        text = text.replace("\n", line_end).replace("\\\r", "\\")
    assert types(text, errors) == expected


def test_each_open_bracket_is_an_error_and_the_innermost_comes_first():
    module, text = scanner_of(BLOCKS), "a(\n" + "b (c)\n" * 3000 + " (d\n"
    _, raised = until_error(module, text)
    assert (raised.line, raised.column, raised.end_column, raised.incomplete) == (3002, 2, 3, True)
    scanner = module.Scanner(errors="token")
    scanner.feed(text)
    *errors, newline = pickle.loads(pickle.dumps(scanner)).close()
    assert [str(each.error) for each in errors] == [
        str(raised),
        "<input>:1:2: error: this bracket is never closed\n 1 | a(\n   |  ^",
    ]
    assert newline.type == "NEWLINE"


def test_a_document_knows_where_a_far_bracket_is():
    document = scanner_of(BLOCKS, "editor").Document("a\n" * 500 + "b\n" * 2000)
    document.edit(1001, 1001, "(")
    assert [(t.error.line, t.error.column) for t in document.tokens if t.error] == [(501, 2)]


@pytest.mark.parametrize("broken", ["a((b $ c\n", 'a((b "c\n', "a(\n(b $\n"])
def test_a_parser_goes_on_at_the_next_line(broken):
    stream = scanner_of(BLOCKS, "stream").TokenStream(f"x\n  {broken}y\n  z", errors="token")
    assert stream.skip_to("ERROR")
    stream.scanner.close_brackets()
    assert stream.skip_to("NEWLINE") is stream.accept()
    assert " ".join(t.type for t in stream) == "DEDENT NAME NEWLINE INDENT NAME NEWLINE DEDENT"


def test_brackets_that_follow_an_indent_are_open_already():
    tokens = scanner_of(BLOCKS).tokenize("a\n  (\nb\n" + "c\n" * 50)
    assert [next(tokens).type for _ in range(3)] == ["NAME", "NEWLINE", "INDENT"]
    tokens.scanner.close_brackets()
    assert [next(tokens).type for _ in range(3)] == ["(", "NEWLINE", "DEDENT"]


def test_a_token_with_bad_pieces_is_one_error_with_the_first():
    token = next(scanner_of(BLOCKS).tokenize(['"ab\\q', "c" * 9000, '\\z"'], errors="token"))
    assert (token.end, token.error.offset, token.error.end_offset) == (9008, 3, 5)


TEXT = 'WORD = [a-zé]+\nSTRING = /"[^"]*"/\nSPACE = /\\s|#.*/ -> skip'


class Trickle(io.RawIOBase):
    def __init__(self, data):
        self.data = io.BytesIO(data)

    def read1(self, size):
        return self.data.read(1)


def rows(data, **options):
    module = scanner_of(TEXT)
    whole, slow = (
        [(t.type, t.text, t.error and t.error.offset) for t in module.tokenize(source, **options)]
        for source in (io.BytesIO(data), Trickle(data))
    )
    assert whole == slow
    return whole


def test_bytes_that_do_not_decode_are_an_error_like_any_other():
    data = b'ab\xff\xfec "d\xe9e" \xc3\xa9\r\n# \xe9 f\n"\xef\xbf\xbd" g\xc3'
    expected = [
        ("WORD", "ab", None), ("ERROR", "\ufffd\ufffd", 2), ("WORD", "c", None),
        ("ERROR", '"d\ufffde"', 8), ("WORD", "é", None), ("ERROR", "# \ufffd f", 16),
        ("STRING", '"\ufffd"', None), ("WORD", "g", None), ("ERROR", "\ufffd", 25),
    ]  # fmt: skip
    assert rows(data, errors="token") == expected
    assert rows(data, errors="skip") == [row for row in expected if row[0] != "ERROR"]
    for bad, *wanted in [(data, 1, 2, 4), (b'a "b\xe9"', 1, 4, 5), (b'"b\xe9', 0, 2, 3)]:
        tokens, error = until_error(scanner_of(TEXT), io.BytesIO(bad))
        assert [len(tokens), error.offset, error.end_offset] == wanted
        assert "not valid utf-8" in error.message


@pytest.mark.parametrize(
    ("encoding", "bad"), [("utf-16-le", b"\0\xdc"), ("shift_jis", b"\xff"), ("cp1252", b"\x81")]
)
def test_other_encodings_go_on_too(encoding, bad):
    data = "a ".encode(encoding) + bad + " b".encode(encoding)
    found = rows(data, errors="token", encoding=encoding)
    assert found == [("WORD", "a", None), ("ERROR", "\ufffd", 2), ("WORD", "b", None)]


@given(
    st.lists(st.sampled_from([b"a", b" ", b'"', b"#", b"\n", b"\xe9", b"\xc3\xa9", b"a " * 3000]))
)
def test_no_bad_byte_passes_unreported(pieces):
    data, module = b"".join([b"a", *pieces]), scanner_of(TEXT)
    tokens = list(module.tokenize(io.BytesIO(data), errors="token", keep_skipped=True))
    text = data.decode("utf-8", "replace")
    plain = module.tokenize(text, errors="token", keep_skipped=True)
    assert [(t.type, t.text) for t in tokens] == [
        ("ERROR" if "\ufffd" in t.text else t.type, t.text) for t in plain
    ]
