"""What the report page says of a match, an error or a rule."""

import re

import pytest
from support import needs_dot

LABELLED = r"""
%label STRING "a string"
%label QUOTED "a quotation"
%literals "(" ")" "..."
NAME    = /[a-z]+/
HEX     = /0x[0-9a-f]+/
NEWLINE = "\n"
SPACE   = " "                   -> skip
DOC     = /<<(?P<tag>[A-Z]+)/   -> until_line("{tag}")
STRING  = /'[^'\n]*'/
OPEN    = '"'                   -> more, push(QUOTED)
%mode QUOTED {
    PART   = /[a-z ]+/          -> more
    BAD    = /\\./              -> more, error("unknown escape")
    STRING = '"'                -> pop
}
%indent strict_brackets
"""


def opened(open_report, tmp_path, spec, text):
    (tmp_path / "s.lex").write_text(spec, "utf-8")
    (tmp_path / "in").write_bytes(text if isinstance(text, bytes) else text.encode())
    return open_report("s.lex", "--input", "in")


def story_of(page, row):
    page.click(f"#tokens tbody tr >> nth={row}")
    return page.inner_text("#story")


@pytest.mark.parametrize(
    "text",
    [
        "a $",
        "0xg",
        "a..b",
        "'it\n",
        'a "b \\q c"',
        '"a1"',
        'a\n"open',
        "a\n  b\n c",
        "x (a\nb",
        "<<A\nb",
    ],
)
def test_an_error_is_told_as_run_tells_it(open_report, no_graphviz, cli, tmp_path, text):
    page = opened(open_report, tmp_path, LABELLED, text)
    place, message = re.search(
        r"in:(\d+:\d+): error: (.*)", cli("run", "s.lex", "in").stderr
    ).groups()
    assert page.inner_text("#errors tbody tr") == f"{place}\t{message}"
    page.click("#errors tbody tr")
    assert f"Error at {place}: {message}." in page.inner_text("#story")


def test_each_place_in_bad_text_has_its_own_reason(open_report, no_graphviz, tmp_path):
    page = opened(open_report, tmp_path, "HEX = /0x[0-9]/", "$0y")
    page.click("#next-token")
    page.click("#next-token")
    assert "goes on at 1:2: HEX breaks off at line 1, column 3: expected 'x', found 'y'." in (
        page.inner_text("#story")
    )


def test_the_tokens_of_indentation_are_explained(open_report, no_graphviz, tmp_path):
    page = opened(open_report, tmp_path, LABELLED, "a\n b\n  c\n(d)\n e")
    assert "Before it comes an INDENT, because" in story_of(page, 2)
    assert '"(" wins "(": no other rule matches. Before it come 2 DEDENTs' in story_of(page, 8)
    assert "After it comes a DEDENT" in story_of(page, -1)


def test_first_match_gives_its_own_reason(open_report, no_graphviz, tmp_path):
    spec = '%option first_match\nNULL = "null"\nNAME = /[a-z]+/'
    page = opened(open_report, tmp_path, spec, "nullable")
    story = story_of(page, 0)
    assert 'NULL wins "null": it is the first rule that matches here.' in story
    assert not re.search("no other rule|matches only", story)
    page.click("#back")
    assert page.inner_text("#story").endswith("in case this rule or an earlier one matches more.")


def test_a_modes_own_rule_and_other_text(open_report, no_graphviz, tmp_path):
    spec = 'NAME = /[a-z]+/\nIN = "{" -> push(Q)\nTEXT = <<OTHER>>\n%mode Q(INITIAL) { IF = "if" }'
    page = opened(open_report, tmp_path, spec, "12{if")
    assert 'no other rule matches. The token goes on through "2".' in story_of(page, 0)
    assert "NAME matches it too, but IF is the mode's own" in story_of(page, 2)


def test_a_rule_says_what_does_not_run(open_report, no_graphviz, tmp_path):
    spec = """
    NUMBER = /[0-9]+/   -> value(int)
    NAME   = /[a-z]+/   -> call(lambda token, scanner: token)
    STRING = /"[^"]*"/  -> unquote(json)
    PLUS   = "+"
    """
    page = opened(open_report, tmp_path, spec, '1a""+')
    notes = [
        "value(int) does not run on this page. The real token may differ, or be an error.",
        "call(lambda token, scanner: token) does not run on this page."
        " The real token may differ, and so may those after it.",
        "unquote(json) does not run on this page. The real token may differ, or be an error.",
    ]
    assert page.locator("#rules .caveat").all_inner_texts() == notes
    rows = page.locator("#tokens tbody tr").all_inner_texts()
    assert ["may differ" in row for row in rows] == [True, True, True, False]
    assert all(story_of(page, row).endswith(note) for row, note in enumerate(notes))
    assert "differ" not in story_of(page, 3)


@needs_dot
def test_bytes_are_shown_as_bytes(open_report, cli, tmp_path):
    spec = '%option bytes\nE = "\\xc3\\xa9"\nLATE = "\\xc3\\xa9"\nANY = /[\\0-\\xc2\\xe0-\\xff]/'
    page = opened(open_report, tmp_path, spec, b"\xc3\xa9\xff\0\xc3\xbc")
    texts = [row.split("\t")[2] for row in page.locator("#tokens tbody tr").all_inner_texts()]
    assert [text.split()[0] for text in texts] == [
        r'"\xc3\xa9"', r'"\xff"', r'"\x00"', r'"\xc3"', r'"\xbc"',
    ]  # fmt: skip
    message = r"'\xc3\xa9' breaks off at line 1, column 6: expected '\xa9', found b'\xbc'"
    assert message in page.inner_text("#errors")
    assert r'E wins "\xc3\xa9"' in story_of(page, 0)
    assert page.locator("#tape .read").all_inner_texts() == [r"\xc3", r"\xa9", r"\xff"]
    page.click("summary")
    page.wait_for_selector("#transitions table")
    shown = [cli("run", "s.lex", "in", "--trace").output, cli("check", "s.lex").stderr]
    assert message in shown[0]
    for view in ("The whole DFA", "The path just taken"):
        page.select_option("#view", label=view)
        shown += page.locator("section:not(#input-card)").all_text_contents()
    assert not re.search("[Ã©ÿÂà¼]", "".join(shown[1:]) + shown[0].partition("error")[0])


def test_the_tests_of_a_spec_for_bytes_keep_their_bytes(open_report, no_graphviz, tmp_path):
    (tmp_path / "s.lex").write_text('%option bytes\nHIGH = "\\xe9"\n%test "\\xe9" => HIGH')
    assert open_report("s.lex").inner_text("#summary") == "1 token, 0 errors"
