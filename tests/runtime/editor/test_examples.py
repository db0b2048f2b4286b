"""The language server, with a real client; and the prompt."""

import asyncio
import subprocess
import sys

import pytest
from lsprotocol import types
from pytest_lsp import ClientServerConfig
from support import ROOT, python

pytestmark = pytest.mark.usefixtures("backend")
SERVER = ROOT / "examples" / "language_server.py"
URI = "file:///sample.c"


def span(line, start, end):
    return types.Range(types.Position(line, start), types.Position(line, end))


class Editor:
    """A client with one file."""

    def __init__(self, client, legend):
        self.client, self.legend, self.version = client, legend, 1

    async def errors(self):
        published = await self.client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
        assert (published.uri, published.version) == (URI, self.version)
        return [(each.range, each.message) for each in published.diagnostics]

    async def open(self, text):
        opened = types.TextDocumentItem(URI, "c", self.version, text)
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(opened))
        return await self.errors()

    async def change(self, *changes):
        self.version += 1
        changed = types.VersionedTextDocumentIdentifier(self.version, URI)
        edits = [
            types.TextDocumentContentChangePartial(where, text)
            if where
            else types.TextDocumentContentChangeWholeDocument(text)
            for where, text in changes
        ]
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(changed, edits))
        return await self.errors()

    async def close(self):
        self.version, closed = None, types.TextDocumentIdentifier(URI)
        self.client.text_document_did_close(types.DidCloseTextDocumentParams(closed))
        return await self.errors()

    async def colours(self, where=None, uri=URI):
        client, name = self.client, types.TextDocumentIdentifier(uri)
        answer = await (
            client.text_document_semantic_tokens_range_async(
                types.SemanticTokensRangeParams(name, where)
            )
            if where
            else client.text_document_semantic_tokens_full_async(types.SemanticTokensParams(name))
        )
        return answer and [
            (*answer.data[at : at + 3], self.legend[answer.data[at + 3]])
            for at in range(0, len(answer.data), 5)
        ]


def edit_with(spec, job, encodings=None):
    async def session():
        client = await ClientServerConfig([sys.executable, str(SERVER), str(spec)]).start()
        general = types.GeneralClientCapabilities(position_encodings=encodings)
        started = await client.initialize_session(
            types.InitializeParams(capabilities=types.ClientCapabilities(general=general))
        )
        provider = started.capabilities.semantic_tokens_provider
        try:
            assert (provider.full, provider.range) == (True, True)
            await job(Editor(client, provider.legend.token_types))
        finally:
            await client.shutdown_session()
            await client.stop()

    asyncio.run(asyncio.wait_for(session(), 60))


@pytest.mark.parametrize(("encodings", "emoji"), [(None, 2), (["utf-8"], 4)])
def test_a_client_gets_colours_and_errors(encodings, emoji, tmp_path):
    async def job(editor):
        errors = await editor.open('int\f;\r\n"😀" @ x')
        assert errors == [(span(1, 3 + emoji, 4 + emoji), "unexpected character '@'")]
        assert await editor.colours() == [
            (0, 0, 3, "keyword"),
            (1, 0, 2 + emoji, "string"),
            (0, 5 + emoji, 1, "variable"),
        ]

        assert await editor.change((span(1, 3 + emoji, 4 + emoji), "/* a\nb */ 12")) == []
        last_line = [(0, 4, "comment"), (0, 5, 2, "number"), (0, 3, 1, "variable")]
        assert (await editor.colours())[2:] == [
            (0, 3 + emoji, 4, "comment"), (1, *last_line[0]), *last_line[1:],
        ]  # fmt: skip
        assert await editor.colours(span(2, 1, 2)) == [(2, *last_line[0]), *last_line[1:]]
        first_line = types.Range(types.Position(0, 0), types.Position(1, 0))
        assert await editor.colours(first_line) == [(0, 0, 3, "keyword")]
        assert await editor.colours(span(99, 0, 1)) == []

        # Each change counts in the text that the one before it has left.
        errors = await editor.change((None, "a\rb"), (span(0, 50, 60), "@"), (span(7, 0, 0), "`"))
        assert [where for where, _ in errors] == [span(0, 1, 2), span(1, 1, 2)]
        errors = await editor.change((None, "@\n" * 1005))
        assert (len(errors), errors[-1][1].endswith("(and 5 more after this)")) == (1000, True)

        assert await editor.close() == []
        assert await editor.colours() is None
        (tmp_path / "closed.c").write_text("if")
        assert await editor.colours(uri=(tmp_path / "closed.c").as_uri()) == [(0, 0, 2, "keyword")]

    edit_with(ROOT / "examples" / "c.lex", job, encodings)


def test_a_spec_for_bytes_whose_python_prints(tmp_path):
    async def job(editor):
        assert await editor.open('"é😀" é 1') == [(span(0, 6, 7), r"unexpected byte b'\xc3'")]
        assert await editor.change((span(0, 6, 7), "2")) == []
        assert await editor.colours() == [
            (0, 0, 5, "string"), (0, 6, 1, "number"), (0, 2, 1, "number"),
        ]  # fmt: skip

    rules = 'STRING = /"[^"]*"/\nNUMBER = /[0-9]/ -> value(noisy)\nSPACE = " " -> skip'
    helper = "%{\ndef noisy(text): print('Content-Length: 9', flush=True)\n%}"
    (tmp_path / "s.lex").write_text(f"%option bytes\n{rules}\n{helper}")
    edit_with(tmp_path / "s.lex", job)


def test_the_server_says_why_it_cannot_start(tmp_path):
    (tmp_path / "s.lex").write_text("A = b")
    for arguments, wanted in [([], "SPEC"), (["s.lex"], "s.lex:1:5"), (["no.lex"], "no.lex")]:
        command = [sys.executable, SERVER, *arguments]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
        assert (done.returncode, wanted in done.stderr, "Traceback" in done.stderr) == (
            1,
            True,
            False,
        )


def test_the_prompt_asks_for_another_line():
    typed = 'let x = 6\n"two\nlines:" x * /* a\n\n*/ 7\n1 $ "\n2\n'
    done = python(ROOT / "examples" / "prompt.py", input=typed)
    assert done.stdout == "> 6\n> . . . two\nlines: 42\n> > 2\n> "
    assert "1:3: error: unexpected character '$'" in done.stderr
