"""Typing into the example language server, from the client that pygls has."""

import asyncio
import sys
from pathlib import Path
from time import perf_counter

from lsprotocol import types
from pygls.lsp.client import LanguageClient

SERVER = Path(__file__).parent.parent / "examples" / "language_server.py"
_FILE = types.TextDocumentIdentifier("file:///typed.c")


def key_times(spec, text, places, screen_lines):
    """From sending each edit until the client has the errors and the screen's colours."""
    return asyncio.run(_type(spec, text, places, screen_lines))


async def _type(spec, text, places, screen_lines):
    client, published, times = LanguageClient("benchmark", "1"), asyncio.Queue(), []

    @client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
    def note(params):
        published.put_nowait(params)

    await client.start_io(sys.executable, str(SERVER), str(spec))
    general = types.GeneralClientCapabilities(position_encodings=["utf-32"])
    await client.initialize_async(types.InitializeParams(types.ClientCapabilities(general=general)))
    client.initialized(types.InitializedParams())
    opened = types.TextDocumentItem(_FILE.uri, "c", 0, text)
    client.text_document_did_open(types.DidOpenTextDocumentParams(opened))
    await published.get()
    for at in places:
        line, column = text.count("\n", 0, at), at - text.rfind("\n", 0, at) - 1
        top = max(0, line - screen_lines // 2)
        screen = types.Range(types.Position(top, 0), types.Position(top + screen_lines, 0))
        for length, new in [(0, "x"), (1, "")]:
            typed = types.Range(types.Position(line, column), types.Position(line, column + length))
            change = types.TextDocumentContentChangePartial(typed, new)
            changed = types.VersionedTextDocumentIdentifier(len(times) + 1, _FILE.uri)
            start = perf_counter()
            client.text_document_did_change(types.DidChangeTextDocumentParams(changed, [change]))
            await published.get()
            await client.text_document_semantic_tokens_range_async(
                types.SemanticTokensRangeParams(_FILE, screen)
            )
            times.append(perf_counter() - start)
    await client.shutdown_async(None)
    client.exit(None)
    await client.stop()
    return times
