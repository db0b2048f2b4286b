"""How long generating takes."""

import random
import string
import subprocess
import sys
from functools import partial

import lexgen
from benchmarks.measure import best_times, in_new_process, show
from benchmarks.workloads import EXAMPLES

_GENERATE = """
import time
start = time.perf_counter()
from lexgen.cli import main
main(["{name}.lex", "-o", "{name}.py"], standalone_mode=False)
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


def _whole_process(folder, rounds):
    def command(*arguments):
        line = [sys.executable, "-m", "lexgen", *arguments]
        return partial(subprocess.run, line, cwd=folder, check=True, capture_output=True)

    specs = sorted(EXAMPLES.glob("*.lex"))
    jobs = {spec.name: command(spec, "-o", f"{spec.stem}.out") for spec in specs}
    times = best_times(jobs | {"--help": command("--help")}, rounds)
    sizes = {spec.name: (folder / f"{spec.stem}.out").stat().st_size for spec in specs}
    rows = [[name, f"{time:.2f} s", sizes.get(name, "")] for name, time in times.items()]
    show("The whole process", ["lexgen", "time", "bytes of source"], rows)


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
    _whole_process(folder, options.rounds)
    _many_keywords(folder, options.rounds)
