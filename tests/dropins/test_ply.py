"""`lexgen.ply` against PLY itself."""

import io
import os
import pickle
import shutil
import sys
import textwrap
from pathlib import Path
from types import SimpleNamespace

import ply.lex
import pytest
from dropins.cases import flags, note, reading_regexes, record, rule_regexes, texts
from hypothesis import given
from hypothesis import strategies as st
from support import python

import lexgen.ply

pytestmark = pytest.mark.usefixtures("backend")
BOTH = [ply.lex, lexgen.ply]

# What a rule's function does, besides noting all that it sees. Its result is the function's.
ACTIONS = [
    lambda t: t,
    lambda t: t,
    lambda t: None,
    lambda t: 0,
    lambda t: setattr(t, "type", "T0") or t,
    lambda t: setattr(t, "type", "UNKNOWN") or t,
    lambda t: setattr(t.lexer, "lineno", t.lexer.lineno + 1),
    lambda t: t.lexer.skip(1),
    lambda t: t.lexer.skip(2) or t,
    lambda t: t.lexer.skip(-3) or t,
    lambda t: t.lexer.begin("INITIAL"),
    lambda t: t.lexer.push_state("inner"),
    lambda t: t.lexer.push_state("apart") or t,
    lambda t: t.lexer.pop_state(),
    lambda t: t.lexer.input("ba +c"),
    lambda t: setattr(t.lexer, "lexignore", ["a"]),
    lambda t: setattr(t.lexer, "lexlen", t.lexer.lexlen - 1) or t,
    lambda t: t.lexer.token(),
    lambda t: SimpleNamespace(type="T1", value=t.value),
]
actions = st.sampled_from(ACTIONS)
places = st.sampled_from(["", "", "", "inner_", "apart_", "ANY_", "INITIAL_apart_"])
rules = st.lists(
    st.tuples(places, reading_regexes, st.sampled_from([None, "ignore_"]))
    | st.tuples(places, rule_regexes, actions),
    max_size=5,
)
handlers = st.dictionaries(
    st.sampled_from(["t_error", "t_apart_error", "t_eof", "t_inner_eof"]), actions
)
settings = st.fixed_dictionaries(
    {},
    optional={
        "literals": st.sampled_from(["+a", ["+", "€"]]),
        "t_ignore": st.sampled_from([" ", " \n€"]),
        "t_apart_ignore": st.just("b"),
    },
)


def described(token):
    return {name: value for name, value in vars(token).items() if name != "lexer"}


def lexer_names(events, rules, handlers, settings):
    def function(action, regex=None):
        def rule(t):
            lexer, match = t.lexer, getattr(t.lexer, "lexmatch", None)
            seen = match and (match.span(), match.lastgroup, match.groups())
            note(events, described(t), lexer.lexpos, lexer.lexstate, seen)
            return action(t)

        rule.regex, rule.__module__ = regex, "keyword"  # PLY searches that module's source.
        return rule

    names = {"tokens": [f"T{n}" for n in range(6)], "__file__": "none.py", "t_ANY_T5": "cc"}
    names["states"] = [("inner", "inclusive"), ("apart", "exclusive")]
    for number, (place, regex, action) in enumerate(rules):
        if callable(action):
            names[f"t_{place}T{number}"] = function(action, regex)
        else:
            names[f"t_{place}{action or ''}T{number}"] = regex
    names.update({name: function(action) for name, action in handlers.items()})
    return SimpleNamespace(**names, **settings)


@given(rules, handlers, settings, flags, st.booleans(), texts)
def test_random_lexers_do_as_ply_does(rules, handlers, settings, reflags, optimize, texts):
    def run(lex):
        events, log = [], io.StringIO()
        names = lexer_names(events, rules, handlers, settings)
        options = {"reflags": reflags, "optimize": optimize, "lextab": ""}
        built = lex.lex(names, errorlog=lex.PlyLogger(log), **options)
        for text in texts:
            built.input(text)
            record(events, lambda: built, described)
            events.append((built.lexpos, built.lineno, built.lexstate, built.lexstatestack[:]))
        return events, log.getvalue()

    assert run(lexgen.ply) == run(ply.lex)


def run_source(lex, source, folder):
    """What a lexer's file prints or logs, and the exception that it ends with."""
    path, output = folder / "rules.py", io.StringIO()
    path.write_text(textwrap.dedent(source))
    module = type(sys)("rules")
    vars(module).update(lex=lex, __file__=str(path))
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(sys.modules, "rules", module)
        patch.setattr(sys, "stdout", output)
        patch.setattr(sys, "stderr", output)
        try:
            exec(compile(path.read_text(), path, "exec"), vars(module))
        except Exception as error:
            print(type(error).__name__, error)
    return output.getvalue()


A = "tokens = ['A']\nt_A = 'a'\n"


@pytest.mark.parametrize(
    "source",
    [
        "t_A = 'a'",
        "tokens = 'A'\nt_A = 'a'",
        "tokens = ['A']",
        "tokens = ['A', 'A', 'a-b']\nt_A = 'a'",
        A + "t_B = 'b'",
        A + "t_A = 'b'",
        A + "t_B = 1",
        A + "t_error = 'b'",
        A + "t_ignore = '\\\\t'",
        A + "literals = 3",
        A + "literals = ['ab', 1]",
        A + "states = 'x'",
        A + "states = [1, (2, 'inclusive'), ('b', 'open'), ('INITIAL', 'exclusive')]",
        A + "states = [('b', 'exclusive')]",
        A + "states = [('b', 'exclusive')]\nt_b_A = 'a'\nt_ignore = ' '",
        A + "t_ignore_B = '('\nt_ignore_C = ')'\nt_ignore_D = '#'\nt_ignore_E = 'x*'",
        A + "def t_B(): 'b'\ndef t_C(t, u): 'c'\ndef t_D(t): pass\ndef t_error(): pass",
        A + "def t_B(t): 'b?'\ndef t_C(t): '#'\ndef t_ignore(t): ' '",
    ],
)
def test_faulty_rules_get_plys_messages(source, tmp_path):
    theirs, ours = (run_source(lex, f"{source}\nlex.lex()", tmp_path) for lex in BOTH)
    assert ours == theirs != ""


RULES = """
import copy
tokens, literals = ["NAME", "NUMBER"], "+"
t_ignore, t_NAME = " ", "[a-z]+"
@lex.TOKEN(r"(?P<digits>\\d+)")
def t_NUMBER(t):
    t.value = int(t.lexer.lexmatch["digits"])
    return t
lexer = lex.lex(debug=True)
lexer.input("ab 12 + c")
"""


@pytest.mark.parametrize(
    "use",
    [
        "print(lex.token(), list(lexer), lexer.lexpos, lexer.token(), lexer.lexpos)",
        "lex.runmain(data='x 1')",
        "lex.lex().token()",
        "lexer.input([1])",
        "lexer.input(b'ab'); lexer.token()",
        "lexer.input(type('Text', (str,), {})('a 1')); print(list(lexer))",
        "lexer.input('a ?'); print(list(lexer))",
        "lexer.begin('nowhere')",
        "lexer.lexmatch",
        "lexer.lexpos = -1; print(lexer.token())",
        "lexer.lexpos = 10**30; print(lexer.token(), lexer.lexpos)",
        "lexer.lexpos = None; lexer.token()",
        "lexer.lexlen = 99; print(list(lexer))",
        "lexer.lexlen = 1; print(list(lexer))",
        "lexer.lexliterals = ['?']; lexer.input('?+'); print(lexer.next()); lexer.next()",
        "lexer.lexre[0][1][3] = (None, 'OTHER'); print(list(lexer))",
        "lexer.lexre = []; lexer.token()",
        "lexer.token = iter([1, None, 2]).__next__; print(list(lexer))",
        "lexer.own = 1; lexer.token(); twin = lexer.clone(); print(twin.own, *twin, *lexer)",
        "lexer.token(); print(*copy.deepcopy(lexer), *copy.copy(lexer), *lexer)",
        "t = lexer.token(); t.own = 1; u = copy.copy(t); print(u, u.own, sorted(vars(u)))",
        "t = lexer.token(); vars(t).update(type='X', own=1); print(t, t.own)",
        "t = lex.LexToken(); t.__dict__ = dict(vars(lexer.token())); print(t, hasattr(t, 'lexer'))",
        "lexer.__dict__['lineno'] = 7; print(lexer.token(), vars(lexer)['lexpos'])",
    ],
)
def test_uses_of_a_lexer(use, tmp_path):
    theirs, ours = (run_source(lex, RULES + use, tmp_path) for lex in BOTH)
    assert ours == theirs


class Counting:
    tokens = ("WORD",)

    def __init__(self):
        self.count = 0

    def t_WORD(self, t):
        r"\w"
        self.count += 1
        return t

    def t_error(self, t):
        t.lexer.skip(1)


@pytest.mark.parametrize("lex", BOTH)
def test_a_clone_calls_the_methods_of_its_object(lex):
    first, second = Counting(), Counting()
    twin = lex.lex(object=first).clone(second)
    twin.begin("INITIAL")
    twin.input("a b")
    assert ([token.value for token in twin], first.count, second.count) == (["a", "b"], 0, 2)


def test_a_pickled_lexer_goes_on_with_either_back_end(monkeypatch):
    monkeypatch.setitem(sys.modules, __name__, SimpleNamespace(Counting=Counting))
    lexer = lexgen.ply.lex(Counting())
    lexer.input("ab")
    pickled = pickle.dumps(lexer)
    for backend in ["python", ""]:
        monkeypatch.setenv("LEXGEN_BACKEND", backend)
        assert [token.value for token in pickle.loads(pickled)] == ["a", "b"]


def test_tokens_and_errors_are_also_plys():
    lexer = lexgen.ply.lex(SimpleNamespace(tokens=["A"], t_A="a"), errorlog=ply.lex.NullLogger())
    lexer.input("a?")
    assert isinstance(lexer.token(), ply.lex.LexToken)
    with pytest.raises(ply.lex.LexError):
        lexer.token()


SUM = """
import {lex} as lex
tokens, literals = ["N"], "+"
def t_N(t):
    r"\\d+"
    return t
def t_ANY_error(t): pass
lex.lex({options})
"""
PARSER = """
def p_sum(p):
    "sum : N '+' N"
    p[0] = int(p[1]) + int(p[3])
def p_error(p): pass
import {home}.yacc as yacc
print(yacc.yacc(debug=False, write_tables=False).parse("40+2"))
"""


@pytest.mark.parametrize("home", ["ply", "project.ply"])
def test_a_parser_that_is_imported_later_finds_the_lexer(home, tmp_path):
    shutil.copytree(Path(ply.__file__).parent, tmp_path / "project" / "ply")
    source = SUM.format(lex="lexgen.ply", options="") + PARSER.format(home=home)
    (tmp_path / "project" / "sums.py").write_text(source)
    if home == "ply":
        shutil.rmtree(tmp_path / "project" / "ply")
    # Another library may rely on the default lexer of a PLY that this project does not use.
    code = "import project.sums, ply.lex; print(hasattr(ply.lex, 'lexer'))"
    assert python("-c", code, cwd=tmp_path).stdout == f"42\n{home == 'ply'}\n"


@pytest.mark.parametrize(("writer", "reader"), [BOTH, BOTH[::-1]])
def test_a_lextab_serves_both_and_outlasts_docstrings(writer, reader, tmp_path):
    for lex, options in [(writer, []), (reader, ["-OO"])]:
        source = SUM.format(lex=lex.__name__, options="optimize=True")
        (tmp_path / "sums.py").write_text(source + "lex.runmain(data='1+')")
        done = python("-B", *options, "sums.py", cwd=tmp_path)
        assert done.stdout == "(N,'1',1,0)\n(+,'+',1,1)\n", done.stderr


def test_ply_need_not_be_installed(tmp_path):
    source = SUM.format(lex="lexgen.ply", options="") + "lex.runmain(data='1')"
    hidden = "import sys; sys.modules['ply'] = None\n"
    assert python("-c", hidden + source, env=os.environ).stdout == "(N,'1',1,0)\n"


def test_a_lexer_is_one_of_plys():
    owner = SimpleNamespace(tokens=["A"], t_A="a")
    lexer = lexgen.ply.lex(owner, errorlog=lexgen.ply.NullLogger())
    for each in (lexer, lexer.clone(), pickle.loads(pickle.dumps(lexer)), lexgen.ply.Lexer()):
        assert isinstance(each, ply.lex.Lexer)
