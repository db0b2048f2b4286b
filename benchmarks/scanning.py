"""Scanning real text: lexgen's speed as a multiple of each peer's."""

from functools import partial
from importlib import import_module
from itertools import zip_longest
from statistics import geometric_mean

import lexgen
from benchmarks import chart
from benchmarks.adapted import ADAPTERS, tokenizers
from benchmarks.inputs import gather
from benchmarks.measure import BACKENDS, best_times, drain, mean_times, on_backend, show
from benchmarks.peers import plain_peer
from benchmarks.workloads import WORKLOADS

PEERS = ["ply", "sly", "lark", "re", "re2c", "tokenize", "scilex"]
LIMITS = ["flex", "re2c_c"]
_LAYOUT = ("NEWLINE", "INDENT", "DEDENT")


def _checked_peers(workload, scanner, text, folder):
    """The peers that are installed. One that gives other tokens ends the run."""
    ours = list(scanner.tokenize(text))
    peers = {}
    for name in PEERS + LIMITS:
        try:
            peer = import_module(f"benchmarks.peers.{name}_peer").build(workload, folder)
        except ImportError as error:
            print(f'{name} is left out ({error}). Most peers come with: pip install ".[bench]"')
            continue
        if peer is None:
            continue
        if peer.is_native:
            wanted, got = [t.text for t in ours if t.type not in _LAYOUT], peer.listed(text)
        else:
            both = [(t.type, t.value, t.line, t.column) for t in ours], peer.listed(text)
            wanted, got = (
                [t[0] if t[0] in _LAYOUT else workload.compared(*t) for t in tokens]
                for tokens in both
            )
        for one, other in zip_longest(wanted, got):
            if one != other:
                raise SystemExit(f"on {workload.name}, lexgen gives {one!r} and {name} {other!r}")
        peers[name] = peer
    return peers, len(ours)


def _from_file(scanner, path):
    with path.open(encoding="utf-8", newline="") as file:
        drain(scanner.tokenize(file))


def _in_a_large_process(jobs, rounds):
    """The lists again, beside a million other objects that the cycle collector must walk.

    A full collection comes only in some rounds, and the best round would leave it out.
    """
    others = [[] for _ in range(1_000_000)]
    lists = {(name, "large"): job for (name, way), job in jobs.items() if way == "list"}
    times = mean_times(lists, rounds)
    others.clear()
    return times


def _measure(workload, options, folder):
    """Facts about the input, and the time of each contender in each way of scanning."""
    scanners = {}
    for backend in BACKENDS:
        with on_backend(backend):
            scanners[backend] = lexgen.load(workload.spec, adapters=ADAPTERS)
    fastest, named = scanners[BACKENDS[0]], getattr(options, workload.name)
    text, file_count = gather(workload, named, options.size, fastest)
    if len(text) < options.size // 20 and not named:
        print(
            f"{workload.name} is left out: too little was found. Name some with --{workload.name}."
        )
        return None
    peers, token_count = _checked_peers(workload, fastest, text, folder)
    path = folder / "input.txt"
    path.write_text(text, "utf-8", newline="")
    jobs = {}
    for name, scanner in scanners.items():
        if scanner.tokenize_arrays(text) != fastest.tokenize_arrays(text):
            raise SystemExit(f"on {workload.name}, the back ends disagree")
        peers[name] = plain_peer(scanner.tokenize)
        jobs[name, "file"] = partial(_from_file, scanner, path)
        jobs[name, "arrays"] = partial(scanner.tokenize_arrays, text)
        for adapter, tokenize in tokenizers(scanner).items():
            if sum(1 for _ in tokenize(text)) != token_count:
                raise SystemExit(f"on {workload.name}, {adapter} gives other tokens")
            jobs[name, adapter] = lambda tokenize=tokenize: drain(tokenize(text))
    for name, peer in peers.items():
        jobs[name, "iterate"] = lambda peer=peer: drain(peer.tokenize(text))
        if name not in LIMITS:
            jobs[name, "read"] = partial(peer.read, text)
        if name in ("ply", *BACKENDS):
            jobs[name, "list"] = lambda peer=peer: list(peer.tokenize(text))
    times = best_times(jobs, options.rounds) | _in_a_large_process(jobs, options.rounds)
    beyond = 1 - len(text.encode("ascii", "ignore")) / len(text)
    facts = [file_count, len(text), f"{beyond:.0%}", token_count]
    facts += [f"{token_count / times[name, 'iterate'] / 1e6:.1f} million" for name in BACKENDS]
    return facts, times


def _comparisons(backend):
    """Each row's title, the job that lexgen is compared with, and lexgen's own way."""
    for way, title in [("iterate", "iterating"), ("read", "reading")]:
        yield from ((f"{title}: {peer}", (peer, way), way) for peer in PEERS)
    yield "into a list: ply", ("ply", "list"), "list"
    yield "into a list, beside a million objects: ply", ("ply", "large"), "large"
    for adapter, peer in [("PlyLexer", "ply"), ("SlyLexer", "ply"), ("LarkLexer", "lark")]:
        yield f"`{adapter}`: {peer}", (peer, "iterate"), adapter
    yield from ((f"`tokenize_arrays`: {peer}", (peer, "iterate"), "arrays") for peer in LIMITS)
    yield "from a file: lexgen from a string", (backend, "iterate"), "file"


def run(options, folder):
    chosen = [each for each in WORKLOADS if each.name in (options.only or [each.name])]
    measured = {each.name: found for each in chosen if (found := _measure(each, options, folder))}
    header = ["workload", "files", "characters", "beyond ASCII", "tokens"]
    header += [f"a second, {name}" for name in BACKENDS]
    show("The inputs", header, [[name, *facts] for name, (facts, _) in measured.items()])
    for backend in BACKENDS:
        rows = []
        for title, theirs, way in _comparisons(backend):
            ratios = [
                times[theirs] / times[backend, way] if theirs in times else ""
                for _, times in measured.values()
            ]
            if any(ratios):
                rows.append([title, *ratios, geometric_mean(ratios) if all(ratios) else ""])
        header = ["", *measured, "geometric mean"]
        show(f"The {backend} back end: its speed over each peer's", header, rows)
    if options.chart:
        chart.draw([times for _, times in measured.values()], options.chart)
