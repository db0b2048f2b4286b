"""The features of a scanner, which decide what its copy of the runtime holds.

The runtime names them in its `# only:` comments.
"""

from __future__ import annotations

from typing import Any

from lexgen.automata.dfa import DEAD
from lexgen.rules.actions.unquote import STYLES
from lexgen.rules.model import MOVES
from lexgen.runtime.automaton.classes import _Classes
from lexgen.runtime.automaton.wide import _is_wide
from lexgen.tables.model import Tables, class_ranges, steps_of

_KEYS = {
    "look_ahead", "look_behind", "after", "line_ends", "indentation", "labels", "at_end", "default",
}  # fmt: skip
_EFFECTS = {"groups", "extent", "hold", "error", "drop"}
_STEPS = {"value", "call", "unquote", "other"}
_SAFE_STEPS = {"skip", "groups", "head", "tail", "split", "other"}  # These never make an error.
_CORE_STEPS = {
    *_SAFE_STEPS, *MOVES, "value", "call", "until", "take", "blank_line", "more", "error",
}  # fmt: skip
FEATURES = frozenset(
    {
        *_KEYS,  # The tables, or one of their modes, have this key.
        *_EFFECTS,  # A step that runs none of the spec's Python has this effect.
        *_STEPS,  # A rule has this step.
        *STYLES,  # A rule has `unquote` with this style.
        "steps",  # A rule has a step.
        "failing",  # Something other than unmatched text can be an error.
        "foreign",  # A rule has a step that the C core leaves to Python, at least in part.
        "modes",  # There are several modes, or a step may change the mode.
        "text",
        "bytes",
        "unicode",  # The characters beyond ASCII are in more than one class.
        "wide",  # A full table of edges would be too large.
        "runs",  # A state loops on most characters.
        "breaks_off",  # The DFA can stop within a token that it does not accept.
        "resuming",  # An adapter starts scans in the middle of a text.
    }
)


def features_of(tables: Tables, *, resumes: bool = False) -> frozenset[str]:
    model: Any = tables
    effects, states, is_wide = tables["effects"], tables["states"], _is_wide(model)
    found = _KEYS & {key for entry in (tables, *tables["modes"].values()) for key in entry}
    found |= _EFFECTS & {name for each in effects.values() if "python" not in each for name in each}
    found |= _STEPS & effects.keys()
    found |= {style for rule in tables["rules"] for style in steps_of(rule).get("unquote", ())}
    targets = {edge[-1] for _, _, edges in states for edge in edges} - {DEAD}
    has_modes = len(tables["modes"]) > 1 or any("mode" in each for each in effects.values())
    holds = {
        "steps": effects,
        "failing": effects.keys() - _SAFE_STEPS or has_modes or "indentation" in tables,
        "foreign": effects.keys() - _CORE_STEPS,
        "modes": has_modes,
        "bytes" if tables["bytes"] else "text": True,
        "unicode": not tables["bytes"] and _Classes(model).splits_unicode,
        "wide": is_wide,
        "runs": not is_wide and _has_long_run(tables),
        "breaks_off": any((rule := states[state][0]) is None or rule < 0 for state in targets),
        "resuming": resumes,
    }
    return frozenset(found | {name for name in holds if holds[name]})


def _has_long_run(tables: Tables) -> bool:
    """Whether some state may loop on most of printable ASCII, as the body of a comment does."""
    counts = [
        sum(max(0, min(high, 0x7E) + 1 - max(low, 0x20)) for low, high in class_ranges(written))
        for written in tables["classes"]
    ]
    counts[tables["classes"].index("")] = 95 - sum(counts)
    rows: list[dict[int, int]] = []  # The edges on classes that have printable characters.
    for _, default, edges in tables["states"]:
        row = {} if default is None else dict(rows[default])
        for edge in edges:
            row |= {n: edge[-1] for n in range(edge[0], edge[-2] + 1) if counts[n]}
        rows.append(row)
        if sum(counts[n] for n, target in row.items() if target == len(rows) - 1) >= 72:
            return True
    return False
