"""Whole parses with `lexgen.lark.plugins`, beside Lark and the other tools that speed it up.

Each variant runs in a process of its own. They take turns, and the CPU time of each counts.
"""

import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from importlib.util import find_spec
from statistics import geometric_mean
from unittest import mock

from benchmarks import lark_worker
from benchmarks.lark_worker import PEERS
from benchmarks.measure import BACKENDS, show

_TITLES = {
    ("visit", False): "Parsing, then visiting every node",
    ("visit", True): "The same with `propagate_positions`",
    ("parse", False): "Parsing alone",
    ("parse", True): "Parsing alone, with `propagate_positions`",
}


def _process():
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))


def _measure(grammar, texts, variants, has_positions, rounds):
    """For each job and variant, its speed over Lark's, or "fails"."""
    jobs = ["visit", "parse"]
    arguments = texts, has_positions
    with ExitStack() as stack:
        workers = {each: stack.enter_context(_process()) for each in ["lark", *variants]}
        wanted = workers["lark"].submit(lark_worker.prepare, grammar, "lark", *arguments).result()
        times, differing = {}, set()
        for variant in variants:
            found = workers[variant].submit(lark_worker.checked, grammar, variant, *arguments)
            if found.result() != wanted and variant in BACKENDS:
                raise SystemExit(f"on {grammar.name}, the plugins fail or give other trees")
            if found.result() is None:
                del workers[variant]
            elif found.result() != wanted:
                differing.add(variant)
        if grammar.call_name and not has_positions:
            jobs.append("call")
        for job in jobs * rounds:
            for variant, worker in workers.items():
                if job != "call" or variant not in PEERS:
                    time = worker.submit(lark_worker.time_of, job).result()
                    times.setdefault((job, variant), []).append(time)
    cells = {(job, variant): "fails" for job in jobs for variant in variants}
    for (job, variant), each in times.items():
        speed = min(times[job, "lark"]) / min(each)
        cells[job, variant] = f"{speed:.2f}×, other trees" if variant in differing else speed
    return cells


def _mean(cells):
    return geometric_mean(cells) if all(isinstance(cell, float) for cell in cells) else ""


def run(options, folder):
    from benchmarks.lark_grammars import GRAMMARS

    variants = [*BACKENDS, *(name for name, module in PEERS.items() if find_spec(module))]
    for name in PEERS.keys() - variants:
        print(f"{name} is left out: pip install {'--pre ' * (name == 'hyperlark')}{name}")
    tables, projects = {key: [] for key in _TITLES}, []
    for grammar in GRAMMARS:
        if options.only and not any(word in grammar.name for word in options.only):
            continue
        if not find_spec(grammar.module):
            print(f"{grammar.name} is left out: pip install {grammar.pip_name or grammar.name}")
            continue
        with mock.patch.dict(os.environ, LEXGEN_CACHE_DIR=str(folder / "lark_cache")):
            with _process() as worker:
                wanted = getattr(options, grammar.option), options.size // 4
                texts = worker.submit(lark_worker.inputs, grammar, *wanted).result()
            if not texts:
                print(f"{grammar.name} is left out: name some files with --{grammar.option}")
                continue
            cells = [
                _measure(grammar, texts, variants, each, options.rounds) for each in (False, True)
            ]
        for (job, has_positions), rows in tables.items():
            rows.append([grammar.name, *(cells[has_positions][job, each] for each in variants)])
        gains = [cells[False].get(("call", each), "") for each in BACKENDS]
        call = grammar.call_name and f"`{grammar.call_name}`"
        projects.append([grammar.name, len(texts), sum(map(len, texts)), call, *gains])

    for key, rows in tables.items():
        means = map(_mean, list(zip(*rows, strict=True))[1:])
        show(
            f"{_TITLES[key]}: speed over Lark's",
            ["", *variants],
            [*rows, ["geometric mean", *means]],
        )
    header = ["", "files", "characters", "top-level call", *BACKENDS]
    show("The inputs, and each project's own call: speed over that on Lark", header, projects)
