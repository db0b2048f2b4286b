"""After any edit, a document's tokens are those of a fresh scan."""

import copy
import gc
import random
import re
import sys
import tracemalloc

import oracle
import pytest
from features import FEATURES, Combination, can_share_spec, spec_text
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import LETTERS, full_rules
from support import EXAMPLES, ROOT, example

import lexgen

pytestmark = pytest.mark.usefixtures("backend")
EDITS = [
    *"\n\r\t\"'`(){}#$\\é😀",
    "\r\n",
    "/*",
    "*/",
    "(*",
    "*)",
    '"""',
    "\n    ",
    "  ",
    "",
    "",
    "",
]
CODECS = {"utf-16": ("utf-16-le", 2), "utf-8": ("utf-8", 1), "utf-32": ("utf-32-le", 4)}
NESTED = """
OPEN  = "(" -> push(IN)
WORD  = /[a-z]+/
SPACE = /\\s+/ -> skip
%mode IN(INITIAL) { CLOSE = ")" -> pop }
"""
BRACKETS = """
%literals "(" ")"
WORD    = /[a-z]+/
NEWLINE = "\\n"
SPACE   = " " -> skip
%indent strict_brackets
"""
CONTEXT = """
WORD  = /[a-z]+/
OPEN  = "(" -> call(opens)
CLOSE = ")"
SPACE = /\\s+/ -> skip
%{
def opens(token, scanner):
    scanner.context.setdefault("open", []).append(token.text)
    return token
%}
"""
TYPEDEFS = """
NAME  = /[a-z]+/ -> call(classify)
NOTE  = /#[^;]*;/
SPACE = /\\s+/   -> skip
%tokens TYPE
"""


def compiled(spec):
    return lexgen.compile(spec, adapters=["editor"])


def seen(tokens):
    return [
        (token._fields(), token.filename, token.error and token.error.args[:5]) for token in tokens
    ]


def told(error):
    return error.args[:5], error.end_offset, error.end_line, error.end_column, error.incomplete


def lines_of(text):
    """The protocol's, each with its start and without its line end."""
    plain = text.decode("latin-1") if isinstance(text, bytes) else text
    starts = [0, *(found.end() for found in re.finditer(r"\r\n|\r|\n", plain))]
    return list(zip(starts, re.split(r"\r\n|\r|\n", plain), strict=True))


def colours_of(document, text, fresh, encoding):
    """From a fresh scan, token by token and line by line."""
    codec, size = CODECS[encoding]
    for number, (start, line) in enumerate(lines_of(text)):
        done = 0  # A `call` may give two tokens for one text.
        for token in fresh:
            kind = None if token.error else document._semantic_kinds.get(token.type)
            low, high = max(token.start - start, done), min(token.end - start, len(line))
            if kind is not None and low < high:
                done = high
                column, end = (len(line[:at].encode(codec)) // size for at in (low, high))
                yield number, column, end - column, document.semantic_types[kind]


def assert_parts_agree(document, text, fresh, chance):
    errors = [told(token.error) for token in fresh if token.error]
    assert (len(document.errors), list(map(told, document.errors))) == (len(errors), errors)

    start = chance.choice([0, chance.randint(0, len(text)), chance.randint(0, len(text))])
    end = min(start + chance.choice([0, 1, 5, 300]), len(text))
    is_in = [
        start <= t.start < end + (end == len(text)) if t.start == t.end
        else start < t.end and t.start < end
        for t in fresh
    ]  # fmt: skip
    wanted = [token for token, is_wanted in zip(fresh, is_in, strict=True) if is_wanted]
    assert seen(document.tokens_in(start, end)) == seen(wanted)

    if isinstance(text, str):
        encoding, lines = chance.choice(list(CODECS)), lines_of(text)
        first = chance.randint(1, len(lines) + 1)
        last = first + chance.choice([0, 1, 7, 10**6])
        every = list(colours_of(document, text, fresh, encoding))
        assert list(decoded(document, encoding)) == every
        some = [each for each in every if first <= each[0] + 1 <= last]
        assert list(decoded(document, encoding, (first, last))) == some


def assert_edits_agree(module, text, pieces, chance, rounds):
    document = module.Document(text)
    for _ in range(rounds):
        start = chance.choice([0, len(text), *(chance.randint(0, len(text)) for _ in range(12))])
        end = min(start + chance.choice([0, 0, 0, 1, 1, 2, 30, 700]), len(text))
        new = text[:0].join(chance.choices(pieces, k=chance.choice([1, 1, 1, 2, 200])))
        old, text = list(document.tokens), text[:start] + new + text[end:]
        change = document.edit(start, end, new)
        fresh = list(module.tokenize(text, errors="token", keep_skipped=True))
        assert document.text == text
        assert seen(document.tokens) == seen(fresh)
        assert old[: change.start] == fresh[: change.start]
        shift, moved = len(new) - (end - start), fresh[change.new_end :]
        assert [(t.type, t.text, t.start + shift) for t in old[change.old_end :]] == [
            (t.type, t.text, t.start) for t in moved
        ]
        at = chance.randint(0, len(text))
        assert document.token_at(at) == next((t for t in fresh if t.start <= at < t.end), None)
        assert_parts_agree(document, text, fresh, chance)


@pytest.fixture
def short_segments():
    """So that small texts have many segments, in many groups."""
    lengths = {"_SEGMENT_LENGTH": 3, "_SHORTEST_SEGMENT": 1, "_LENGTH_PER_ITEM": 0}
    return lambda module: vars(module).update(lengths, _GROUP_SIZE=4, _PIECE_LENGTH=5)


@settings(max_examples=settings().max_examples // 3)
@given(full_rules, st.integers(0, 1000))
def test_random_specs(short_segments, rules, seed):
    module, chance = compiled(oracle.spec_text(rules)), random.Random(seed)
    short_segments(module)
    pieces = [*LETTERS, "\r\n", "", "", ""]
    assert_edits_agree(module, "".join(chance.choices(pieces, k=90)), pieces, chance, 8)


@pytest.mark.parametrize("name", EXAMPLES)
@pytest.mark.parametrize("is_short", [False, True])
def test_every_example(name, is_short, short_segments):
    module, chance = lexgen.load(ROOT / "examples" / name, adapters=["editor"]), random.Random(name)
    text = (ROOT / "examples" / name).read_text("utf-8").replace("\n\n", "\r\n\r\n")
    if is_short:
        short_segments(module)
    assert_edits_agree(module, text[:1500], EDITS, chance, 15)


@pytest.mark.parametrize("name", [name for name in FEATURES if name not in ("include", "bytes")])
def test_each_feature_beside_others(name, short_segments):
    chance, names = random.Random(name), [name]
    for other in chance.sample([each for each in FEATURES if each not in ("include", "bytes")], 4):
        if other != name and can_share_spec([*names, other]):
            names.append(other)
    combination = Combination(names, [], chance)
    module = compiled(spec_text(combination.spec))
    short_segments(module)
    pieces = [combination.random_text(1, 0.2) for _ in range(40)]
    assert_edits_agree(module, combination.random_text(30, 0.05), [*pieces, "", ""], chance, 6)


@pytest.mark.parametrize("spec", [NESTED, BRACKETS], ids=["modes", "brackets"])
def test_an_error_at_the_end_points_at_what_is_open(spec, short_segments):
    module, chance = compiled(spec), random.Random(0)
    short_segments(module)
    pieces = [*"((())\n\n ", "ab", ""]
    assert_edits_agree(module, "".join(chance.choices(pieces, k=200)), pieces, chance, 25)


def test_errors_show_their_lines_as_a_fresh_scan_does():
    module = compiled(NESTED)
    text = "".join(f"{'word ' * n}{'$(' * (n == 20)}$ {'more ' * 19}\n" for n in range(26))
    errors = module.Document(text).errors
    fresh = [token.error for token in module.tokenize(text, errors="token") if token.error]
    assert list(map(str, errors)) == list(map(str, fresh))
    assert (errors[-1] in errors, errors[:2] == list(errors)[:2], len(errors)) == (True, True, 28)
    assert module.Document("a").errors == []


@pytest.mark.parametrize("is_bytes", [False, True])
@pytest.mark.parametrize("encoding", CODECS)
def test_the_protocols_positions(is_bytes, encoding, short_segments):
    module, chance = compiled("%option bytes\n" * is_bytes + "X = /./s"), random.Random(encoding)
    short_segments(module)
    (codec, size), stored = CODECS[encoding], str.encode if is_bytes else str
    text, document = "", module.Document(stored(""))
    for _ in range(25):
        start = chance.randint(0, len(text))
        end = min(start + chance.choice([0, 1, 4]), len(text))
        new = "".join(chance.choices("\r\n\r\nabé€😀\f\u2028", k=chance.choice([0, 1, 9])))
        document.edit(len(stored(text[:start])), len(stored(text[:end])), stored(new))
        text = text[:start] + new + text[end:]
        for number, (start, line) in enumerate(lines_of(text)):
            for at in range(len(line) + 1):
                offset = len(stored(text[: start + at]))
                position = number, len(line[:at].encode(codec)) // size
                assert document.to_lsp_position(offset, encoding) == position
                assert document.from_lsp_position(*position, encoding) == offset
            assert document.from_lsp_position(number, 999, encoding) == offset
            if text.startswith("\r\n", start + len(line)):
                assert document.to_lsp_position(offset + 1, encoding) == position
        assert document.from_lsp_position(number + 1, 0, encoding) == offset
        assert document.to_lsp_position(offset + 9, encoding) == position


def test_the_bytes_of_one_character_take_its_columns_once():
    module = compiled("%option bytes\nBYTE = /[^a]/\nA = 'a'\n%style String BYTE\n%style Name A")
    assert list(decoded(module.Document("é😀a".encode()), "utf-16")) == [
        (0, 0, 1, "string"), (0, 1, 2, "string"), (0, 3, 1, "variable"),
    ]  # fmt: skip


@pytest.mark.parametrize(
    "ask",
    [
        lambda document: document.tokens_in(2, 1),
        lambda document: document.semantic_tokens(lines=(0, 1)),
        lambda document: document.semantic_tokens(lines=(2, 1)),
        lambda document: document.to_lsp_position(-1),
        lambda document: document.from_lsp_position(0, -1),
        lambda document: document.from_lsp_position(0, 0, "length"),
    ],
)
def test_a_bad_range_is_refused(ask):
    with pytest.raises(ValueError, match=r"range|cannot be|must be"):
        ask(example("c.lex", "editor").Document("a b"))


def test_a_copy_is_edited_alone():
    document = example("c.lex", "editor").Document("a $\n" * 200)
    for twin in (copy.copy(document), copy.deepcopy(document)):
        twin.edit(2, 3, "b")
        assert (len(twin.errors), len(document.errors)) == (199, 200)


def test_bytes(short_segments):
    module = compiled('%option bytes\nW = /\\w+/\nS = /"[^"]*"/\nX = /\\s/ -> skip')
    short_segments(module)
    assert_edits_agree(module, b"ab cd\n" * 30, [b'"', b"\xff", b"\r", b""], random.Random(0), 30)


@pytest.mark.parametrize(
    ("helper", "depends_on"),
    [
        (
            "def classify(t, s):\n"
            "    t.type = 'TYPE' if t.text in s.context else 'NAME'\n"
            "    s.context[t.text] = True\n"
            "    return t",
            "",
        ),
        (
            "class Count:\n    n = 0\n"
            "def classify(t, s):\n"
            "    count = s.context.setdefault(0, Count())\n"
            "    count.n = t.value = count.n + 1\n"
            "    return t",
            "",
        ),
        (
            "def classify(t, s):\n"
            "    t.value = next(s.context.setdefault(0, (n for n in range(9999))))\n"
            "    return t",
            "",
        ),
        ("def classify(t, s): return t if (t.line + t.column) % 3 else None", "positions"),
        (
            "def classify(t, s): return s.set_position(7, t.text) if t.text == 'b' else t",
            "positions",
        ),
        (
            "seen = []\n"
            "def classify(t, s):\n"
            "    if not s.context:\n        s.context[0] = seen.clear()\n"
            "    seen.append(t)\n    t.value = len(seen)\n    return t",
            "anything",
        ),
    ],
)
def test_callables_with_state(helper, depends_on, short_segments):
    module, chance = compiled(f"{TYPEDEFS}%{{\n{helper}\n%}}"), random.Random(helper)
    short_segments(module)
    assert module.Document._depends_on == depends_on
    assert_edits_agree(module, "a b\ncd e " * 12, [*"abc #;\n", "", ""], chance, 30)


def test_an_edit_tells_just_the_tokens_that_changed():
    document = example("c.lex", "editor").Document("int a = 1;\n" * 500)
    old = document.tokens
    assert document.edit(1105, 1105, "b") == (902, 903, 903)
    assert (old[902].text, document.tokens[902].text) == ("a", "ab")
    assert document.edit(0, 0, "") == (document.edit(0, 0, "").start,) * 3
    assert document.edit(11, 11, "// ") == (9, 17, 10)
    assert [token.text for token in document.tokens[-3:]] == ["1", ";", "\n"]


def test_a_token_changes_when_its_line_end_is_completed():
    spec = 'A = "#" -> call(lambda token, scanner: scanner.set_position(1) or token)\nB = /\\s/'
    assert compiled(spec).Document("#\r").edit(2, 2, "\n").start == 1


@pytest.mark.parametrize(
    ("edit", "error"),
    [((-1, 0, ""), ValueError), ((2, 1, ""), ValueError), ((0, 4, ""), ValueError),
     ((0, 1, b""), TypeError), ((0.0, 1, ""), TypeError)],
)  # fmt: skip
def test_a_bad_edit_changes_nothing(edit, error):
    document = example("c.lex", "editor").Document("a b")
    with pytest.raises(error):
        document.edit(*edit)
    assert (document.text, [token.text for token in document.tokens]) == ("a b", ["a", " ", "b"])


def test_an_edit_rescans_little_and_a_document_is_small():
    module, line = example("c.lex", "editor"), "total += price[i] * 1.5f; /* so far */\n"
    module.Document(line).edit(0, 0, "x")

    def work(lines):
        tracemalloc.start()
        document, calls = module.Document(line * lines), []
        size = tracemalloc.get_traced_memory()[0]
        tracemalloc.stop()
        sys.setprofile(lambda *_: calls.append(None))
        try:
            document.edit(len(line) * lines // 2, len(line) * lines // 2, "\nx")
        finally:
            sys.setprofile(None)
        assert size < 10 * len(line) * lines
        return len(calls)

    assert work(5000) < 2 * work(500)


def characters_fed(module, job):
    """With the entries of each state that is saved or restored."""
    counts, feed, resumed, kept = [], module.Scanner.feed, module._resumed, module._kept_open

    def noting(function, size):
        return lambda *given, **named: counts.append(size(*given)) or function(*given, **named)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(module.Scanner, "feed", noting(feed, lambda _, chunk: len(chunk)))
        patch.setattr(module, "_resumed", noting(resumed, lambda *given: given[2].state.size))
        patch.setattr(module, "_kept_open", noting(kept, lambda here, *_: here.state.size))
        job()
    return sum(counts)


@pytest.mark.parametrize("spec", [NESTED, BRACKETS], ids=["modes", "brackets"])
@pytest.mark.parametrize("line", ["a (b c) d\n", "a (b c) d "], ids=["lines", "one line"])
def test_a_key_costs_no_more_in_a_long_text(spec, line):
    module = compiled(spec)

    def work(count):
        document, calls = module.Document(f"$ (\n{line * count}\n$\n{line}"), []
        middle = len(line) * count // 2

        def key():
            document.edit(middle, middle, "x")
            places = [document.to_lsp_position(error.offset) for error in document.errors]
            assert (len(places), places[-1]) == (3, (0, 2))
            assert document.tokens_in(middle, middle + 400)
            assert document.from_lsp_position(*document.to_lsp_position(middle)) == middle
            document.semantic_tokens(lines=(3, 40))

        fed = characters_fed(module, key)
        sys.setprofile(lambda *_: calls.append(None))
        try:
            key()
        finally:
            sys.setprofile(None)
        return fed, len(calls)

    assert all(long < 2 * short for short, long in zip(work(400), work(8000), strict=True))


@pytest.mark.parametrize("spec", [NESTED, BRACKETS, CONTEXT], ids=["modes", "brackets", "context"])
def test_a_document_is_linear_in_its_depth(spec):
    module = compiled(spec)

    def work(depth):
        def job():
            document = module.Document("(a\n" * depth + ")" * depth)
            assert len([document.tokens[n] for n in range(len(document.tokens))]) >= 4 * depth
            flat = module.Document("a b\n" * depth)
            flat.edit(0, 0, "(" * depth)
            assert bool(list(flat.errors)) == (spec is not CONTEXT)

        gc.collect()  # It also empties Python's free lists, which would hide some memory.
        tracemalloc.start()
        document = module.Document("(a\n" * depth + ")" * depth)
        gc.collect()
        size = tracemalloc.get_traced_memory()[0]
        tracemalloc.stop()
        assert document.errors == []
        return characters_fed(module, job), size

    work(10)
    assert all(deep < 12 * shallow for shallow, deep in zip(work(500), work(4000), strict=True))


def decoded(document, encoding, lines=None):
    data, line, column = document.semantic_tokens(encoding, lines=lines), 0, 0
    for at in range(0, len(data), 5):
        down, along, length, kind, _ = data[at : at + 5]
        line, column = line + down, along + column * (not down)
        yield line, column, length, document.semantic_types[kind]


@pytest.mark.parametrize(("encoding", "emoji"), [("utf-16", 2), ("utf-8", 4), ("utf-32", 1)])
def test_semantic_tokens(encoding, emoji):
    document = example("c.lex", "editor").Document('"😀" if /* a\r\n\r\nb😀 */ 1 @ x\r+;')
    assert list(decoded(document, encoding)) == [
        (0, 0, 2 + emoji, "string"),
        (0, 3 + emoji, 2, "keyword"),
        (0, 6 + emoji, 4, "comment"),
        (2, 0, 4 + emoji, "comment"),
        (2, 5 + emoji, 1, "number"),
        (2, 9 + emoji, 1, "variable"),
        (3, 0, 1, "operator"),
    ]
    assert document.semantic_tokens() == document.semantic_tokens("utf-16")
    with pytest.raises(ValueError, match="encoding must be"):
        document.semantic_tokens("latin-1")


def test_a_helper_named_document_keeps_its_name():
    module = compiled("A = 'a' -> value(Document)\n%{\ndef Document(text): return 7\n%}")
    assert [token.value for token in module.tokenize("a")] == [module.Document("")] == [7]
