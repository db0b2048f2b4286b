"""What the context forms compile to, and the errors and warnings that they get."""

import json
import re
from itertools import product

import pytest
from support import error_codes, scan, scanner_of

import lexgen
from lexgen.analysis.warnings import find_warnings
from lexgen.diagnostics import Source
from lexgen.engines.method import Method
from lexgen.limits import MAX_LOOK_BEHIND, Budget
from lexgen.pipeline import build_scanner
from lexgen.runtime.input.window import _MARGIN
from lexgen.tables.model import steps_of


def build(spec):
    return build_scanner(Source("<test>", spec), Method.named(), Budget())


@pytest.mark.parametrize(
    ("spec", "code"),
    [
        ('A = /(?P<tag>a)/ -> until("{tga}")', "unknown-group"),
        ("A = 'a' -> take(size)", "unknown-group"),
        *((f"A = 'a' -> until({text})", "bad-arguments") for text in ["''", "'{'", "'a}'", "x"]),
        ("%option bytes\nA = 'a' -> until('é')", "not-a-byte"),
        ("A = /(?P<n>1)/ -> take(n), until('a')", "conflicting-actions"),
        ("A = 'a' -> after(B)", "unknown-type"),
        ("A = 'a' -> not_after()", "bad-arguments"),
        ("A = 'a'\nE = <<EOF>> -> until('x')", "conflicting-actions"),
        ("A = 'a' <<DEFAULT>>", "misplaced-eof"),
        ("A = 'a'\nD = <<DEFAULT>> -> skip", "default-cycle"),
        ("A = 'a'\nD = <<DEFAULT>> -> push(INITIAL)", "default-cycle"),
        (
            "A = 'a'\nD = <<DEFAULT>> -> push(M)\n%mode M { E = <<DEFAULT>> -> pop }",
            "default-cycle",
        ),
        ("A = 'a'\nD = <<DEFAULT>> -> push(Nope)", "unknown-mode"),
        ("D = <<DEFAULT>> -> pop", "no-rules"),
        ("A = /(?<=a)/", "empty-match"),
        ("%option first_match\nA = /a??/", "empty-match"),
        *(
            (f"A = 'a'\n%line_ends {ends}", "bad-arguments")
            for ends in ["", "''", "x", "'123456789'", r"'\r\n' '\n\r'", "'aa'", "'abc' 'b'"]
        ),
        ("A = 'a'\n%line_ends 'abc' 'ab'", "bad-arguments"),
        ("A = 'a'\n%line_ends 'a'\n%line_ends 'b'", "bad-arguments"),
        ("%line_ends '\\u2028'\n%option bytes\nA = 'a'", "not-a-byte"),
        ("NEWLINE = 'a'\n%indent strict_tabs(1)", "bad-arguments"),
        ("NEWLINE = 'a'\n%indent blocks(B)", "unknown-type"),
    ],
)
def test_errors(spec, code):
    assert error_codes(spec) == [code]


@pytest.mark.parametrize("regex", ["a(?!.*a.{20}x)", "b+(?<=a.{20})", "((?!a.{30}x).)+"])
def test_look_around_that_explodes_meets_the_limit(regex):
    with pytest.raises(lexgen.SpecError) as raised:
        lexgen.generate(f"B = 'b'\nA = /{regex}/", max_states=200)
    assert [(found.code, found.line) for found in raised.value.diagnostics] == [
        ("too-many-states", 2)
    ]


@pytest.mark.usefixtures("backend")
def test_the_widest_look_behind_across_pages():
    assert MAX_LOOK_BEHIND <= _MARGIN
    scanner = scanner_of(f"B = /(?<=a{{{MAX_LOOK_BEHIND}}})b/\nX = /./ -> skip")
    text = ("a" * (MAX_LOOK_BEHIND - 1) + "b" + "a" * MAX_LOOK_BEHIND + "b") * 50
    for source in (text, list(text)):
        assert [token.start % 201 for token in scanner.tokenize(source)] == [200] * 50


@pytest.mark.usefixtures("backend")
@pytest.mark.parametrize("ends", [["\n"], ["\r\n", "\n"], ["\r\n", "\r"], ["<n>", ">", "\r"]])
def test_anchors_follow_the_line_ends(ends):
    spec = f"%line_ends {' '.join(map(json.dumps, ends))}\n"
    spec += "BOTH = /^.$/s\nFIRST = /^./s\nLAST = /.$/s\nMIDDLE = /./s"
    line_end = "|".join(map(re.escape, sorted(ends, key=len, reverse=True)))
    for text in map("".join, product(["a", "\r", "\n", "<n", ">"], repeat=4)):
        found = list(re.finditer(line_end, text))
        starts, stops = {0, *(m.end() for m in found)}, {len(text), *(m.start() for m in found)}
        types = [["MIDDLE", "LAST"], ["FIRST", "BOTH"]]
        expected = [f"{types[at in starts][at + 1 in stops]} {c}" for at, c in enumerate(text)]
        assert scan(spec, text) == expected


@pytest.mark.parametrize(
    ("pattern", "is_blank_line"),
    [
        *((each, True) for each in [r"/^[ \t]*(#.*)?\n/", r"/#.*\n/", r"/\s+/", r"/ +\r\n */"]),
        *((each, False) for each in [r'"&\n"', r'"&\r\n"', r'"\\\n"', r"/\\ *\n/", r"/ +(?=\n)/"]),
        (r"/\/\*.*?\*\//s", False),
    ],
)
def test_rules_that_can_take_a_blank_line(pattern, is_blank_line):
    tables = build(f"%indent\nS = {pattern} -> skip\nNEWLINE = /\\n/").tables
    flags = {"blank_line" in steps_of(rule) for rule in tables["rules"] if rule["type"] == "S"}
    assert flags == {is_blank_line}


def test_brackets_are_true_pairs():
    tables = build('%indent\nNEWLINE = "\\n"\n%literals "(" "[" "]" ")"').tables
    assert tables["indentation"]["brackets"] == (("(", ")"), ("[", "]"))


def test_decision_tables_read_no_further_than_they_must():
    assert "look_ahead" not in build("A = /a(?!bc)|a(?!b[^c])/").tables
    assert "look_behind" not in build("A = /(?<=xy)a|(?<!xy)a|b(?<=b)/").tables
    assert len(build("A = /a(?!bc|dc)/\nB = /b(?!c)/").tables["look_ahead"]) == 3


@pytest.mark.parametrize(
    ("spec", "wanted", "messages"),
    [
        ("A = 'a'\nB = /a(?!bc)/", "", ['`B` never wins: "a" goes to `A`']),
        ("A = /a(?!b)/\nB = /a(?!bc)/\nC = /a(?!b|c)/", "", ['`C` never wins: "a" goes to `A`']),
        ("A = /a(?!bc)/\nB = /a(?!bc|d)/", "", ['`B` never wins: "a" goes to `A`']),
        ("A = 'a' -> after(B)\nB = 'a'", "", []),
        ("A = 'a'\nB = 'a' -> after(A)", "", ['`B` never wins: "a" goes to `A`']),
        ("A = /a^b/", "", ["`A` matches no text at all"]),
        ("A = 'a' -> after(S)\nS = ' ' -> skip", "", ["`S` is never the token before `A`"]),
        ("%option first_match\nA = 'a'\nB = 'ab'", "", ['`B` never wins: "ab" goes to `A`']),
        ("%option first_match\nA = /a\\b/\nB = 'ab'", "", []),
        ("A = 'a' -> push(M)\n%mode M {\nB = 'b'\nD = <<DEFAULT>> -> pop\n}", "", []),
        (
            "A = /./s -> push(M)\n%mode M {\nD = <<DEFAULT>> -> pop\nE = <<DEFAULT>> -> pop\n}",
            "gaps",
            ["`E` never wins: text that no rule matches goes to `D`"],
        ),
        ("A = /[^a]|a(?!bc)/", "gaps", ['in mode `INITIAL`, no rule matches "abc"']),
        ("A = /(?<!x)<.*>/", "", ['`A` runs past its closing ">"']),
        ("A = /<((?!>).)*>/\nB = /\\[.*?(?<!x)\\]/", "", []),
        ("A = /a(?!.*x)/", "backing_up", ['after "a", look-ahead of any length decides on `A`']),
        ("A = /a(?!.{9}x)/", "backing_up", []),
        ("A = /a(?=b*c)/", "backing_up", ["the trailing context of `A` can have any length"]),
        (
            "%indent\n%line_ends ';'\nNEWLINE = ';'\nS = /[ ;]+/ -> skip",
            "",
            ['`S` takes ";;", so `%indent` never sees it'],
        ),
    ],
)
def test_warnings_and_notes(spec, wanted, messages):
    found = [each.message for each in find_warnings(build(spec).tagged, wanted.split())]
    assert len(found) == len(messages), found
    assert all(map(str.startswith, found, messages)), found


@pytest.mark.parametrize("engine", lexgen.ENGINES)
@pytest.mark.parametrize("option", ["", "%option first_match"])
def test_explain(cli, tmp_path, engine, option):
    (tmp_path / "s.lex").write_text(f"{option}\nA = /(?<!xy)a(?!bc)/\nB = /a|b/ -> not_after(A)")
    shown = cli("explain", "--spec", "s.lex", "--engine", engine).stdout
    assert "Look-around and first match" in shown
    assert "(by look-ahead)" in shown and "after A" in shown


def test_equiv(cli):
    assert cli("equiv", "(?!ab)[ab]{2}", "aa|b[ab]").exit_code == 0
    assert '"ab"' in cli("equiv", r"a\Bb", r"a\bb").stdout


def test_trace(cli, tmp_path):
    (tmp_path / "s.lex").write_text("A = /a(?!bc)/\nB = /a(?!bd)/\nX = /[b-z]/")
    (tmp_path / "in").write_text("abcabe")
    said = cli("run", "--trace", "s.lex", "in").output
    assert "B wins: no other rule matches" in said
    assert "A wins: B matches it too, but A comes first" in said
