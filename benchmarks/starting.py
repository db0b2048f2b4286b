"""The fixed costs, beside PLY's: a short input, and importing the scanner."""

import compileall

import lexgen
from benchmarks.measure import best_times, drain, import_file, in_new_process, show
from benchmarks.workloads import C

LINE = "if (count > 0) total += price[i] * 1.5f;"
_TIMED = "import time\nstart = time.perf_counter()\n{}\nprint(time.perf_counter() - start)"


def run(options, folder):
    try:
        from benchmarks.peers import ply_peer
    except ImportError:
        print('starting is left out: it needs PLY, from pip install ".[bench]"')
        return
    path = folder / "c_scanner.py"
    path.write_text(lexgen.generate(C.spec.read_text("utf-8")), "utf-8")
    tokenizers = {"lexgen": import_file(path).tokenize, "ply": ply_peer.build(C, folder).tokenize}

    def again_and_again(tokenize):
        for _ in range(5000):
            drain(tokenize(LINE))

    jobs = {name: lambda each=each: again_and_again(each) for name, each in tokenizers.items()}
    short = best_times(jobs, options.rounds)

    compileall.compile_dir(folder, quiet=1)
    ours, theirs = (
        min(float(in_new_process(_TIMED.format(code), folder)[0]) for _ in range(options.rounds))
        for code in ["import c_scanner", "import ply.lex, ply_c; ply.lex.lex(ply_c, reflags=0)"]
    )
    rows = [
        [f"one line of {len(LINE)} characters", short["ply"] / short["lexgen"]],
        ["importing the C scanner, against PLY's import and build", theirs / ours],
    ]
    show("Fixed costs: lexgen's speed over PLY's", ["", "ratio"], rows)
