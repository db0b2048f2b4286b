"""Colours and lexical errors for any spec, in any editor: python language_server.py SPEC

It speaks the Language Server Protocol on standard input and output, and needs `pip install pygls`.
"""

import re
import sys
from bisect import bisect_right

from lsprotocol import types
from pygls.lsp.server import LanguageServer

import lexgen

# A real project would import the file of `lexgen SPEC --adapter editor -o scanner.py`.
Document = lexgen.load(sys.argv[1], adapters=["editor"]).Document
server = LanguageServer("lexgen", lexgen.__version__)
documents = {}


class Positions:
    """Between offsets and the protocol's positions, whose columns count the client's units."""

    def __init__(self, text):
        self.text, self.units = text, server.workspace.position_codec.client_num_units
        self.starts = [0, *(found.end() for found in re.finditer(r"\r\n|\r|\n", text))]

    def position(self, offset):
        line = bisect_right(self.starts, offset) - 1
        return types.Position(line, self.units(self.text[self.starts[line] : offset]))

    def offset(self, position):
        if position.line >= len(self.starts):
            return len(self.text)
        offset, left = self.starts[position.line], position.character
        while left > 0 and offset < len(self.text) and self.text[offset] not in "\r\n":
            offset, left = offset + 1, left - self.units(self.text[offset])
        return offset


def publish_errors(uri):
    positions, found = Positions(documents[uri].text), []
    for token in documents[uri].tokens:
        if error := token.error:
            end = max(error.end_offset, error.offset + 1)
            ends = (positions.position(min(at, len(positions.text))) for at in (error.offset, end))
            severity = types.DiagnosticSeverity.Error
            found.append(types.Diagnostic(types.Range(*ends), error.message, severity))
    server.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, found))


@server.feature(types.TEXT_DOCUMENT_DID_OPEN)
def did_open(params):
    # pygls would edit a copy of its own, and clip each range to lines that also end at form feeds.
    server.workspace.update_text_document = lambda *change: None
    documents[params.text_document.uri] = Document(params.text_document.text)
    publish_errors(params.text_document.uri)


@server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
def did_change(params):
    document = documents[params.text_document.uri]
    for change in params.content_changes:
        start, end = 0, len(document.text)
        if changed := getattr(change, "range", None):
            start, end = map(Positions(document.text).offset, (changed.start, changed.end))
        document.edit(start, end, change.text)
    publish_errors(params.text_document.uri)


@server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
def did_close(params):
    del documents[params.text_document.uri]


@server.feature(
    types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL,
    types.SemanticTokensLegend(token_types=list(Document.semantic_types), token_modifiers=[]),
)
def semantic_tokens(params):
    document, encoding = documents[params.text_document.uri], server.workspace.position_encoding
    return types.SemanticTokens(document.semantic_tokens(encoding))


if __name__ == "__main__":
    server.start_io()
