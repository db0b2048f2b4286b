"""`lexgen.sly` against SLY itself."""

import copy
import textwrap

import pytest
import regex
import sly
from dropins.cases import flags, note, reading_regexes, record, rule_regexes, texts
from hypothesis import given, settings
from hypothesis import strategies as st
from support import python

import lexgen.sly

pytestmark = pytest.mark.usefixtures("backend")

BODIES = [
    "return t",
    "return t",
    "pass",
    "t.type = 'T0'; return t",
    "self.lineno += 1",
    "self.index += 1",
    "self.index += 1; return t",
    "self.index -= 3; return t",
    "self.begin(First)",
    "self.push_state(Second); return t",
    "self.push_state(Child)",
    "self.pop_state()",
    "self.mark(); return t",
    "self.reject(); return t",
    "raise StopIteration",
]
bodies = st.sampled_from(BODIES)


def _function(name, body):
    seen = "note(events, described(t), self.index, self.lineno, type(self).__name__)"
    return f"def {name}(self, t): {seen}; {body}"


@st.composite
def class_bodies(draw):
    lines = ["tokens = {T0, T1, T2, T3, KEY}", f"reflags = {int(draw(flags))}"]
    for name in draw(st.lists(st.sampled_from(["T0", "T1", "T2", "T3"]), min_size=1, unique=True)):
        form = draw(st.integers(0, 6))
        written = repr(draw(reading_regexes if form < 3 else rule_regexes).replace("q", f"q{name}"))
        name = "ignore_" * (form == 0) + name
        if form < 4:
            lines += [f"{name} = before(T0, {written})" if form == 1 else f"{name} = {written}"]
            lines += [f"{name}['a'] = KEY", f"{name}['b'] = T1"] * (form == 2)
            lines += [_function(name, draw(bodies))] * (form == 3)
        else:
            lines += [f"@_({written})", _function(name, draw(bodies))]
    extras = ["ignore = ' €'", "literals = {'+', 'a'}", "literals = ['😀', '+']"]
    extras += ["del T1['b']", _function("error", draw(bodies))]
    chosen = draw(st.lists(st.sampled_from(extras), unique=True))
    return textwrap.indent("\n".join(lines + chosen), "    ")


def described(token):
    return [getattr(token, name, None) for name in ("type", "value", "lineno", "index", "end")]


def between_tokens(lexer, tokens, steps, names):
    """A parser may use the lexer while the generator waits."""
    for number, token in enumerate(tokens):
        yield token
        exec(steps[number % len(steps)], names, {"lexer": lexer})


steps = st.lists(
    st.sampled_from(
        ["", "", "", "lexer.index = 0", "lexer.begin(Second)", "lexer.mark()", "lexer.reject()"]
    ),
    min_size=1,
    max_size=3,
)


@settings(max_examples=settings.default.max_examples // 2)
@given(st.tuples(*[class_bodies()] * 3), texts, steps, st.integers(0, 1))
def test_random_lexers_do_as_sly_does(classes, texts, steps, index):
    source = "class First(Lexer):\n{}\nclass Second(Lexer):\n{}\nclass Child(First):\n{}"

    def run(library):
        events = []
        names = {"Lexer": library.Lexer, "events": events, "note": note, "described": described}
        record(events, lambda: exec(source.format(*classes), names) or (), None)
        for text, name in zip(texts, ["First", "Child"] * 2, strict=True):
            if name in names:
                lexer = names[name]()
                tokens = lexer.tokenize(text, lineno=3, index=index)
                record(events, lambda: between_tokens(lexer, tokens, steps, names), described)  # noqa: B023
                tokens.close()
                events.append((lexer.index, lexer.lineno, lexer.text, type(lexer).__name__))
        return events

    assert run(lexgen.sly) == run(sly)


def outcome(library, source):
    events, names = [], {"Lexer": library.Lexer, "regex": regex, "copy": copy}
    record(events, lambda: exec(source, names) or names["result"], repr)
    return events


BASE = "class Base(Lexer):\n tokens = {A, B}\n A = 'a'\n B = r'\\w+'\n ignore = ' '\n"


@pytest.mark.parametrize(
    "source",
    [
        "class L(Lexer): A = 'a'",
        "class L(Lexer): tokens = {A}; B = 'b'",
        "class L(Lexer): tokens = {A}; A = 'a'; A = 'b'",
        "class L(Lexer): tokens = {A}; A = '('",
        "class L(Lexer): tokens = {A}; A = 'a*'",
        "class L(Lexer): tokens = {A}; A = 'a'; A['a'] = B",
        "class L(Lexer): tokens = {A}; A = 'a'; ignore = [' ']",
        "class L(Lexer): tokens = {A}; A = 'a'; literals = [1]",
        "class L(Lexer):\n tokens = {A}\n def A(self, t): pass\n A.__qualname__ = 'A'",
        "class L(Lexer): tokens = {A}\nresult = L().tokenize('a')",
        BASE + "Base().begin(int)",
        BASE + "result = Base().tokenize('a ab ?')",
        BASE + "result = Base().tokenize(b'a')",
        BASE + "result = Base().tokenize('a b', index=-1)",
        BASE + "result = Base().tokenize(type('Text', (str,), {})('a b'))",
        BASE + "class L(Base):\n tokens = {C}\n del A\n C = '-'\nresult = L().tokenize('ab-')",
        BASE + "class L(Base):\n tokens = {}\n @_('x', 'y')\n @_('z')\n def A(self, t): return t\n"
        "result = L().tokenize('xyza')",
        BASE + "class L(Base):\n tokens = {C}\n regex_module = regex\n C = before(A, r'\\p{Lu}+')\n"
        "result = L().tokenize('ÉAb a')",
        BASE
        + "class L(Base):\n tokens = {}\n _own = regex.compile('x')\nresult = L().tokenize('x')",
        BASE
        + "lexer = Base(); list(lexer.tokenize('a')); result = copy.deepcopy(lexer).tokenize('b')",
        BASE + "lexer = Base(); tokens = lexer.tokenize('a a'); next(tokens); Base.ignore = ''\n"
        "result = [*tokens, *lexer.tokenize('a a')]",
    ],
)
def test_definitions_and_uses(source):
    theirs, ours = (repr(outcome(library, source)) for library in (sly, lexgen.sly))
    assert regex.sub("0x[0-9a-fA-F]+", "", ours) == regex.sub("0x[0-9a-fA-F]+", "", theirs) != "[]"


def test_slys_parser_and_classes_serve():
    from lexgen.sly import Lexer, LexError, Parser, Token

    assert (Parser, LexError, Token) == (sly.Parser, sly.lex.LexError, sly.lex.Token)
    source = """class Sums(Parser):
        tokens = Base.tokens
        @_("A B")
        def pair(self, p): return p.B, p.end"""
    names = {"Lexer": Lexer, "Parser": Parser}
    exec(BASE + source, names)
    assert names["Sums"]().parse(names["Base"]().tokenize("a bc")) == ("bc", 4)


def test_sly_need_not_be_installed():
    source = "import sys; sys.modules['sly'] = None\nfrom lexgen.sly import Lexer\n"
    done = python("-c", source + BASE + "print(*Base().tokenize('a'))")
    assert done.stdout == "Token(type='A', value='a', lineno=1, index=0, end=1)\n"


def test_the_tokens_take_what_is_sent_and_thrown():
    def events(library):
        class Words(library.Lexer):
            tokens, ignore, WORD = {"WORD"}, " ", r"\w+"

        tokens = (lexer := Words()).tokenize("a b c d")
        found = [next(tokens).value, tokens.send("ignored").value, tokens.send(None).value]
        with pytest.raises(KeyError):
            tokens.throw(KeyError())
        return found, lexer.index, list(tokens)

    assert events(lexgen.sly) == events(sly) == (["a", "b", "c"], 5, [])


def test_a_lexer_is_one_of_slys():
    class Words(lexgen.sly.Lexer):
        tokens, WORD = {"WORD"}, r"\w+"

    assert isinstance(Words(), sly.Lexer)
    assert isinstance(Words, sly.lex.LexerMeta)


def test_slys_own_lexer_cannot_go_on_from_one_of_lexgens_states():
    class Inner(lexgen.sly.Lexer):
        tokens = ("CLOSE",)

        @_("x")  # noqa: F821
        def CLOSE(self, t):
            self.begin(Inner)

    class Outer(sly.Lexer):
        tokens = ("OPEN",)

        @_("x")  # noqa: F821
        def OPEN(self, t):
            self.begin(Inner)

    with pytest.raises(AssertionError, match="all states"):
        list(Outer().tokenize("xx"))
