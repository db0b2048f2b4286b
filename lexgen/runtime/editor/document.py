"""For editors"""

from __future__ import annotations

from copy import deepcopy as _deepcopy
from operator import index as _index
from typing import NamedTuple as _NamedTuple

from lexgen.runtime.editor.checkpoints import _are_equal, _ScanState
from lexgen.runtime.editor.rescan import _Rescan
from lexgen.runtime.editor.rope import _POSITION_ENCODINGS, _empty_rope
from lexgen.runtime.editor.segments import _TOKENS, _only_segment
from lexgen.runtime.editor.semantic import _semantic_data
from lexgen.runtime.editor.snapshot import _Snapshot
from lexgen.runtime.editor.token_list import _ErrorList, _TokenList
from lexgen.runtime.public.tokens import Token

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any, ClassVar

    from lexgen.runtime.aliases import _Text
    from lexgen.runtime.public.errors import LexError


class _Change(_NamedTuple):
    """`tokens[start:new_end]` replace the old `tokens[start:old_end]`. Later ones only moved."""

    start: int
    old_end: int
    new_end: int


class _Document:
    _scanner: Any
    _semantic_kinds: ClassVar[dict[str, int]]
    # What the spec's Python may depend on beside the scan's state: "", "positions" or "anything".
    _depends_on: str

    def __init__(
        self, text: _Text, *, mode: str = "INITIAL", filename: str | None = None,
        context: Any = None,
    ) -> None:  # fmt: skip
        scanner = self._scanner(mode=mode, context=_deepcopy(context))
        text, self._checked = scanner._checked(text), scanner._checked
        state = _ScanState(mode, (), 0, None, [filename, None], {"context": scanner.context}, 0)
        nothing = _Snapshot(self._scanner, _empty_rope(text[:0]), _only_segment(state))
        self._show(_Rescan(nothing, 0, 0, text, self._depends_on).run(None))

    def _show(self, snapshot: _Snapshot) -> None:
        self._snapshot = snapshot
        self._tokens, self._errors = _TokenList(snapshot), _ErrorList(snapshot)
        self._text: _Text | None = None

    @property
    def text(self) -> _Text:
        if self._text is not None:
            return self._text
        text: _Text = self._snapshot.text.part(0, self._snapshot.text.length)
        self._text = text
        return text

    @property
    def tokens(self) -> Sequence[Token]:
        """As `tokenize(text, errors="token", keep_skipped=True)`. An edit makes a new sequence."""
        return self._tokens

    @property
    def errors(self) -> Sequence[LexError]:
        """The errors of the ERROR tokens, in their order. An edit makes a new sequence."""
        return self._errors

    def edit(self, start: int, end: int, new: _Text) -> _Change:
        """Replace `text[start:end]`, and tell which tokens have changed."""
        old, new, size = self._snapshot, self._checked(new), self._snapshot.text.length
        if not 0 <= _index(start) <= _index(end) <= size:
            raise ValueError(f"{start} to {end} is no range in a text of {size} characters")
        rescan, found = _Rescan(old, start, end, new, self._depends_on), list[Token]()
        snapshot = rescan.run(found)
        replaced = list(old.tokens(rescan.first, rescan.last))
        self._show(snapshot)
        return _change(rescan.first.before[_TOKENS], replaced, found, rescan.shift)

    def token_at(self, offset: int) -> Token | None:
        """The token that holds the character at `offset`."""
        return self._tokens._at(offset)

    def tokens_in(self, start: int, end: int) -> list[Token]:
        """The tokens that overlap the range. An empty one goes with the next character, if any."""
        if _index(start) > _index(end):
            raise ValueError(f"{start} to {end} is no range")
        snapshot = self._snapshot
        limit = end + 1 if end == snapshot.text.length else end
        return [
            each
            for each in snapshot.around(start, end)
            if (start < each.end and each.start < end) or start <= each.start == each.end < limit
        ]

    def semantic_tokens(
        self, encoding: str = "utf-16", lines: tuple[int, int] | None = None
    ) -> list[int]:
        """For an LSP client. `lines` are the first and the last, from 1. See `semantic_types`."""
        snapshot, encoding = self._snapshot, _known_encoding(encoding)
        first, last = (1, snapshot.text.length + 1) if lines is None else lines
        if not 1 <= _index(first) <= _index(last):
            raise ValueError(f"{first} to {last} is no range of lines, which count from 1")
        return _semantic_data(snapshot, first - 1, last - 1, self._semantic_kinds, encoding)

    def to_lsp_position(self, offset: int, encoding: str = "utf-16") -> tuple[int, int]:
        """The protocol's line and character, both from 0. Too large an offset gives the end."""
        text = self._snapshot.text
        if _index(offset) < 0:
            raise ValueError(f"an offset cannot be {offset}")
        return text.position(min(offset, text.length), _known_encoding(encoding))

    def from_lsp_position(self, line: int, character: int, encoding: str = "utf-16") -> int:
        """The offset of a position. One past the end of a line or of the text gives that end."""
        if min(_index(line), _index(character)) < 0:
            raise ValueError(f"a position cannot be {line}, {character}")
        return self._snapshot.text.offset(line, character, _known_encoding(encoding))


def _known_encoding(encoding: str) -> str:
    if encoding not in _POSITION_ENCODINGS:
        raise ValueError(f"encoding must be 'utf-16', 'utf-8' or 'utf-32', not {encoding!r}")
    return encoding


def _change(first: int, old: list[Token], new: list[Token], shift: int) -> _Change:
    """Leave out the tokens at both ends that are as they were, or have only moved."""
    same_before = _equal_count(old, new, 0)
    while same_before and not _end_alike(old[same_before - 1], new[same_before - 1]):
        same_before -= 1  # It ends in a carriage return, after which a line feed has come or gone.
    same_after = _equal_count(old[same_before:][::-1], new[same_before:][::-1], shift)
    return _Change(
        first + same_before, first + len(old) - same_after, first + len(new) - same_after
    )


def _end_alike(one: Token, other: Token) -> bool:
    return (one.end_line, one.end_column) == (other.end_line, other.end_column)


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
