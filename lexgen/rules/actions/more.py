"""`more`: the text starts the next token."""

from lexgen.rules.declaration import Action

DECLARED = [Action("more", "more", effects=("hold",), conflicts=("skip", "value", "<<EOF>>"))]
