"""`unquote`: the value is the text between the quotes, with its escapes read."""

from lexgen.rules.declaration import WITHOUT_TEXT, Action, Use
from lexgen.rules.signatures import Signature

STYLES = ("json", "python", "c", "doubled", "raw")


def _style(use: Use) -> tuple[str]:
    if use.words[0].text not in STYLES:
        raise use.bad_arguments()
    return (use.words[0].text,)


DECLARED = [
    Action(
        "unquote",
        "unquote(json)",
        f"one of {', '.join(STYLES[:-1])} and {STYLES[-1]}",
        Signature(("NAME",)),
        effects=("fields",),
        conflicts=("value", "more", "error", *WITHOUT_TEXT),
        read=_style,
    )
]
