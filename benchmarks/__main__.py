"""Prints ratios from one run. It installs nothing: a peer that is missing is named and left out."""

import argparse
import compileall
import platform
import tempfile
from importlib import import_module
from pathlib import Path

import lexgen
from benchmarks.workloads import WORKLOADS

PARTS = [
    "scanning",
    "parsing",
    "threads",
    "starting",
    "scaling",
    "editing",
    "page",
    "adapters",
    "dropins",
    "lark_parses",
    "generating",
    "grading",
    "papers",
]

parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
parser.add_argument(
    "parts", nargs="*", metavar="PART", help=f"of {', '.join(PARTS)}; all by default"
)
for workload in WORKLOADS:
    parser.add_argument(
        f"--{workload.name}", nargs="+", type=Path, metavar="PATH", help="files or folders to scan"
    )
for language in ("toml", "hcl", "gdscript", "mapfile", "wdl"):
    parser.add_argument(
        f"--{language}", nargs="+", type=Path, metavar="PATH", help="files or folders to read"
    )
parser.add_argument("--only", nargs="+", metavar="WORKLOAD", help="scan just these")
parser.add_argument("--size", type=int, default=1_000_000, help="characters of each workload")
parser.add_argument("--rounds", type=int, default=7, help="the best of these counts")
parser.add_argument("--chart", type=Path, metavar="FILE", help="draw the scanning figures there")
parser.add_argument("--before", type=Path, metavar="PATH", help="an earlier `lexgen` to time too")
options = parser.parse_args()
if unknown := set(options.parts) - set(PARTS):
    parser.error(f"there is no part {unknown.pop()!r}")

compileall.compile_dir(Path(lexgen.__file__).parent, quiet=2)  # As an installed one is.
print(f"{platform.python_implementation()} {platform.python_version()}, {platform.machine()}")
with tempfile.TemporaryDirectory() as folder:
    for part in options.parts or PARTS:
        import_module(f"benchmarks.{part}").run(options, Path(folder))
