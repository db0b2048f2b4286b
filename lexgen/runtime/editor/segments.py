"""The parts of a document that can be scanned alone"""

from __future__ import annotations

from operator import add as _add
from typing import NamedTuple as _NamedTuple

from lexgen.runtime.editor.checkpoints import _OPEN_LINE
from lexgen.runtime.editor.sizes import _Sizes, _spliced

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

_GROUP_SIZE = 64
_CHARACTERS, _LINES, _TOKENS, _ERRORS = range(4)


class _Segment(_NamedTuple):
    """The text between two points at which a scan can start again. It holds no position."""

    state: Any  # The `_ScanState` where the segment begins.
    sizes: tuple[int, ...]  # Its characters, line ends, tokens and errors.
    # What is open from before its start to after its end: a line (0 or 1), modes, brackets.
    kept: tuple[int, ...] = (0, 0, 0)
    end_column: int = 1  # Valid only if the segment's last line starts within it.
    reach: int = 0  # How far the scan had read into the next segment when this one ended.


class _Group(_NamedTuple):
    segments: list[_Segment]
    kept: tuple[int, ...]  # For each of the three counts, the least among its segments.


class _Place(_NamedTuple):
    """Where a segment stands in one version of the document."""

    group: int
    number: int  # Within the group.
    segment: _Segment
    before: tuple[int, ...]  # The sums of the earlier segments' sizes.

    @property
    def start(self) -> int:
        return self.before[_CHARACTERS]

    def through(self, kind: int) -> int:
        return self.before[kind] + self.segment.sizes[kind]


class _Segments:
    """A list that never changes. A changed copy shares most groups, so an edit visits few."""

    def __init__(self, groups: list[_Group], sizes: list[_Sizes]) -> None:
        self.groups, self.sizes = groups, sizes  # `sizes[kind]` has each group's total.

    def total(self, kind: int) -> int:
        return self.sizes[kind].starts()[-1]

    def _place(self, group: int, number: int) -> _Place:
        segments = self.groups[group].segments
        before = [sum(sizes.each[:group]) for sizes in self.sizes]
        sums = map(sum, zip(before, *[each.sizes for each in segments[:number]]))
        return _Place(group, number, segments[number], tuple(sums))

    def find(self, kind: int, index: int) -> _Place:
        """The segment with this character, token or error, or else the last."""
        group = self.sizes[kind].index_of(index)
        within = _Sizes([each.sizes[kind] for each in self.groups[group].segments])
        return self._place(group, within.index_of(index - self.sizes[kind].starts()[group]))

    def is_last(self, place: _Place) -> bool:
        return place[:2] == (len(self.groups) - 1, len(self.groups[-1].segments) - 1)

    def onward(self, place: _Place) -> Iterator[_Place]:
        first_group, first, _, before = place
        for group in range(first_group, len(self.groups)):
            for number, segment in enumerate(self.groups[group].segments[first:], first):
                yield _Place(group, number, segment, before)
                before = tuple(map(_add, before, segment.sizes))
            first = 0

    def previous(self, place: _Place) -> _Place | None:
        group, number = place.group, place.number
        if not number and group:
            group, number = group - 1, len(self.groups[group - 1].segments)
        if not number:
            return None
        segment = self.groups[group].segments[number - 1]
        before = [after - own for after, own in zip(place.before, segment.sizes)]
        return _Place(group, number - 1, segment, tuple(before))

    def opener(self, place: _Place, kind: int, count: int) -> _Place:
        """The segment that opened the `count`th of the modes or brackets that are open at `place`.

        That is the nearest earlier segment which keeps fewer. The first segment keeps none.
        """
        group, number = place.group, place.number
        while True:
            if not number or self.groups[group].kept[kind] >= count:
                group, number = group - 1, len(self.groups[group - 1].segments)
            elif self.groups[group].segments[number - 1].kept[kind] < count:
                return self._place(group, number - 1)
            else:
                number -= 1

    def column(self, place: _Place) -> int:
        """The column of the segment's first character."""
        earlier = self.previous(place)
        if earlier is None:
            return 1
        if earlier.segment.kept[_OPEN_LINE]:
            earlier = self.opener(place, _OPEN_LINE, 1)
        return earlier.segment.end_column + place.start - earlier.through(_CHARACTERS)

    def replaced(self, first: _Place, last: _Place, new: list[_Segment]) -> _Segments:
        """A copy, with `new` in place of the segments from `first` to `last`."""
        start, end = first.group, last.group + 1
        merged = self.groups[start].segments[: first.number] + new
        merged += self.groups[last.group].segments[last.number + 1 :]
        if len(merged) < _GROUP_SIZE // 2 and end < len(self.groups):
            merged, end = merged + self.groups[end].segments, end + 1
        count = len(merged) // _GROUP_SIZE or 1
        groups, sums = [], []
        for n in range(count):
            part = merged[n * len(merged) // count : (n + 1) * len(merged) // count]
            groups.append(_Group(part, tuple(map(min, zip(*{each.kept for each in part})))))
            sums.append(map(sum, zip(*[each.sizes for each in part])))
        return _Segments(
            _spliced(self.groups, start, end, groups),
            [old.replaced(start, end, own) for old, own in zip(self.sizes, zip(*sums))],
        )


def _only_segment(state: Any) -> _Segments:
    """The segments of an empty text."""
    empty = _Segment(state, (0, 0, 0, 0))
    return _Segments([_Group([empty], empty.kept)], [_Sizes([size]) for size in empty.sizes])
