"""Telling the files of other tools from specs."""

import re

_SEPARATOR = re.compile(r"^ *%\{(?:[^\n]*%\}|.*?(?:^[ \t]*%\}|\Z))|^%%", re.MULTILINE | re.DOTALL)


def is_flex(text: str) -> bool:
    """A line that starts with `%%`, outside any block of code, marks a flex file."""
    return "%%" in text and any(match[0] == "%%" for match in _SEPARATOR.finditer(text))
