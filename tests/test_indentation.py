"""%indent."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import scanner_of, until_error

RULES = r"""
%literals "(" ")" "<" ">"
N = /[a-z]/
NEWLINE = /\r\n|\r|\n/
SPACE = /[ \t\f]/ -> skip
NOTE = /#[^\r\n]*/ -> skip
DOC = /![^\r\n]*/
"""
SIGNS = {"INDENT": "{", "DEDENT": "}", "NEWLINE": ";", "ERROR": "?", "END": "$"}


def shape(text, settings="", **options):
    tokens = scanner_of(f"%indent {settings}\n{RULES}").tokenize(text, **options)
    return "".join(SIGNS.get(token.type, token.text) for token in tokens)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("", ""),
        ("a\n  b\n    c\nd\n", "a;{b;{c;}}d;"),
        ("a\n  b\n    c", "a;{b;{c;}}"),
        ("\n\na\n\n      \n # c\n  b\n", "a;{b;}"),
        ("a(\nb\n      c)\n  d", "a(bc);{d;}"),
        ("a\n\tb\n        c\n    \td", "a;{b;c;d;}"),
        ("a\r\n  b\r  c\r\nd", "a;{b;c;}d;"),
        ("  a\nb", "{a;}b;"),
        ("a\n  b\n\fc", "a;{b;}c;"),
        (")\n  a", ");{a;}"),
        ("a\n" + " " * 300 + "b\n" + " " * 300 + "c", "a;{b;c;}"),
    ],
)
def test_blocks(text, expected):
    assert shape(text) == shape(list(text)) == expected


def test_settings():
    assert shape("a\n\tb\n  c", "tab(2)") == "a;{b;c;}"
    assert shape("<\n a>(\n b)", 'brackets("<" ">")') == "<a>(;{b);}"
    assert shape("a\n   !x\nb", "comments(DOC)") == "a;!xb;"
    assert shape("a\n  b", "\nEND = <<EOF>>") == "a;{b;}$"


def test_a_bad_dedent_is_a_located_error():
    text = "a\n    b\n  c\n  d\ne"
    tokens, error = until_error(scanner_of("%indent\n" + RULES), text)
    assert (len(tokens), error.line, error.column) == (5, 3, 3)
    assert shape(text, errors="token") == "a;{b;?c;d;}e;"


@given(st.lists(st.sampled_from([*"a()#$\n\n\r\t", " ", "  ", " " * 60]), max_size=40).map("".join))
def test_blocks_balance_and_chunks_change_nothing(text):
    scanner = scanner_of("%indent\n" + RULES)
    tokens = list(scanner.tokenize(text, errors="token", keep_skipped=True))
    types = [token.type for token in tokens]
    assert types.count("INDENT") == types.count("DEDENT")
    assert "".join(token.text for token in tokens) == text
    assert list(scanner.tokenize(list(text), errors="token", keep_skipped=True)) == tokens
