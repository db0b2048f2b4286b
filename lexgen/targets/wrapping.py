"""The simple scanner's data as Python source, in lines that fit however long a name is."""

from __future__ import annotations

from collections.abc import Iterable

from lexgen.targets.python_text import LINE_LENGTH, escaped, literal

Words = list[str]  # Pieces of source. A line may end after any of them.

_PIECE_WIDTH = 64
_SHORT_VALUE = 40  # It fits between a variable's name and a comment.
_WIDTH = LINE_LENGTH - len("_lexgen")  # A name grows by this if a helper has taken it.


def pieces(text: str, width: int = _PIECE_WIDTH) -> list[str]:
    """Each is at most `width` long once it is escaped, and ends with a blank where it can."""
    found = [""]
    for char in text:
        while len(escaped(found[-1] + char)) > width:
            cut = found[-1].rfind(" ") + 1 or len(found[-1])
            found[-1:] = found[-1][:cut], found[-1][cut:]
        found[-1] += char
    return found


def text_words(text: str, before: str = "", after: str = "") -> Words:
    """A string literal. A long one is several, which Python joins."""
    words = list(map(literal, pieces(text)))
    words[0] = before + words[0]
    words[-1] += after
    return words


def parted(items: Iterable[Words]) -> Words:
    """With a comma after each item."""
    return [word for *first, last in items for word in (*first, f"{last},")]


def filled(opening: str, words: Words, closing: str, comment: str) -> str:
    """An item of a list, on one line if it fits."""
    line = f"{opening}{' '.join(words).removesuffix(',')}{closing}  # {comment}"
    if len(line) <= _WIDTH or not words:
        return line
    return "\n".join([f"{opening}  # {comment}", *_lines(words, 8), f"    {closing}"])


def bracketed(brackets: str, items: Iterable[Words]) -> str:
    """The value of a global variable."""
    words = parted(items)
    line = " ".join(words)
    if len(line) > _SHORT_VALUE:
        return "\n".join([brackets[0], *_lines(words, 4), brackets[1]])
    is_single = brackets == "()" and len(words) == 1
    return brackets[0] + (line if is_single else line.removesuffix(",")) + brackets[1]


def _lines(words: Words, indent: int) -> list[str]:
    lines: list[str] = []
    for word in words:
        if lines and len(f"{lines[-1]} {word}") <= LINE_LENGTH:
            lines[-1] += f" {word}"
        else:
            lines.append(" " * indent + word)
    return lines
