"""The core's parser for Lark neither leaks nor crashes, whatever a program does to it."""

import gc
import os
import signal
import sys
from contextlib import suppress
from functools import partial
from random import Random

import lark
import pytest
from dropins import lark_cases
from dropins.lark_cases import SUMS, TEXT

from lexgen.lark import plugins

pytestmark = pytest.mark.usefixtures("core")
ROUNDS = int(os.environ.get("LEXGEN_FUZZ_ROUNDS", "30"))
ODD = [None, 0, -1, 2**70, "", "é", b"a", [], [0], (), {}, print, lark.Token("NAME", "x")]


def _parser(**options):
    return lark.Lark(SUMS, parser="lalr", _plugins=plugins, **options)


def _growth(job, parser):
    """In blocks of memory, and in references to what every node shares."""
    shared = [None, False, lark.Tree, lark.Token, lark.tree.Meta, *parser._callbacks.values()]
    shared += [*parser.rules, *(rule.origin.name for rule in parser.rules)]

    def sizes():
        while gc.collect():  # What earlier tests have left can take several rounds.
            pass
        # The cache of classes' attributes keeps earlier tests' names until others take their place.
        (getattr(sys, "_clear_internal_caches", None) or sys._clear_type_cache)()
        return sys.getallocatedblocks(), sum(map(sys.getrefcount, shared))

    job(1)
    before = sizes()
    job(100)
    return max(abs(after - earlier) for after, earlier in zip(sizes(), before, strict=True))


class _Some(lark.Transformer):
    variable = lark.v_args(inline=True)(lambda self, name: lark_cases.Located([name]))
    NUMBER = int

    def list(self, children):
        return lark.Tree("made", children)


@pytest.mark.parametrize(
    "options",
    [{}, {"propagate_positions": True}, {"propagate_positions": bool, "transformer": _Some()}],
)
def test_a_million_nodes_leak_nothing(options):
    parser, text = _parser(**options), TEXT * 1500
    assert len(list(_parser().parse(text).iter_subtrees())) >= 10_000
    assert _growth(lambda count: [bool(parser.parse(text)) for _ in range(count)], parser) < 100


def test_errors_leak_nothing():
    """LEXGEN_FUZZ_ROUNDS=2500 makes that a million errors."""

    def fail(children):
        raise lark.LarkError

    parser = _parser(propagate_positions=True, transformer=type("T", (), {"product": fail}))

    def job(count):
        for text in ["a = [b, (1;", "a = [b] ?", "a = [b] =", "a = [b] * 2;"] * count * ROUNDS:
            with suppress(lark.LarkError):
                parser.parse(text)

    assert _growth(job, parser) < 100


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="there is no timer")
@pytest.mark.parametrize("is_cyclic", [False, True])
def test_ctrl_c_ends_a_parse_in_which_no_python_runs(is_cyclic, request):
    def interrupt(number, frame):
        frames.append(frame.f_code.co_name)
        raise KeyboardInterrupt

    # Hypothesis has a callback there, in which the exception would be lost.
    request.addfinalizer(partial(gc.callbacks.extend, gc.callbacks[:]))
    gc.callbacks.clear()
    frames, parser = [], _parser()
    text = "a = 1;" * (1 if is_cyclic else 3_000_000)
    parser.parse("a = 1; a = 1;")
    if is_cyclic:  # After `atom`, the table leads back to the state that reduces to it.
        inner = parser.parser.parser.parser
        actions = vars(inner).pop("loop")._actions  # A new loop has not seen the right entries.
        for row in actions.values():
            if "atom" in row:
                row["atom"] = row["NUMBER"]
        inner.loop._actions.update(actions)
    interactive = parser.parse_interactive(text)
    earlier = signal.signal(signal.SIGVTALRM, interrupt)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_VIRTUAL, 0.02)
            interactive.resume_parse()
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, earlier)
    assert frames == ["parse_from_state"]
    assert is_cyclic or interactive.lexer_thread.state.line_ctr.char_pos < len(text)


def _damage(random, interactive, nearby):
    """Changes one thing that the core reads."""
    state = interactive.parser_state
    stacks = [getattr(state, name, None) for name in ("state_stack", "value_stack")]
    values = [*(stacks[1] if type(stacks[1]) is list else ()), *nearby]
    trees = [each for each in values if isinstance(each, lark.Tree)]
    lexer_state = interactive.lexer_thread.state
    targets = [state, getattr(state, "parse_conf", None), lexer_state, *stacks, *stacks, *values]
    targets += [getattr(tree, name, None) for tree in trees for name in ("_meta", "children")]
    targets += [getattr(targets[1], "callbacks", None), getattr(lexer_state, "last_token", None)]
    target, odd = random.choice(targets), random.choice([*ODD, *values])
    odd = odd[:] if type(odd) is list else odd
    if type(target) is list:
        target[random.randint(0, len(target)) :] = random.choice([[], [odd], target[:1]])
    elif type(target) is dict and target:
        key = random.choice(list(target))
        target.pop(key) if random.random() < 0.5 else target.update({key: odd})
    elif names := [*getattr(target, "__dict__", ()), *_slots(target)]:
        with suppress(AttributeError):
            name = random.choice(names)
            delattr(target, name) if random.random() < 0.3 else setattr(target, name, odd)


def _slots(target):
    return [name for each in type(target).__mro__ for name in vars(each).get("__slots__", ())]


@pytest.mark.parametrize("seed", range(4))
def test_any_code_that_runs_during_a_parse_may_change_anything(seed, monkeypatch):
    monkeypatch.setattr(lark_cases, "described", lambda node: node)  # Events are then the nodes.
    random, running, endings = Random(seed), [], set()

    class Meddling(list):
        """It is given to the random callbacks as their list of events."""

        def append(self, event):
            meddle(*event[1]) if type(event) is tuple else meddle(event)

    def meddle(*nearby):
        if running and running[1] and random.random() < 0.1:
            running[1] -= 1
            _damage(random, running[0], nearby)

    class Hooked(lark.Tree):
        def __setattr__(self, name, value):
            super().__setattr__(name, value)
            meddle(self)

    threshold = gc.get_threshold()
    gc.callbacks.append(on_collection := lambda phase, facts: meddle())
    try:
        for _ in range(ROUNDS):
            options = lark_cases.random_options(random, Meddling()) | {"debug": False}
            options |= {"use_bytes": False} | random.choice([{}, {"tree_class": Hooked}])
            try:
                grammar = lark_cases.random_grammar(random)
                parser = lark.Lark(grammar, parser="lalr", _plugins=plugins, **options)
            except lark.GrammarError:
                continue
            callbacks = dict(parser._callbacks)
            for _ in range(30):
                parser._callbacks.update(callbacks)
                text = lark_cases.random_text(random, parser, "start", random.random() < 0.2)
                running[:] = parser.parse_interactive(text, "start"), 3
                gc.set_threshold(1, 1000, 1000)
                try:
                    running[0].resume_parse()
                    endings.add(None)
                except Exception as error:
                    endings.add(type(error))
                finally:
                    running.clear()
                    gc.set_threshold(*threshold)
    finally:
        gc.callbacks.remove(on_collection)
    assert {None, lark.UnexpectedToken, AttributeError} <= endings
    assert SystemError not in endings
