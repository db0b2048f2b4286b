"""The fixed costs, beside PLY's: a short input, and importing the scanner."""

import compileall
from functools import partial

import lexgen
from benchmarks.measure import (
    BACKENDS,
    best_times,
    drain,
    import_file,
    in_new_process,
    on_backend,
    show,
)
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
    tokenizers = {"ply": ply_peer.build(C, folder).tokenize}
    as_arrays = {}
    for backend in BACKENDS:
        with on_backend(backend):
            scanner = import_file(path)
        tokenizers[backend], as_arrays[backend] = scanner.tokenize, scanner.tokenize_arrays

    def again_and_again(tokenize):
        for _ in range(5000):
            drain(tokenize(LINE))

    def arrays_again_and_again(backend):
        for _ in range(5000):
            as_arrays[backend](LINE)

    def import_time(code, backend=""):
        with on_backend(backend):
            runs = (in_new_process(_TIMED.format(code), folder) for _ in range(options.rounds))
            return min(float(output[0]) for output in runs)

    jobs = {name: lambda each=each: again_and_again(each) for name, each in tokenizers.items()}
    jobs |= {(each, "arrays"): partial(arrays_again_and_again, each) for each in BACKENDS}
    short = best_times(jobs, options.rounds)
    compileall.compile_dir(folder, quiet=1)
    theirs = import_time("import ply.lex, ply_c; ply.lex.lex(ply_c, reflags=0)")
    rows = [
        [f"one line of {len(LINE)} characters", *(short["ply"] / short[each] for each in BACKENDS)],
        [
            "that line, with `tokenize_arrays`",
            *(short["ply"] / short[each, "arrays"] for each in BACKENDS),
        ],
        [
            "importing the C scanner, against PLY's import and build",
            *(theirs / import_time("import c_scanner", each) for each in BACKENDS),
        ],
    ]
    show("Fixed costs: lexgen's speed over PLY's", ["", *BACKENDS], rows)
