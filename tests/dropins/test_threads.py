"""Threads that share a drop-in's lexer or parser."""

import re
from contextlib import suppress
from functools import partial

import pytest
from lark import Lark, Token, Transformer, UnexpectedInput
from threads import ROUNDS, at_once

import lexgen.lark
import lexgen.ply
import lexgen.sly

pytestmark = pytest.mark.usefixtures("backend")
GRAMMAR = r"""
start: _item*
_item: list | NAME | NUMBER | COMMENT | "<" | "if"
list: "[" _item* "]"
NAME: /[a-z]+/
NUMBER: /[0-9]+/
COMMENT: /<[a-z <]*>/
%ignore /\s+/
"""
# The `<` that no `>` follows makes the lexer back up far, and remember that.
TEXTS = ["[a 1 [if b]]\n<c> " * 150 + "< x " * count for count in (0, 40, 90)]


class Counting(Transformer):
    def list(self, children):
        return len(children)


def places(tree):
    return tree, [(each.meta.line, each.meta.end_pos) for each in tree.iter_subtrees()]


@pytest.mark.parametrize("lexer", ["basic", "contextual"])
@pytest.mark.parametrize("transformer", [None, Counting()], ids=["trees", "transformer"])
def test_threads_share_a_lark_parser(lexer, transformer):
    make = partial(
        Lark, GRAMMAR, parser="lalr", lexer=lexer, transformer=transformer, propagate_positions=True
    )
    wanted = [places(tree) for tree in map(make().parse, TEXTS)]
    for _ in range(ROUNDS):
        parser = make(_plugins=lexgen.lark.plugins)
        trees = at_once(*[partial(parser.parse, text) for text in TEXTS])
        assert list(map(places, trees)) == wanted


def test_threads_may_be_the_first_to_find_a_keyword():
    """Without a DFA in the cache, a parser's first token sets up the lexers of all its states."""
    texts = ["if a [if]", "[if] if", "1 if $"]

    def types(parser, text):
        try:
            return [token.type for token in parser.parse(text).scan_values(bool)]
        except UnexpectedInput as error:
            return error.pos_in_stream

    for number in range(10 * ROUNDS):
        grammar = f'{GRAMMAR}\n%ignore "#{number}"'
        make = partial(Lark, grammar, parser="lalr", keep_all_tokens=True)
        parser, original = make(_plugins=lexgen.lark.plugins), make()
        found = at_once(*[partial(types, parser, text) for text in texts])
        assert found == [types(original, text) for text in texts]


def test_one_parse_in_several_threads_does_not_crash():
    """Lark's own loop makes nonsense of this too. The parser must work afterwards."""
    parser = Lark(GRAMMAR, parser="lalr", propagate_positions=True, _plugins=lexgen.lark.plugins)
    wanted = parser.parse(TEXTS[1])
    for _ in range(3 * ROUNDS):
        parse = parser.parse_interactive(TEXTS[1])

        def resume(parse=parse):
            for _ in range(20):
                with suppress(Exception):
                    parse.resume_parse()

        def feed(parse=parse):
            for kind in ["LSQB", "NAME", "RSQB"] * 100:
                with suppress(Exception):
                    parse.feed_token(Token(kind, "x"))
                    parse.parser_state.value_stack[:] = parse.parser_state.value_stack

        at_once(resume, resume, feed)
    assert parser.parse(TEXTS[1]) == wanted


class PlyRules:
    tokens, literals, t_ignore = ("NAME", "NUMBER", "COMMENT"), "[]<", " "
    t_NAME, t_COMMENT = "[a-z]+", "<[a-z <]*>"

    def t_NUMBER(self, token):
        r"[0-9]+"
        token.value = token.lexer.lexmatch.group()
        return token

    def t_newline(self, token):
        r"\n"
        token.lexer.lineno += 1

    def t_error(self, token):
        token.lexer.skip(1)


def ply_tokens(lexer, text):
    lexer.input(text)
    return [(token.type, token.value, token.lineno, token.lexpos) for token in lexer]


def test_clones_of_a_ply_lexer_scan_at_once():
    import ply.lex

    wanted = [ply_tokens(ply.lex.lex(object=PlyRules()), text) for text in TEXTS]
    for _ in range(ROUNDS):
        lexer = lexgen.ply.lex(object=PlyRules())
        assert at_once(*[partial(ply_tokens, lexer.clone(), text) for text in TEXTS]) == wanted


def test_one_ply_lexer_in_several_threads_gives_tokens():
    """As with PLY, the threads move each other's place in the input."""
    lexer = lexgen.ply.lex(object=PlyRules())

    def scan(text):
        lexer.input(text)
        found = set()
        for _ in range(500):
            lexer.lexre, lexer.lexignore = list(lexer.lexre), " " * 2
            lexer.lexre[0] = (lexer.lexre[0][0], list(lexer.lexre[0][1]))
            with suppress(IndexError, AttributeError):
                found.add(lexer.token().type)
        return found

    for _ in range(ROUNDS):
        found = set().union(*at_once(*[partial(scan, text) for text in TEXTS]))
        assert {"NAME"} <= found <= {*PlyRules.tokens, *PlyRules.literals}


def test_sly_lexers_of_one_class_scan_at_once():
    class Rules(lexgen.sly.Lexer):
        tokens, literals, ignore = ("NAME", "NUMBER", "COMMENT"), "[]<", " \n"
        NAME, COMMENT = "[a-z]+", "<[a-z <]*>"

        @_("[0-9]+")  # noqa: F821
        def NUMBER(self, token):
            return token

    def scan(text):
        return [token.value for token in Rules().tokenize(text)]

    wanted = [re.findall(r"\w+|<[a-z <]*>|\S", text) for text in TEXTS]
    for _ in range(ROUNDS):
        assert at_once(*[partial(scan, text) for text in TEXTS]) == wanted
