"""Colours and lexical errors for any spec, in any editor: python language_server.py SPEC

It speaks the Language Server Protocol on standard input and output, and needs `pip install pygls`.
"""

import sys
from pathlib import Path

from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

import lexgen

MOST_DIAGNOSTICS = 1000  # All of them are sent again after each key.

# Whatever the spec's Python prints must not get between the protocol's messages.
replies, sys.stdout = sys.stdout.buffer, sys.stderr
if len(sys.argv) < 2:
    sys.exit(__doc__)
try:
    # A real project would import the file of `lexgen SPEC --adapter editor -o scanner.py`.
    scanner = lexgen.load(sys.argv[1], adapters=["editor"])
except lexgen.SpecError as error:
    sys.exit(str(error))

try:
    scanner.Scanner().feed("")
    reads_bytes = False
except TypeError:  # The spec has `%option bytes`.
    reads_bytes = True

server = LanguageServer("lexgen", lexgen.__version__)
documents = {}


def for_scanner(text):
    return text.encode("utf-8", "surrogatepass") if reads_bytes else text


def position_of(document, offset):
    return types.Position(*document.to_lsp_position(offset, server.workspace.position_encoding))


def offset_of(document, position):
    encoding = server.workspace.position_encoding
    return document.from_lsp_position(position.line, position.character, encoding)


def diagnostic_of(document, error):
    start = position_of(document, error.offset)
    end = position_of(document, max(error.end_offset, error.offset + 1))
    severity = types.DiagnosticSeverity.Error
    return types.Diagnostic(types.Range(start, end), error.message, severity, source="lexgen")


def publish_errors(uri, version):
    errors = documents[uri].errors
    found = [diagnostic_of(documents[uri], error) for error in errors[:MOST_DIAGNOSTICS]]
    if len(errors) > len(found):
        found[-1].message += f" (and {len(errors) - len(found)} more after this)"
    server.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, found, version))


@server.feature(types.TEXT_DOCUMENT_DID_OPEN)
def did_open(params):
    opened = params.text_document
    # pygls would keep a copy of its own, and split all of it into lines for each key.
    server.workspace.remove_text_document(opened.uri)
    server.workspace.update_text_document = lambda *change: None
    documents[opened.uri] = scanner.Document(for_scanner(opened.text))
    publish_errors(opened.uri, opened.version)


@server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
def did_change(params):
    uri = params.text_document.uri
    for change in params.content_changes:
        if changed := getattr(change, "range", None):
            ends = (offset_of(documents[uri], end) for end in (changed.start, changed.end))
            documents[uri].edit(*sorted(ends), for_scanner(change.text))
        else:
            documents[uri] = scanner.Document(for_scanner(change.text))
    publish_errors(uri, params.text_document.version)


@server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
def did_close(params):
    uri = params.text_document.uri
    documents.pop(uri, None)
    # The editor shows diagnostics until the server takes them back.
    server.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, []))


def colours(uri, lines=None):
    """The protocol lets a client ask about a file that it has not opened."""
    document = documents.get(uri)
    if document is None:
        try:
            text = Path(to_fs_path(uri) or "").read_text("utf-8-sig")
        except (OSError, UnicodeError):
            return None
        document = scanner.Document(for_scanner(text))
    return types.SemanticTokens(document.semantic_tokens(server.workspace.position_encoding, lines))


LEGEND = types.SemanticTokensLegend(list(scanner.Document.semantic_types), token_modifiers=[])


@server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, LEGEND)
def all_colours(params):
    return colours(params.text_document.uri)


@server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE, LEGEND)
def colours_in_range(params):
    """An answer may cover more than its range, so this one has whole lines."""
    start, end = sorted([params.range.start, params.range.end])
    last = end.line + 1 if end.character else end.line  # A range's end is exclusive.
    return colours(params.text_document.uri, (start.line + 1, max(start.line + 1, last)))


if __name__ == "__main__":
    server.start_io(stdout=replies)
