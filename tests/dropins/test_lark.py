"""`lexgen.lark.plugins` against Lark's own lexers."""

import copy
import io
import re

import lark
import pytest
import regex
from dropins import lark_cases
from dropins.cases import reading_regexes, texts
from dropins.lark_cases import described, outcome
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from lark.indenter import Indenter

from lexgen.lark import backends, plugins

pytestmark = pytest.mark.usefixtures("backend")


def both(grammar, **options):
    options = {"keep_all_tokens": True, "propagate_positions": True, **options}
    return lark_cases.both(grammar, **options)


def assert_same(grammar, use, **options):
    theirs, ours = (outcome(lambda each=each: use(each)) for each in both(grammar, **options))
    assert ours == theirs
    return ours


patterns = st.sampled_from(['"a"', '"ab"', '"b"i', '"A"i', '" "', '"+"', r'"\n"']) | st.builds(
    "/{}/{}".format, reading_regexes, st.sampled_from(["", "", "i", "s", "m"])
)
terminals = st.lists(st.tuples(patterns, st.sampled_from(["", "", ".2"])), min_size=4, max_size=4)
shapes = st.sampled_from(["(T0|T1|T2|T3)*", "(T0 T1?|T2 (T1|T3))*", "T0? (T1|T2)* T3*"])
options = st.fixed_dictionaries(
    {"lexer": st.sampled_from(["contextual", "basic"])},
    optional={"g_regex_flags": st.just(re.I), "regex": st.just(True), "use_bytes": st.just(True)},
)
callbacks = st.dictionaries(
    st.sampled_from(["T0", "T1", "SKIP"]),
    st.sampled_from([lambda t: t, lambda t: t.update("T2", "new"), lambda t: None]),
    max_size=2,
)


@settings(max_examples=settings.default.max_examples // 3)
@given(terminals, patterns, shapes, options, callbacks, texts, st.booleans())
def test_random_grammars_do_as_lark_does(
    terminals, skipped, shape, options, callbacks, texts, is_warm
):
    lines = [f"T{n}{priority}: {pattern}" for n, (pattern, priority) in enumerate(terminals)]
    grammar = "\n".join([f"start: {shape}", *lines, f"SKIP: {skipped}", "%ignore SKIP"])
    seen = []
    options["lexer_callbacks"] = {
        name: lambda t, change=change: seen.append(described(t)) or change(t)
        for name, change in callbacks.items()
    }
    try:
        parsers = both(grammar, **options)
    except (lark.LarkError, ValueError):
        assume(False)
    if is_warm:  # The first has built the DFA, and has compiled Lark's regexes for that.
        backends(parsers[1])
        parsers = both(grammar, **options)

    def run(parser):
        seen.clear()
        given = [text.encode() if "use_bytes" in options else text for text in texts]

        def go_on(error):
            seen.append((type(error), error.line, error.column))
            return len(seen) % 20 != 0

        results = [outcome(lambda text=text: parser.parse(text)) for text in given]
        results += [outcome(lambda text=text: parser.parse(text, on_error=go_on)) for text in given]
        return results, seen[:]

    assert run(parsers[1]) == run(parsers[0])


GRAMMAR = r"""
start: (NAME "=" value | "if"i NAME)*
value: NAME | NUMBER | TEXT
NAME: /[a-z]+/i
NUMBER: /[0-9]+/
TEXT: /<(?P<tag>\w+)>.*?(?P=tag)/s
%ignore /\s+/
"""
TEXT = "a = 1\nIF iffy if = <x>\n y x\n b = if"


def test_keywords_depend_on_the_parsers_state():
    tree = assert_same(GRAMMAR, lambda parser: parser.parse("if if\nx = <a>\na"))
    assert [token[2] for token in tree[2][:2]] == ["IF", "NAME"]


def _two_ways(parser):
    first = parser.parse_interactive("a = 1 if b\nc = d")
    tokens = first.iter_parse()
    start = [next(tokens), next(tokens)]
    return [start, first.accepts(), first.copy().exhaust_lexer(), list(tokens)]


def _moved(parser):
    interactive = parser.parse_interactive("?? a = 1")
    interactive.lexer_thread.state.line_ctr.feed("??")
    return interactive.resume_parse()


def _reloaded(parser):
    parser.save(file := io.BytesIO())
    return lark.Lark.load(io.BytesIO(file.getvalue())).parse("a = 1")


USES = [
    lambda parser: parser.parse(TEXT),
    lambda parser: parser.parse("a = = 1"),
    lambda parser: parser.parse("a ?"),
    lambda parser: parser.parse(b"a = 1"),
    lambda parser: parser.parse(lark.Token("TEXT", "a = 1")),
    lambda parser: parser.parse(lark.utils.TextSlice("?\n a = 123", 2, 8)),
    lambda parser: list(parser.lex(TEXT, dont_ignore=True)),
    lambda parser: parser.parse("a = 1") and copy.copy(parser.parser.lexer) and parser.parse("b=c"),
    _two_ways,
    _moved,
    _reloaded,
]


@pytest.mark.parametrize("lexer", ["contextual", "basic"])
@pytest.mark.parametrize("use", USES)
def test_uses_of_a_parser(use, lexer):
    assert_same(GRAMMAR, use, lexer=lexer)


@pytest.mark.parametrize("parser", ["earley", "cyk"])
def test_other_parsers_take_the_basic_lexer(parser):
    grammar = GRAMMAR.replace(")*", ")+")
    assert_same(grammar, lambda each: each.parse("a = 1 if b"), parser=parser, lexer="basic")


@pytest.mark.parametrize("error", [EOFError, lark.UnexpectedCharacters("?", 0, 1, 1), KeyError])
def test_what_a_callback_raises_has_larks_effect(error):
    def fail(token):
        raise error

    assert_same(GRAMMAR, lambda each: each.parse("a = b c = 1"), lexer_callbacks={"NUMBER": fail})


@pytest.mark.filterwarnings("ignore:Possible nested set")
@pytest.mark.parametrize("terminal", [r"\p{Lu}\p{Ll}+", r"[\p{L}_][^\P{Ll}]*", r"[[:upper:]]\w+"])
def test_the_regex_module(terminal):
    grammar = f'start: WORD+\nWORD: /{terminal}/\n%ignore " "'
    tree = assert_same(grammar, lambda parser: parser.parse("Élan Ωμέγα"), regex=True)
    assert len(tree[2]) == 2


@pytest.mark.parametrize("flags", [0, regex.I, regex.A, regex.A | regex.I])
@pytest.mark.parametrize("other", ['"0"', '"z"i'])
@pytest.mark.parametrize(
    "terminal",
    [r"/\P{Lu}/", r"/\P{Lu}/i", r"/\p{Lt}/i", r"/x?\P{Ll}/", r"/\P{Greek}/", "/[^A-Z0]/"],
)
def test_a_property_of_regex_depends_on_case_elsewhere(terminal, other, flags):
    def use(parser):
        return [outcome(lambda char=char: parser.parse(char)) for char in "aAéÉ1ǅωµ\u0345"]

    assert_same(f"start: A | B\nA: {terminal}\nB: {other}", use, regex=True, g_regex_flags=flags)


KEYWORDS = r"""
start: ("if"i | "else" | NAME | "=" NUMBER)*
NAME: /[a-z]+/i
NUMBER: /[0-9]+/
%ignore " "
"""


def test_a_warm_parser_compiles_no_regex(backend):
    for _ in range(2):
        parser = both(KEYWORDS)[1]
        tree = parser.parse("IF x else = 1")
    assert [token.type for token in tree.children] == ["IF", "NAME", "ELSE", "EQUAL", "NUMBER"]
    compiled = [lexer._scanner for lexer in parser.parser.lexer.lexers.values()]
    assert any(compiled) == (backend == "python")


def test_a_changed_callback_does_not_reach_the_next_parser():
    grammar = KEYWORDS.replace("else", "otherwise")
    parser = both(grammar, lexer="basic")[1]
    assert parser.parser.lexer.scanner
    del parser.parser.lexer.callback["NAME"]
    assert parser.parse("if").children[0].type == "NAME"
    assert both(grammar, lexer="basic")[1].parse("if").children[0].type == "IF"


def _callback_added(parser):
    found = [parser.parse("if x = 1")]
    parser.parser.lexer.callback["NUMBER"] = lambda token: token.update(value="number")
    return [*found, *(outcome(lambda text=text: parser.parse(text)) for text in ["?", "else = 1"])]


@pytest.mark.parametrize("callbacks", [[], ["NUMBER"], ["NAME"], ["NAME", "NUMBER"], ["IF"]])
@pytest.mark.parametrize("use", [lambda parser: parser.parse("IF x else = 1"), _callback_added])
def test_keywords_and_callbacks_in_a_warm_parser(use, callbacks):
    callbacks = dict.fromkeys(callbacks, lambda token: token.update(value=token * 2))
    for _ in range(2):
        assert_same(KEYWORDS, use, lexer="basic", lexer_callbacks=callbacks)


def test_postlex_and_larks_cache(tmp_path):
    class Blocks(Indenter):
        NL_type, INDENT_type, DEDENT_type, tab_len = "_NL", "_IN", "_OUT", 8
        OPEN_PAREN_types = CLOSE_PAREN_types = ()

    grammar = "start: /\\w+/ _NL [_IN start+ _OUT]\n_NL: /\\n */\n%declare _IN _OUT"
    # The second parser is loaded from the file that the first has written.
    theirs, ours = both(grammar, postlex=Blocks(), cache=str(tmp_path / "lark.bin"))
    assert described(ours.parse("a\n b\n c\n")) == described(theirs.parse("a\n b\n c\n"))
    assert type(ours.parser.lexer.lexer) is plugins["ContextualLexer"]
