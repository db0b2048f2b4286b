"""The page scans the carriage returns of `--input` as `lexgen run` does."""

import pytest


@pytest.mark.parametrize(
    ("directive", "wanted"),
    [
        ("", "1:1 A 1:2 LF 2:1 A 2:2 LF 3:1 A"),
        (r'%line_ends "\n"', "1:1 A 1:2 CR 1:3 A 1:4 LF 2:1 A"),
        ("%option bytes", "1:1 A 1:2 CR 2:1 A 2:2 CR 2:3 LF 3:1 A"),
    ],
)
def test_carriage_returns(open_report, tmp_path, directive, wanted):
    (tmp_path / "s.lex").write_text(f'{directive}\nA = /[^\\r\\n]+/\nCR = "\\r"\nLF = "\\n"')
    (tmp_path / "in").write_bytes("a\rb\r\n␍".encode())
    page = open_report("s.lex", "--input", "in")
    page.press("#input", "Control+End")
    page.type("#input", "c")
    rows = page.locator("#tokens tbody tr").all_inner_texts()
    assert " ".join(cell for row in rows for cell in row.split("\t")[:2]) == wanted
