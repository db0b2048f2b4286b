"""%indent."""

import random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import scanner_of, until_error

pytestmark = pytest.mark.usefixtures("backend")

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


@given(st.lists(st.lists(st.sampled_from(["\t", " ", " " * 4, " " * 8]), max_size=3), max_size=7))
def test_strict_tabs_refuse_what_cpython_refuses(parts):
    leads = ["", *map("".join, parts)]
    widths = [len(lead.expandtabs()) for lead in [*leads, ""]]
    lines = [lead + ("if a:" if widths[n + 1] > widths[n] else "a") for n, lead in enumerate(leads)]
    try:
        compile("\n".join(lines), "", "exec")
        wanted = None
    except IndentationError as refusal:
        wanted = refusal.lineno, isinstance(refusal, TabError)
    scanner = scanner_of(f'%indent strict_tabs\n%literals ":"\n{RULES}')
    _, error = until_error(scanner, "\n".join(lines))
    assert (error and (error.line, "width of a tab" in error.message)) == wanted


def random_block(chance, width, depth):
    """The text of some statements, with no last line end, and its shape."""
    texts, shapes = [], ""
    for _ in range(chance.randint(1, 2)):
        text, expected = "a", "a"
        if depth and chance.random() < 0.6:
            inner, inner_shape = random_brackets(chance, width, depth - 1)
            text, expected = text + inner, expected + inner_shape
        if depth and chance.random() < 0.4:
            inner, inner_shape = random_block(chance, width + chance.randint(1, 3), depth - 1)
            text, expected = f"{text}:\n{inner}", f"{expected}:;{{{inner_shape}}}"
        else:
            expected += ";"
        texts.append(" " * width + text)
        shapes += expected
    return chance.choice(["\n", "\n\n", "\n # note\n"]).join(texts), shapes


def random_brackets(chance, width, depth):
    """A block in them ends at a line that is less indented than it, or at the closer."""
    text = expected = "("
    count = chance.randrange(4)
    for number in range(1, count + 1):
        if chance.random() < 0.5:
            text += chance.choice(["b", "\n" + " " * chance.randrange(12) + "b"])
            expected += "b"
            continue
        deeper = width + chance.randint(1, 3)
        inner, inner_shape = random_block(chance, deeper, depth)
        text, expected = f"{text}c:\n{inner}", f"{expected}c:;{{{inner_shape}}}"
        if number < count or chance.random() < 0.5:
            text += "\n" + " " * chance.randrange(deeper) + "d"
            expected += "d"
    return text + ")", expected + ")"


@given(st.integers(0, 10_000))
def test_blocks_open_inside_brackets_as_the_program_was_built(seed):
    text, expected = random_block(random.Random(seed), 0, 3)
    settings = 'blocks(":")\n%literals ":"'
    assert shape(text, settings) == shape(list(text), settings) == expected


INCLUDING = r"""
%indent
USE     = "@"     -> call(lambda token, scanner: scanner.include(scanner.context))
FIRST   = /[a-z]/ -> after(NEWLINE)
LATER   = /[a-z]/
NEWLINE = "\n"
SPACE   = " "     -> skip
"""


@pytest.mark.parametrize(
    ("included", "expected"),
    [
        ("x", "LATER NEWLINE FIRST"),
        ("x\n", "LATER NEWLINE FIRST"),
        ("x\n  y", "LATER NEWLINE INDENT FIRST NEWLINE DEDENT LATER"),
        ("x\n  y\n", "LATER NEWLINE INDENT FIRST NEWLINE DEDENT LATER"),
        ("", "LATER"),
    ],
)
def test_after_sees_the_layout_that_ends_an_include(included, expected):
    for source in ("@ b\n", list("@ b\n")):
        tokens = scanner_of(INCLUDING).tokenize(source, context=included)
        assert [token.type for token in tokens] == [*expected.split(), "NEWLINE"]
