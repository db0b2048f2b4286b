"""One scanner in two threads, on two texts."""

import sys
from concurrent.futures import ThreadPoolExecutor

import lexgen
from benchmarks.inputs import gather
from benchmarks.measure import BACKENDS, best_times, drain, show
from benchmarks.workloads import WORKLOADS


def _read(tokens):
    for token in tokens:
        _ = token.type, token.value, token.line, token.column


def _gain(job, texts, rounds):
    with ThreadPoolExecutor(2) as pool:
        jobs = {
            "in turn": lambda: list(map(job, texts)),
            "at once": lambda: list(pool.map(job, texts)),
        }
        times = best_times(jobs, rounds)
    return times["in turn"] / times["at once"]


def _jobs(scanner):
    jobs = {"`tokenize_arrays`": scanner.tokenize_arrays}
    if not getattr(sys, "_is_gil_enabled", lambda: True)():
        jobs["iterating"] = lambda text: drain(scanner.tokenize(text))
        jobs["reading"] = lambda text: _read(scanner.tokenize(text))
    return jobs


def run(options, folder):
    if "native" not in BACKENDS:
        print("threads is left out: it needs the C core")
        return
    names, rows = [], {}
    for workload in WORKLOADS:
        scanner = lexgen.load(workload.spec)
        text, _ = gather(workload, getattr(options, workload.name), options.size, scanner)
        if len(text) >= options.size // 20:
            names.append(workload.name)
            texts = [text * 5, "\n" + text * 5]  # Long enough for the threads' start not to count.
            for title, job in _jobs(scanner).items():
                rows.setdefault(title, [title]).append(_gain(job, texts, options.rounds))
    show("Two threads over one", ["", *names], rows.values())
