"""`skip`: the match makes no token."""

from lexgen.rules.declaration import Action

DECLARED = [Action("skip", "skip", effects=("drop",))]
