"""Rules"""

from __future__ import annotations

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
            step = functions.get(name), arguments
            (self.match_steps if is_early else self.token_steps).append(step)
        self.convert = callables.get("value")  # only: value
        self.moves = [  # only: modes
            (name, "".join(mode)) for name, *mode in steps if name in ("push", "pop", "begin")
        ]
        self.pops = self.moves.count(("pop", ""))  # only: modes
        self.after = tables.get("after", {}).get(self.type, 0)  # only: after
        self.has_role = _has_role(self.type, tables.get("indentation"))  # only: indentation
        self.is_error = any("error" in each for each in self.effects.values())  # only: error


def _has_role(kind: str, layout: Any) -> bool:
    """Whether indentation must see a token of this type within a statement."""
    if not layout:
        return False
    is_bracket = any(kind in pair for pair in layout["brackets"])
    return bool(is_bracket or kind == layout["newline"] or layout["blocks"])
