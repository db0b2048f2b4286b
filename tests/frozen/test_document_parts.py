"""The members of a document that tell about a part of it."""

import lexgen


def test_errors_ranges_and_positions():
    module = lexgen.compile("NUMBER = /[0-9]+/\nSPACE = /\\s/ -> skip", adapters=["editor"])
    document = module.Document("1 😀 2\n34")
    assert [(error.line, error.column) for error in document.errors] == [(1, 3)]
    assert (len(document.errors), document.errors[0].offset) == (1, 2)
    assert [token.text for token in document.tokens_in(start=4, end=7)] == ["2", "\n", "34"]
    assert document.semantic_tokens(encoding="utf-8", lines=(2, 2))[:3] == [1, 0, 2]
    assert document.to_lsp_position(offset=4, encoding="utf-16") == (0, 5)
    assert document.from_lsp_position(line=0, character=5, encoding="utf-16") == 4
