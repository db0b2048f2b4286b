"""The wording of every message and hint, under its stable code.

A key such as `bad-range/hyphen` is a variant: the code before the slash, worded for one cause.
"""

from lexgen.diagnostics.messages import (
    analysis,
    automata,
    courses,
    dropins,
    exercises,
    files,
    flex,
    grading,
    hand_ins,
    limits,
    module,
    names,
    patterns,
    rules,
    simple,
    syntax,
    too_large,
    typography,
)
from lexgen.diagnostics.wording import Wording

_TOPICS = [
    automata,
    courses,
    grading,
    hand_ins,
    simple,
    exercises,
    dropins,
    files,
    syntax,
    typography,
    names,
    patterns,
    rules,
    module,
    limits,
    too_large,
    analysis,
    flex,
]
_WORDINGS = {key: wording for topic in _TOPICS for key, wording in topic.WORDINGS.items()}
MESSAGES = {key: wording for key, wording in _WORDINGS.items() if "/" not in key}


def wording_of(key: str) -> Wording:
    """A variant takes the parts that it leaves empty from its code."""
    own, general = _WORDINGS[key], MESSAGES[key.partition("/")[0]]
    return Wording(*(part or fallback for part, fallback in zip(own, general, strict=True)))
