"""`error`: the match is an error."""

from lexgen.rules.declaration import Action, literal_arguments
from lexgen.rules.signatures import Signature

DECLARED = [
    Action(
        "error",
        'error("not closed")',
        "a quoted message",
        Signature(("STRING",)),
        effects=("error",),
        conflicts=("skip", "value", "call"),
        read=literal_arguments,
    )
]
