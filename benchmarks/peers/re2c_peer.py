"""re2c's Python output, over code points, with a NUL as the sentinel."""

import re
import shutil
import subprocess
import sysconfig

from benchmarks.peers import re_peer
from benchmarks.peers.dialects import rewritten

_HEAD = """
def tokenize(text):
    if text.isascii():
        yyinput = text.encode() + b"\\0"
    else:
        yyinput = memoryview((text + "\\0").encode("utf-32")[4:]).cast("I")
    yycursor, line, line_start, stack, mode = 0, 1, 0, [], "INITIAL"
    while True:
        start = yycursor
"""


def _written(pattern):
    def write_ranges(ranges):
        return "[" + "".join(rf"\U{low:08x}-\U{high:08x}" for low, high in ranges) + "]"

    return rewritten(pattern, write_ranges)


def _rule(pattern, lines):
    return (
        f"{_written(pattern)} {{\n" + "".join(f"    {line}\n" for line in [*lines, "break"]) + "}"
    )


def build(workload, folder):
    program = shutil.which("re2py", path=sysconfig.get_path("scripts")) or shutil.which("re2py")
    if not program:
        raise ImportError("re2py")
    taken = ["value = text[start:yycursor]", "column = start - line_start + 1"]
    blocks = {"INITIAL": [_rule(f"[{workload.blanks}]+", [])]}
    if workload.literals:
        operators = "|".join(map(re.escape, workload.literals))
        blocks["INITIAL"].append(
            _rule(operators, [*taken, "yield Token(value, value, line, column)"])
        )
    for rule in workload.rules:
        needed = taken[: 2 if not rule.skip else rule.spans_lines]
        lines = needed + re_peer.action_lines(rule, workload, "start")
        blocks.setdefault(rule.mode, []).append(_rule(rule.pattern, lines))
    source = _HEAD
    for index, (mode, rules) in enumerate(blocks.items()):
        settings = "re2c:yyfill:enable = 0; re2c:indent:top = 3; re2c:encoding:utf32 = 1;"
        ends = ["[\\x00] { return }", "* { raise SyntaxError(start) }"]
        source += f"        {'el' * bool(index)}if mode == {mode!r}:\n"
        source += "\n".join(["%{", settings, *rules, *ends, "%}", ""])
    path = folder / f"{workload.name}.re"
    path.write_text(source)
    done = subprocess.run([program, "-i", path], capture_output=True, text=True, check=True)
    return re_peer.finished(workload, done.stdout)
