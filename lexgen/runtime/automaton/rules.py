"""Rules"""

from __future__ import annotations

from lexgen.runtime.public.tokens import _Scanned, _ScannedSkipped
from lexgen.runtime.steps.unquote import _UNQUOTERS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class _Rule:
    """A rule of the tables, with a function and its arguments for each step."""

    def __init__(self, rule: Any, tables: Any, functions: Any, callables: Any) -> None:
        self.type, text, steps = rule["type"], rule.get("text", ""), rule.get("steps", ())
        self.text, self.length = text or None, len(text)
        if text and tables["bytes"]:  # only: bytes
            self.text = text.encode("latin-1")
        self.effects = {name: tables["effects"][name] for name, *_ in steps}
        self.match_steps: list[Any] = []  # These run before the token is made.
        self.token_steps: list[Any] = []
        for name, *arguments in steps:  # only: steps
            arguments += [callables[name]] if name in callables else []  # only: value call
            is_early = {"error", "fields", "drop", "tokens"}.isdisjoint(self.effects[name])
            step = functions.get(name), tuple(arguments)
            (self.match_steps if is_early else self.token_steps).append(step)
        self.convert = callables.get("value")  # only: value unquote
        for name, *style in steps:  # only: unquote
            self.convert = _UNQUOTERS[style[0]] if name == "unquote" else self.convert
        self.moves = [  # only: modes
            (name, "".join(mode)) for name, *mode in steps if name in ("push", "pop", "begin")
        ]
        self.pops = self.moves.count(("pop", ""))  # only: modes
        self.after = tables.get("after", {}).get(self.type, 0)  # only: after
        self.role = _role(self.type, tables)  # only: indentation
        self.is_error = any("error" in e for e in self.effects.values())  # only: error hold
        self.new_token = _ScannedSkipped if "skip" in self.effects else _Scanned


def _role(kind: str, tables: Any) -> str | None:
    """What indentation must do with a token of this type within a statement, if anything.

    "opens" and "closes" are brackets that the fast loop counts by itself. In a spec with modes or
    blocks, counting is not enough. There a bracket is "other", and goes to `_Indentation.before`.
    """
    if not (layout := tables.get("indentation")):
        return None
    if kind == layout["newline"]:
        return "ends line"
    if layout["blocks"] or kind in layout["comments"]:
        return "other"
    opens, closes = (any(pair[side] == kind for pair in layout["brackets"]) for side in (0, 1))
    if opens == closes:
        return None
    if len(tables["modes"]) > 1 or any("mode" in each for each in tables["effects"].values()):
        return "other"
    return "opens" if opens else "closes"
