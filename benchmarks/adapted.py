"""A scanner's adapters for PLY, SLY and Lark, each as a function from text to its tokens."""

import json

from lark import Lark

ADAPTERS = ["ply", "sly", "lark"]


def _lark_parser(module):
    """Its grammar takes any tokens in any order."""
    named = [kind for kind in module.TOKEN_TYPES if kind.isidentifier()]
    quoted = [json.dumps(kind) for kind in module.TOKEN_TYPES if kind not in named]
    grammar = f"start: ({' | '.join(named + quoted)})*\n%declare {' '.join(named)}"
    return Lark(grammar, parser="lalr", lexer=module.LarkLexer)


def lark_tokens(parser, text):
    parse = parser.parse_interactive(text)
    return parse.lexer_thread.lex(parse.parser_state)


def ply_tokens(lexer, text):
    lexer.input(text)
    return iter(lexer.token, None)  # As for PLY's own lexer.


def tokenizers(module):
    ply, parser = module.PlyLexer(), _lark_parser(module)
    return {
        "PlyLexer": lambda text: ply_tokens(ply, text),
        "SlyLexer": module.SlyLexer().tokenize,
        "LarkLexer": lambda text: lark_tokens(parser, text),
    }
