"""Threads that share an object get right results, or an exception that says it is in use."""

import copy
import sysconfig
from contextlib import suppress
from functools import partial
from itertools import count

import pytest
from support import ROOT, example, needs_core, python, scanner_of
from threads import ROUNDS, at_once, is_busy

import lexgen

pytestmark = pytest.mark.usefixtures("backend")
SOURCE = (ROOT / "lexgen" / "runtime" / "scan.py").read_text("utf-8")
WORDS = "WORD = /[a-z]+/\nNUMBER = /[0-9]+/ -> value(lambda text: int(text))\nSPACE = /\\s/ -> skip"
TEXT = "one 22\nthree four 5 " * 400


def fields(token):
    return (*[getattr(token, name) for name in token.__match_args__], token.filename)


def taken(step, tries=20_000):
    """What `step` gives until that is None, and whether it came so far."""
    found = []
    for _ in range(tries):
        try:
            if (token := step()) is None:
                return found, True
            found.append(token)
        except (ValueError, IndexError) as error:
            if not is_busy(error):
                raise
    return found, False


def merged(results):
    for found, _ in results:
        assert [token.start for token in found] == sorted(token.start for token in found)
    return sorted((token for found, _ in results for token in found), key=lambda each: each.start)


@needs_core
@pytest.mark.skipif(not sysconfig.get_config_var("Py_GIL_DISABLED"), reason="Python has its lock")
def test_the_core_leaves_the_global_lock_off():
    code = "import sys, lexgen.runtime._core; print(sys._is_gil_enabled())"
    assert python("-W", "error", "-c", code).stdout == "False\n"


def test_threads_may_be_the_first_to_use_a_scanner():
    code = compile(
        lexgen.generate((ROOT / "examples/python312.lex").read_text("utf-8")), "", "exec"
    )
    texts = [SOURCE[:6000] + '\nf"{a!r:{b}}"\n', "\n" + SOURCE[:5000]]
    for _ in range(ROUNDS):
        exec(code, module := {"__name__": __name__})

        def scan(text, module=module):
            tokens = list(map(fields, module["tokenize"](text, errors="token")))
            return tokens, module["tokenize_arrays"](text, errors="token")

        assert at_once(*[partial(scan, text) for text in texts * 2]) == [*map(scan, texts)] * 2


@pytest.mark.parametrize("name", ["words", "python.lex"])
def test_a_shared_iterator_gives_each_token_once(name):
    scanner, text = (scanner_of(WORDS), TEXT) if name == "words" else (example(name), SOURCE)
    wanted = sorted(map(fields, scanner.tokenize(text)), key=repr)
    for number in range(ROUNDS):
        chunks = (text[at : at + 50] for at in range(0, len(text), 50))
        tokens = scanner.tokenize(chunks if number % 2 else text)
        results = at_once(*[partial(taken, partial(next, tokens, None))] * 4)
        assert sorted(map(fields, [*merged(results), *tokens]), key=repr) == wanted


def test_an_iterator_can_be_closed_by_another_thread():
    scanner = scanner_of(WORDS)
    wanted = list(scanner.tokenize(TEXT))
    for _ in range(5 * ROUNDS):
        tokens = scanner.tokenize(TEXT)
        (found, _), _ = at_once(
            partial(taken, partial(next, tokens, None)), partial(taken, tokens.close)
        )
        assert found == wanted[: len(found)]


def test_shared_tokens_have_the_same_fields_for_all():
    scanner = example("python.lex")
    wanted = list(map(fields, scanner.tokenize(SOURCE)))
    for _ in range(ROUNDS):
        tokens = list(scanner.tokenize(SOURCE))
        jobs = [partial(list, map(fields, tokens[::step])) for step in (1, 1, -1, 7)]
        assert at_once(*jobs) == [wanted[::step] for step in (1, 1, -1, 7)]


def test_a_token_that_is_being_changed_has_one_of_its_values():
    for _ in range(ROUNDS):
        tokens = list(scanner_of(WORDS).tokenize("word " * 300))

        def change(tokens=tokens):
            for token in tokens * 5:
                token.type, token.text, token.value = "A" * len(token.type), "b" * token.line, [1]

        def read(tokens=tokens):
            return {(t.type, t.text, str(t.value), t.replace().line) for t in tokens * 5}

        _, _, first, second = at_once(change, change, read, read)
        for kind, text, value, line in first | second:
            assert kind in ("WORD", "AAAA") and text in ("word", "b") and line == 1
            assert value in ("word", "[1]")


@pytest.mark.parametrize("is_marked", [False, True])
@pytest.mark.parametrize("source", ["text", "list"])
def test_a_shared_stream_gives_each_token_once(is_marked, source):
    scanner = scanner_of(WORDS, "stream")
    wanted = list(scanner.tokenize(TEXT))
    for _ in range(ROUNDS):
        stream = scanner.TokenStream(TEXT if source == "text" else wanted)
        mark = stream.mark() if is_marked else None

        def look_and_take(stream=stream):
            stream.peek(3), stream.at("WORD"), stream.mark()
            return stream.accept("WORD", "NUMBER")

        steps = [stream.accept, partial(next, stream, None), look_and_take, look_and_take]
        results = at_once(*[partial(taken, step) for step in steps])
        assert [*merged(results), *stream] == wanted
        if mark:
            stream.reset(mark)
            assert list(stream) == wanted


def test_copies_of_a_stream_each_give_all_tokens():
    scanner = scanner_of(WORDS, "stream")
    wanted = list(scanner.tokenize(TEXT))
    for _ in range(3 * ROUNDS):
        stream = scanner.TokenStream(TEXT)
        steps = [copy.copy(stream).accept for _ in range(3)]
        for found, has_ended in at_once(*[partial(taken, step, 3000) for step in steps]):
            assert found == (wanted if has_ended else wanted[: len(found)])


def test_a_scanner_that_two_threads_feed_loses_no_piece():
    scanner = scanner_of(WORDS)
    for _ in range(ROUNDS):
        shared = scanner.Scanner()

        def feed(shared=shared):
            fed, found = 0, []
            for _ in range(300):
                try:
                    found += shared.feed("ab 12 ")
                    fed += 1
                except ValueError as error:
                    assert is_busy(error) or "takes no more input" in str(error)
            return fed, found

        results = at_once(feed, feed, feed)
        tokens = [token for _, found in results for token in found] + shared.close()
        wanted = scanner.tokenize("ab 12 " * sum(fed for fed, _ in results))
        assert sorted(tokens, key=lambda token: token.start) == list(wanted)


MODES = """FIRST = "!" -> call(lambda token, scanner: scanner.context.append(scanner))
%mode * {
  A = "a"
  OPEN = "(" -> push(INNER)
  CLOSE = ")" -> pop
}
%mode OTHER { B = "b" }
%mode INNER { C = "c" }
"""


@pytest.mark.parametrize("as_arrays", [False, True])
def test_another_thread_can_change_the_mode_or_is_refused(as_arrays, backend):
    """Every mode has the rules that match, so the tokens are the same whenever the mode changes."""
    if backend == "python":
        pytest.skip("in Python, this needs the caller's own lock")
    spec = MODES.replace("scanner.context", "seen") + "%{\nseen = []\n%}"
    scanner, text = scanner_of(spec), "!" + "aa(a)" * 4000
    wanted = [token.type for token in scanner.tokenize(text)]
    for _ in range(ROUNDS):
        scanner.seen.clear()
        done = []

        def scan(done=done):
            try:
                if as_arrays:
                    return [scanner.TOKEN_TYPES[n] for n in scanner.tokenize_arrays(text)[0]]
                return [token.type for token in scanner.tokenize(text)]
            finally:
                done.append(True)

        def meddle(done=done):
            while not done:
                for each in scanner.seen:
                    try:
                        each.begin("OTHER")
                        assert each.mode in ("INITIAL", "INNER", "OTHER")
                    except ValueError as error:
                        assert is_busy(error)

        assert at_once(scan, meddle)[0] == wanted


def test_a_callable_may_hand_its_scanner_to_another_thread():
    def shorten(token, scanner):
        at_once(lambda: scanner.give_back(len(token.text) - 1), lambda: token.text)
        return token

    scanner = lexgen.compile("A = /a+/ -> call(shorten)", helpers={"shorten": shorten})
    assert [token.text for token in scanner.tokenize("aaa")] == ["a", "a", "a"]


@needs_core
def test_no_use_of_a_shared_scan_crashes(backend):
    """Here the threads make nonsense of each other's work, so only the tokens' shape is known."""
    spec = '%indent\nNEWLINE = "\\n"\nSPACE = " " -> skip\n' + MODES
    spec += "LONG = /x+/ -> call(lambda token, scanner: scanner.context.append(token) or token)"
    scanner, numbers = scanner_of(spec), count()
    for _ in range(ROUNDS):
        tokens = scanner.tokenize("!a(a) xxx\n  xx $\n" * 300, errors="token", context=[])
        shared = tokens.scanner
        uses = [
            *[partial(next, tokens)] * 6,
            partial(shared.push, "INNER"),
            partial(shared.give_back, 1),
            partial(shared.set_position, 7),
            partial(shared.include, "a"),
            partial(copy.copy, shared),
            shared.pop,
            shared.close_brackets,
            lambda shared=shared: shared.context[-1],
        ]

        def use(uses=uses):
            lengths = []
            for _ in range(2000):
                with suppress(Exception):
                    found = uses[next(numbers) % len(uses)]()
                    lengths.append((found.end - found.start, found.end_line, found.text)[0])
            return lengths

        lengths = [length for each in at_once(use, use, use) for length in each]
        assert lengths and (min(lengths) >= 0 or backend == "python")


def test_documents_of_one_scanner_are_edited_at_once():
    scanner = example("python.lex", "editor")

    def edit():
        document = scanner.Document(SOURCE[:4000])
        for at in range(0, 4000, 400):
            document.edit(at, at + 1, "x")
        return list(map(fields, document.tokens))

    assert at_once(edit, edit, edit) == [edit()] * 3
