"""`value` and `call`: the spec's own Python has a say."""

from lexgen.rules.declaration import Action
from lexgen.rules.signatures import Signature

_PYTHON = Signature(("PYTHON",))
DECLARED = [
    Action("value", "value(int)", "one callable", _PYTHON, ("python", "fields")),
    Action("call", "call(helper)", "one callable", _PYTHON, ("python", "extent", "mode", "tokens")),
]
