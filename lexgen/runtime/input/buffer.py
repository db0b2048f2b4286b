"""Buffering the input"""

from __future__ import annotations

from lexgen.runtime.automaton.dfa import _DEAD
from lexgen.runtime.input.slices import _pieces
from lexgen.runtime.input.window import _MARGIN, _WINDOW_SIZE, _Window
from lexgen.runtime.public.tokens import _Annotated

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from lexgen.runtime.automaton.dfa import _Dfa

# Waiting. If a window ends within what may be a token, the scan must wait for more input, and then
# match that token again from its start. To do so for each small piece of a long token would take
# quadratic time. So new pieces collect in `waiting`, and `awaited` tells whether one can end the
# token. It is the DFA's state, which is followed through each piece; or a step's function that is
# true of a piece if the token goes on; or `_DEAD`, if any new input is worth another try.
#
# Held text. Some text has been scanned, and yet belongs to a token that is not finished: the
# matches of a `more` rule, or a run of characters that no rule matches, which becomes one ERROR
# token. Such text is *held*. It is not scanned again, so new windows do not carry it along. `held`
# is the window and offset where it starts. Each `refill` adds the old window's share of it to
# `held_pieces`, and the current window's share starts at `held_rest`. `take` joins them all.


class _Buffer:
    """The part of the input that the scan still needs."""

    symbols: Any = None
    start = furthest = 0  # The next match's start. The fast loop is off before `furthest`.
    is_closed = False  # Whether the window reaches to the input's end.
    awaited: Any = None  # If a token needs more input: its state, or a test for new pieces.
    held: Any = None  # The window and offset where text kept for a later token starts.
    wants_match = False  # Whether the held text is unmatched, so that any match ends it.
    whole_window: Any = None  # Set by `open_whole`.  # only: resuming

    def __init__(self, dfa: _Dfa, filename: str | None) -> None:
        self.dfa, self.window = dfa, _Window(dfa.empty, 0, 0, 1, 1, filename, dfa.plain_lines)
        self.waiting: list[Any] = []  # Chunks that have not decided the awaited token.
        self.held_pieces: list[Any] = []  # The held text of earlier windows.

    def windows(self, chunks: Any, then_close: bool) -> Iterator[None]:
        """Take in the chunks, and yield whenever there is something new to scan."""
        if isinstance(chunks, (str, bytes)):
            is_short = len(chunks) <= _WINDOW_SIZE and then_close
            self.waiting, chunks = ([chunks], ()) if is_short else ([], [chunks])
        for chunk in chunks:
            for piece in _pieces(chunk, 0, len(chunk), _WINDOW_SIZE):
                if self.receive(piece):
                    yield
        if then_close:
            self.is_closed = True
            self.refill()
            yield

    def receive(self, piece: Any) -> bool:
        """Take in a piece. True if there is something new to scan."""
        self.waiting.append(piece)
        if self.awaited is not None and self._keeps_waiting(piece):
            return False
        self.refill()
        return True

    def ends_in_half(self, piece: Any = None) -> bool:
        """Whether the input so far ends in what may be the first half of a line end."""
        return not self.is_closed and (piece or self.window.text)[-1:] in self.dfa.half_line_ends

    def step_over(self, end: int) -> bool:
        """Go past bad text. False if it must wait to see whether a line end goes on."""
        if end == len(self.symbols) and self.ends_in_half():
            self.awaited = _DEAD
            return False
        # The next match must end the bad text, and the fast loop would not see to that.
        self.start, self.furthest = end, max(self.furthest, end + 1)
        return True

    def await_input(self, state: int, piece: Any = None) -> bool:
        """Wait for more input, if a token that has reached `state` depends on it."""
        if self.is_closed or state == _DEAD:
            return False
        waits = self.dfa.has_edges(state) or self.ends_in_half(piece)
        self.awaited = state if waits else None
        return waits

    def _keeps_waiting(self, piece: Any) -> bool:
        """Follow a long token through `piece`, rather than scan all of it again for each piece."""
        if callable(self.awaited):  # only: extent groups
            return bool(self.awaited(piece))
        if len(piece) >= len(self.window.text) - self.start:
            return False
        state, edges, accepts = self.awaited, self.dfa.edges, self.dfa.accepts
        for symbol in self.dfa.classes.classify(piece):
            state = edges[state][symbol]
            rule = accepts[state] if self.wants_match else None
            if state == _DEAD or (rule is not None and rule >= 0):
                return False
        return self.await_input(state, piece)

    def refill(self) -> None:
        """Drop what is scanned, but for a margin, and take in the waiting chunks."""
        if text := self.window.text:
            start, cut = self.start, max(self.start - _MARGIN, 0)
            if self.held:
                self.held_pieces.append(text[self.held_rest : start])
                self.held_rest: int = start - cut
            text = text[:0].join([text[cut:], *self.waiting])
            self.window = self.window.shifted(text, cut, start)
            self.start, self.furthest = start - cut, self.furthest - cut
        else:
            self.window.text, self.window.lines = text.join(self.waiting), b""
        self.symbols = self.dfa.classes.classify(self.window.text)
        self.awaited, self.waiting = None, []
        self.dead_ends: dict[Any, tuple[int, int]] = {}  # only: breaks_off resuming
        self.runs: dict[bytes, Any] = {}  # only: runs resuming

    def hold(self, start: int, until_match: bool = False) -> None:
        """Keep the text from `start` on for a later token, unless text is held already."""
        if not self.held:
            self.held, self.held_rest, self.wants_match = (self.window, start), start, until_match

    def take(self, kind: str, start: int, end: int, keeps_held: bool = False) -> _Annotated:
        """A token of the held text, and of the text from `start` to `end`."""
        window, start = self.held or (self.window, start)
        if self.held_pieces:
            before = self.dfa.empty.join([window.text[:start], *self.held_pieces])
            text = before + self.window.text[self.held_rest : end + _MARGIN]
            window, end = window.shifted(text, 0, start), end + len(before) - self.held_rest
        if self.held and not keeps_held:
            self.held, self.held_pieces, self.wants_match = None, [], False
        return _Annotated(kind, window, start, end)

    def open_whole(self, source: Any, start: int) -> None:  # only: resuming
        """Take a whole text as one window, or share the window of a buffer that has done so.

        A parser may restart the scan at each error. Without sharing, that takes quadratic time.
        """
        if isinstance(source, _Buffer):
            self.whole_window = source.whole_window
            self.window, self.symbols, self.runs = source.whole_window, source.symbols, source.runs
            self.dead_ends, self.furthest = source.dead_ends, source.furthest
        else:
            self.waiting.append(source)
            self.refill()
            self.whole_window = self.window
        self.start, self.is_closed = min(max(start, 0), len(self.symbols)), True
