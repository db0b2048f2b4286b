"""An import gives the library's own tokens, or warns at the line concerned."""

import re
import sys
import textwrap
from pathlib import Path
from types import ModuleType

import lark
import pytest
from support import shared

import lexgen

IMPORTS = """import collections, dataclasses, enum, functools, itertools, re, sys, threading
import ply.lex as lex, sly
"""
PLY = r"""tokens, t_ignore = ["A", "B", "C", "BANG"], " "
def t_line(SELFt):
    r"\n+"
    t.lexer.lineno += len(t.value)
def t_error(SELFt):
    t.lexer.skip(1)
"""
SLY = r"""tokens, ignore = {A, B, BANG}, " "
@_(r"\n")
def line(self, t):
    self.lineno += 1
def error(self, t):
    self.index += 1
"""
TEXT = "a b a\n\nc ! A a b\na b ? a"
TABLE = Path(__file__).with_name("small_lexers.txt").read_text("utf-8")
LEXERS = dict(each.split("\n", 1) for each in TABLE.split("\n=== ")[1:])
SPECS = {}  # One import serves both back ends.


def source_of(name):
    text = LEXERS[name]
    if not re.search(r"(?m)^class L\b", text):
        return IMPORTS + PLY.replace("SELF", "") + text
    text = text.replace("    HEAD\n", textwrap.indent(PLY.replace("SELF", "self, "), "    "))
    return IMPORTS + text.replace("    SLY\n", textwrap.indent(SLY, "    "))


@pytest.fixture
def warned(cli):
    """Imports a file as `out.lex`, and gives the places of the warnings."""

    def run(path, text=None):
        if text is not None:
            Path(path).write_text(text, "utf-8")
        result = cli("import", path, "-o", "out.lex")
        assert result.exit_code == 0, result.stderr
        places = re.findall(r"(?m)^(.*):(\d+):\d+: warning", result.stderr)
        return sorted({int(n) if file == str(path) else Path(file).name for file, n in places})

    return run


def ours(text):
    return [(t.type, t.value, t.line) for t in lexgen.load("out.lex").tokenize(text)]


def theirs(lexer, text):
    if hasattr(lexer, "input"):
        lexer.input(text)
    tokens = iter(lexer.token, None) if hasattr(lexer, "input") else lexer.tokenize(text)
    return [(t.type, t.value, t.lineno) for t in tokens]


@pytest.mark.parametrize("name", [name for name in LEXERS if "# warns" not in LEXERS[name]])
def test_the_tokens_are_the_librarys(name, warned, backend, monkeypatch):
    source = source_of(name)
    if name not in SPECS:
        assert warned("small.py", source) == []
        assert not Path("must-not-exist").exists()
        SPECS[name] = Path("out.lex").read_text("utf-8")
    Path("out.lex").write_text(SPECS[name], "utf-8")
    monkeypatch.setattr(sys, "is_real", True, raising=False)
    monkeypatch.setitem(sys.modules, "small", module := ModuleType("small"))
    module.__file__, module.module = "small.py", module
    exec(compile(source, "small.py", "exec"), vars(module))
    start = re.search("# start: (.*)", source)
    lexer = eval(start[1] if start else "lexer", vars(module))
    assert ours(TEXT) == theirs(lexer, TEXT) != []


@pytest.mark.parametrize("name", [name for name in LEXERS if "# warns" in LEXERS[name]])
def test_the_warnings_are_at_the_lines_concerned(name, warned):
    lines = enumerate((source := source_of(name)).split("\n"), 1)
    assert warned("small.py", source) == [n for n, line in lines if line.endswith("# warns")]


@pytest.mark.parametrize(
    ("name", "text", "types"),
    [
        ("first_value.py", "a ! b", "WORD BANG LOUD"),
        ("own_escape.py", "\uabec0", "A A"),
        ("static_rule.py", "a", "A"),
        ("tokens_in_init.py", "a", "A"),
        ("literal_like_a_rule.lark", "(domain a :types)", "LPAR DOMAIN NAME __ANON_0 RPAR"),
    ],
)
def test_the_shared_cases(name, text, types, warned, backend):
    assert warned(shared(f"cases/importing/{name}")) == []
    assert [each[0] for each in ours(text)] == types.split()


def test_the_shared_case_that_needs_the_input(warned):
    assert warned(shared("cases/importing/lexdata_in_helper.py")) == [5]


@pytest.mark.parametrize("road", ["from near import peek", "import near; peek = None"])
def test_a_helper_in_another_file_is_read_too(road, warned, monkeypatch):
    monkeypatch.delitem(sys.modules, "near", raising=False)
    Path("near.py").write_text("def peek(t): return rest(t.lexer)\ndef rest(x): return x.lexdata")
    call = "near.peek" if "None" in road else "peek"
    source = f"{road}\ntokens = ['A']\ndef t_A(t):\n 'a'\n t.value = {call}(t)\n return t"
    assert warned("small.py", source) == ["near.py"]


def test_rules_in_another_file_with_first_values_in_this_one(warned, backend, monkeypatch):
    monkeypatch.delitem(sys.modules, "near", raising=False)
    Path("near.py").write_text("tokens = ['A']\ndef t_A(t):\n 'a'\n t.value = t.lexer.n\n return t")
    assert warned("small.py", "import near, ply.lex\nlexer = ply.lex.lex(near)\nlexer.n = 7") == []
    assert ours("a") == [("A", 7, 1)]


def test_set_up_code_that_never_ends_is_given_up(warned):
    source = "import ply.lex as lex\ntokens, t_A = ['A'], 'a'\ndef main():\n lex.lex()\n"
    assert warned("small.py", source + " while True:\n  try: input()\n  except: pass") == []


def test_an_object_that_fails_when_it_is_looked_at_gives_a_located_error(cli):
    source = "class Odd:\n def __getattribute__(self, name): raise ValueError\nodd = Odd()\n"
    Path("small.py").write_text(source + "tokens, t_A = ['A'], 'a'")
    result = cli("import", "small.py")
    assert result.exit_code == 1 and result.stderr.startswith("small.py:2:2: error")


def test_lines_that_the_lexer_does_not_count_get_a_note(cli):
    Path("small.py").write_text("tokens = ['A']\nt_A = r'a\\s*'")
    assert re.findall(r":(\d+):\d+: (\w+).*\[(.*)\]", cli("import", "small.py").stderr) == [
        ("2", "note", "lines-differ")
    ]


@pytest.mark.parametrize(
    "regex", [r"\uabec0", r"[\x41-\x7a]", r"[\x2b-\x3d]", "ε|b", r"(~[\n])*a", r"[a&]+&&", "а+a"]
)
def test_there_is_no_warning_about_how_lexgen_writes_a_pattern(regex, warned):
    assert warned("small.lark", f"start: A\nA: /{regex}/") == []


def test_a_doubtful_range_of_the_lexers_own_is_still_warned_about(warned):
    assert warned("small.lark", "start: A\nA: /[A-z]/") == [2]


@pytest.mark.parametrize(
    ("rules", "start"),
    [
        ('top: "top" item\nitem: NAME /<item>/ // top', ["top"]),
        ('item: NAME\ntop: "(" (top | item)* ")"', ["top"]),
        ('one: "(" two ")" | NAME\ntwo: one "top"\nthree: "<item>"', ["one", "three"]),
        ('top: "(" NAME -> other\nother: ")" "top"', ["top", "other"]),
        ('around{x}: "(" x ")"\nother: around{NAME}\ntop: "top"', ["other", "top"]),
        ('top: NAME\n%extend top: "(" top ")"\nother: "<item>"', ["top", "other"]),
        ('%import near.pair\ntop: pair "top" NAME', ["top"]),
        ('start: ("top"i | "TOP" | "Top" | NAME)*\nunused: "("', ["start"]),
    ],
)
def test_a_grammar_starts_at_the_rules_that_lead_to_all(rules, start, warned, backend):
    Path("near.lark").write_text('pair: "(" ")"')
    grammar = f"{rules}\nNAME: /[a-zA-Z]+/\n%ignore /[ \\n]/\n"
    warned("small.lark", grammar)
    parser = lark.Lark(grammar, start=start, lexer="basic", import_paths=["."])
    words = [each.pattern.value for each in parser.terminals if each.name != "NAME"]
    text = "name\n" + " ".join(each for each in words if "[" not in each)
    assert ours(text) == [(t.type, t.value, t.line) for t in parser.lex(text)]


def test_a_file_of_terminals_keeps_all_but_the_parts(warned, backend):
    grammar = '%import common (DIGIT, WS)\n_COMMA: "," // _COMMA\n_SIGN: "-"\nINT: _SIGN? DIGIT+'
    assert warned("small.lark", grammar) == []
    assert [each[0] for each in ours("-1, 2")] == ["INT", "_COMMA", "WS", "INT"]


def test_a_declared_terminal_is_named(warned):
    assert warned("small.lark", '// _INDENT\nstart: "a" _INDENT\n%declare _INDENT') == [3]
