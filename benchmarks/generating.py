"""How long generating takes."""

import os
import random
import string
import subprocess
import sys
import tempfile
from functools import partial

import lexgen
from benchmarks.measure import best_times, in_new_process, show
from benchmarks.workloads import EXAMPLES

_GENERATE = """
import sys, time
start = time.perf_counter()
from lexgen.cli import main
sys.argv[1:] = ["{name}.lex", "-o", "{name}.py"]
main(standalone_mode=False)
print(time.perf_counter() - start)
"""


def _against_automata_lib(rounds):
    from automata.fa.dfa import DFA
    from automata.fa.nfa import NFA

    def theirs(regex):
        return DFA.from_nfa(NFA.from_regex(regex, input_symbols={"a", "b"}), minify=True)

    rows = []
    for count in range(10, 15):
        regex = f"(a|b)*a(a|b){{{count}}}"
        states = lexgen.minimal_dfa(regex).state_count
        if states != len(theirs(regex).states):
            raise SystemExit(f"lexgen and automata-lib disagree on {regex}")
        times = best_times({f: partial(f, regex) for f in (lexgen.minimal_dfa, theirs)}, rounds)
        rows.append([count, states, times[theirs] / times[lexgen.minimal_dfa]])
    show(
        "`minimal_dfa` on `(a|b)*a(a|b){n}`: its speed over automata-lib's",
        ["n", "states", "ratio"],
        rows,
    )


def _whole_process(folder, rounds, before):
    def start(program, cache, *arguments):
        """Without a `cache`, it gets an empty one, as on its first run."""
        settings = os.environ | {"LEXGEN_CACHE_DIR": cache or tempfile.mkdtemp(dir=folder)}
        line = [*program, *arguments]
        subprocess.run(line, cwd=folder, env=settings, check=True, capture_output=True)

    this = [sys.executable, "-m", "lexgen"]
    ways = {"warm": partial(start, this, "cache"), "cold": partial(start, this, None)}
    header = ["lexgen", "time", "first run", "bytes of source"]
    if before:
        ways["before"] = partial(start, [before.absolute()], "cache_before")
        header += ["before", "time over that", "first run over that"]
    specs = sorted(EXAMPLES.glob("*.lex"))
    commands = {spec.name: [spec, "-o", f"{spec.name}.out"] for spec in specs}
    rows = []
    for name, arguments in (commands | {"--help": ["--help"]}).items():
        ways["warm"](*arguments)  # This fills the cache.
        size = (folder / f"{name}.out").stat().st_size if name in commands else ""
        times = best_times({way: partial(job, *arguments) for way, job in ways.items()}, rounds)
        rows.append([name, f"{times['warm']:.2f} s", f"{times['cold']:.2f} s", size])
        if old := times.get("before"):
            rows[-1] += [f"{old:.2f} s", times["warm"] / old, times["cold"] / old]
    show("The whole process", header, rows)


def _many_keywords(folder, rounds):
    chance, measured = random.Random(0), {}
    for count in (500, 5000):
        words = set()
        while len(words) < count:
            words.add("".join(chance.choices(string.ascii_lowercase, k=chance.randint(3, 12))))
        spec = f"%keywords {' '.join(sorted(words))}\nNAME = /[^\\W\\d]\\w*/\n"
        (folder / f"k{count}.lex").write_text(spec)
        runs = [in_new_process(_GENERATE.format(name=f"k{count}"), folder) for _ in range(3)]
        # Without the imports, which would flatter the ratio.
        warm = best_times({0: partial(lexgen.generate, spec)}, min(rounds, 3))[0]
        measured[count] = (min(float(seconds) for seconds, _ in runs), runs[0][1], warm)
    rows = [
        [count, f"{seconds:.2f} s", f"{peak} MB", warm / measured[500][2]]
        for count, (seconds, peak, warm) in measured.items()
    ]
    show(
        "Random keywords and a Unicode name rule",
        ["keywords", "time", "memory", "cost once loaded"],
        rows,
    )


def run(options, folder):
    try:
        _against_automata_lib(min(options.rounds, 3))
    except ImportError:
        print('automata-lib is left out. It comes with: pip install ".[bench]"')
    _whole_process(folder, options.rounds, options.before)
    _many_keywords(folder, options.rounds)
