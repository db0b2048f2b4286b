"""Characters that look like the ASCII ones that were meant."""

import unicodedata
from typing import Any

from lexgen.diagnostics.wording import variant, warning

_LOOK_ALIKE = "`{found}` is {name}, {contrast}"
_READ_AS = "`{found}` is {name}, and is {reading}"
_OPTIONAL = 'an optional part is `(...)?`, and the empty string is ""'
WORDINGS = {
    "look-alike": warning(_LOOK_ALIKE, "{remedy}; if it is meant, write it as `{escape}`"),
    "look-alike/flex": variant(help="{remedy}; if it is meant, put `\\` before it"),
    "look-alike/textbook": variant(_READ_AS, help="{remedy}; as a symbol, it is `\\{found}`"),
    "look-alike/grammar": variant(
        _READ_AS, help="{remedy}; as a terminal, it needs straight quotes"
    ),
    "look-alike/symbol": variant(help="{remedy}; if it is meant, write `\\{found}`"),
    "look-alike/terminal": variant(help="{remedy}; if it is meant, put it between straight quotes"),
    "unexpected-text/epsilon": variant("`{found}` has no meaning here", help=_OPTIONAL),
    "unknown-name/epsilon": variant(help=_OPTIONAL),
    "unknown-name/look-alike": variant(_LOOK_ALIKE, help="{remedy}"),
    "unexpected-text/look-alike": variant(_LOOK_ALIKE, help="{remedy}"),
}


def look_alike_details(char: str, plain: str) -> dict[str, Any]:
    """The details of a message about `char`, which stands for `plain`."""
    contrast, remedy = {
        "": ("which is invisible", "remove it"),
        " ": ("not a blank", "type a blank in its place"),
    }.get(plain, (f"not `{plain}`", f"write `{plain}`"))
    name = f"U+{ord(char):04X} {unicodedata.name(char, '')}".rstrip()
    reading = f"read as `{plain}`" if plain else "ignored"
    return {"found": char, "reading": reading, "name": name, "contrast": contrast, "remedy": remedy}
