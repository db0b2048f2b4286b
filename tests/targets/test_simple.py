"""The simple scanner, held against the full one."""

import ast
import builtins
import keyword
import random
import re
import sys
from itertools import product
from types import ModuleType

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import Rule, regex, spec_text
from strategies import inputs, plain_patterns
from support import ROOT, linter, python, scanner_of

from lexgen import SpecError
from lexgen.diagnostics import Source
from lexgen.engines.method import Method
from lexgen.limits import Budget
from lexgen.pipeline import build_scanner
from lexgen.targets.helpers import _RESERVED_BUILTINS
from lexgen.targets.simple import emit_simple

CALC = (ROOT / "examples" / "calc.lex").read_text("utf-8")
COOL = (ROOT / "examples" / "cool.lex").read_text("utf-8")
MODES = r"""
WORD = /[a-zé]+/i -> value(checked)
OPEN = "(" -> push(INSIDE)
BAD = '"' -> error("a \"quote\" \\ {here}")
CLOSE = ")" -> pop
%mode INSIDE {
    CLOSE = ")" -> pop
    TEXT = /[^()]+/ -> skip
}
%{
import sys

TABLE = Rule = main = scan = START = 3


def checked(text: str) -> int:
    if text == "no":
        raise LexError("not this word")
    return min(TABLE // (len(text) - 1), sys.maxsize)
%}
"""
EVERYTHING = r"""
%line_ends "\r\n" "\r" ";"
%label S "a string"
%label NUMBER "a number"
NUMBER = /[0-9x]+/ -> value(int)
QUOTE = '"' -> more, push(S)
SIGN = "-" -> more
SPACE = /[\s;]/ -> skip
END = <<EOF>>
%mode S {
    PART = /[\w\s;]/ -> more
    BAD = "-" -> more, error("no sign here")
    INNER = "(" -> push(T)
    STRING = '"' -> pop, value(short)
}
%mode T { CLOSE = ")" -> more, pop, pop, pop }
%{
def short(text: str) -> str:
    if text[4:]:
        raise LexError("too long", at=4)
    return text
%}
"""


def simple_source(spec):
    build = build_scanner(Source("spec.lex", spec), Method.named(), Budget())
    return emit_simple(build.tagged, build.tables)


def outcome(scanner, text, errors):
    def told(error):
        if error is None:
            return None
        # Only for unmatched text are the words not the same.
        is_unmatched = re.match("no rule|unexpected char|.* breaks off", error.message)
        cause = type(error.__cause__).__name__
        return error.line, error.column, bool(is_unmatched) or error.message, cause

    found = []
    try:
        for t in scanner.tokenize(text, errors=errors):
            found.append((t.type, t.text, t.value, t.line, t.column, told(t.error)))
    except scanner.LexError as error:
        found.append(told(error))
    return found


def assert_alike(spec, texts):
    simple, source = ModuleType("simple"), simple_source(spec)
    assert [line for line in source.split("\n") if len(line) > 100] == []
    exec(source, vars(simple))
    for text, errors in product(texts, ["raise", "token", "skip"]):
        assert outcome(simple, text, errors) == outcome(scanner_of(spec), text, errors), text
    return simple


EFFECTS = ["", "skip", "value(len)", "value(int)", 'error("no")']
HOLDING = ["more", "more", "more", 'more, error("held")']
LINE_ENDS = ["", r'"\n"', r'"\r\n"', r'"\r" "\r\n"', '"a" "ab" "b"', r'"abc" "c" "\n"']
moves = st.sampled_from(["", "", "push(M)", "pop", "begin(M)", "begin(INITIAL)", "pop, push(M)"])
rules = st.builds(
    Rule,
    name=st.sampled_from("ABC"),
    pattern=plain_patterns.filter(lambda pattern: not pattern.matches(""))
    | st.sampled_from(["a", "b", "[ab]", "[^a]", "ab+c"]).map(regex),
    priority=st.sampled_from([0, 0, 1]),
    effect=st.sampled_from(EFFECTS + HOLDING),
    move=moves,
    mode=st.sampled_from(["INITIAL", "INITIAL", "M", "*"]),
)
end_rules = st.builds(
    "%mode {} {{ E = <<EOF>> -> {} }}".format,
    st.sampled_from(["INITIAL", "M", "*"]),
    st.sampled_from(["skip", "value(len)", "value(int)", 'error("end")', "pop", "push(M)"]),
)


@pytest.mark.usefixtures("backend")
@settings(max_examples=settings().max_examples // 5)
@given(
    st.lists(rules, max_size=5),
    st.just("") | end_rules,
    st.sampled_from(LINE_ENDS),
    st.sampled_from(["", '%label M "an M"\n%label X "an X"']),
    inputs,
    st.lists(st.text("aabbc\r\né", max_size=9), min_size=8, max_size=8),
)
def test_random_specs(rules, end_rule, line_ends, labels, texts, more_texts):
    rest = [Rule("X", regex("[^c]"), mode="M", move="pop"), Rule("Y", regex("[^é]"))]
    parts = [line_ends and f"%line_ends {line_ends}", labels, spec_text(rules + rest), end_rule]
    assert_alike("\n".join(parts), texts + more_texts)


def random_texts(pieces, count):
    chosen = random.Random(1)
    return ["".join(chosen.choices(pieces, k=chosen.randrange(9))) for _ in range(count)]


@pytest.mark.usefixtures("backend")
@pytest.mark.parametrize(
    ("spec", "pieces"),
    [
        (COOL, ["(*", "*)", "--", "Class", "tRUE", *'""\\\n\r\0 x1?é<-']),
        (EVERYTHING, [*'1x""--()?;\r\n']),
        ('A = "a" -> more\nB = "b"', "abc"),
        ('A = "a" -> more\nB = "b"\nE = <<EOF>> -> value(len)', "abc"),
        ('A = "a"\nE = <<EOF>>', "ab"),
    ],
    ids=["cool", "everything", "more", "more and end", "end"],
)
def test_errors_and_held_text(spec, pieces):
    assert_alike(spec, random_texts(pieces, 300))


def test_a_token_is_five_values_and_errors_has_three():
    simple = assert_alike('A = "a"', [])
    tokens = list(simple.tokenize("a?", errors="token"))
    assert tokens == [("A", "a", "a", 1, 1), ("ERROR", "?", "?", 1, 2)]
    with pytest.raises(ValueError, match="errors must be"):
        list(simple.tokenize("a", errors="ignore"))


@pytest.mark.parametrize("length", [30, 63, 64, 65, 150])
def test_long_names_and_texts_are_wrapped(length):
    name, astral = "N" * length, "".join(map(chr, range(0x1F600, 0x1F600 + length // 2)))
    message = f"a {astral} " + "word " * length
    ends = " ".join(f'"{char}{"𝒙" * 6}!"' for char in "123")
    spec = f"""%line_ends {ends}
        %literals "{astral}"
        %label M{name} "{message}"
        {name} = "a" -> push(M{name}), push(M{name})
        B = "b" -> more, error("{message}")
        %mode M{name} {{ E{name} = <<EOF>> -> pop, pop, pop\n C = "c" -> pop }}
    """
    assert_alike(spec, [astral, "a", "ac", "b", f"1{'𝒙' * 6}!a"])
    build = build_scanner(Source(astral + name, 'A = "a"'), Method.named(), Budget())
    assert len(emit_simple(build.tagged, build.tables).partition("\n")[0]) <= 100


def test_lines_fit_when_helpers_take_every_name():
    names = {*vars(assert_alike(EVERYTHING, [])), *vars(builtins), "sys"}
    free = {name for name in names if name[0] != "_" and not keyword.iskeyword(name)}
    free -= {*_RESERVED_BUILTINS, "LexError", "Token", "tokenize", "short"}
    code = "".join(f"{name} = 0\n" for name in sorted(free))
    assert_alike(f"{EVERYTHING}%{{\n{code}%}}", random_texts('1x"-(?', 50))


@pytest.mark.usefixtures("backend")
def test_values_modes_errors_and_names_that_helpers_take():
    assert_alike(MODES, ["abÉ(x\r\ny\rz)cſ", "ab(\n", "no", "a", 'ab"', ")", "(a)\n", ""])


@pytest.mark.usefixtures("backend")
def test_characters_beyond_ascii():
    points = [*range(0x100), *range(0x100, sys.maxunicode, 499), 0x660, 0x2028, 0x2160, 0x3000]
    assert_alike(CALC, [f"{chr(point)}a{chr(point)}" for point in points])


@pytest.mark.parametrize(
    ("spec", "said"),
    [
        ('A = "a"\nB = "b" -> call(print)', "`B` needs the full scanner, because it uses `call`"),
        ("A = /a(?=b)/", "trailing context"),
        ("A = /a/\nB = /^b/", "`B` needs"),
        ("A = /a/\nB = /b(?!aa)/", "`B` needs"),
        ('A = "a"\nB = "b" -> after(A)', "`B` needs"),
        ('A = "a" -> until("b")', "`until`"),
        ('%option bytes\nA = "a"', "`%option bytes`"),
        ('%indent\nNEWLINE = "\\n"\nS = " " -> skip', "`%indent`"),
    ],
)
def test_what_needs_the_full_scanner(spec, said):
    with pytest.raises(SpecError) as raised:
        simple_source(spec)
    (found,) = raised.value.diagnostics
    assert found.code == "not-simple" and said in found.message


def test_the_module_is_short_clean_and_a_program(tmp_path):
    plain_modes = MODES.replace("TABLE = Rule = main = scan = START", "TABLE")
    specs = {"calc": CALC, "cool": COOL, "modes": plain_modes, "least": 'A = "a"'}
    specs |= {"everything": EVERYTHING, "ending": 'A = "a" -> more\nB = <<EOF>>'}
    for name, spec in specs.items():
        (tmp_path / f"{name}.py").write_text(source := simple_source(spec), "utf-8")
        ast.parse(source, feature_version=(3, 9))
    assert simple_source(CALC).count("\n") <= 200
    for tool in [["ruff", "check", "--config", ROOT / "pyproject.toml"], ["mypy", "--strict"]]:
        done = linter(*tool, ".", cwd=tmp_path)
        assert done.returncode == 0, done.stdout
    done = python("-S", "calc.py", input="let\n 2 ?", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (1, "1:1\tLET\t'let'\n2:2\tNUMBER\t2.0\n")
    assert "2:4: error: no rule matches at '?'" in done.stderr
    done = python("-S", "cool.py", input='"a\n?? x (*', cwd=tmp_path)
    assert (done.returncode, done.stdout) == (1, "2:4\tOBJECT_ID\t'x'\n")
    assert [line[:6] for line in done.stderr.splitlines()] == ["-:1:1:", "-:2:1:", "-:2:6:"]
