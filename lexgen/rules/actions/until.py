"""`until` and `until_line`: the token goes on through a terminator."""

import re

from lexgen.diagnostics import fail
from lexgen.readers.syntax import Word
from lexgen.rules.declaration import WITHOUT_TEXT, Action, Use
from lexgen.rules.signatures import Signature

_PART = re.compile(r"\{(?P<group>[^{}]+)\}|(?P<brace>\{\{|\}\})|(?P<text>[^{}]+)|.")


def _terminator(use: Use) -> tuple[str, ...]:
    """Texts and the names of groups in turn, as in ("]", "marks", "]")."""
    (word,), parts = use.words, [""]
    for part in _PART.finditer(word.text):
        if part["group"]:
            parts += [use.group(Word("NAME", part["group"], word.span)), ""]
        elif part.lastgroup:
            parts[-1] += part["text"] or part["brace"][0]
        else:
            raise fail("bad-arguments/brace", word.span, found=part[0])
    use.check_input_text(word)
    return tuple(parts)


def _line(use: Use) -> tuple[object, ...]:
    """The spec's line ends, the longest first, and then the parts of the line."""
    (word,), ends = use.words, use.spec.line_ends
    if any(end in word.text for end in ends):
        raise use.bad_arguments()
    parts = _terminator(use) if word.text else ("",)
    return tuple(sorted(ends, key=len, reverse=True)), *parts


DECLARED = [
    Action(
        "until",
        'until("]{marks}]")',
        "the exact text that ends the token, between quotes",
        Signature(("STRING",)),
        effects=("extent",),
        conflicts=(*WITHOUT_TEXT,),
        read=_terminator,
    ),
    Action(
        "until_line",
        'until_line("{tag}")',
        "the exact text of the token's last line, between quotes and without a line end",
        Signature(("STRING",)),
        effects=("extent",),
        conflicts=("until", *WITHOUT_TEXT),
        read=_line,
    ),
]
