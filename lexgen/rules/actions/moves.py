"""`push`, `pop` and `begin`: the mode changes."""

from lexgen.diagnostics import fail, suggestion
from lexgen.rules.declaration import Action, Use
from lexgen.rules.signatures import Signature


def _mode(use: Use) -> tuple[str]:
    (word,), modes = use.words, use.spec.modes
    if word.text not in modes:
        raise fail("unknown-mode", word.span, name=word.text, hint=suggestion(word.text, modes))
    return (word.text,)


_POP = Action("pop", "pop", effects=("mode",), may_repeat=True)
_TO_MODE = _POP._replace(takes="the name of a mode", signature=Signature(("NAME",)), read=_mode)
DECLARED = [
    _POP,
    _TO_MODE._replace(name="push", example="push(STRING)"),
    _TO_MODE._replace(name="begin", example="begin(INITIAL)"),
]
