"""Lark's basic lexer: keywords as strings, `%ignore`, and callbacks for values."""

import json

from lark import Lark, Token
from lark.lexer import LexerThread

from benchmarks.peers import plain_peer, with_blocks


def build(workload, folder):
    rules = [
        r for r in workload.rules if r.mode == "INITIAL" and not r.move
    ] + workload.without_modes
    literals = {f"OP{number}": text for number, text in enumerate(workload.literals)}
    keywords = {f"KW{kind}": word for word, kind in workload.keywords.items()}
    name_rank = next((at for at, rule in enumerate(rules) if rule.name == "NAME"), 0)
    lines = [f"BLANKS.{len(rules) + 1}: /[{json.dumps(workload.blanks)[1:-1]}]+/", "%ignore BLANKS"]
    for rank, rule in enumerate(rules):
        pattern = rule.pattern.replace("/", r"\/").replace('"', r"\x22")
        lines += [
            f"{rule.name}.{len(rules) - rank}: /{pattern}/",
            *[f"%ignore {rule.name}"] * rule.skip,
        ]
    # Lark folds a keyword into the name rule only if the two have the same priority.
    for name, word in keywords.items():
        lines.append(f'{name}.{len(rules) - name_rank}: "{word}"' + "i" * workload.caseless)
    lines += [f"{name}: {json.dumps(text)}" for name, text in literals.items()]
    used = [*(rule.name for rule in rules if not rule.skip), *keywords, *literals]
    lines.append(f"start: ({' | '.join(used)})*")

    def converter(expression):
        names = {"json": json}
        assignment = "token.value = " + expression.replace("TEXT", "token.value")
        exec(f"def callback(token):\n    {assignment}\n    return token", names)
        return names["callback"]

    callbacks = {rule.name: converter(rule.value) for rule in rules if rule.value}
    parser = Lark("\n".join(lines), parser="lalr", lexer="basic", lexer_callbacks=callbacks)
    brackets = [
        [name for name, text in literals.items() if text in signs] for signs in ("([{", ")]}")
    ]

    def tokenize(text):
        tokens = LexerThread.from_text(parser.parser.lexer, text).lex(None)
        return (
            with_blocks(tokens, lambda kind: Token(kind, ""), *brackets)
            if workload.indents
            else tokens
        )

    peer = plain_peer(tokenize)
    types = (
        literals | {name: name[2:] for name in keywords} | {r.name: r.type for r in rules if r.type}
    )
    return peer._replace(
        listed=lambda text: [(types.get(kind, kind), *rest) for kind, *rest in peer.listed(text)]
    )
