"""Timing, and printing the results."""

import importlib.util
import os
import subprocess
import sys
from contextlib import contextmanager
from statistics import fmean
from time import perf_counter

BACKENDS = ["native"] * bool(importlib.util.find_spec("lexgen.runtime._core")) + ["python"]


@contextmanager
def on_backend(name):
    """Scanners that are loaded within this, also by new processes, run on that back end."""
    before = os.environ.get("LEXGEN_BACKEND", "")
    os.environ["LEXGEN_BACKEND"] = name
    try:
        yield
    finally:
        os.environ["LEXGEN_BACKEND"] = before


def _times(jobs, rounds):
    """The jobs take turns, so that a busy moment of the machine hits them alike."""
    times = {name: [] for name in jobs}
    for _ in range(rounds):
        for name, job in jobs.items():
            start = perf_counter()
            job()
            times[name].append(perf_counter() - start)
    return times


def best_times(jobs, rounds):
    return {name: min(each) for name, each in _times(jobs, rounds).items()}


def mean_times(jobs, rounds):
    return {name: fmean(each) for name, each in _times(jobs, rounds).items()}


def drain(tokens):
    for _ in tokens:
        pass


def show(title, header, rows):
    """A Markdown table. A float is a ratio."""
    print(f"\n{title}\n")
    for row in [header, ["---"] * len(header), *rows]:
        cells = (f"{cell:.2f}×" if isinstance(cell, float) else str(cell) for cell in row)
        print("| " + " | ".join(cells) + " |", flush=True)


def import_file(path):
    spec = importlib.util.spec_from_file_location(path.stem, path)
    module = sys.modules[path.stem] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def in_new_process(code, folder, *flags):
    """The output of `code`, and then its peak memory in MB."""
    # `getrusage` would count the memory of this process too, from before the new one began.
    peak = "print(int(open('/proc/self/status').read().split('VmHWM:')[1].split()[0]) // 1024)"
    command = [
        sys.executable,
        *flags,
        "-c",
        f"{code}\n{peak if sys.platform == 'linux' else 'print(None)'}",
    ]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True)
    return done.stdout.split()
