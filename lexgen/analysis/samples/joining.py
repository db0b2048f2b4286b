"""Joining checks into few inputs, so that each still scans as it does alone."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from lexgen.analysis.behaviour.unpacked import PlainScanner, Undecided, without
from lexgen.analysis.samples.places import Place, Places
from lexgen.analysis.samples.tracing import Trace
from lexgen.runtime.public.errors import LexError

# Inputs stay narrow until there would be more of them than this.
_FEW_INPUTS, _NARROWEST, _WIDEST = 40, 20, 80


class _Piece(NamedTuple):
    text: str
    tokens: list[tuple[int, int]]  # As in a Trace, but from the start of `text`.


def packed(checks: dict[str, Trace], home: Place, places: Places) -> Iterator[str]:
    packer = _Packer(home, places)
    width = min(max(sum(map(len, checks)) // _FEW_INPUTS, _NARROWEST), _WIDEST)
    # Unusual characters are kept apart, so that a scanner which fails on them passes the rest.
    groups: dict[tuple[bool, bool], deque[_Piece]] = {}
    for text, trace in checks.items():
        kind = text.isascii(), text.replace("\n", "").isprintable()
        groups.setdefault(kind, deque()).append(packer.piece(text, trace))
    for pieces in groups.values():
        while pieces:
            yield packer.take(pieces, width)


class _Packer:
    def __init__(self, home: Place, places: Places) -> None:
        self._prefix, self._tracer, self._budget = home.prefix, places.tracer, places.budget
        self._separators = places.separators(home)
        gap, markers, resets = "".join(self._separators[:1]), [], []
        for rule, word in places.words(home).items():
            trace = self._tracer.trace(home.prefix + word)
            if trace.rules[-1:] and (rule, len(home.prefix + word)) in trace.tokens[-1:]:
                later = places.after(home.prefix + word, trace)
                if later.modes == home.modes:
                    markers.append(word)
                if later[1:] == home[1:]:
                    resets.append(gap + word + gap)
        self._markers = markers[:2]
        # A joint goes between two checks: a separator, or else a whole token. That can end the
        # first check, or restore the start state that the second needs.
        self._joints = [*(self._separators or [""]), *resets[:3]]
        model = places.tables.model
        may_refuse = "indentation" in model or "unquote" in model["effects"]
        self._real = PlainScanner(without(model, "call")) if may_refuse else None

    def piece(self, text: str, trace: Trace) -> _Piece:
        """If `text` ends in skipped text, the piece gets a token that shows where that ends."""
        if not trace.tokens or trace.tokens[-1][1] < len(text):
            joints = ["", *self._separators]
            for longer in (text + joint + word for word in self._markers for joint in joints):
                marked = self._tracer.trace(longer)
                is_added = marked.tokens and marked.tokens[:-1] == trace.tokens
                if is_added and not marked.has_failed:
                    text, trace = longer, marked
                    break
        start = len(self._prefix)
        return _Piece(text[start:], [(r, end - start) for r, end in trace.tokens if end > start])

    def take(self, pieces: deque[_Piece], width: int) -> str:
        """An input of the first few pieces, which it removes."""
        taken, joints = [pieces.popleft()], [""]
        length = len(self._prefix + taken[0].text)
        while pieces and (length := length + len(self._joints[0] + pieces[0].text)) <= width:
            taken.append(pieces.popleft())
            joints.append(self._joints[0])
        while True:
            text = self._prefix + "".join(j + p.text for j, p in zip(joints, taken, strict=False))
            if len(taken) == 1:
                return text
            if len(text) > width:
                pieces.appendleft(taken.pop())
            elif (spoilt := self._first_spoilt(text, taken, joints)) is None:
                return text
            elif joints[spoilt] != self._joints[-1]:
                joints[spoilt] = self._joints[self._joints.index(joints[spoilt]) + 1]
            else:
                pieces.extendleft(reversed(taken[spoilt:]))
                del taken[spoilt:]

    def _first_spoilt(self, text: str, pieces: list[_Piece], joints: list[str]) -> int | None:
        """The index of the first joint that changes the tokens next to it, or follows an error."""
        tokens = self._tracer.trace(text).tokens
        found, start, refused = set(tokens), len(self._prefix), self._refused_at(text)
        for index, (joint, piece) in enumerate(zip(joints, pieces, strict=False)):
            start += len(joint)
            end = start + len(piece.text)
            wanted = [(rule, start + at) for rule, at in piece.tokens]
            if index and refused < start:
                return index
            if not found.issuperset(wanted):
                # If only its last token differs, that may have run on into the next joint.
                runs_on = found.issuperset(wanted[:-1]) and all(at != end for _, at in tokens)
                is_next = index == 0 or (runs_on and index + 1 < len(pieces))
                return index + 1 if is_next else index
            start = end
        return None

    def _refused_at(self, text: str) -> int:
        """How far a real scan gets. Unlike the tracer, it checks indentation and escapes."""
        if self._real is None:
            return len(text)
        self._budget.spend(5 * len(text))
        end = 0
        with suppress(LexError, Undecided):
            for token in self._real.tokens(text, keep_skipped=True):
                end = token.end
        return end
