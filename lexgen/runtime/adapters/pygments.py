"""For Pygments"""

from __future__ import annotations

import pygments.lexer as _pygments_lexer
import pygments.token as _pygments_token

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any, ClassVar


def _standard_type(style: str) -> Any:
    """The nearest of Pygments' standard token types, since some formatters fail on any other."""
    family, *parts = style.split(".")
    found = getattr(_pygments_token, family, _pygments_token.Text)
    for part in parts:
        if (*found, part) not in _pygments_token.STANDARD_TYPES:
            break
        found = getattr(found, part)
    return found


class _PygmentsLexer(_pygments_lexer.Lexer):
    _tokenize: Any
    _styles: ClassVar[dict[str, str]]
    _reads_bytes: bool

    def __init__(self, **options: Any) -> None:
        super().__init__(**{"stripnl": False, **options})
        standard = {style: _standard_type(style) for style in set(self._styles.values())}
        self._types = {kind: standard[style] for kind, style in self._styles.items()}

    def get_tokens_unprocessed(self, text: str) -> Iterator[tuple[int, Any, str]]:
        type_of, unstyled, done, size = self._types.get, _pygments_token.Text, 0, len(text)
        # One byte for each character keeps the offsets.
        data = text.encode("latin-1", "replace") if self._reads_bytes else text
        # A `call` may drop or rewrite tokens, so the text is cut from the input by offsets.
        for token in self._tokenize(data, errors="token", keep_skipped=True):
            start, end, kind = token.start, token.end, token.type
            style = type_of(kind, unstyled)
            if kind == "ERROR" and token._error:
                style = _pygments_token.Error
                end -= end == size and text.endswith("\n")  # Pygments may have added that line end.
            if start != done or end > size:
                start, end = max(start, done), min(end, size)
                if done < start < end:
                    yield done, unstyled, text[done:start]
            if start < end:
                yield start, style, text[start:end]
                done = end
        if done < size:
            yield done, unstyled, text[done:]
