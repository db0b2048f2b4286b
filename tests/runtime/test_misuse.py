"""Whatever a program does with a scan, it gets an exception and never a crash."""

import gc
import signal
import sys
import sysconfig
import threading
import tracemalloc
import weakref
from collections import deque
from itertools import repeat

import pytest
from support import example, scanner_of

pytestmark = pytest.mark.usefixtures("backend")
CALLING = """
WORD  = /[a-z]+/ -> call(lambda token, scanner: scanner.context(token, scanner))
PLAIN = /[A-Z]+/
SPACE = /\\s/    -> skip
"""


class Box:
    pass


def test_a_callable_cannot_reenter_its_own_scan():
    module = scanner_of(CALLING)
    tokens = module.tokenize("a B", errors="token", context=lambda *_: next(tokens))
    first, second = tokens
    assert "already executing" in first.error.message and second.text == "B"
    tokens = module.tokenize("a", errors="token", context=lambda *_: tokens.close())
    assert "already executing" in next(tokens).error.message
    scanner = module.Scanner(errors="token", context=lambda _, scanner: scanner.feed("b "))
    assert "takes no more input" in scanner.feed("a ")[0].error.message


def test_a_callable_can_start_other_scans_and_keep_tokens():
    module, kept = scanner_of(CALLING), []

    def nested(token, scanner):
        kept.append(token)
        return module.tokenize(token.text.upper())

    text = "ab cd\n" * 3000
    assert [token.text for token in module.tokenize(text, context=nested)] == ["AB", "CD"] * 3000
    assert [(token.text, token.line) for token in kept[-2:]] == [("ab", 3000), ("cd", 3000)]


def test_a_scanner_outlives_its_callable():
    seen = []
    list(scanner_of(CALLING).tokenize("a", context=lambda _, scanner: seen.append(scanner)))
    with pytest.raises(ValueError, match="cannot give back 0 characters here"):
        seen[0].give_back(0)
    for method, argument in [("set_position", 1), ("include", "a")]:
        with pytest.raises(ValueError, match="works only in a `call`"):
            getattr(seen[0], method)(argument)


@pytest.mark.parametrize("kind", [KeyboardInterrupt, SystemExit, GeneratorExit])
def test_an_interruption_is_no_lexical_error(kind):
    def interrupt(*_):
        raise kind

    tokens = scanner_of(CALLING).tokenize("A a B", errors="skip", context=interrupt)
    assert next(tokens).text == "A"
    with pytest.raises(kind):
        next(tokens)
    assert list(tokens) == []


def test_a_source_that_fails_or_reenters():
    def chunks():
        yield "A B "
        yield next(tokens)

    tokens = scanner_of(CALLING).tokenize(chunks())
    with pytest.raises(ValueError, match="already executing"):
        list(tokens)
    with pytest.raises(TypeError, match="reads str, not int"):
        list(scanner_of(CALLING).tokenize(["A", 1]))


def test_lone_surrogates_and_nul_are_characters():
    scanner = scanner_of('HIGH = /[\\ud800-\\udbff]/\nNUL = "\\0"\nOTHER = /./s')
    for prefix in ("", "é", "😀"):
        tokens = list(scanner.tokenize(prefix + "\ud83d\0\ude00"))[len(prefix) :]
        assert [(t.type, t.text) for t in tokens] == [
            ("HIGH", "\ud83d"), ("NUL", "\0"), ("OTHER", "\ude00"),
        ]  # fmt: skip


def test_two_threads_on_one_iterator_get_each_token_once():
    tokens = scanner_of(CALLING).tokenize("a B " * 4000, context=lambda token, _: token)
    starts, interval = [], sys.getswitchinterval()

    def take():
        while True:
            try:
                starts.extend(token.start for token in iter(tokens.__next__, None))
                return
            except ValueError:
                continue

    threads = [threading.Thread(target=take) for _ in range(2)]
    sys.setswitchinterval(1e-5)
    try:
        for step in ("start", "join"):
            for thread in threads:
                getattr(thread, step)()
    finally:
        sys.setswitchinterval(interval)
    assert sorted(starts) == list(range(0, 16000, 2))


@pytest.mark.parametrize("field", ["value", "text", "type"])
def test_a_cycle_through_a_token_is_collected(field):
    box = Box()
    box.token = next(scanner_of(CALLING).tokenize("A"))
    setattr(box.token, field, box)
    box = weakref.ref(box)
    gc.collect()
    assert box() is None


def test_cycles_through_values_errors_and_scanners_are_collected():
    module, boxes = scanner_of("A = 'a' -> value(lambda _: [])\nB = 'b' -> value(int)"), []
    for text in "ab":
        box = Box()
        box.tokens = module.tokenize(text * 2, errors="token", context=box)
        box.token = next(box.tokens)
        (box.token.error.tokens if box.token.error else box.token.value).append(box)
        boxes.append(weakref.ref(box))
    del box
    gc.collect()
    assert [each() for each in boxes] == [None, None]


def test_a_long_chain_of_tokens_is_freed():
    last = end = Box()
    for token in scanner_of(CALLING).tokenize("A " * 200_000):
        token.value, last = last, token
    end = weakref.ref(end)
    del token, last
    assert end() is None


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="there is no interval timer")
@pytest.mark.parametrize("chunk", ["", " " * 5000, "A " * 5000, "A" * 5000])
def test_ctrl_c_stops_a_scan_that_runs_no_python(chunk):
    module = scanner_of(CALLING)
    tokens = module.Scanner()._scan.tokens(repeat(chunk), True, None)
    before = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, 0.02)
            deque(tokens, 0)
    finally:
        signal.signal(signal.SIGALRM, before)


@pytest.mark.parametrize("line", ["int x = 1; /* the sum so far */\n", "a\n", "a "])
def test_a_kept_token_keeps_little(line, backend):
    if backend == "python" and sysconfig.get_config_var("Py_GIL_DISABLED"):
        pytest.skip("each integer is larger in a free-threaded Python")
    scanner = example("c.lex")
    assert next(scanner.tokenize("a")).line == 1
    tracemalloc.start()
    tokens = scanner.tokenize(line * (100_000 // len(line)))
    kept = next(token for token in tokens if token.line and token.start > 50_000)
    del tokens
    size = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert kept.text and size < (100_000 if line == "a\n" else 30_000)
