"""CPython's `tokenize`. It is pure Python up to 3.11, and from 3.12 on splits f-strings."""

import io
import sys
import tokenize

from benchmarks.peers import Peer


def build(workload, folder):
    if workload.name != "python" or sys.version_info >= (3, 12):
        return None

    def tokens(text):
        return tokenize.generate_tokens(io.StringIO(text).readline)

    def read(text):
        for token in tokens(text):
            _ = token.type, token.string, token.start[0], token.start[1]

    def listed(text):
        return [
            (string if kind == tokenize.OP else tokenize.tok_name[kind], string, line, column + 1)
            for kind, string, (line, column), _, _ in tokens(text)
            if kind not in (tokenize.NL, tokenize.COMMENT, tokenize.ENDMARKER)
        ]

    return Peer(tokens, read, listed)
