"""Whole parses with `lexgen.lark.plugins`, against Lark's own parser."""

import copy
import gc
import io
import sys
import sysconfig
import threading
import weakref
from pathlib import Path
from random import Random

import lark
import pytest
from dropins import lark_cases
from dropins.lark_cases import SUMS, TEXT, both, described, outcome
from hypothesis import given, note
from hypothesis import strategies as st
from lark.indenter import PythonIndenter

import lexgen
from lexgen.lark import backends, plugins

pytestmark = pytest.mark.usefixtures("backend")


def assert_same(use, grammar=SUMS, **options):
    theirs, ours = (outcome(lambda each=each: use(each)) for each in both(grammar, **options))
    assert ours == theirs
    return ours


@given(st.integers(0, 2**32))
def test_random_grammars_options_and_damaged_inputs(seed):
    random = Random(seed)
    grammar, (theirs, ours), events = lark_cases.random_case(random)
    note(f"{grammar}\n{theirs.options.options}")
    for is_damaged in [False, False, False, True, True]:
        start = random.choice(["start", "other"])
        text = lark_cases.random_text(random, theirs, start, is_damaged)
        text = text.encode() if theirs.options.use_bytes else text
        wanted = lark_cases.ways_to_parse(theirs, text, start, events)
        assert lark_cases.ways_to_parse(ours, text, start, events) == wanted, text


def test_a_trees_name_is_larks_own_object():
    theirs, ours = (each.parse(TEXT).iter_subtrees() for each in both(SUMS))
    assert [repr(tree.data) for tree in ours] == [repr(tree.data) for tree in theirs]


def test_real_python():
    options = {"start": "file_input", "postlex": PythonIndenter(), "propagate_positions": True}
    grammar = (Path(lark.__file__).parent / "grammars" / "python.lark").read_text("utf-8")
    text = Path(sysconfig.get_paths()["stdlib"], "shlex.py").read_text("utf-8")
    name, *_ = assert_same(lambda parser: parser.parse(text), grammar, **options)
    assert name == "file_input"


def python_calls(job):
    job()
    calls = []
    sys.setprofile(lambda frame, event, _: event == "call" and calls.append(frame.f_code.co_name))
    try:
        job()
    finally:
        sys.setprofile(None)
    return [name for name in calls if name != "gc_callback"]  # That is Hypothesis's.


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"lexer": "basic"},
        {"propagate_positions": True, "tree_class": lark_cases.Node},
        {"debug": True, "keep_all_tokens": True},
        {"transformer": lark.Transformer()},
    ],
)
def test_no_python_runs_for_a_token(backend, options):
    parser = both(SUMS, **options)[1]
    short, long = (python_calls(lambda n=n: parser.parse(TEXT * n)) for n in (1, 20))
    assert (len(short) == len(long)) == (backend == "native")
    assert all(each.startswith(backend) for each in backends(parser).values())


def test_only_a_transformers_own_methods_run(backend):
    class Sums(lark.Transformer):
        @lark.v_args(inline=True)
        def sum(self, left, right):
            return left + right

        def NUMBER(self, token):
            return int(token)

    parser = both(SUMS, transformer=Sums())[1]
    assert parser.parse("a = 1 + 2 + 3;").children[0].children[1] == 6
    short, long = (python_calls(lambda n=n: parser.parse("a = 1 + 2;" * n)) for n in (1, 2))
    assert (len(long) - len(short) == 3) == (backend == "native")


def test_an_interactive_parser_feeds_the_core(backend):
    parser = both(SUMS)[1]
    calls = python_calls(lambda: parser.parse_interactive(TEXT).copy().exhaust_lexer())
    assert ("__hash__" not in calls) == (backend == "native")  # Lark's loop hashes each rule.


@pytest.mark.parametrize("lexer", ["contextual", "basic"])
def test_errors_have_larks_own_states(lexer, tmp_path, backend):
    # The second parser is loaded from the file that the first has written.
    theirs, ours = both(SUMS, lexer=lexer, cache=str(tmp_path / "lark.bin"))
    assert backends(ours)["parser"].startswith(backend)
    examples = {"no operand": ["a = 1 + ;"], "unclosed": ["a = (1;"], "no name": ["= 1;"]}
    for label, text in [("no operand", "b = c + ;"), ("unclosed", "b = (2;"), ("no name", "= 2")]:
        errors = []
        for parser in (theirs, ours):
            with pytest.raises(lark.UnexpectedToken) as caught:
                parser.parse(text)
            errors.append(caught.value)
        assert errors[1].state == errors[0].state
        assert type(errors[1].state) is type(errors[0].state)
        assert (
            errors[1].interactive_parser.choices().keys()
            == errors[0].interactive_parser.choices().keys()
        )
        assert errors[1].accepts == errors[0].accepts
        assert errors[1].match_examples(ours.parse, examples) == label


def _immutable(parser):
    first = parser.parse_interactive("").as_immutable()
    second = first.feed_token(lark.Token("PRINT", "print"))
    third = second.feed_token(lark.Token("_SEMI", ";"))
    return [first.accepts(), second.accepts(), third.feed_eof().result, second.accepts()]


def _retyped(parser):
    interactive = parser.parse_interactive("a = b; c = 1;")
    for token in interactive.iter_parse():
        token.type = "NUMBER" if token == "b" else token.type
    return interactive.resume_parse()


def _with_a_rules_name(parser):
    return parser.parse_interactive("").feed_token(lark.Token("start", ""))


def _without_callbacks(parser):
    interactive = parser.parse_interactive(TEXT)
    interactive.parser_state.parse_conf.callbacks = {}
    return interactive.resume_parse()


def _callback_replaced(parser):
    first = parser.parse(TEXT)
    rule = next(rule for rule in parser.rules if rule.alias == "variable")
    parser._callbacks[rule] = tuple
    second = parser.parse(TEXT)
    del parser._callbacks[rule]
    return [first, second, outcome(lambda: parser.parse(TEXT))]


def _callbacks_replaced(parser):
    parser.parse(TEXT)
    parser.parser.parser.parser.callbacks = dict.fromkeys(reversed(parser.rules), list)
    return parser.parse(TEXT)


def _stack_cut(parser):
    def cut(error):
        del error.state.value_stack[:]
        return error.token.type != "$END"

    return parser.parse("a = 1 + 2 2; b = 3;", on_error=cut)


def _own_state(parser):
    interactive, seen = parser.parse_interactive(TEXT), []

    class Watched(lark.parsers.lalr_parser.ParserState):
        def feed_token(self, token, is_end=False):
            seen.append(token)
            return super().feed_token(token, is_end)

    interactive.parser_state = Watched(
        interactive.parser_state.parse_conf, interactive.lexer_thread
    )
    return [interactive.resume_parse(), seen]


def _reloaded(parser):
    parser.parse(TEXT)
    parser.save(file := io.BytesIO())
    loaded = lark.Lark.load(io.BytesIO(file.getvalue()))
    assert backends(loaded) == backends(parser)
    return loaded.parse(TEXT)


def _copied(parser):
    parser.parse(TEXT)
    parser.parser.parser.parser = copy.copy(parser.parser.parser.parser)
    return parser.parse(TEXT)


@pytest.mark.parametrize(
    "use",
    [
        lambda parser: parser.parse(""),
        lambda parser: parser.parse("a ="),
        lambda parser: parser.parse("a = 1", on_error=lambda error: True),
        _immutable,
        _retyped,
        _with_a_rules_name,
        _without_callbacks,
        _callback_replaced,
        _callbacks_replaced,
        _stack_cut,
        _own_state,
        _reloaded,
        _copied,
    ],
)
@pytest.mark.parametrize("has_positions", [False, True])
def test_uses_of_a_parser(use, has_positions):
    assert_same(use, propagate_positions=has_positions)


@pytest.mark.parametrize("odd", [None, "text", lark.Token([], ""), lark.Token("NAME", "")])
def test_a_post_lexer_may_give_anything(odd):
    class Odd:
        always_accept = ()

        def process(self, stream):
            return [next(stream), odd]

    assert_same(lambda parser: parser.parse(TEXT), postlex=Odd())


def test_types_that_are_new_strings_each_time():
    """Each is freed after its token, so the next, which differs, can get the same address."""

    class Renaming:
        always_accept = ()

        def process(self, stream):
            for token in stream:
                name = token.type
                token.type = name.lower().upper()
                yield token
                token.type = name

    grammar = 'start: (aa | bb)*\naa: AA\nbb: BB\nAA: "a"\nBB: "b"'
    text = "".join(Random(0).choices("ab", k=500))
    assert_same(lambda parser: parser.parse(text), grammar, postlex=Renaming())


@pytest.mark.parametrize("error", [KeyError, StopIteration, EOFError, lark.UnexpectedEOF([])])
@pytest.mark.parametrize("place", ["product", "NUMBER", "lexer", "filter"])
def test_a_callback_may_raise(place, error, capsys):
    def fail(*arguments):
        raise error

    options = {
        "lexer": {"lexer_callbacks": {"NUMBER": fail}},
        "filter": {"propagate_positions": fail},
    }.get(place) or {"transformer": type("Failing", (), {place: fail})()}

    def use(parser):
        return [outcome(lambda: parser.parse(TEXT)), capsys.readouterr().out.count("\n")]

    assert_same(use, debug=True, **options)


def test_a_callback_may_parse_again():
    class Nested(lark.Transformer):
        def variable(self, children):
            return self.parser.parse(f"a = [1, {children[0][1:] or 2}];")

    def use(parser):
        parser.options.transformer.parser = parser
        return [
            parser.parse("a = 1 + bcd * e;"),
            outcome(lambda: parser.parse(f"a={'x' * 9999};"))[0],
        ]

    tree, error = assert_same(use, transformer=Nested(), propagate_positions=True)
    assert (tree[0], error) == ("start", RecursionError)


def test_a_callback_sees_the_stacks_as_under_lark():
    def use(parser):
        seen, interactive = [], parser.parse_interactive(TEXT)
        state = interactive.parser_state
        parser.options.transformer.look = lambda: seen.append(
            (len(state.state_stack), described(state.value_stack))
        )
        return [interactive.resume_parse(), seen]

    class Looking:
        def product(self, children):
            return self.look()

        NUMBER = variable = product

    assert assert_same(use, transformer=Looking())[1]


def test_deep_nesting():
    depth = 100_000
    tree = both(SUMS, propagate_positions=True)[1].parse(f"a = {'[' * depth}{']' * depth};")
    node, count = tree.children[0].children[1], 1
    while node.children != [None] and node.children:
        node, count = node.children[0], count + 1
    assert (count, node.meta.column) == (depth, depth + 4)


def test_threads_share_a_parser():
    theirs, ours = both(SUMS, propagate_positions=lambda node: True)
    found = []
    threads = [
        threading.Thread(target=lambda: found.append(described(ours.parse(TEXT * 50))))
        for _ in range(4)
    ]
    for step in (threading.Thread.start, threading.Thread.join):
        list(map(step, threads))
    assert found == [described(theirs.parse(TEXT * 50))] * 4


@pytest.mark.parametrize("ending", ["", "?", "= ="])
def test_the_collector_gets_every_node(ending):
    try:
        nodes = [both(SUMS, propagate_positions=True)[1].parse(TEXT * 3 + ending)]
    except lark.UnexpectedInput as error:
        nodes = error.state.value_stack[:]
    trees = list(lark.Tree("stack", nodes).iter_subtrees())
    parts = [part for tree in trees for part in (tree, tree.meta, tree.children, *tree.children)]
    assert len(trees) > 20
    assert all(gc.is_tracked(part) for part in parts if part is not None)


def test_what_a_transformer_drops_is_freed_at_once():
    class Dropping(lark.Transformer):
        def statement(self, children):
            alive.append(sum(each() is not None for each in dropped))
            dropped.append(weakref.ref(children[1]))

    alive, dropped = [], []
    both(SUMS, transformer=Dropping())[1].parse("a = [b];" * 5)
    assert alive == [0] * 5


def test_a_parser_is_freed():
    parser = both(SUMS, transformer=(transformer := lark.Transformer()))[1]
    transformer.parser = parser
    parser.parse_interactive(TEXT).resume_parse()
    reference = weakref.ref(parser)
    del parser, transformer
    gc.collect()
    assert reference() is None


SPEC = r"""
%keywords print
%literals "=" "+" "*" "(" ")" "[" "]" ","
SEMI = ";"
NAME = /[a-z]+/
NUMBER = /[0-9]+/ -> value(int)
SPACE = /\s+/ -> skip
"""


@pytest.mark.parametrize("text", [TEXT, "a = 1 ? + 2; b = = 3;", "a = (1"])
def test_a_specs_lexer_gets_the_same_loop(text, backend):
    grammar = SUMS.partition("_SEMI:")[0] + "%declare _SEMI NAME NUMBER"
    options = {"lexer": lexgen.compile(SPEC, adapters=["lark"]).LarkLexer}
    options["propagate_positions"] = True
    assert_same(lambda parser: parser.parse(text), grammar, **options)
    assert_same(lambda parser: parser.parse(text, on_error=lambda _: True), grammar, **options)
    found = backends(lark.Lark(grammar, parser="lalr", _plugins=plugins, **options))
    assert found["parser"].startswith(backend)
    assert found["lexer"] == "python: the lexer is the program's own, LarkLexer"
