"""`take`: the token goes on for a length that its own text states."""

from lexgen.rules.declaration import WITHOUT_TEXT, Action
from lexgen.rules.signatures import Signature

DECLARED = [
    Action(
        "take",
        "take(size)",
        "the name of a group",
        Signature(("NAME",)),
        effects=("extent",),
        conflicts=("until", "until_line", *WITHOUT_TEXT),
        read=lambda use: (use.group(use.words[0]),),
    )
]
