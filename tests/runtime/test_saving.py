"""Copying and pickling a Scanner between two feeds, and errors that more input could mend."""

import copy
import io
import pickle
import random

import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import LETTERS, cut, full_rules
from support import EXAMPLES, ROOT, example, needs_core, scanner_of, twins, until_error
from wilful import PIECES, WILFUL


def moved_to(module, scanner):
    class Pickler(pickle.Pickler):
        """Two twins have one name, so pickle is not asked to find their classes."""

        def persistent_id(self, thing):
            is_twin = isinstance(thing, type) and thing.__module__.startswith("twin_")
            return thing.__name__ if is_twin else None

    class Unpickler(pickle.Unpickler):
        def persistent_load(self, name):
            return getattr(module, name)

    Pickler(file := io.BytesIO()).dump(scanner)
    return Unpickler(io.BytesIO(file.getvalue())).load()


def assert_moving_changes_nothing(pair, chunks, chance, **options):
    def run(moves):
        scanner, found = pair[0].Scanner(**copy.deepcopy(options)), []
        for chunk in [*chunks, None]:
            scanner = moved_to(chance.choice(pair), scanner) if moves else scanner
            found += scanner.close() if chunk is None else scanner.feed(chunk)
        return [(t._fields(), t.filename, t.error and t.error.args[:5]) for t in found]

    assert run(moves=True) == run(moves=False), chunks


@needs_core
@given(full_rules, st.integers(0, 1000))
def test_random_specs_move_between_back_ends(rules, seed):
    pair, chance = twins(oracle.spec_text(rules)), random.Random(seed)
    text = "".join(chance.choices([*LETTERS, "\r\n", "a" * 60], k=20))
    chunks = cut(text, chance.choices(range(len(text)), k=12))
    assert_moving_changes_nothing(pair, chunks, chance, errors="token", keep_skipped=True)


@needs_core
@pytest.mark.parametrize("layout", ["", "%indent"])
def test_all_state_moves_between_back_ends(layout):
    pair, chance = twins(layout + WILFUL), random.Random(layout)
    for seed in range(60):
        text = "".join(chance.choices(PIECES, k=30))
        chunks = cut(text, chance.choices(range(len(text)), k=10))
        options = {"errors": chance.choice(["token", "skip"]), "context": (random.Random(seed), [])}
        assert_moving_changes_nothing(pair, chunks, chance, filename="f", **options)


@pytest.mark.usefixtures("backend")
@pytest.mark.parametrize("name", EXAMPLES)
@pytest.mark.parametrize(
    "duplicate", [copy.copy, copy.deepcopy, lambda s: pickle.loads(pickle.dumps(s))]
)
def test_a_copy_goes_on_by_itself(name, duplicate):
    module, text = example(name), (ROOT / "examples" / name).read_text("utf-8")
    for at in range(0, len(text), 211):
        scanner = module.Scanner(errors="token")
        before, twin = scanner.feed(text[:at]), duplicate(scanner)
        for each, rest in [(twin, text[at:]), (scanner, '"\n')]:
            whole = list(module.tokenize(text[:at] + rest, errors="token"))
            assert before + each.feed(rest) + each.close() == whole


@pytest.mark.usefixtures("backend")
def test_a_copy_of_a_closed_or_failed_scanner_is_so_too():
    module = example("calc.lex")
    closed, failed = module.Scanner(), module.Scanner()
    closed.close()
    failed.feed("1 $")
    with pytest.raises(ValueError, match="no more input"):
        copy.deepcopy(closed).feed("1")
    with pytest.raises(module.LexError, match="1:3"):
        pickle.loads(pickle.dumps(failed)).feed("1")


@pytest.mark.usefixtures("backend")
@pytest.mark.parametrize("space", ['" "', r"/[ \n]/", r"/\s/", r"/\s+/"])
@pytest.mark.parametrize(
    "duplicate", [copy.copy, copy.deepcopy, lambda s: pickle.loads(pickle.dumps(s))]
)
def test_a_copy_made_inside_a_line_end_counts_it_once(space, duplicate):
    module = scanner_of(f"NAME = /[a-z]+/\nSPACE = {space} -> skip")
    scanner = module.Scanner(errors="skip")
    before = scanner.feed("a\r")
    for each in (duplicate(scanner), scanner):
        tokens = before + each.feed("\nb ") + each.close()
        assert [(t.text, t.line, t.column) for t in tokens] == [("a", 1, 1), ("b", 2, 1)]


@needs_core
@pytest.mark.parametrize("direction", [1, -1], ids=["to native", "to python"])
@pytest.mark.parametrize("layout", ["", "%indent\n"])
def test_a_pending_error_moves_between_back_ends(layout, direction):
    spec = layout + 'NAME = /[a-z]+/\nNEWLINE = "\\n"\nSPACE = " " -> skip'
    source, target = twins(spec)[::direction]
    scanner = source.Scanner(filename="f")
    assert [token.text for token in scanner.feed("a $ b")] == ["a"]
    moved = moved_to(target, scanner)
    for go_on in (lambda: moved.feed("c"), moved.close):
        with pytest.raises(target.LexError, match="f:1:3: error: unexpected character"):
            go_on()


@pytest.mark.usefixtures("backend")
@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, pickle.dumps])
def test_a_running_scan_refuses_to_be_copied(duplicate):
    tokens = example("calc.lex").tokenize("1 + 2")
    for text in "1+2":
        with pytest.raises(TypeError, match="cannot be copied or pickled"):
            duplicate(tokens)
        assert next(tokens).text == text


PROMPT = r"""
%indent
NAME    = /[a-z]+/
NEWLINE = "\n"
SPACE   = " "+                  -> skip
COMMENT = /\/\*.*?\*\//s        -> skip
SLASH   = "/"
LINE    = /'[^'\n]*'/
OPEN    = /`[^`]*/              -> error("not closed")
RAW     = /`[^`]*`/
BAD     = /[0-9]+[a-z]+/        -> error("no number")
NUMBER  = /[0-9]+/              -> value(lambda text: 1 / int(text))
QUOTE   = '"'                   -> push(TEXT), more
BRACE   = "{"                   -> push(INITIAL)
END     = "}"                   -> pop
ANGLE   = "<"                   -> push(TAG)
%mode TEXT {
    PART = /[^"$]/              -> more
    TEXT = '"'                  -> pop
}
%mode TAG {
    CLOSE = ">"                 -> pop
    LOST  = <<EOF>>             -> error("this tag is not closed")
}
"""


@pytest.mark.usefixtures("backend")
@pytest.mark.parametrize(
    ("text", "mended_by"),
    [
        ("a 'b", "'"), ("a /* b $\n", "*/"), ("`a\n", "`"), ('"a\n', '"'), ("{ a\n", "}"),
        ("<", ">"),
        ("a $", None), ("a 'b\n", None), ("1x", None), ("0", None), ("}", None), ('"$', None),
        ("a\n  b\n c", None), ("$ 'a", None), ("/* */ $", None),
    ],
)  # fmt: skip
def test_incomplete_says_that_more_input_could_mend_it(text, mended_by):
    module = scanner_of(PROMPT)
    error = until_error(module, text)[1]
    first = next(
        token.error for token in module.tokenize(list(text), errors="token") if token.error
    )
    assert error.incomplete is first.incomplete is (mended_by is not None)
    assert pickle.loads(pickle.dumps(error)).incomplete is error.incomplete
    assert not (mended_by and until_error(module, text + mended_by)[1])
    assert module.LexError("why").incomplete is False


@pytest.mark.usefixtures("backend")
@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("ab a b", [(2, False), (4, False), (5, False)]),
        ("ab ac", [(2, False), (4, True)]),
        ("abc", [(2, False)]),
    ],
)
def test_incomplete_is_the_same_in_every_split(text, wanted):
    module = scanner_of('B = /b+/ -> after(A)\nC = "cd" -> after(A)\nA = "a"')
    for source in [text, list(text), *(cut(text, [at]) for at in range(len(text)))]:
        tokens = module.tokenize(source, errors="token")
        assert [(t.start, t.error.incomplete) for t in tokens if t.error] == wanted, source
