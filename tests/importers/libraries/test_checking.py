"""`lexgen check` on lexers for PLY, SLY and Lark."""

import json
import re
import textwrap
from itertools import product
from pathlib import Path

import pytest
from dropins.cases import regexes
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from lexgen.diagnostics import Source
from lexgen.dropins.building import obstacle_of
from lexgen.dropins.re_trees import RuleTrees
from lexgen.importers.libraries.first_or_longest import Comparison
from lexgen.importers.libraries.model import Rule
from lexgen.limits import Budget

TEXTS = ["".join(chars) for size in (1, 2, 3) for chars in product("abcA \né", repeat=size)]


def longest_end(regex, text, at):
    """A lazy rule keeps the match that `re` gives it."""
    if re.search(r"[*+?}]\?", regex):
        return (found := re.compile(regex).match(text, at)) and found.end()
    ends = range(len(text), at, -1)
    ending = (rf"(?:{regex})(?=[\s\S]{{{len(text) - end}}}\Z)" for end in ends)
    return next((found.end() for each in ending if (found := re.compile(each).match(text, at))), 0)


@settings(max_examples=settings.default.max_examples // 3)
@given(st.lists(regexes.map("[abc]{}".format), min_size=2, max_size=3))
def test_the_comparison_agrees_with_trying_every_short_input(patterns):
    joined = re.compile("|".join(f"(?P<T{n}>{each})" for n, each in enumerate(patterns)))
    trees, span = RuleTrees().of(joined), Source("", "").span()
    assume(not any(map(obstacle_of, trees)))
    rules = [Rule(tree.name, tree.name, tree, span) for tree in trees]
    comparison = Comparison([rules], Budget())

    def pair(text, at=0):
        first, ends = (
            joined.match(text, at),
            [longest_end(each, text, at) or 0 for each in patterns],
        )
        is_longer = first and max(ends) > first.end()
        return first and first.lastgroup, f"T{ends.index(max(ends))}" if is_longer else None

    found = {(a.name, b.name): example for (a, b), example in comparison.differences.items()}
    for names, example in found.items():
        assert pair(example.before + example.text, len(example.before)) == names
    for text in TEXTS:
        winner, longer = pair(text)
        assert winner is None or winner in {rule.name for rule in comparison.winners}
        assert longer is None or len(found[winner, longer].text) <= len(text)


@pytest.fixture
def check(cli):
    def run(name, text, *options):
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text(text, "utf-8")
        result = cli("check", name, "--format", "json", *options)
        found = json.loads(result.stdout)["diagnostics"]
        return result.exit_code, [(each["code"], each["line"], each["message"]) for each in found]

    return run


NULL = 'in "nulla", `{0}NULL` takes "null", though `{0}NAME` matches "nulla"'
PLY = """import ply.lex as lex
tokens = ["NULL", "NAME", "IF"]
def t_NULL(t):
    "null"
def t_NAME(t):
    "[a-z]+"
t_IF = "if"
"""
PLY_FINDINGS = [
    ("first-match-differs", 5, NULL.format("t_")),
    ("never-wins", 7, '`t_IF` never wins: "if" goes to `t_NAME`'),
]


@pytest.mark.parametrize(
    "ending",
    [
        "",
        "lexer = lex.lex()",
        "print('hello'); input()",
        "raise SystemExit(2)",
        "if __name__ == '__main__': 1 / 0",
    ],
)
def test_a_ply_module(check, ending):
    assert check("lexer.py", PLY + ending) == (0, PLY_FINDINGS)


def test_rules_that_are_local_to_a_function(check):
    source = "def build():\n" + textwrap.indent(PLY + "lex.lex()", "    ") + "\nbuild()"
    moved = [(code, line + 1, message) for code, line, message in PLY_FINDINGS]
    assert check("lexer.py", source) == (0, moved)


def test_strict_fails_on_them(check):
    assert check("token.py", PLY.replace("ply.lex", "lexgen.ply"), "--strict") == (1, PLY_FINDINGS)


def test_a_ply_class_in_a_package_with_its_flags(check, tmp_path):
    (tmp_path / "project").mkdir()
    (tmp_path / "project" / "__init__.py").write_text("WORD = '[a-z]+'")
    source = """import re, ply.lex
from . import WORD
class Rules:
    tokens, t_NAME, t_IF = ["NAME", "IF"], WORD, "IF"
    def __init__(self, needed):
        self.lexer = ply.lex.lex(self, reflags=re.I)
"""
    message = '`t_IF` never wins: "if" goes to `t_NAME`'
    assert check("project/rules.py", source) == (0, [("never-wins", 4, message)])


def test_sly(check):
    source = """from sly import Lexer
class Filters(Lexer):
    tokens = {NULL, NAME, NUMBER, TWICE}
    NULL = "null"
    NAME = "[a-z]+"
    NUMBER = r"1|1[.]5"
    TWICE = "<(?P<a>.)(?P=a)"
    literals = {"x"}
"""
    assert check("lexer.py", source)[1] == [
        ("first-match-differs", 5, NULL.format("")),
        ("first-match-differs", 6, 'in "1.5", `NUMBER` takes "1", though it also matches "1.5"'),
        ("never-wins", 8, "`'x'` never wins: \"x\" goes to `NAME`"),
        ("runs-on-re", 7, "`TWICE` runs on `re`, and is not checked: it refers back to a group"),
    ]


HARMLESS = """tokens, literals = ["PLUS", "MINUS", "IF", "NAME", "HASH", "TRUE", "NULL"], "+-"
t_PLUS, t_MINUS, t_IF, t_HASH, t_ignore, WORDS = "[+]", "-", "if", "[ ]*[#]", " ", {"if": "IF"}
{}
def t_NAME(t):
    "[a-z]+"
    t.type = WORDS.get(t.value, "NAME")
    return t
"""
BUGS = 'def t_TRUE(t): "true"\ndef t_NULL(t): "null"'


def test_what_changes_tokens_comes_first_and_the_harmless_is_one_line(cli):
    Path("lexer.py").write_text(HARMLESS.replace("{}", BUGS))
    lines = [each.strip() for each in cli("check", "lexer.py").stderr.splitlines()]
    assert lines[0].startswith('lexer.py:5:5: warning: in "nulla", `t_NULL` takes "null"')
    assert sum("warning" in each for each in lines) == 1
    assert lines[-2:] == [
        'likewise: `t_TRUE` in "truea"',
        "lexer.py: note: likely harmless: `'+'` is redundant, `'-'` is redundant, "
        "`t_IF` is redundant, `t_ignore` skips the start of `t_HASH` [never-wins]",
    ]


def test_json_lists_each_finding_and_strict_passes_the_harmless(cli):
    for rules, status, severities in [(BUGS, 1, ["warning"] * 2), ("", 0, [])]:
        Path("lexer.py").write_text(HARMLESS.replace("{}", rules))
        result = cli("check", "lexer.py", "--strict", "--format", "json")
        found = [each["severity"] for each in json.loads(result.stdout)["diagnostics"]]
        assert (result.exit_code, found) == (status, [*severities, *["note"] * 4])


@pytest.mark.parametrize(
    ("rules", "found"),
    [
        ("start: NULL | NAME", [("first-match-differs", 3, NULL.format(""))]),
        ("start: NULL NAME", []),  # The parser's state keeps them apart.
        ('start: NAME | "if"', []),
        ("top: NULL | NAME", [("first-match-differs", 3, NULL.format(""))]),
        ("_PART: /a*/ // _PART", [("first-match-differs", 3, NULL.format(""))]),
    ],
)
def test_lark(check, rules, found):
    assert check("words.lark", f'{rules}\nNULL.2: "null"\nNAME: /[a-z]+/\n') == (0, found)


def test_a_grammar_that_is_not_lalr_has_the_basic_lexer(check):
    grammar = 'start: a NAME | b NAME\na: NULL\nb: NULL\nNULL.2: "null"\nNAME: /[a-z]+/\n'
    assert check("words.lark", grammar)[1] == [("first-match-differs", 5, NULL.format(""))]


@pytest.mark.parametrize(
    ("name", "text", "line", "words"),
    [
        ("a.py", "x = 1\ndef (", 2, "SyntaxError"),
        ("a.py", "x = 1\nimport no_such_module", 2, "no_such_module"),
        ("a.py", "x = 1", 1, "no lexer"),
        ("a.py", "class L:\n t_A = 'a'\n def use(self, x): self.tokens = x", 3, "in an instance"),
        ("a.py", "class L:\n t_A = 'a'\n def __init__(self, x): self.tokens = x", 3, "instance"),
        ("a.py", "tokens = ['A']\nt_A = '('", 2, "Invalid regular expression"),
        ("a.py", "import sly\nclass L(sly.Lexer): tokens = {A}; A = 'a*'", 2, "empty input"),
        ("a.lark", 'start: "a"\n    | ( "b"', 2, "Lark refuses"),
        ("a.lark", 'start: a\na: "b" MISSING', 2, "MISSING"),
        ("a.lark", "", 1, "no terminals"),
    ],
)
def test_a_file_that_does_not_load(check, name, text, line, words):
    status, [(code, found_line, message)] = check(name, text)
    assert (status, code, found_line, words in message) == (1, "cannot-load", line, True)


@pytest.mark.parametrize("command", ["check", "import"])
def test_the_help_says_that_the_file_runs(cli, command):
    assert "FILE.py runs it" in " ".join(cli(command, "--help").stdout.split())


@pytest.mark.parametrize("command", ["check", "import"])
@pytest.mark.parametrize("base", ["", "sly.Lexer"])
def test_no_method_is_called_if_the_class_has_the_rules(cli, command, base):
    rules = "tokens = {A}; A = 'a'" if base else "tokens, t_A = ['A'], 'a'"
    source = f"""import sly, ply.lex
def called(): open("called", "w").close()
class L({base}):
    {rules}
    def __init__(self): self.first = called()
    def build(self): self.lexer = called() or ply.lex.lex(module=self)
"""
    Path("lexer.py").write_text(source)
    assert cli(command, "lexer.py").exit_code == 0
    assert not Path("called").exists()
