"""What the user of a language is told."""

import pickle
from itertools import chain, repeat

import pytest
from support import error_codes, scanner_of, until_error

pytestmark = pytest.mark.usefixtures("backend")
SPEC = r"""
%keywords while
NAME = [a-z]+ | /[漢é\u0301]+/
NUMBER = /[0-9][0-9a-z]*/ -> value(int)
FLOAT = /\.[0-9]+/
RBRACKET = "]"
NEWLINE = "\n"
SPACE = [ \t] -> skip
QUOTE = '"' -> push(TEXT), more
OPEN = "{" -> push(BLOCK)
CHECKED = /<[^>]*>/ -> call(check)
%mode TEXT {
    PART = /[a-z]+|\\n/ -> more
    STRING = '"' -> pop
}
%mode BLOCK { LIST = "[" -> begin(LIST) }
%mode LIST { ITEM = "i" -> begin(LIST) }
%label NAME "a name"
%label NUMBER FLOAT "a number"
%label NEWLINE "the end of the line"
%label TEXT "a string"
%label BLOCK "a block"
%label LIST "a list"
%{
def check(token, scanner):
    raise LexError("no", at=int(token.text[1:-1].split()[0]))
%}
"""


def shown(error):
    """The message, and the text that is underlined."""
    _, line, marks = str(pickle.loads(pickle.dumps(error))).split("\n")
    return error.message, line[marks.index("^") : len(marks)]


@pytest.mark.parametrize(
    ("text", "message", "underlined"),
    [
        ("a $%$ b", "unexpected character '$'", "$%$"),
        ('"a$', "unexpected character '$' in a string", "$"),
        ("a .x", "a number breaks off at line 1, column 4: expected '0' to '9', found 'x'", "."),
        (
            '"\\q',
            "a token in a string breaks off at line 1, column 3: expected 'n', found 'q'",
            "\\",
        ),
        ('a "bc', "the input ends inside a string that starts here", '"bc'),
        ("a {", "the input ends inside a block that starts here", "{"),
        ("a {[ii", "the input ends inside a list that starts here", "[ii"),
        ("a 1x b", "cannot read a number: ValueError: invalid literal for int() with", "1x"),
        ("<3 abc>", "no", "a"),
        ("<-5> a", "no", "<"),
        ("<99> a", "no", " "),
    ],
)
def test_the_scanners_errors(text, message, underlined):
    error = until_error(scanner_of(SPEC), text)[1]
    assert shown(error)[0].startswith(message) and shown(error)[1] == underlined
    assert error.expected == ()


@pytest.mark.parametrize(
    ("text", "types", "message", "underlined"),
    [
        ("abc", ["NUMBER", "FLOAT", "RBRACKET"], "a number or ']', found a name 'abc'", "abc"),
        ("while", ["NAME", "STRING"], "a name or STRING, found 'while'", "while"),
        ("\n", ["WHILE"], "'while', found the end of the line", ""),
        (" ", ["NEWLINE"], "the end of the line, found the end of the input", ""),
    ],
)
def test_the_streams_errors(text, types, message, underlined):
    module = scanner_of(SPEC, "stream")
    with pytest.raises(module.LexError) as raised:
        module.TokenStream(text).expect(*types)
    assert shown(raised.value) == (f"expected {message}", underlined)
    assert pickle.loads(pickle.dumps(raised.value)).expected == tuple(types)


def test_the_underline_is_as_wide_as_the_text_on_a_terminal():
    stream = scanner_of(SPEC, "stream").TokenStream("漢\t漢é\u0301 a")
    stream.accept()
    assert str(stream.error("why")).split("\n")[1:] == [" 1 | 漢    漢é\u0301 a", "   |       ^^^"]


def test_raising_reads_only_so_far_to_find_the_end_of_bad_text():
    module = scanner_of(SPEC)
    assert until_error(module, repeat("$"))[1].end_offset == 100
    assert until_error(scanner_of("A = 'a'"), chain(["$$", "\n"], [None]))[1].end_offset == 3
    with pytest.raises(module.LexError) as raised:
        module.Scanner().feed("$$")
    assert raised.value.end_offset == 2


def test_an_error_token_covers_its_whole_run():
    _, token, _ = scanner_of(SPEC).tokenize(["a $", "$" * 9000, "\r$ b"], errors="token")
    error = token.error
    assert (error.end_offset, error.end_line, error.end_column) == (token.end, 2, 2)
    _, token, _ = scanner_of(SPEC).tokenize("a $$$ b", errors="token")
    assert shown(token.error) == ("unexpected character '$'", "$$$")


@pytest.mark.parametrize(
    ("directive", "code"),
    [
        ("%label NAEM 'a name'", "unknown-type"),
        ("%label NAME", "bad-arguments"),
        ("%label NAME name", "bad-arguments"),
        ("%label NAME ' '", "bad-arguments"),
        ("%label INDENT 'a block'", "unknown-type"),
    ],
)
def test_bad_labels(directive, code):
    assert error_codes(f"NAME = 'a'\n{directive}") == [code]


def test_a_label_may_come_before_indent_and_stays_text():
    label = "\"'''\\ {0} %s \x1b"
    module = scanner_of(f"%label INDENT {label!r}\n%indent\nNEWLINE = '\\n'", "stream")
    with pytest.raises(module.LexError) as raised:
        module.TokenStream("").expect("INDENT")
    assert label in raised.value.message and "\x1b" not in str(raised.value)
