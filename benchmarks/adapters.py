"""What each adapter adds to the scan, on JSON, beside Lark's own lexer."""

import json
from importlib.util import find_spec

import lark

import lexgen
from benchmarks.adapted import lark_tokens, ply_tokens
from benchmarks.measure import BACKENDS, best_times, drain, on_backend, show
from lexgen.lark import plugins

_STRING, _NUMBER, _SPACE = r'/"([^"\\]|\\.)*"/', r"/-?[0-9]+(\.[0-9]+)?/", r"/[ \n]+/"
_SPEC = f"""
%literals "{{" "}}" "[" "]" "," ":" "true" "null"
STRING = {_STRING}
NUMBER = {_NUMBER}
SPACE = {_SPACE} -> skip
"""
_RULES = """
?start: "{" pair ("," pair)* "}" | "[" start ("," start)* "]" | STRING | NUMBER | "true" | "null"
pair: STRING ":" start
"""


def _lark_jobs(name, parser, text):
    return {
        name: lambda: drain(lark_tokens(parser, text)),
        f"{name}, with the parse": lambda: parser.parse(text),
    }


def _jobs(backend, text):
    with on_backend(backend):
        module = lexgen.compile(_SPEC, adapters=["stream", "lark", "ply", "sly", "pygments"])

    grammar = _RULES + "%declare STRING NUMBER"
    ours = lark.Lark(grammar, parser="lalr", lexer=module.LarkLexer)
    with on_backend(backend):
        plugged = lark.Lark(grammar, parser="lalr", lexer=module.LarkLexer, _plugins=plugins)
    terminals = f"STRING: {_STRING}\nNUMBER: {_NUMBER}\n%ignore {_SPACE}"
    theirs = lark.Lark(_RULES + terminals, parser="lalr", lexer="basic")
    return {
        "tokenize": lambda: drain(module.tokenize(text)),
        "TokenStream": lambda: drain(module.TokenStream(text)),
        "PlyLexer": lambda: drain(ply_tokens(module.PlyLexer(), text)),
        "SlyLexer": lambda: drain(module.SlyLexer().tokenize(text)),
        "PygmentsLexer": lambda: drain(module.PygmentsLexer().get_tokens_unprocessed(text)),
        **_lark_jobs("LarkLexer", ours, text),
        "LarkLexer, with the parse on the plugins": lambda: plugged.parse(text),
        **_lark_jobs("Lark's own lexer", theirs, text),
    }


def run(options, folder):
    if not find_spec("pygments"):
        print('adapters is left out: it needs Pygments, from pip install ".[bench]"')
        return
    record = {"id": 12345, "name": "some name", "tags": ["a", "bc", 1.5], "ok": True, "x": None}
    text = json.dumps([record] * max(1, options.size // 500), indent=1)
    count = sum(1 for _ in lexgen.compile(_SPEC).tokenize(text))
    jobs = {(name, each): job for each in BACKENDS for name, job in _jobs(each, text).items()}
    times = best_times(jobs, options.rounds)
    rows = [
        [name, *(round(times[name, each] / count * 1e9) for each in BACKENDS)]
        for name in dict.fromkeys(name for name, _ in jobs)
    ]
    show(f"Nanoseconds for each of {count:,} tokens", ["", *BACKENDS], rows)
