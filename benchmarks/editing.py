"""One-character edits of a C document: against a fresh scan, and beside tree-sitter.

A key is an edit, then all errors, and then the colours of one screen.
"""

import random
import tracemalloc
from statistics import median
from time import perf_counter

import lexgen
from benchmarks.inputs import gather
from benchmarks.measure import BACKENDS, best_times, drain, on_backend, show
from benchmarks.workloads import C

_EDITS = 300
_SCREEN = 50  # Lines.
_ERRORS = 3
_LEFT_OUT = 'left out: pip install ".[bench]"'


def _places(text):
    """Offsets all over the text, each within a name or number, where a letter can be typed."""
    chance = random.Random(0)
    places = (chance.randrange(len(text)) for _ in range(100 * _EDITS))
    return [at for at in places if text[at].isalnum()][:_EDITS]


def _median_time(edit, places):
    """Each edit types a letter, or deletes it again."""
    times = []
    for at in places:
        for end, new in [(at, "x"), (at + 1, "")]:
            start = perf_counter()
            edit(at, end, new)
            times.append(perf_counter() - start)
    return median(times)


def _with_errors(text):
    """A text that is being typed has a few."""
    lines = text.splitlines(keepends=True)
    statements = [n for n, line in enumerate(lines) if line.endswith(");\n") and line[0] != " "]
    for number in statements[:: 1 + len(statements) // _ERRORS]:
        lines[number] = "@" + lines[number]
    return "".join(lines)


def _key(document):
    def key(start, end, new):
        document.edit(start, end, new)
        list(document.errors)
        first = max(1, document.to_lsp_position(start)[0] - _SCREEN // 2)
        document.semantic_tokens(lines=(first, first + _SCREEN - 1))

    return key


def _through_a_client(backend, text):
    try:
        from benchmarks.lsp_client import key_times
    except ImportError:
        return _LEFT_OUT
    with on_backend(backend):
        return f"{median(key_times(C.spec, text, _places(text)[:50], _SCREEN)) * 1e6:,.0f} µs"


def _lexgen(backend, text, rounds):
    with on_backend(backend):
        module = lexgen.load(C.spec, adapters=["editor"])
    list(module.Document("@").errors)  # The first scan and the first error unpack the tables.
    tracemalloc.start()
    document = module.Document(text)
    size = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    fresh = {0: lambda: drain(module.tokenize(text, errors="token", keep_skipped=True))}
    edit = _median_time(document.edit, _places(text))
    key = _median_time(_key(document), _places(text))
    return edit, best_times(fresh, min(rounds, 3))[0], size, key, len(document.errors)


def _tree_sitter(text):
    """Only its own work is timed, and not that of changing the text. It also parses."""
    import tree_sitter_c
    from tree_sitter import Language, Parser

    parser, data, times = Parser(Language(tree_sitter_c.language())), text.encode(), []
    tree = parser.parse(data)
    for place in _places(text)[:10]:
        at = len(text[:place].encode())
        row, column = data.count(b"\n", 0, at), at - data.rfind(b"\n", 0, at) - 1
        for old, new, edited in [(0, 1, data[:at] + b"x" + data[at:]), (1, 0, data)]:
            start = perf_counter()
            tree.edit(
                at, at + old, at + new, (row, column), (row, column + old), (row, column + new)
            )
            tree = parser.parse(edited, tree)
            times.append(perf_counter() - start)
    return median(times)


def run(options, folder):
    sample, _ = gather(C, options.c, 4 * options.size, lexgen.load(C.spec))
    lines = sample.splitlines(keepends=True)
    lines *= 1 + 100_000 // len(lines)
    rows, keys, first_keys = [], [], {}
    for count in (1_000, 100_000):
        text = _with_errors("".join(lines[:count]))
        try:
            theirs = f"{_tree_sitter(text) * 1e6:,.0f} µs"
        except ImportError:
            theirs = _LEFT_OUT
        for backend in BACKENDS:
            edit, fresh, size, key, errors = _lexgen(backend, text, options.rounds)
            figures = f"{edit * 1e6:,.0f} µs", fresh / edit, size / len(text.encode()), theirs
            rows.append([f"{count:,}", backend, *figures])
            figures = f"{key * 1e6:,.0f} µs", key / first_keys.setdefault(backend, key)
            keys.append([f"{count:,}", backend, errors, *figures, _through_a_client(backend, text)])
    header = ["lines", "back end", "an edit", "speed over a fresh scan", "memory over the text's"]
    show("A one-character edit", [*header, "tree-sitter, which also parses"], rows)
    header = ["lines", "back end", "errors", "a key", "over that in 1,000 lines"]
    show("A key", [*header, "through an LSP client"], keys)
