"""The installed core calls this for the tables of a stored scanner that has format 2.

That format has a key for each action, in place of steps. The core's other methods are the same.
"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

_EFFECTS = {
    "groups": ("groups",),
    **dict.fromkeys(["head", "tail", "split", "until", "take"], ("extent",)),
    "blank_line": ("layout",),
    **dict.fromkeys(["push", "pop", "begin"], ("mode",)),
    "more": ("hold",),
    "error": ("error",),
    "value": ("python", "fields"),
    "skip": ("drop",),
    "call": ("python", "extent", "mode", "tokens"),
}


def upgraded(tables: dict[str, Any]) -> dict[str, Any]:
    try:
        rules = tuple(rule | {"steps": tuple(_steps(rule))} for rule in tables["rules"])
    except (AttributeError, LookupError, TypeError) as error:
        raise ValueError("the scanner's tables are damaged (rules): generate it again") from error
    return tables | {"format": 3, "rules": rules, "effects": _EFFECTS}


def _steps(rule: dict[str, Any]) -> Iterator[tuple[Any, ...]]:
    names = rule["groups"]["names"] if "groups" in rule else ()
    if "groups" in rule:
        yield "groups", names, rule["groups"]["program"]
    yield from ((key, rule[key]) for key in ("head", "tail") if key in rule)
    if "split" in rule:
        yield "split", *rule["split"]
    if "until" in rule:
        parts = [""]
        for part in rule["until"]:
            if isinstance(part, str):
                parts[-1] += part
            else:
                parts += [names[part], ""]
        yield "until", *parts
    if "take" in rule:
        yield "take", names[rule["take"]]
    if "blank_line" in rule:
        yield ("blank_line",)
    yield from ((verb, mode) if mode else (verb,) for verb, mode in rule.get("moves", ()))
    if "error" in rule:
        yield "error", rule["error"]
    yield from ((key,) for key in ("more", "value", "skip", "call") if key in rule)
