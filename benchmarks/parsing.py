"""Whole jobs on a token stream: the TOML and JSON readers of examples/, beside Python's own."""

import json
import sys
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from unittest import mock

from benchmarks.inputs import readable_texts
from benchmarks.measure import BACKENDS, best_times, drain, import_file, on_backend, show

_EXAMPLES = Path(__file__).parent.parent / "examples"
_TOML_PEERS = ["tomllib", "tomli"]  # The wheels of the second are compiled.
_SMALL = 10_000  # Characters. Such files are written by hand; most larger ones are generated.


def _pure_json():
    """`json` as it is where its C module is missing."""
    with mock.patch.dict(sys.modules, _json=None):
        for name in [name for name in sys.modules if name.partition(".")[0] == "json"]:
            del sys.modules[name]
        return import_module("json").loads


def _row(title, texts, example, peers, rounds):
    """The first of `peers` is the measure of the others."""
    readers = dict(peers)
    for backend in BACKENDS:
        with on_backend(backend):
            readers[backend] = import_file(_EXAMPLES / example).loads
    first = next(iter(peers))
    for name, loads in readers.items():
        assert all(repr(loads(text)) == repr(peers[first](text)) for text in texts), name

    jobs = {name: lambda loads=loads: drain(map(loads, texts)) for name, loads in readers.items()}
    times = best_times(jobs, rounds)
    ratios = [times[first] / times[name] if name in times else "" for name in [*BACKENDS, "tomli"]]
    return [title, len(texts), sum(map(len, texts)), first, *ratios]


def run(options, folder):
    rows = []
    if find_spec("tomllib"):
        peers = {each: import_module(each).loads for each in _TOML_PEERS if find_spec(each)}
        texts = readable_texts(options.toml, ".toml", options.size, peers["tomllib"])
        small = [text for text in texts if len(text) < _SMALL]
        for title, chosen in [("TOML", texts), ("TOML, only the small files", small)]:
            rows += [_row(title, chosen, "toml/reader.py", peers, options.rounds)] if chosen else []
    else:
        print("TOML is left out: it needs tomllib, from Python 3.11")
    if texts := readable_texts(options.json, ".json", options.size, json.loads):
        peers = {"`json` in Python": _pure_json()}
        rows.append(_row("JSON", texts, "json_reader.py", peers, options.rounds))
    header = ["", "files", "characters", "speed over", *BACKENDS, "tomli"]
    show("Reading whole files", header, rows)
