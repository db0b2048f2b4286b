"""Importing flex files, held against flex itself."""

import random
import shutil
import subprocess

import pytest
from flex_cases import CASES
from support import error_codes, scan

import lexgen

pytestmark = pytest.mark.usefixtures("backend")
HEAD = "%option noyywrap\n%{\nenum { R0, " + ", ".join(f"R{n}" for n in range(1, 20)) + " };\n%}\n"
MAIN = r"""
%%
int main(int count, char **inputs) {
    int rule = 0;
    yy_scan_string(inputs[1]);
    while ((rule = yylex())) printf(rule < 20 ? "R%d %d\n" : "%c %d\n", rule, (int) yyleng);
    return 0;
}
"""


@pytest.mark.skipif(
    not (shutil.which("flex") and shutil.which("cc")), reason="flex or cc is absent"
)
@pytest.mark.parametrize("name", CASES)
def test_the_same_rules_and_lengths_as_flex(cli, tmp_path, name):
    pieces, body = CASES[name]
    (tmp_path / "case.l").write_text(HEAD + body + MAIN)
    subprocess.run(["flex", "-w", "-o", "case.c", "case.l"], check=True)
    subprocess.run(["cc", "-w", "-o", "case", "case.c"], check=True)
    assert cli("import", "case.l", "-o", "case.lex").exit_code == 0
    direct, imported = lexgen.load("case.l"), lexgen.load("case.lex")
    chance = random.Random(name)
    for _ in range(150):
        text = "".join(chance.choices(pieces, k=chance.randint(0, 25)))
        source = text.encode() if name == "UTF-8 by hand" else text
        tokens = list(direct.tokenize(source))
        sizes = [len(t.text.encode() if isinstance(t.text, str) else t.text) for t in tokens]
        ours = [f"{token.type} {size}" for token, size in zip(tokens, sizes, strict=True)]
        theirs = subprocess.run(["./case", text], capture_output=True, text=True, check=True)
        assert ours == theirs.stdout.splitlines(), text
        assert [t.text for t in imported.tokenize(source)] == [t.text for t in tokens]


def test_the_default_rule_is_reported_only_if_it_could_run(cli, tmp_path):
    for rules, count in [("a return A;", 1), (".|\\n return A;", 0)]:
        (tmp_path / "in.lex").write_text(f"%%\n{rules}\n")
        assert cli("in.lex", "-o", "out.py").stderr.count("[flex-default-rule]") == count


def test_a_rule_that_can_match_nothing_needs_a_character():
    assert scan("%%\n[ ]* ;\na*/b return A;\nb return B;\n<<EOF>> return END;", " ab b") == [
        "A a", "B b", "B b", "END ",
    ]  # fmt: skip


@pytest.mark.parametrize("text", ["%%\n“do” return DO;", "D [0–9]\n%%\n{D} return N;"])
def test_typography_from_slides_is_reported(cli, text):
    assert "[look-alike]" in cli("import", "-", stdin=text).stderr


@pytest.mark.parametrize("rule", ['"do"\xa0return DO;', "[0-9]+\xa0{ return N; }"])
def test_a_no_break_space_before_an_action_is_named(cli, rule):
    assert "no-break space" in cli("import", "-", stdin=f"%%\n{rule}\n").stderr.lower()


@pytest.mark.parametrize("ending", ["\x1a", "\n\x1a", "\r\n%%\r\n\x1a"])
def test_a_final_ctrl_z_is_ignored(ending):
    assert scan(f"%%\na return A;\n<<eof>> return END;{ending}", "a") == ["A a", "END "]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("%%\n{nope} ;", "unknown-name"),
        ("a {a}\n%%\n{a} ;", "cyclic-definition"),
        ("%%\n<NOPE>a ;", "unknown-mode"),
        ("%%\na { return A;", "unclosed-bracket"),
        ('%%\n"a ;', "unclosed-quote"),
        ("%%\na/b/c ;", "flex-syntax"),
        ("%%\na |", "flex-syntax"),
        ("%%\nA = 'a'", "flex-syntax"),
        ("A = 'a'\n%%\n", "flex-syntax"),
    ],
)
def test_errors(text, code):
    assert error_codes(text) == [code]
