"""`type`, `priority`, `after` and `not_after`. The tables hold them, so they need no step."""

from lexgen.rules.declaration import Action, Use, literal_arguments
from lexgen.rules.signatures import Signature

_TYPE = Signature(("NAME", "STRING"))


def _set_field(use: Use) -> None:
    setattr(use.actions, use.action.name, *literal_arguments(use))


def _set_types(use: Use) -> None:
    if not use.words:
        raise use.bad_arguments()
    setattr(use.actions, use.action.name, use.words)


DECLARED = [
    Action("type", "type(NUMBER)", "a name or quoted text", _TYPE, read=_set_field),
    Action("priority", "priority(1)", "a whole number", Signature(("INTEGER",)), read=_set_field),
    *(
        Action(
            name,
            f'{name}(NAME ")")',
            "token types",
            _TYPE._replace(many=True),
            conflicts=("<<DEFAULT>>",),
            read=_set_types,
        )
        for name in ("after", "not_after")
    ),
]
