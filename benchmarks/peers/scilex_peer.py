"""scilex, a C++ lexer with Python bindings. It only cuts the text: no values, no indentation."""

import re

import scilex

from benchmarks.peers import Peer


def build(workload, folder):
    rules = [(0, f"[{workload.blanks}]+", True)]
    for word in workload.keywords:
        caseless = "".join(f"[{char}{char.upper()}]" for char in word)
        rules.append((len(rules), caseless if workload.caseless else word, False))
    rules += [
        (len(rules) + at, re.escape(text), False) for at, text in enumerate(workload.literals)
    ]
    for rule in workload.rules:
        move = ("pop",) if rule.move == "pop" else ("push", rule.move) if rule.move else None
        modes = [] if rule.mode == "INITIAL" else [rule.mode]
        rules.append((len(rules), rule.pattern, rule.skip or rule.name == "NEWLINE", modes, move))
    lexer = scilex.Lexer(rules, columns="codepoints")

    def read(text):
        for token in lexer.tokenize(text):
            position = token.position
            _ = token.kind, token.lexeme, position.line, position.column

    return Peer(lexer.tokenize, read, lambda text: [t.lexeme for t in lexer.tokenize(text)], True)
