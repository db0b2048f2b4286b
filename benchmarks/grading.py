"""`lexgen grade` on classes of 200 COOL scanners, by the wall clock."""

import json
import subprocess
import sys
from collections import Counter
from pathlib import Path
from time import perf_counter

from benchmarks.measure import show

_STUDENTS = 200
_ROOT = Path(__file__).parent.parent
_SPEC, _FLEX = _ROOT / "examples" / "cool.lex", _ROOT / "tests/importers/flex/scanners/cool.l"
# Each class has one change to its reference.
_CLASSES = {
    "Specs that skip blanks in another way": (_SPEC, r"/\s+/", r"/\s/"),
    "Flex files that skip blanks in another way": (_FLEX, r"\v]+", r"\v]"),
    "Flex files with a wrong limit on strings": (_FLEX, "CONST - 1)", "CONST)"),
    "Flex files that count comments in another way": (_FLEX, "--depth == 0", "depth-- == 1"),
    "Specs that unescape in another way, with `--run-code`": (
        _SPEC,
        "> 1024",
        ">= 1025",
        "--run-code",
    ),
}


def run(options, folder):
    rows = []
    for number, (name, (reference, old, new, *flags)) in enumerate(_CLASSES.items()):
        text = reference.read_text("utf-8")
        assert old in text
        (hand_ins := folder / f"class{number}").mkdir()
        for student in range(_STUDENTS):
            (hand_ins / f"{student}{reference.suffix}").write_text(text.replace(old, new), "utf-8")
        command = [sys.executable, "-m", "lexgen", "grade", reference, hand_ins, "--format=json"]
        start = perf_counter()
        lines = subprocess.run([*command, *flags], capture_output=True).stdout.splitlines()
        seconds = perf_counter() - start
        verdicts = Counter(json.loads(line)["verdict"] for line in lines)
        rows.append([name, ", ".join(f"{n} {v}" for v, n in verdicts.items()), f"{seconds:.0f} s"])
    show(f"Grading {_STUDENTS} hand-ins", ["class", "verdicts", "time"], rows)
