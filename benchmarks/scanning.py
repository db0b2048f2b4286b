"""Scanning real text: lexgen's speed as a multiple of each peer's."""

from functools import partial
from importlib import import_module
from itertools import zip_longest
from statistics import geometric_mean

import lexgen
from benchmarks.inputs import gather
from benchmarks.measure import best_times, drain, show
from benchmarks.peers import plain_peer
from benchmarks.workloads import WORKLOADS

PEERS = ["ply", "sly", "lark", "re", "re2c", "tokenize", "scilex", "flex"]
_LAYOUT = ("NEWLINE", "INDENT", "DEDENT")


def _checked_peers(workload, scanner, text, folder):
    """The peers that are installed. One that gives other tokens ends the run."""
    ours = list(scanner.tokenize(text))
    peers = {}
    for name in PEERS:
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
            wanted, got = ([t[0] if t[0] in _LAYOUT else t for t in tokens] for tokens in both)
        for one, other in zip_longest(wanted, got):
            if one != other:
                raise SystemExit(f"on {workload.name}, lexgen gives {one!r} and {name} {other!r}")
        peers[name] = peer
    return peers, len(ours)


def _from_file(scanner, path):
    with path.open(encoding="utf-8", newline="") as file:
        drain(scanner.tokenize(file))


def _measure(workload, options, folder):
    scanner = lexgen.load(workload.spec)
    text, file_count = gather(workload, getattr(options, workload.name), options.size, scanner)
    if len(text) < options.size // 20 and not getattr(options, workload.name):
        print(
            f"{workload.name} is left out: too little was found. Name some with --{workload.name}."
        )
        return None
    peers, token_count = _checked_peers(workload, scanner, text, folder)
    path = folder / "input.txt"
    path.write_text(text, "utf-8", newline="")
    jobs = {("lexgen", "file"): partial(_from_file, scanner, path)}
    for name, peer in {"lexgen": plain_peer(scanner.tokenize), **peers}.items():
        jobs[name, "iterate"] = lambda peer=peer: drain(peer.tokenize(text))
        jobs[name, "read"] = partial(peer.read, text)
    times = best_times(jobs, options.rounds)
    beyond = 1 - len(text.encode("ascii", "ignore")) / len(text)
    facts = [file_count, len(text), f"{beyond:.0%}", token_count]
    facts += [f"{token_count / times['lexgen', 'iterate'] / 1e6:.1f} million"]
    facts += [times["lexgen", "file"] / times["lexgen", "iterate"]]
    return facts, {(name, way): time / times["lexgen", way] for (name, way), time in times.items()}


def run(options, folder):
    chosen = [each for each in WORKLOADS if each.name in (options.only or [each.name])]
    measured = {each.name: found for each in chosen if (found := _measure(each, options, folder))}
    header = ["workload", "files", "characters", "beyond ASCII", "tokens", "tokens a second"]
    rows = [[name, *facts] for name, (facts, _) in measured.items()]
    show("The inputs", [*header, "time from a file"], rows)
    titles = {"iterate": "Iterating", "read": "Reading type, value, line and column"}
    for way, title in titles.items():
        columns = [
            [ratios.get((peer, way), "") for _, ratios in measured.values()] for peer in PEERS
        ]
        rows = [
            [name, *row] for name, row in zip(measured, zip(*columns, strict=True), strict=True)
        ]
        means = [geometric_mean(column) if column and all(column) else "" for column in columns]
        show(
            f"{title}: lexgen's speed over each peer's",
            ["", *PEERS],
            [*rows, ["geometric mean", *means]],
        )
