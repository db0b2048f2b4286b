"""Each adapter with the real library, on its error paths too."""

from types import SimpleNamespace

import lark
import pytest
import sly
from hypothesis import given
from hypothesis import strategies as st
from ply import yacc
from pygments.token import Comment, Error, Keyword, Name, Number, Operator, Punctuation, String
from support import EXAMPLES, example, python

import lexgen

SPEC = """
%keywords if
%literals "==" "+" ";"
SIGN = /[*-]/
NAME = /[a-z]+/
NUMBER = /[0-9]+/ -> value(int)
SPACE = /\\s+/ -> skip
OPEN = "<" -> push(RAW), skip
%mode RAW {
    RAW = /[a-z]+/
    CLOSE = ">" -> pop, skip
}
%style Name.Builtin RAW
"""
GRAMMAR = """
start: item*
!item: "if" NAME "==" NUMBER ";" | NAME ("+" | "*") NAME ";" | RAW | "print" NUMBER
%declare NAME NUMBER RAW
"""
scanner = lexgen.compile(SPEC, adapters=["lark", "ply", "sly", "pygments", "stream"])


def lark_parser(**options):
    return lark.Lark(GRAMMAR, **{"parser": "lalr", "lexer": scanner.LarkLexer, **options})


def leaves(tree):
    return list(tree.scan_values(lambda _: True))


@pytest.mark.parametrize("parser", ["lalr", "earley"])
def test_lark_matches_declared_names_and_literals(parser):
    tokens = leaves(lark_parser(parser=parser).parse("if x\n == 12; a*b; <raw>"))
    assert tokens == ["if", "x", "==", "12", ";", "a", "*", "b", ";", "raw"]
    number = tokens[3]
    assert (number.value, number.start_pos, number.end_pos) == (12, 9, 11)
    assert (number.line, number.column, number.end_line, number.end_column) == (2, 5, 2, 7)


def test_lark_raises_its_own_exceptions():
    with pytest.raises(lark.UnexpectedCharacters) as raised:
        lark_parser().parse("a +\n $")
    assert (raised.value.line, raised.value.column, raised.value.allowed) == (2, 2, {"NAME"})
    with pytest.raises(lark.UnexpectedToken, match="line 1, column 5"):
        lark_parser().parse("a + 1")
    with pytest.raises(lark.UnexpectedCharacters, match="col 1"):
        lark_parser().parse("<raw")


def test_lark_goes_on_after_errors_in_the_same_mode():
    seen = []
    tree = lark_parser().parse(
        "a + ; $$ b; <x$y>", on_error=lambda e: seen.append(e.column) or True
    )
    assert seen == [5, 7, 15]
    assert leaves(tree) == ["a", "+", "b", ";", "x", "y"]


def test_a_lark_error_handler_can_move_the_position():
    def skip_four(error):
        error.interactive_parser.lexer_thread.state.line_ctr.feed("$ 12")
        return True

    assert leaves(lark_parser().parse("a+$ 12b;", on_error=skip_four)) == ["a", "+", "b", ";"]


def test_a_lark_parse_can_be_copied_sliced_and_cached(tmp_path):
    parse = lark_parser().parse_interactive("a+b; <x>")
    twin = parse.copy()
    parse.feed_token(next(parse.lexer_thread.lex(parse.parser_state)))
    later = parse.copy()
    assert [len(each.exhaust_lexer()) for each in (parse, twin, later)] == [4, 5, 4]
    assert leaves(lark_parser().parse(lark.TextSlice("$$a+b;$", 2, 6)))[0].column == 3
    for _ in range(2):
        assert len(leaves(lark_parser(cache=str(tmp_path / "cache")).parse("a+b;"))) == 4
    assert (tmp_path / "cache").stat().st_size


def test_ply_tracks_places_and_recovers():
    bad = []

    def p_items(p):
        """items : items item
        |"""
        p[0] = [*p[1], p[2]] if len(p) > 1 else []

    def p_item(p):
        """item : NAME EQUAL_EQUAL NUMBER ';'
        | error ';'"""
        p[0] = (p[3], p.linespan(0), p.lexspan(3)) if len(p) > 3 else "bad"

    def p_error(token):
        bad.append((token.type, token.lineno, token.lexpos))

    grammar = SimpleNamespace(
        tokens=scanner.PlyLexer.tokens,
        p_items=p_items,
        p_item=p_item,
        p_error=p_error,
        __file__=__file__,
    )
    parser = yacc.yacc(module=grammar, write_tables=False, debug=False, errorlog=yacc.NullLogger())
    result = parser.parse("a == 1;\nb + c;\nd\n== 2;", lexer=scanner.PlyLexer(), tracking=True)
    assert result[:2] == [(1, (1, 1), (5, 5)), "bad"]
    assert result[2][::2] == (2, (20, 20))
    assert bad == [("+", 2, 10)]
    with pytest.raises(scanner.LexError, match="1:3"):
        parser.parse("a $", lexer=scanner.PlyLexer())


def test_yacc_names_never_clash():
    module = lexgen.compile(
        '%literals "==" "1st" "error" "→→"\nEQUAL_EQUAL = "x"', adapters=["ply"]
    )
    assert module.PlyLexer.tokens == (
        "EQUAL_EQUAL_",
        "T_1ST",
        "ERROR",
        "U2192_U2192",
        "EQUAL_EQUAL",
    )


def test_sly_reads_places_and_reports_errors():
    bad = []

    class Parser(sly.Parser):
        tokens = scanner.SlyLexer.tokens

        @_("NAME EQUAL_EQUAL NUMBER ';'")  # noqa: F821
        def item(self, p):
            return p.NAME, p.NUMBER, p.lineno, p.index, p.end

        def error(self, token):
            bad.append(token and (token.type, token.index))

    assert Parser().parse(scanner.SlyLexer().tokenize("\na == 12;")) == ("a", 12, 2, 1, 9)
    Parser().parse(scanner.SlyLexer().tokenize("a + 1"))
    assert bad == [("+", 2)]
    with pytest.raises(scanner.LexError):
        Parser().parse(scanner.SlyLexer().tokenize("a $"))


def test_pygments_styles():
    styles = {
        text: style for style, text in scanner.PygmentsLexer().get_tokens("if x == 1; <raw> $")
    }
    assert [styles[text] for text in ["if", "x", "==", "1", ";", "raw", "$"]] == [
        Keyword, Name, Operator, Number, Punctuation, Name.Builtin, Error,
    ]  # fmt: skip
    lexer = example("cool.lex", "pygments").PygmentsLexer()
    assert {style for style, _ in lexer.get_tokens('(* a *)"b"')} == {Comment, String}


@pytest.mark.parametrize("name", EXAMPLES)
@given(st.text("a1 \n\"'{}(*/\\$é", max_size=30))
def test_pygments_loses_no_text(name, text):
    lexer = example(name, "pygments").PygmentsLexer()
    assert "".join(piece for _, piece in lexer.get_tokens(text)) == text


def test_pygmentize_finds_the_lexer(tmp_path):
    (tmp_path / "mine.py").write_text(lexgen.generate(SPEC, adapters=["pygments"]), "utf-8")
    done = python("-m", "pygments", "-x", "-l", tmp_path / "mine.py", "-f", "html", input="if x")
    assert '<span class="k">if</span>' in done.stdout


@pytest.mark.parametrize("make", [str, scanner.tokenize, list])
def test_a_token_stream(make):
    tokens = scanner.TokenStream(make("if x == 1"))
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


def test_larks_own_names_for_literals_do_not_confuse():
    module = lexgen.compile('EQUAL = "=="\nASSIGN = "="\nN = /[a-z]/', adapters=["lark"])
    grammar = 'start: N "=" N -> assign | N "==" N -> compare\n%declare N'
    parser = lark.Lark(grammar, parser="lalr", lexer=module.LarkLexer)
    assert [parser.parse(text).data for text in ("a=b", "a==b")] == ["assign", "compare"]


def test_lark_takes_indentation_under_filtered_names():
    grammar = 'start: NAME ":" _NEWLINE _INDENT NAME _NEWLINE _DEDENT\n'
    grammar += "%declare NAME _NEWLINE _INDENT _DEDENT"
    parser = lark.Lark(grammar, parser="lalr", lexer=example("python.lex", "lark").LarkLexer)
    assert parser.parse("a:\n  b").children == ["a", "b"]


def test_a_fault_never_looks_like_the_end_of_the_input():
    ply = scanner.PlyLexer()
    ply.input("$")
    for read in [scanner.TokenStream("$").peek, ply.token] * 2:
        with pytest.raises(scanner.LexError, match="unexpected character"):
            read()


def test_pygments_tells_a_keyword_error_from_a_fault():
    lexer = lexgen.compile("%keywords error", adapters=["pygments"]).PygmentsLexer()
    assert [style for style, _ in lexer.get_tokens("error$")] == [Keyword, Error]
