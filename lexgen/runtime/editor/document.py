"""For editors"""

from __future__ import annotations

from copy import deepcopy as _deepcopy
from operator import index as _index
from typing import NamedTuple as _NamedTuple

from lexgen.runtime.editor.checkpoints import _are_equal
from lexgen.runtime.editor.rescan import _Rescan
from lexgen.runtime.editor.segments import _CHARACTERS, _TOKENS, _Segment, _Segments
from lexgen.runtime.editor.semantic import _semantic_data
from lexgen.runtime.editor.token_list import _TokenList
from lexgen.runtime.public.tokens import Token

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any, ClassVar

    from lexgen.runtime.aliases import _Text


class _Change(_NamedTuple):
    """`tokens[start:new_end]` stand for what were `tokens[start:old_end]`. Later ones moved."""

    start: int
    old_end: int
    new_end: int


class _Document:
    _scanner: Any
    _semantic_kinds: ClassVar[dict[str, int]]
    # What else the spec's Python may depend on: "" for nothing, "positions", or "anything".
    _depends_on: str

    def __init__(
        self, text: _Text, *, mode: str = "INITIAL", filename: str | None = None,
        context: Any = None,
    ) -> None:  # fmt: skip
        scanner = self._scanner(mode=mode, context=_deepcopy(context))
        text, self._checked = scanner._checked(text), scanner._checked
        state = mode, (), 0, None, [filename, None], {"context": scanner.context}
        empty = _Segment(text[:0], state, 0, 1, 0, 0)
        nothing = _TokenList(self._scanner, _Segments([[empty]], [[0], [0], [0]]))
        self._tokens = _Rescan(nothing, 0, 0, text, self._depends_on).run(None)
        self._text: _Text | None = None

    @property
    def text(self) -> _Text:
        if self._text is not None:
            return self._text
        pieces = [segment.text for segment in self._tokens.segments.onward((0, 0))]
        text: _Text = pieces[0][:0].join(pieces)
        self._text = text
        return text

    @property
    def tokens(self) -> Sequence[Token]:
        """As `tokenize(text, errors="token", keep_skipped=True)`. An edit makes a new sequence."""
        return self._tokens

    def edit(self, start: int, end: int, new: _Text) -> _Change:
        """Replace `text[start:end]`, and tell which tokens have changed."""
        old, new, size = self._tokens, self._checked(new), self._tokens.segments.length
        if not 0 <= _index(start) <= _index(end) <= size:
            raise ValueError(f"{start} to {end} is no range in a text of {size} characters")
        rescan, found = _Rescan(old, start, end, new, self._depends_on), list[Token]()
        tokens = rescan.run(found)
        if self._depends_on == "anything":
            replaced = list(old)
        else:
            replaced = old.scanned(rescan.place, rescan.sums, len(rescan.passed))
        self._tokens, self._text = tokens, None
        return _change(rescan.sums[_TOKENS], replaced, found, len(new) - (end - start))

    def token_at(self, offset: int) -> Token | None:
        """The token that holds the character at `offset`."""
        for token in self._tokens.of_segment(_CHARACTERS, max(offset, 0))[1]:
            if token.start <= offset < token.end:
                return token
        return None

    def semantic_tokens(self, encoding: str = "utf-16") -> list[int]:
        """For an LSP client. Types index `semantic_types`. Also takes "utf-8" and "utf-32"."""
        return _semantic_data(self.text, self._tokens, self._semantic_kinds, encoding)


def _change(first: int, old: list[Token], new: list[Token], shift: int) -> _Change:
    """Leave out the tokens at both ends that are as they were, or have only moved."""
    same_before = _equal_count(old, new, 0)
    while same_before and old[same_before - 1].end_line != new[same_before - 1].end_line:
        same_before -= 1  # It ends in a carriage return, after which a line feed has come or gone.
    same_after = _equal_count(old[same_before:][::-1], new[same_before:][::-1], shift)
    return _Change(
        first + same_before, first + len(old) - same_after, first + len(new) - same_after
    )


def _equal_count(old: list[Token], new: list[Token], shift: int) -> int:
    """How many tokens, from the first on, differ only by this shift."""
    count = 0
    for one, other in zip(old, new):
        if one.type != other.type or one.start + shift != other.start or one.text != other.text:
            break
        is_converted = one.value is not one.text or other.value is not other.text
        if is_converted and not _are_equal(one.value, other.value):
            break
        count += 1
    return count
