"""Mechanical mutants of a spec, and of a scanner written by hand, and which of them inputs catch.

A mutant counts as caught only by the types of its tokens up to the first error, and by whether
there is one. `python tests/mutants.py` tries every mutant, and prints the figures.
"""

import ast
import copy
import re
import sys
from itertools import product
from pathlib import Path
from random import Random

from lexgen.analysis.behaviour.difference import DifferenceSearch
from lexgen.analysis.behaviour.joint_alphabet import joint_symbols
from lexgen.analysis.behaviour.transducer import Transducer
from lexgen.analysis.behaviour.unpacked import PlainScanner, UnpackedTables, without
from lexgen.analysis.samples import find_samples
from lexgen.diagnostics import Source, SpecError
from lexgen.engines.method import Method
from lexgen.limits import Budget, OverBudget
from lexgen.pipeline import build_scanner
from lexgen.runtime.public.errors import LexError
from lexgen.tables.model import steps_of

EXAMPLES, BY_HAND = Path(__file__).parent.parent / "examples", Path(__file__).parent / "by_hand"


def read_spec(name):
    paths = [(folder / name).with_suffix(".lex") for folder in (BY_HAND, EXAMPLES)]
    return next(path for path in paths if path.exists()).read_text("utf-8")


def tables_of(spec):
    """Values are left out, since no proof can follow them."""
    return without(build_scanner(Source("spec", spec), Method.named(), Budget()).tables, "unquote")


# Mutants of a spec

SHORTHANDS = {r"\w": "[A-Za-z0-9_]", r"\d": "[0-9]", r"\s": r"[\t-\r ]"}
CLASS_ITEM = re.compile(r"(\\x..|\\p\{\w+\}|\\u....|\\.|[^\\])(?:-(\\x..|\\u....|\\.|[^\\]))?")
CLASS = r"\[\^?(?:\\.|[^\]\\])+\]"
STRING = r"""(?:"(?:\\.|[^"\\])+"|'[^']+')i?"""
REGEX = rf"/(?:{CLASS}|\\.|[^/\\])+/[a-z]*"


def spec_mutants(spec):
    """Each with one change in one line, or with a rule moved to the front of its mode."""
    lines = spec.split("%{")[0].splitlines()
    lines = [line for line in lines if line.strip() and not line.startswith(("#", "%test"))]
    code = "".join(spec.partition("%{")[1:])
    found = []
    for at, line in enumerate(lines):
        before, after = lines[:at], lines[at + 1 :]
        found += [[*before, other, *after] for other in ["", *changed_lines(line)]]
        found += [[*before[:to], line, *before[to:], *after] for to in {0, max(at - 1, 0)}]
    return list(dict.fromkeys("\n".join([*each, code]) for each in found if each != lines))


def changed_lines(line):
    pattern, arrow, actions = line.partition(" -> ")
    listed = actions.split(", ") if arrow else []
    for at in range(len(listed)):
        for others in ([], ["skip"], ["more"], ["pop"], ['error("x")']):
            left = [*listed[:at], *others, *listed[at + 1 :]]
            yield f"{pattern} -> {', '.join(left)}" if left else pattern
    yield line.replace("push(", "begin(")
    yield line + (", skip" if arrow else " -> skip")
    for found in re.finditer(rf"{STRING}|{REGEX}|{CLASS}|[*+?|]|(?<= )\w+", pattern):
        for other in ["", *changed_parts(found[0])]:
            yield pattern[: found.start()] + other + pattern[found.end() :] + arrow + actions
    for found in re.finditer(r" \| [^|()]+|(?<== )[^|()]+ \| ", pattern):
        yield pattern[: found.start()] + pattern[found.end() :] + arrow + actions


def changed_parts(part):
    if part in ("*", "+", "?"):
        yield from ["*", "+", "?", "{1,2}", "{2,}"]
    elif part[0] in "\"'":
        quote, text = part[0], part[1 : part.rindex(part[0])]
        flag = part[len(text) + 2 :]
        yield quote + text + quote + ("" if flag else "i")
        for other in (text[1:], text[:-1], text + text[-1], text[::-1], text.upper()):
            yield quote + other + quote + flag
    elif part[0] == "[":
        yield from changed_classes(part)
    elif part[0] == "/":
        yield from changed_regexes(*part[1:].rsplit("/", 1))
    elif part.isalpha():
        yield from (part[:-1], part + part[-1], f'"{part}"i')


def changed_regexes(body, flags):
    for flag in "is":
        yield f"/{body}/{flags.replace(flag, '') if flag in flags else flags + flag}"
    for found in re.finditer(rf"{CLASS}|\{{\w+\}}|\\?.", body):
        part = SHORTHANDS.get(found[0], r"[^\n]" if found[0] == "." else found[0])
        if part[0] == "[" or part in "*+?":
            others = [*changed_parts(part)]
        else:
            others = [part + "?", part + "+"]
        if part[0] == "[" and body[found.end() : found.end() + 1] not in tuple("*+?"):
            others += [found[0] + "?", found[0] + "+"]
        for other in ["", *others]:
            yield f"/{body[: found.start()]}{other}{body[found.end() :]}/{flags}"
    for found in re.finditer(r"\|[^|()]+|^[^|()]+\|", body):
        yield f"/{body[: found.start()]}{body[found.end() :]}/{flags}"


def changed_classes(written):
    start = 1 + written.startswith("[^")
    yield ("[" if start == 2 else "[^") + written[start:]
    for extra in ("_", "0-9", "A-Z", "a-z", r"\n", r"\r", r"\t", r"\f", r"\x20", "é"):
        yield written[:start] + extra + written[start:]
    for found in CLASS_ITEM.finditer(written, start, len(written) - 1):
        others = [""]
        if found[2]:
            low, high = (ord(ast.literal_eval(f"'''{end} '''")[0]) for end in found.groups())
            ends = [(low - 1, high), (low + 1, high), (low, high - 1), (low, high + 1)]
            others += [rf"\u{first:04x}-\u{last:04x}" for first, last in ends if first >= 0]
        for other in others:
            yield written[: found.start()] + other + written[found.end() :]


def types(scanner, text):
    found = []
    try:
        found.extend(token.type for token in scanner.tokens(text))
    except LexError:
        found.append("ERROR")
    return found


def writing_types(tables):
    """So that `equiv`'s search compares no texts of tokens."""

    def changed(rule):
        if steps_of(rule).keys() & {"skip", "more"}:
            return rule
        write = ("write", None, (("type", rule["type"]),))
        return rule | {"steps": (*rule.get("steps", ()), write)}

    rules = tuple(map(changed, tables["rules"]))
    return tables | {"rules": rules, "effects": tables["effects"] | {"write": ()}}


def proved_difference(first, second):
    """None if it is proved that the types never differ. Any other mutant counts as different."""
    budget = Budget(max_work=20_000_000)
    tables = [UnpackedTables(writing_types(each), budget) for each in (first, second)]
    scanners = tuple(Transducer(each, budget) for each in tables)
    symbols = joint_symbols(*tables, budget)
    search = DifferenceSearch(scanners, symbols, budget, summarises_stacks=True)
    text = search.run()
    return "(undecided)" if text is None and search.gaps else text


def judge_spec_mutants(spec, mutants, inputs):
    """The number that `inputs` catch, and an example for each other one that differs."""
    reference = tables_of(spec)
    scanner = PlainScanner(reference)
    wanted = [(text, types(scanner, text)) for text in inputs]
    caught, missed = 0, []
    for mutant in mutants:
        try:
            tables = tables_of(mutant)
        except (SpecError, OverBudget):
            continue
        if tables == reference:
            continue
        scanner = PlainScanner(tables)
        if any(types(scanner, text) != result for text, result in wanted):
            caught += 1
        elif (example := proved_difference(reference, tables)) is not None:
            missed.append((set(mutant.splitlines()) - set(spec.splitlines()), example))
    return caught, missed


# Mutants of a scanner in Python

OPERATORS = {
    ast.Lt: [ast.LtE, ast.Gt],
    ast.LtE: [ast.Lt, ast.Eq],
    ast.Gt: [ast.GtE, ast.Lt],
    ast.GtE: [ast.Gt, ast.Eq],
    ast.Eq: [ast.NotEq, ast.LtE, ast.GtE],
    ast.NotEq: [ast.Eq, ast.Lt, ast.Gt],
    ast.In: [ast.NotIn],
    ast.NotIn: [ast.In],
    ast.And: [ast.Or],
    ast.Or: [ast.And],
    ast.Add: [ast.Sub],
    ast.Sub: [ast.Add],
}


def changed_nodes(node):
    def but(**fields):
        changed = copy.copy(node)
        vars(changed).update(fields)
        return changed

    def without_each(items):
        return [items[:at] + items[at + 1 :] for at in range(len(items))]

    if isinstance(node, ast.Compare):
        for at, op in enumerate(node.ops):
            for other in OPERATORS.get(type(op), ()):
                yield but(ops=[*node.ops[:at], other(), *node.ops[at + 1 :]])
    if isinstance(node, ast.BoolOp | ast.BinOp | ast.AugAssign):
        yield from (but(op=other()) for other in OPERATORS.get(type(node.op), ()))
    if isinstance(node, ast.BoolOp):
        for values in without_each(node.values):
            yield but(values=values) if len(values) > 1 else values[0]
    if isinstance(node, ast.UnaryOp):
        yield node.operand
    if isinstance(node, ast.List | ast.Tuple) and isinstance(node.ctx, ast.Load):
        yield from (but(elts=elts) for elts in without_each(node.elts))
    if isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute) and not node.args:
        yield node.func.value
    if isinstance(node, ast.Constant) and isinstance(value := node.value, int):
        yield from (but(value=other) for other in (value - 1, value + 1))
    if isinstance(node, ast.Constant) and isinstance(value := node.value, str):
        others = [*without_each(value), value.swapcase()]
        if len(value) == 1:
            others += [chr(point) for point in (ord(value) - 1, ord(value) + 1) if point >= 0]
        yield from (but(value=other) for other in others if other != value)
    if isinstance(node, ast.stmt) and not isinstance(node, ast.FunctionDef):
        yield ast.Pass()
    if isinstance(node, ast.While):
        yield ast.If(node.test, node.body, [])
    if isinstance(node, ast.If):
        yield from (but(test=ast.Constant(value)) for value in (True, False))


def program_mutants(source):
    """The source of each. A loop counts its rounds, so that an endless one ends in an exception."""
    tree, found = ast.parse(source), []
    del tree.body[0]  # The docstring.
    for parent in list(ast.walk(tree)):
        for name, value in ast.iter_fields(parent):
            for at, node in enumerate(value) if isinstance(value, list) else [(name, value)]:
                holder = value if isinstance(value, list) else vars(parent)
                for changed in list(changed_nodes(node)):
                    found.append((holder, at, node, changed))

    def write(holder, at, node, changed):
        holder[at] = changed
        written = ast.unparse(ast.fix_missing_locations(tree))
        holder[at] = node
        return f"line {node.lineno}: {ast.unparse(changed)[:70]!r}", written

    return [lambda change=change: write(*change) for change in found]


def as_function(source):
    """What the program prints for a text: types up to the first error. A crash is no `ERROR`."""
    names = {}
    exec(re.sub(r"(?m)^( *while )(.*):$", r"\1next(rounds) and (\2):", source), names)

    def run(text):
        names["rounds"], printed = iter(range(1, 50 + 10 * len(text))), []
        try:
            for kind in names["scan"](text):
                printed.append(kind)
                if kind == "ERROR":
                    break
        except Exception:
            printed.append("crash")
        return printed

    return run


def independent_inputs(source, count):
    """From the program's own strings and not from the spec: all short texts, and random ones."""
    nodes = ast.walk(ast.Module(ast.parse(source).body[1:], []))
    strings = {n.value for n in nodes if isinstance(n, ast.Constant) and isinstance(n.value, str)}
    words = sorted(word for word in strings if word and not (word.isupper() and len(word) > 1))
    chars = [*map(chr, range(128)), "é"]
    marks = sorted({char for word in words for char in word if not char.isalnum()} | {"a", "1"})
    inputs = ["", *chars, *words, *map("".join, product(chars, repeat=2))]
    inputs += map("".join, product(marks, repeat=3))
    random = Random(0)
    for _ in range(count):
        # Few at a time, so that openers meet their closers.
        few = random.choices(words, k=3) + random.choices(marks, k=2) + random.choices(chars, k=1)
        few += ["".join(random.choice([char, char.upper()]) for char in few[0])]
        inputs.append("".join(random.choices(few, k=random.randint(2, 8))))
    return list(dict.fromkeys(inputs))


def judge_program_mutants(source, mutants, inputs, others):
    """The number that `inputs` catch, and an example from `others` for each other that differs."""
    original = as_function(source)
    wanted, more = ([(text, original(text)) for text in each] for each in (inputs, others))
    caught, missed = 0, []
    for mutant in mutants:
        change, written = mutant()
        try:
            run = as_function(written)
        except Exception:
            continue
        if any(run(text) != result for text, result in wanted):
            caught += 1
        elif examples := next(([text] for text, result in more if run(text) != result), None):
            missed.append((change, *examples))
    return caught, missed


def print_figures(name, inputs, caught, missed):
    share = caught / (caught + len(missed))
    print(f"{name}: {len(inputs)} samples catch {caught} of {caught + len(missed)} ({share:.1%})")
    for each in missed:
        print("   ", *map(repr, each))


if __name__ == "__main__":
    for name in sys.argv[1:] or ["cool.lex", "cool.py"]:
        spec = read_spec(name)
        inputs = find_samples(tables_of(spec), Budget()).inputs
        if name.endswith(".lex"):
            print_figures(name, inputs, *judge_spec_mutants(spec, spec_mutants(spec), inputs))
        else:
            source = (BY_HAND / name).read_text("utf-8")
            mutants, others = program_mutants(source), independent_inputs(source, 100_000)
            print_figures(name, inputs, *judge_program_mutants(source, mutants, inputs, others))
