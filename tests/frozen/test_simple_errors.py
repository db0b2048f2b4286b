"""Frozen: `errors` in the simple scanner. Add new files; never change this one."""

import runpy

SPEC = '%line_ends "\\n"\nSIGN = "-" -> more\nWORD = /[a\\r]+/\nEND = <<EOF>>'


def test_the_simple_scanner_goes_on(cli):
    assert cli("-", "--simple", "-o", "simple.py", stdin=SPEC).exit_code == 0
    tokenize = runpy.run_path("simple.py")["tokenize"]
    word, bad, end = tokenize("-a\r??", errors="token")
    assert (word.text, word.error, end.type) == ("-a\r", None, "END")
    assert (bad.type, bad.text, bad.error.line, bad.error.column) == ("ERROR", "??", 1, 4)
    assert [token.type for token in tokenize("?a", errors="skip")] == ["WORD", "END"]
