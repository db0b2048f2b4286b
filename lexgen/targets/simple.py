"""The textbook's scanner: a table that can be read, and a loop with no shortcuts."""

from __future__ import annotations

import os
import re
import shlex
from collections.abc import Iterable, Iterator, Mapping

from lexgen.automata.dfa import DEAD
from lexgen.diagnostics import Diagnostic, SpecError, diagnose
from lexgen.diagnostics.messages.simple import FULL_FEATURES
from lexgen.regex.charset import ANYTHING, NOTHING, CharSet
from lexgen.regex.unicode_versions import RE_DATA, Unicode
from lexgen.resources import templates
from lexgen.rules.model import MOVES, Rule
from lexgen.runtime.automaton.dfa import _Dfa
from lexgen.tables.build import table_rules
from lexgen.tables.classes import best_character, classes_of
from lexgen.tables.model import Tables, end_rule
from lexgen.tables.tagged_dfa import TaggedDfa
from lexgen.targets.helpers import check_helpers
from lexgen.targets.name_clashes import renamed
from lexgen.targets.python_text import LINE_LENGTH, escaped, literal
from lexgen.targets.tables_source import state_examples
from lexgen.targets.wrapping import Words, bracketed, filled, parted, pieces, text_words
from lexgen.version import __version__

_PUBLIC_NAMES = ["LexError", "Token", "tokenize"]
_IMPORTED_NAMES = {"NamedTuple"}  # It is not used after the spec's Python.
_MOST_CELLS = 1_000_000
_EXAMPLE_LENGTH = 12
_ORIGIN_WIDTH = 36
_STEPS = {"skip", "more", "value", "error", *MOVES}  # Those that the template carries out.


def emit_simple(tagged: TaggedDfa, tables: Tables, command: Iterable[str] = ()) -> str:
    """Raises SpecError for each part of the spec that needs the full scanner."""
    spec = tagged.spec
    if found := list(_unsupported(tagged, tables)):
        raise SpecError(found)
    classes = classes_of(tables)
    names = list(map(best_character, classes))
    unicode = None if spec.has_fixed_unicode else spec.unicode
    ranges, tests, other_class = _classifier(classes, unicode)
    unicode_data = dict(spec.unicode_data)
    if tests:
        unicode_data[RE_DATA] = f"Unicode {spec.unicode.version}"
    arguments = list(_rule_arguments(tagged))
    code = "\n\n\n".join(block.text.strip() for block in spec.code)
    ignored = ["E402", "F811"] if code else []
    own_lines = "\n".join([code, *(f"    Rule({each}" for each in arguments)]).split("\n")
    if any(len(line) > LINE_LENGTH for line in own_lines):  # Only the spec's Python can be.
        ignored.append("E501")
    has_modes = not tables["effects"].keys().isdisjoint(MOVES)
    has_values = "value" in tables["effects"]
    starts = {name: mode["starts"][0] for name, mode in tables["modes"].items()}
    at_end = {name: end_rule(mode, 0) for name, mode in tables["modes"].items()}
    line_ends = tables.get("line_ends", ())
    environment = templates()
    environment.filters.update(literal=literal, escaped=escaped)
    frame = environment.get_template("simple/scanner.py.jinja").render(
        spec=spec,
        origin=_shortened(os.path.basename(spec.source.name)),
        version=__version__,
        command=_command_lines(command),
        unicode_data=sorted(unicode_data.items()),
        ignored=sorted(ignored),
        has_values=has_values,
        has_more="more" in tables["effects"],
        has_modes=has_modes,
        rule_count=len(arguments),
        ranges=bracketed("[]", (_range(low, high, names[number]) for low, high, number in ranges)),
        tests=[(method, names[number]) for method, number in tests],
        other_class=names[other_class],
        table=_table(tagged, tables, names),
        starts=_by_mode(starts, has_modes),
        at_end=_by_mode(at_end, has_modes),
        labels=(has_modes or has_values) and spec.labels and _dictionary(spec.labels.items()),
        line_ends=line_ends and bracketed("()", map(text_words, line_ends)),
        keeps_cr=line_ends and not {"\r", "\n"} <= {*line_ends},
        has_line_feed="\n" in line_ends,
        has_split_line_end=any(len(end) == 2 and end[0] in line_ends for end in line_ends),
    )
    taken = check_helpers(spec, frame, _PUBLIC_NAMES) - _IMPORTED_NAMES
    # As in the full module, placeholders keep the spec's Python out of the renaming.
    parts = {"ßcode": iter([code]), "ßarguments),": iter(arguments)}
    return re.sub(
        "|".join(map(re.escape, parts)), lambda part: next(parts[part[0]]), renamed(frame, taken)
    )


def _unsupported(tagged: TaggedDfa, tables: Tables) -> Iterator[Diagnostic]:
    spec = tagged.spec
    # An assertion that the DFA alone carries out needs nothing more.
    looks_around = "look_ahead" in tables or "look_behind" in tables
    blamed = [(rule, each) for rule in spec.rules for each in _features(rule, looks_around)[:1]]
    for rule, feature in blamed:
        yield diagnose("not-simple", rule.span, what=f"`{rule.name}`", feature=feature)
    is_used = {
        "bytes": tables["bytes"],
        "indentation": "indentation" in tables,
        "assertion": looks_around and not blamed,
        "size": len(tables["states"]) * len(tables["classes"]) > _MOST_CELLS,
    }
    for key in filter(is_used.get, is_used):
        yield diagnose("not-simple/spec", spec.source.span(0, 0), feature=FULL_FEATURES[key])


def _features(rule: Rule, looks_around: bool) -> list[str]:
    actions = rule.actions
    is_used = {
        "default": rule.is_default,
        "other": rule.is_other,
        "after": actions.after or actions.not_after,
        "tail": any(branch.tail for branch in rule.branches),
        "assertion": looks_around
        and any(
            each.exact or not (each.at_end and each.behind == each.ahead == ANYTHING)
            for each in rule.branches
        ),
    }
    steps = [f"`{step.name}`" for step in actions.steps if step.name not in {*_STEPS, "other"}]
    return steps + [FULL_FEATURES[key] for key, used in is_used.items() if used]


def _classifier(
    classes: list[CharSet], unicode: Unicode | None
) -> tuple[list[tuple[str, str, int]], list[tuple[str, int]], int]:
    r"""Ranges, then methods of `str`, each with a class; and the class of all other characters.

    The methods are how `re` defines `\s`, `\d` and `\w`, and spare hundreds of ranges. But they
    follow the Python that runs the scanner, so they are used only if `unicode` is given.
    """
    numbers = range(len(classes))
    methods = {}
    if unicode:
        blanks, digits, word = map(unicode.shorthand, "sdw")
        methods = {"isspace": blanks, "isdecimal": digits, "isalnum": word - CharSet.of("_")}
    other = max(numbers, key=lambda number: len(classes[number]))
    guessed = [NOTHING if number != other else ANYTHING for number in numbers]
    tests: list[tuple[str, int]] = []
    for method, chars in reversed(methods.items()):  # `isdecimal` overrides `isalnum`.
        best = max(numbers, key=lambda number: len(classes[number] & chars))
        if not chars <= guessed[best]:
            guessed = [
                each | chars if n == best else each - chars for n, each in enumerate(guessed)
            ]
            tests.insert(0, (method, best))
    ranges = [
        (chr(low), chr(high), number)
        for number in numbers
        for low, high in (classes[number] - guessed[number]).ranges
    ]
    return sorted(ranges), tests, other


def _command_lines(command: Iterable[str]) -> str:
    """Within a docstring, where a `\\` continues a long line."""
    if not (words := shlex.join(command)):
        return ""
    line = f"Command, in this folder, with -o for this file: lexgen {words}"
    return "\\\n".join(map(escaped, pieces(line, LINE_LENGTH - 2)))


def _shortened(name: str) -> str:
    first, *rest = pieces(name, _ORIGIN_WIDTH)
    return escaped(first) + ("..." if rest else "")


def _range(first: str, last: str, name: str) -> Words:
    return [f"({literal(first)}, {literal(last)}, {literal(name)})"]


def _by_mode(numbers: Mapping[str, int | None], has_modes: bool) -> str:
    """A dict, or the one number of a scanner that never changes its mode. Empty if it has none."""
    if not has_modes:
        return "" if numbers["INITIAL"] is None else str(numbers["INITIAL"])
    pairs = [(mode, number) for mode, number in numbers.items() if number is not None]
    return _dictionary(pairs) if pairs else ""


def _dictionary(pairs: Iterable[tuple[str, str | int]]) -> str:
    def entry(key: str, value: str | int) -> Words:
        if isinstance(value, int):
            return text_words(key, after=f": {value}")
        return text_words(key, after=":") + text_words(value)

    return bracketed("{}", (entry(*pair) for pair in pairs))


def _rule_arguments(tagged: TaggedDfa) -> Iterator[str]:
    """For each rule, all that follows `Rule(`."""
    for number, action in enumerate(table_rules(tagged)):
        actions = action.rule.actions
        steps = {step.name: step for step in actions.steps}
        arguments = [text_words(actions.type)]
        arguments += [[f"{name}=True"] for name in ("skip", "more") if name in steps]
        if "error" in steps:
            arguments.append(text_words(str(steps["error"].arguments[0]), before="error="))
        if "value" in steps and (code := steps["value"].code):
            arguments.append([f"value={code.text}"])
        if moves := [text_words(m.mode, f'("{m.verb}", ', ")") for m in actions.moves]:
            moves[0][0] = f"moves=({moves[0][0]}"
            moves[-1][-1] += ")" if moves[1:] else ",)"
        yield filled("    Rule(", parted(arguments + moves), "),", str(number)).partition("(")[2]


def _table(tagged: TaggedDfa, tables: Tables, names: list[str]) -> Iterator[str]:
    """A grid with a column for each class would be too wide for most languages."""
    rows = _Dfa(tables, {}, {}).edges
    examples = zip(*(state_examples(tagged, _EXAMPLE_LENGTH // n) for n in (1, 2)), strict=True)
    for state, (example, shorter) in enumerate(examples):
        labels: dict[int, str] = {}
        for name, target in sorted((name, rows[state][n]) for n, name in enumerate(names)):
            if target != DEAD:
                labels[target] = labels.get(target, "") + name
        edges = [[f"{literal(piece)}: {to}"] for to in labels for piece in pieces(labels[to])]
        opening = f"    {state}: ({tables['states'][state][0]}, {{"
        fits = len(f"{opening}}}),  # {example}") <= LINE_LENGTH
        yield filled(opening, parted(edges), "}),", example if fits else shorter)
