"""PygmentsLexer with Pygments' formatters and command line."""

import pygments
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pygments import token as kinds
from pygments.formatters import LatexFormatter, get_all_formatters
from pygments.token import Comment, Error, Keyword, Name, Number, Operator, Punctuation, String
from support import EXAMPLES, example, python

import lexgen

NEEDS_PILLOW = ("img", "gif", "jpg", "bmp")


def styles_of(lexer, text):
    return {piece: style for style, piece in lexer.get_tokens(text)}


def test_styles_are_guessed(scanner):
    styles = styles_of(scanner.PygmentsLexer(), "if x == 1; <raw> $")
    assert [styles[text] for text in ["if", "x", "==", "1", ";", "raw", "$", " "]] == [
        Keyword, Name, Operator, Number, Punctuation, Name.Builtin, Error, kinds.Whitespace,
    ]  # fmt: skip
    lexer = example("cool.lex", "pygments").PygmentsLexer(ensurenl=False)
    assert {style for style, _ in lexer.get_tokens('(* a *)"b"')} == {Comment, String}


@pytest.mark.parametrize(
    ("style", "expected"),
    [
        ("Whitespace", kinds.Text.Whitespace),
        ("Whitespace.Mine", kinds.Text.Whitespace),
        ("Text.Whitespace", kinds.Text.Whitespace),
        ("Name.Builtin.Mine", Name.Builtin),
        ("String.Double", String.Double),
        ("Literal.Number.Hex", Number.Hex),
    ],
)
def test_a_style_becomes_the_nearest_standard_type(adapted, style, expected):
    assert styles_of(adapted(f"A = 'a'\n%style {style} A").PygmentsLexer(), "a")["a"] is expected


@pytest.mark.parametrize("name", EXAMPLES)
@given(text=st.text("a1 \n\"'{}(*/\\$é", max_size=30))
def test_no_text_is_lost(name, text):
    lexer = example(name, "pygments").PygmentsLexer
    pieces = list(lexer(ensurenl=False).get_tokens(text))
    assert "".join(piece for _, piece in pieces) == text
    assert all(style in kinds.STANDARD_TYPES for style, _ in pieces)
    assert "".join(piece for _, piece in lexer().get_tokens(text)) == text.removesuffix("\n") + "\n"


@pytest.mark.parametrize(
    "formatter", [each for each in get_all_formatters() if each.aliases[0] not in NEEDS_PILLOW]
)
def test_every_formatter_takes_the_tokens(scanner, formatter):
    output = pygments.highlight("if x == 1; $\n last", scanner.PygmentsLexer(), formatter())
    assert "last" in str(output)


def test_latex_ends_on_a_line_of_its_own(scanner):
    output = pygments.highlight("last", scanner.PygmentsLexer(), LatexFormatter())
    assert output.endswith("{last}\n\\end{Verbatim}\n")


def test_only_bad_text_has_the_style_error(adapted):
    scanner = adapted("%keywords error")
    tokens = scanner.PygmentsLexer().get_tokens("error$")
    assert list(tokens) == [(Keyword, "error"), (Error, "$"), (kinds.Text, "\n")]


def test_aliases_and_filenames(scanner, adapted):
    lexer = example("cool.lex", "pygments").PygmentsLexer
    assert (lexer.name, lexer.aliases, lexer.filenames) == ("cool", ["cool"], ["*.cool"])
    assert scanner.PygmentsLexer.aliases == scanner.PygmentsLexer.filenames == []

    class Cool(lexer):
        filenames = ("*.cl",)

    assert styles_of(Cool(), "class")["class"] is Keyword
    spec = "A = 'a'\n%{\nif 'PygmentsLexer' in globals():\n    PygmentsLexer.aliases = ['a']\n%}"
    assert adapted(spec).PygmentsLexer.aliases == ["a"]
    assert lexgen.compile(spec).TOKEN_TYPES == ("A",)


def test_pygmentize_finds_the_lexer(tmp_path):
    (tmp_path / "mine.py").write_text(
        lexgen.generate("%keywords if", adapters=["pygments"]), "utf-8"
    )
    done = python("-m", "pygments", "-x", "-l", tmp_path / "mine.py", "-f", "html", input="if")
    assert '<span class="k">if</span>' in done.stdout
