"""An imported spec gives the tokens that its library does."""

import re
import runpy
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import lark
import pytest
from dropins.cases import flags, reading_regexes, texts
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import lexgen
from lexgen.dropins.building import obstacle_of
from lexgen.dropins.re_trees import RuleTrees
from lexgen.importers.libraries.regex_text import pattern_text

pytestmark = pytest.mark.usefixtures("backend")
SIGNS = [r"a/\{b\}", r"[\]/:^-]", r"\$|\^", "a{0}b", "(?-i:a)b", r"(?u:\w)a", "[–’]", "a(?!)|b"]


@settings(max_examples=settings.default.max_examples // 3)
@given(reading_regexes | st.sampled_from(SIGNS), flags, texts)
def test_a_pattern_means_what_it_does_in_re(regex, flags, texts):
    compiled = re.compile(f"(?P<A>{regex})", flags)
    [tree] = RuleTrees().of(compiled)
    assume(not obstacle_of(tree))
    rules = f"A = {pattern_text(tree.expr, tree.parsed)}\nOTHER = /./s -> skip"
    scanner = lexgen.compile(f'%option first_match\n%line_ends "\\n"\n{rules}')
    for text in [*texts, "a/{b}]:^-$\r\nab–’"]:
        wanted = [found.span() for found in compiled.finditer(text)]
        assert [(token.start, token.end) for token in scanner.tokenize(text)] == wanted


@pytest.fixture
def imported(cli):
    def run(name, text, warnings=()):
        Path(name).write_text(text, "utf-8")
        result = cli("import", name, "-o", "out.lex")
        assert result.exit_code == 0, result.stderr
        assert re.findall(r"(?m)warning: (.*) \[", result.stderr) == list(warnings)
        return lexgen.load("out.lex")

    return run


def facts(tokens, *names):
    return [
        (token.type, token.value, *(getattr(token, name) for name in names)) for token in tokens
    ]


PLY = r"""
import re
from decimal import Decimal as Exact
import ply.lex as lex
RESERVED = {}
for word in ["if", "else"]:
    RESERVED[word] = word.upper()
tokens = ["NAME", "NUMBER", "TEXT", "EQ", "ASSIGN", "DEPTH", *RESERVED.values()]
states = [("text", "exclusive"), ("loud", "inclusive")]
literals, t_ignore, t_text_ignore = '+"', " \t", ""
t_EQ, t_ASSIGN, t_ignore_COMMENT = "= =", "=", r"\#.*$"
DOUBLED = re.compile("''")
def unquote(text):
    return DOUBLED.sub("'", text)
def t_NAME(t):
    "[a-z]+"
    t.type = RESERVED.get(t.value, "NAME")
    return t
@lex.TOKEN(r"\d+(\.\d+)?")
def t_NUMBER(t):
    t.value = Exact(t.value)
    return t
def t_newline(t):
    r"\n+"
    t.lexer.lineno += len(t.value)
def t_DEPTH(t):
    r"\(\("
    t.lexer.depth += 1
    t.lexer.lexpos -= 1
    t.value = t.lexer.depth
    return t
def t_open(t):
    "<"
    t.lexer.push_state("text")
def t_shout(t):
    "!"
    t.lexer.begin("loud")
def t_loud_NAME(t):
    "[a-z]+"
    t.value = t.value.upper()
    return t
def t_text_TEXT(t):
    "[^>]+"
    t.value = unquote(t.value)
    return t
def t_text_close(t):
    ">"
    t.lexer.pop_state()
def t_ANY_error(t):
    t.lexer.skip(1)
lexer = lex.lex()
lexer.depth = 10
"""


def test_ply(imported):
    scanner, lexer = imported("lexer.py", PLY), runpy.run_path("lexer.py")["lexer"]
    text = "if x == 1.50 + \"\n\n((( <it''s> ? else = ! y <z # last"
    lexer.input(text)
    assert facts(scanner.tokenize(text), "line", "start") == facts(lexer, "lineno", "lexpos")
    spec = Path("out.lex").read_text()
    assert "-> value(Exact)" in spec and "-> push(text), skip" in spec


def test_a_ply_class(imported):
    source = """
import ply.lex as lex
class Rules:
    tokens, t_ignore, step = ["WORD"], " ", 2
    def __init__(self, unused=None):
        self.first = 0
        self.count = self.first
        with open(__file__) as file:
            size = len(file.read())
        self.size = size
        self.lexer = lex.lex(self)
    def counted(self):
        self.count += self.step
        return self.count
    def t_WORD(self, t):
        "[a-z]+"
        t.value = self.counted()
        return t
    def t_error(self, t):
        raise ply.lex.LexError("no", t.value)
"""
    scanner = imported("lexer.py", source)
    assert [facts(scanner.tokenize("a b")) for _ in "12"] == [[("WORD", 2), ("WORD", 4)]] * 2
    with pytest.raises(scanner.LexError):
        list(scanner.tokenize("?"))


SLY = r"""
from sly import Lexer
class Comments(Lexer):
    tokens = {DOC}
    DOC = "@[a-z]+"
    @_(r"\*/")
    def end(self, t):
        self.pop_state()
    ignore_rest = "."
class Base(Lexer):
    tokens = {NAME, IF, NUMBER, PRAGMA}
    ignore, literals = " ", {"+", "/"}
    NAME = "[a-z]+"
    NAME["if"] = IF
    def NAME(self, t):
        t.value = [t.value, self.lineno]
        return t
class Program(Base):
    tokens = {NUMBER}
    @_("0x[0-9a-f]+", "[0-9]+")
    def NUMBER(self, t):
        t.value = int(t.value, 0)
        return t
    @_(r"/\*")
    def comment(self, t):
        if t.index:
            self.push_state(Comments)
    @_(r"\n")
    def ignore_line(self, t):
        self.lineno += 1
        return t
    def error(self, t):
        self.index += 1
        t.value = t.value[0]
        return t
"""


def test_sly(imported):
    scanner, lexer = imported("lexer.py", SLY), runpy.run_path("lexer.py")["Program"]()
    text = "/* if iffy\n0x1f + /* a @b */ / ? c /* open"
    theirs = facts(lexer.tokenize(text), "lineno", "index")
    assert facts(scanner.tokenize(text), "line", "start") == theirs


def test_lark(imported):
    grammar = """start: (NAME | SIGNED_NUMBER | ESCAPED_STRING | "if" | "select"i | "=" | "==")*
NAME: /\\p{L}+/
%import common (SIGNED_NUMBER, ESCAPED_STRING, WS)
%ignore WS
"""
    scanner, text = imported("words.lark", grammar), 'if iffy SeLect\n-1.5e3 "a\\"b" === é'
    theirs = lark.Lark(grammar, parser="lalr", regex=True).lex(text)
    assert facts(scanner.tokenize(text), "line", "column") == facts(theirs, "line", "column")


def test_what_cannot_be_imported_is_named(imported):
    source = """
tokens, t_TWICE = ["TWICE", "A"], "<(?P<a>.)(?P=a)"
def t_A(t):
    "a"
    t.value = t.lexer.lexdata[t.lexpos :]
def t_eof(t): pass
"""
    warnings = [
        "`t_TWICE` is left out: it refers back to a group",
        "`t_A` uses `lexdata`, which the imported spec does not offer in this way",
        "`t_eof`, the function for the input's end, is left out",
    ]
    imported("lexer.py", source, warnings)
    assert "# t_TWICE is left out" in Path("out.lex").read_text()


def test_terminals_that_need_the_parser_are_named(imported):
    warnings = [
        'the spec scans as Lark\'s basic lexer does, so in "a" `FIRST` takes the place of `SECOND` '
        "whatever the parser expects",
        '`SECOND` never wins: "a" goes to `FIRST`',
    ]
    imported("pair.lark", 'start: FIRST "=" SECOND\nFIRST: /[a-z]+/\nSECOND: /[a-c]+/', warnings)


def test_the_lexers_own_file_is_not_overwritten(cli):
    Path("lexer.py").write_text(source := "tokens, t_A = ['A'], 'a'")
    assert cli("import", "lexer.py", "-o", "lexer.py").exit_code == 1
    assert Path("lexer.py").read_text() == source


COUNTING = """
import ply.lex as lex
class L:
    tokens = ("A",)
    def __init__(self):
        self.count = 0
    def t_A(self, t):
        "a"
        self.count += 1
        t.value = self.count
        return t
    def t_error(self, t): raise SyntaxError
"""


def test_scans_in_several_threads_keep_their_own_state(cli):
    Path("counting.py").write_text(COUNTING)
    scanner = lexgen.compile(cli("import", "counting.py").stdout)
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(4) as pool:
            scans = pool.map(
                lambda text: [t.value for t in scanner.tokenize(text)], ["a" * 2000] * 4
            )
            assert list(scans) == [list(range(1, 2001))] * 4
    finally:
        sys.setswitchinterval(interval)
