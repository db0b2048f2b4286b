"""One way to run one Lark grammar, in a process of its own. `lark_parses` calls these functions."""

import os
import zlib
from importlib import import_module
from time import process_time

import lark
import lark.indenter

from benchmarks.inputs import readable_texts

PEERS = {"lark-cython": "lark_cython", "lark-rust": "lark_rust", "hyperlark": "hyperlark"}
_INITIALISE = lark.Lark.__init__
_jobs = {}


def _project(grammar, plugins):
    """Its top-level function, and the text and options that it gives to `Lark`.

    Each `Lark` of this process gets the plugins, as if the project had changed that one line.
    """
    built = []

    def with_plugins(self, text, **options):
        if hasattr(text, "read"):
            options["source_path"], text = text.name, text.read()
        options = {name: options[name] for name in options.keys() - {"cache", "_plugins"}}
        built.append((text, options))
        _INITIALISE(self, text, **options, _plugins=plugins)

    lark.Lark.__init__ = with_plugins
    exec(grammar.setup, names := {})
    if grammar.sample:
        names["call"](grammar.sample)
    text, options = built[0]
    # The project's own callbacks would fill lists that only its top-level function empties.
    callbacks = dict.fromkeys(options.get("lexer_callbacks", ()), lambda token: token)
    return names["call"], text, options | {"lexer_callbacks": callbacks}


def inputs(grammar, named, size):
    """Those that the grammar takes as they are."""
    _, text, options = _project(grammar, {})
    parse = lark.Lark(text, **options).parse
    if named or not grammar.sample:
        return readable_texts(named, grammar.suffix, size, parse, lark.LarkError)
    return [grammar.sample]


def _visit(tree, has_positions):
    """Reads what a user of the tree would: each node's name, each token's type and value."""
    stack = [tree]
    while stack:
        node = stack.pop()
        if type(node) is type(tree):
            _ = node.data
            if has_positions and not node.meta.empty:
                _ = node.meta.line
            stack += node.children
        elif node is not None:
            _ = node.type, node.value


def _described(tree):
    found, stack = [], [tree]
    while stack:
        if type(node := stack.pop()) is type(tree):
            place = [getattr(node.meta, name, None) for name in ("line", "column", "end_pos")]
            found.append((str(node.data), len(node.children), place))
            stack += node.children
        elif node is not None:
            found.append((str(node.type), node.value, node.line, node.column))
    return zlib.crc32(ascii(found).encode())


def _hyperlark(text, options):
    hyperlark = import_module("hyperlark")
    if type(options.get("postlex")) is lark.indenter.PythonIndenter:
        options["postlex"] = import_module("hyperlark.indenter").PythonIndenter()
    options.pop("regex", None)  # It has one engine, which knows `\p{...}`.
    options.pop("import_paths", None)  # These are objects of Lark's, and no grammar needs them.
    options.pop("source_path", None)
    return hyperlark.Lark(text, **options)


def prepare(grammar, variant, texts, has_positions):
    """A checksum of the trees. It raises whatever keeps this variant from running the grammar."""
    if hasattr(os, "sched_setaffinity"):  # Cores differ in speed while the machine is busy.
        os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
    plugins = {}
    if variant in ("native", "python"):
        os.environ["LEXGEN_BACKEND"] = variant
        plugins = import_module("lexgen.lark").plugins
    call, text, options = _project(grammar, plugins)
    options["propagate_positions"] = has_positions
    if variant == "hyperlark":
        parse = _hyperlark(text, options).parse
    else:
        plugins = import_module(PEERS[variant]).plugins if variant in PEERS else plugins
        _INITIALISE(parser := object.__new__(lark.Lark), text, **options, _plugins=plugins)
        parse = parser.parse
    if variant == "native":
        assert set(import_module("lexgen.lark").backends(parser).values()) == {"native"}
    _jobs.update(
        parse=(parse, texts),
        visit=(lambda text: _visit(parse(text), has_positions), texts),
        call=(call, texts[: grammar.most_calls]),
    )
    return [_described(parse(text)) for text in texts]


def checked(*arguments):
    """As `prepare`, or None if that fails. A peer's exception may not survive pickling."""
    try:
        return prepare(*arguments)
    except Exception:
        return None


def time_of(job):
    function, texts = _jobs[job]
    start = process_time()
    for text in texts:
        function(text)
    return process_time() - start
