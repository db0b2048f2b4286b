"""LarkLexer in Lark's parsers, on their error paths too."""

import contextlib
import copy
import pickle

import lark
import pytest
from hypothesis import given
from hypothesis import strategies as st
from lark.indenter import PythonIndenter
from support import example

GRAMMAR = """
start: item*
!item: "if" NAME "==" NUMBER ";" | NAME ("+" | "*") NAME ";" | RAW | "-" NUMBER
%declare NAME NUMBER RAW
"""
WORDS = "NAME = /[a-z]+/\nSPACE = /\\s+/ -> skip\n"
NAMES = "start: NAME*\n%declare NAME\n"
INTS = '%literals "int" "=" "(" ")"\nINT = /[0-9]+/\n' + WORDS
BLOCKS = """
start: statement*
statement: NAME ["(" NAME* ")"] _NEWLINE | NAME ":" _NEWLINE _INDENT statement+ _DEDENT
%declare NAME _NEWLINE _INDENT _DEDENT
"""


def parser_of(scanner, grammar=GRAMMAR, **options):
    return lark.Lark(grammar, **{"parser": "lalr", "lexer": scanner.LarkLexer, **options})


def leaves(tree):
    return list(tree.scan_values(lambda leaf: leaf is not None))


def place(token):
    return (
        token.start_pos,
        token.end_pos,
        token.line,
        token.column,
        token.end_line,
        token.end_column,
    )


def skipping(text):
    """An error handler that moves the position over `text`."""
    return lambda error: error.interactive_parser.lexer_thread.state.line_ctr.feed(text) or True


@pytest.mark.parametrize("parser", ["lalr", "earley"])
def test_declared_names_and_literals_match(scanner, parser):
    tokens = leaves(parser_of(scanner, parser=parser).parse("if x\n == 12; a*b; <raw> -1"))
    assert tokens == ["if", "x", "==", "12", ";", "a", "*", "b", ";", "raw", "-", "1"]
    assert (tokens[3].value, place(tokens[3])) == (12, (9, 11, 2, 5, 2, 7))


def test_tokens_and_errors_equal_those_of_larks_own_lexer(adapted):
    grammar = 'start: (NAME | TEXT | "do"i NAME | "if" | "+")*\n'
    own = grammar + 'NAME: /[a-zA-Z]+/\nTEXT: /"[^"]*"/\n%ignore /[ \\n]/'
    spec = 'NAME = /[a-zA-Z]+/\nTEXT = /"[^"]*"/\nSIGN = "+"\nSPACE = /[ \\n]/ -> skip'
    spec = "DO = /do/i\n%keywords if\n" + spec
    parsers = [
        lark.Lark(own, parser="lalr", lexer="basic", keep_all_tokens=True),
        parser_of(adapted(spec), grammar + "%declare NAME TEXT", keep_all_tokens=True),
    ]

    def outcome(parser, text):
        try:
            return [(token.type, token, place(token)) for token in leaves(parser.parse(text))]
        except lark.UnexpectedInput as error:
            return type(error), error.pos_in_stream, error.line, error.column

    @given(st.lists(st.sampled_from(["a", "Do", "if", "IF", "+", '"', " ", "\n", "$", "x" * 600])))
    def check(pieces):
        assert outcome(parsers[0], "".join(pieces)) == outcome(parsers[1], "".join(pieces))

    check()


def test_errors_are_larks_own(scanner):
    with pytest.raises(lark.UnexpectedCharacters) as raised:
        parser_of(scanner).parse("a +\n $")
    assert (raised.value.line, raised.value.column, raised.value.allowed) == (2, 2, {"NAME"})
    with pytest.raises(lark.UnexpectedToken, match="line 1, column 5"):
        parser_of(scanner).parse("a + 1")
    with pytest.raises(lark.UnexpectedCharacters, match="col 1"):
        parser_of(scanner).parse("<raw")
    with pytest.raises(TypeError, match="reads str, not bytes"):
        parser_of(scanner).parse(b"a")


@pytest.mark.parametrize("text", ["", "a b"])
def test_an_error_at_the_end_of_the_input(adapted, text):
    parser = parser_of(adapted(WORDS + 'END = <<EOF>> -> error("no end mark")'), NAMES)
    with pytest.raises(lark.UnexpectedCharacters) as raised:
        parser.parse(text)
    error = raised.value
    assert (error.pos_in_stream, error.column, error.char) == (len(text), len(text) + 1, "")
    assert error.__cause__.message == "no end mark"
    for handler in (lambda _: True, skipping("xx")):
        assert leaves(parser.parse(text, on_error=handler)) == text.split()


def test_the_scan_goes_on_after_errors_in_the_same_mode(scanner):
    seen = []
    parser = parser_of(scanner)
    tree = parser.parse("a + ; $$ b; <x$y>", on_error=lambda e: seen.append(e.column) or True)
    assert seen == [5, 7, 15]
    assert leaves(tree) == ["a", "+", "b", ";", "x", "y"]


def test_an_error_handler_can_move_the_position(scanner):
    parser = parser_of(scanner)
    assert leaves(parser.parse("a+$ 12b;", on_error=skipping("$ 12"))) == ["a", "+", "b", ";"]
    assert leaves(parser.parse("a+$$$$$xb;", on_error=skipping("$$"))) == ["a", "+", "b", ";"]


def test_a_handler_that_moves_keeps_the_open_blocks():
    parser = parser_of(example("python.lex", "lark"), BLOCKS)
    tree = parser.parse("a:\n  b $ 1 2\n  c\nd\n", on_error=skipping("$ 1 2"))
    assert tree == parser.parse("a:\n  b\n  c\nd\n")


@pytest.mark.parametrize("copies", [False, True])
@pytest.mark.parametrize("piece", ["$$ a\n", "/* a\n", "$$"])
def test_a_handler_that_moves_takes_linear_work(adapted, growth, piece, copies):
    if copies and lark.__version__.startswith("1.1."):
        pytest.skip("this Lark copies every value with the parser")
    parser = parser_of(adapted(WORDS + 'COMMENT = "/*" /.*?/s "*/" -> skip'), NAMES)

    def handler(error):
        if copies:
            twin = error.interactive_parser.copy(deepcopy_values=False)
            twin.lexer_thread.state.line_ctr.feed("..")
            with contextlib.suppress(lark.UnexpectedCharacters):
                list(twin.lexer_thread.lex(twin.parser_state))
        return skipping("..")(error)

    def run(size):
        assert len(leaves(parser.parse(piece * size, on_error=handler))) == size * ("a" in piece)

    assert growth(run) < 4.5


def test_a_parse_can_be_copied_and_cached(scanner, tmp_path):
    parse = parser_of(scanner).parse_interactive("a+b; <x>")
    twin, steps = parse.copy(), parse.iter_parse()
    assert [next(steps), next(steps)] == ["a", "+"]
    later = parse.copy()
    later.feed_token(lark.Token("PLUS", "+"))
    assert [len(rest) for rest in ([*steps], twin.exhaust_lexer(), later.exhaust_lexer())] == [
        3,
        5,
        3,
    ]
    for _ in range(2):
        assert len(leaves(parser_of(scanner, cache=str(tmp_path / "cache")).parse("a+b;"))) == 4
    assert (tmp_path / "cache").stat().st_size


@pytest.mark.skipif(not hasattr(lark, "TextSlice"), reason="Lark 1.2 has no slices")
def test_a_slice_of_a_text(scanner):
    assert leaves(parser_of(scanner).parse(lark.TextSlice("$$a+b;$", 2, 6)))[0].column == 3


def test_larks_own_names_for_literals_do_not_confuse(adapted):
    grammar = 'start: N "=" N -> assign | N "==" N -> compare\n%declare N'
    parser = parser_of(adapted('EQUAL = "=="\nASSIGN = "="\nN = /[a-z]/'), grammar)
    assert [parser.parse(text).data for text in ("a=b", "a==b")] == ["assign", "compare"]


@pytest.mark.parametrize("kind", ["lalr", "earley", "cached", "unreserved"])
def test_a_literal_is_not_the_type_of_its_name(adapted, tmp_path, kind):
    spec = INTS.replace('"int" ', "") if kind == "unreserved" else INTS
    grammar = 'start: "int" NAME "=" value\n?value: INT | "int" "(" INT ")"\n%declare NAME INT'
    options = {"cached": {"cache": str(tmp_path / "cache")}, "earley": {"parser": kind}}
    for _ in range(2):
        parser = parser_of(adapted(spec), grammar, **options.get(kind, {}))
        assert leaves(parser.parse("int x = 7")) == leaves(parser.parse("int x = int(7)"))
        for text in ("7 x = int", "7 x = 7", "int x = int", "int x = 7(7)"):
            with pytest.raises(lark.UnexpectedInput):
                parser.parse(text)


def test_a_clash_that_lark_has_hidden_gets_a_warning(adapted):
    grammar = '!start: "int" INT\n%declare INT\n'
    with pytest.warns(UserWarning, match='`INT_LITERAL: "int"`'):
        parser_of(adapted(INTS), grammar)
    with pytest.raises(lark.UnexpectedToken):
        parser_of(adapted(INTS), grammar + 'INT_LITERAL: "int"').parse("7 int")


def test_a_type_is_never_taken_for_a_rule(adapted):
    parser = parser_of(adapted('%literals "item"\nN = "1"'), "start: item\nitem: N\n%declare N")
    with pytest.raises(lark.UnexpectedToken):
        parser.parse("item")


def test_a_transformer_gets_the_declared_terminals(scanner, tmp_path):
    class Doubling(lark.Transformer):
        def NUMBER(self, token):
            return 2 * token.value

    expected = Doubling().transform(parser_of(scanner).parse("-4"))
    assert leaves(expected) == ["-", 8]
    for _ in range(2):
        parser = parser_of(scanner, transformer=Doubling(), cache=str(tmp_path / "cache"))
        assert parser.parse("-4") == expected


@pytest.mark.parametrize(
    "again",
    [
        copy.copy,
        copy.deepcopy,
        lambda t: pickle.loads(pickle.dumps(t)),
        lambda t: t.update("NUMBER"),
    ],
)
def test_a_copy_of_a_token_keeps_its_text_and_value(scanner, again):
    token = leaves(parser_of(scanner).parse("-007"))[1]
    twin = again(again(token))
    assert (twin, twin.type, twin.value, place(twin)) == ("007", "NUMBER", 7, place(token))
    assert token.update(value="8") == "8"


@pytest.mark.parametrize("ignored", ["BLANK\n%declare BLANK", '" "', "/ +/", "WS\nWS: /\\s/"])
def test_ignore_drops_tokens(adapted, ignored):
    parser = parser_of(adapted("NAME = /[a-z]+/\nBLANK = / +/"), f"{NAMES}%ignore {ignored}")
    assert leaves(parser.parse(" a   b c")) == ["a", "b", "c"]


def test_ignore_drops_text_that_the_spec_does_not_know(adapted):
    parser = parser_of(adapted(WORDS), NAMES + "%ignore /#.*/")
    assert leaves(parser.parse("a # b $\nc #")) == ["a", "c"]
    with pytest.raises(lark.UnexpectedCharacters, match="line 2 col 1"):
        parser.parse("#\n$")


def test_callbacks_see_ignored_tokens_too(adapted):
    comments = []
    callbacks = {"NOTE": comments.append, "NAME": lambda token: token.update(value=token.upper())}
    grammar = NAMES + "%declare NOTE\n%ignore NOTE"
    parser = parser_of(adapted(WORDS + "NOTE = /#.*/"), grammar, lexer_callbacks=callbacks)
    assert (leaves(parser.parse("a #1\nb #2")), comments) == (["A", "B"], ["#1", "#2"])


def test_a_regex_in_a_rule_takes_a_type_that_the_grammar_does_not_name(adapted):
    parser = parser_of(adapted(INTS), "start: NAME /[0-7]+/\n%declare NAME")
    assert leaves(parser.parse("a 17")) == ["a", "17"]
    with pytest.raises(lark.UnexpectedToken):
        parser.parse("a 18")


def test_indentation_comes_from_the_spec_or_from_larks_indenter(adapted):
    spec = '%literals "(" ")" ":"\nNAME = /[a-z]+/\nNEWLINE = /(\\n *)+/\nSPACE = " " -> skip'
    python, text = example("python.lex", "lark"), "a:\n  b(c\n d)\n  e\nf"
    expected = parser_of(python, BLOCKS).parse(text)
    assert [leaves(each) for each in expected.children] == [list("abcde"), ["f"]]
    assert parser_of(python, BLOCKS, postlex=PythonIndenter()).parse(text) == expected
    parser = parser_of(adapted(spec), BLOCKS, postlex=PythonIndenter())
    assert parser.parse(text + "\n") == expected


def test_bytes(adapted):
    grammar = 'start: NAME "+" NAME\n%declare NAME\n%ignore " "'
    parser = parser_of(
        adapted("%option bytes\nNAME = /[a-z]+/\nSIGN = /[ +]/"), grammar, use_bytes=True
    )
    assert [token.value for token in parser.parse(b"a + b").children] == [b"a", b"b"]


def test_tokens_that_a_call_makes_keep_their_places(adapted):
    spec = WORDS + 'USE = "@" -> call(lambda _, scanner: scanner.include("x\\n y"))\n'
    spec += 'LINE = "#" -> call(lambda _, scanner: scanner.set_position(50))\n'
    scanner, text = adapted(spec), "a @ b #\r\n c d\re"
    expected = [
        (t.start, t.end, t.line, t.column, t.end_line, t.end_column) for t in scanner.tokenize(text)
    ]
    assert [place(token) for token in leaves(parser_of(scanner, NAMES).parse(text))] == expected
