"""Indentation"""

from __future__ import annotations

from itertools import chain as _chain

from lexgen.runtime.public.errors import _error_at
from lexgen.runtime.public.tokens import _Annotated, _Scanned

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import Any

    from lexgen.runtime.input.buffer import _Buffer
    from lexgen.runtime.modes import _Modes
    from lexgen.runtime.public.tokens import Token


class _Lead:
    """The blanks that indent the next statement: those after the last line end.

    They have two widths: with the spec's tab stops, and with a tab as one blank. If the two order
    some lines differently, the indentation depends on the width of a tab.
    """

    def __init__(self, tab: int, tables: dict[str, Any]) -> None:
        texts: list[Any] = [" ", *tables.get("line_ends", ("\n", "\r\n", "\r"))]
        self.blank, *self.line_ends = [t.encode("latin-1") if tables["bytes"] else t for t in texts]
        self.tab, self.widths = tab, (0, 0)
        self.end: int | None = 0  # In the input: where more blanks may follow. None if none can.

    def read(self, window: Any, until: int) -> None:
        if self.end is None or self.end < window.offset:
            return
        text = window.text[self.end - window.offset : until]
        text = text.decode("latin-1") if isinstance(text, bytes) else text
        count = len(text) - len(text.lstrip(" \t\f"))
        _, form_feed, blanks = text[:count].rpartition("\f")
        wide, narrow = (0, 0) if form_feed else self.widths
        expanded = (" " * (wide % self.tab) + blanks).expandtabs(self.tab)
        self.widths = wide - wide % self.tab + len(expanded), narrow + len(blanks)
        self.end = None if count < len(text) else self.end + count

    def end_line(self, window: Any, start: int, end: int) -> None:
        """If this text holds a line end, the lead starts anew after the last one."""
        if line_start := window.plain_lines(window.text[start:end]).rfind("\n") + 1:
            self.widths, self.end = (0, 0), window.offset + start + line_start
            self.read(window, end)


class _Indentation:
    """A state machine that sees each token on its way out, and says what comes before it.

    It is either within a statement or between two. A line end outside brackets ends a statement,
    and the first token of the next one opens or closes blocks.
    """

    def __init__(self, buffer: _Buffer, modes: _Modes, report: Callable[..., Any]) -> None:
        dfa, self.buffer, self.modes, self.report = buffer.dfa, buffer, modes, report
        self.no_text = dfa.empty
        self.settings = settings = dfa.tables["indentation"]
        self.newline, self.comments = settings["newline"], settings["comments"]
        self.blocks, self.is_strict = settings["blocks"], settings["strict_tabs"]
        self.openers, self.closers, self.end_types = dfa.openers, dfa.closers, dfa.end_types
        self.lead = _Lead(settings["tab"], dfa.tables)
        self.in_statement = self.may_open_block = False
        self.widths = [(0, 0)]  # Of the top level, and then of each open block.
        # Each open bracket: its type, the mode stack's depth before and after it, and its token. A
        # block within brackets stands here too, as None and the count of the blocks outside it.
        self.brackets: list[tuple[str | None, int, int, Token]] = []

    def before(self, kind: str, place: Token) -> Iterable[Token] | None:
        """The tokens to put before one of this type. None for a line end that counts as skipped."""
        if kind == self.newline:
            return self.line_end(place)
        if self.end_types and self._is_at_end(kind, place):  # only: at_end
            return self.end_input(place)
        made: Iterable[Token] = ()
        is_closer = kind in self.closers and self._closes_bracket(kind, place)
        if is_closer and self.brackets[-1][0] is None:
            made = self.close_blocks(self.brackets.pop()[1], place)
            self.in_statement = True
        if kind not in self.comments:
            self.may_open_block = kind in self.blocks
            if not self.in_statement:
                made = self.start_statement(place)
        if is_closer:
            self.brackets.pop()
        elif kind in self.openers:
            self.brackets.append((kind, self._depth_before(place), len(self.modes.stack), place))
        return made

    def end_input(self, place: Token) -> Iterable[Token]:
        errors = []
        while self.brackets and self.settings["strict_brackets"]:
            kind, _, _, opener = self.brackets.pop()
            if kind is not None:
                problem = "this bracket is never closed"
                error = _error_at(opener._window, problem, opener._start, opener._end)
                errors.append(self.report(error, self._empty("ERROR", place)))
        return _chain(*errors, self.close_blocks(0, place))

    def ends_line(self, error: Token) -> bool:
        """Whether bad text has taken a line end that would otherwise have been a token."""
        window, length = error._window, error._end - error._start
        # The next character may be the second half of the line end.
        text = window.plain_lines(window.text[error._start : error._end + 1])[:length]
        return text.rstrip(" \t\f").endswith("\n") and self.modes.current in self.settings["modes"]

    def end_statement(self, error: Token) -> list[Token]:
        """An empty line end to follow an error that `ends_line`, unless it would be skipped."""
        if self.line_end(error) is None:
            return []
        return [_Annotated(self.newline, error._window, error._end, error._end)]

    def close_blocks(self, remaining: int, place: Token) -> list[Token]:
        made = [self._empty(self.newline, place)] if self.in_statement else []
        self.in_statement = False
        return made + self._dedents(remaining, place)

    def note_blank_line(self, window: Any, start: int, end: int) -> None:
        """Skipped text that ends a line starts the lead anew, unless a backslash joins lines."""
        if not self.in_statement:
            line = window.plain_lines(window.text[start:end]).rstrip(" \t\f")
            if line.endswith("\n") and not line[:-1].rstrip(" ").endswith("\\"):
                self.lead.end_line(window, start, end)

    def leave_window(self, buffer: _Buffer) -> None:
        """Measure the blanks so far, because the next window will not have them."""
        window, start = buffer.held or (buffer.window, buffer.start)
        self.lead.read(window, start)

    def resume(self, window: Any, start: int) -> None:  # only: resuming
        """The scan begins in the middle of a line, and takes that line's indentation."""
        self.lead.end = start + 1 - window.locate(start)[1]

    def line_end(self, place: Token) -> tuple[()] | None:
        ends_statement, brackets, lead = self.in_statement, self.brackets, self.lead
        if ends_statement and brackets and brackets[-1][0] is not None:
            if not self.may_open_block:
                return None
            brackets.append((None, len(self.widths) - 1, 0, place))
        self.in_statement, window = False, place._window
        if window.text[place._start : place._end] in lead.line_ends:  # As most are.
            lead.widths, lead.end = (0, 0), window.offset + place._end
        else:
            lead.end_line(window, place._start, place._end)
        return () if ends_statement else None

    def start_statement(self, place: Token) -> Iterable[Token]:
        lead, widths, window, start = self.lead, self.widths, place._window, place._start
        count = window.offset + start - lead.end if lead.end and not lead.widths[0] else -1
        if 0 <= count <= start and window.text[start - count : start] == lead.blank * count:
            lead.widths = count, count  # As most lines are.
        else:
            lead.read(window, start)
        new, lead.end, self.in_statement = lead.widths, None, True
        if self.brackets and self.brackets[-1][0] is None:
            outside = self.brackets[-1][1]
            least = widths[outside + 1][0] if len(widths) > outside + 1 else widths[-1][0] + 1
            if new[0] < least:  # The block is over, and the statement in brackets goes on.
                self.brackets.pop()
                return self._dedents(outside, place)
        return () if new == widths[-1] else self._change_width(new, place)

    def _change_width(self, new: tuple[int, int], place: Token) -> Iterable[Token]:
        widths, dedents, indents = self.widths, [], []
        while len(widths) > 1 and new[0] <= widths[-2][0]:
            widths.pop()
            dedents.append(self._empty("DEDENT", place))
        if new == (old := widths[-1]):
            return dedents
        if new[0] > old[0]:
            widths.append(new)
            indents.append(self._empty("INDENT", place))
        else:
            widths[-1] = new  # After an error, the block is taken to be this wide.
        if (new[0] < old[0] or self.is_strict) and (problem := self._problem(old, new)):
            return _chain(dedents, self.report(problem, self._empty("ERROR", place)), indents)
        return dedents or indents

    def _problem(self, old: tuple[int, int], new: tuple[int, int]) -> str:
        if new[0] < old[0]:
            return "this line's indentation matches no open block"
        if new[0] == old[0] or new[1] <= old[1]:
            return "this line's indentation depends on the width of a tab"
        return ""

    def _dedents(self, remaining: int, place: Token) -> list[Token]:
        closed, self.widths[remaining + 1 :] = self.widths[remaining + 1 :], []
        return [self._empty("DEDENT", place) for _ in closed]

    def _empty(self, kind: Any, place: Token) -> Token:
        made: Token = _Scanned()
        made.type, made._window = kind, place._window
        made._start = made._end = place._start
        made.text = made.value = self.no_text
        return made

    def _is_at_end(self, kind: str, place: Token) -> bool:  # only: at_end
        """Whether an `<<EOF>>` rule made the token, which then comes after the last DEDENT."""
        window = self.buffer.window
        is_last = self.buffer.is_closed and place.start == window.offset + len(window.text)
        return is_last and (kind in self.end_types or not self.in_statement)

    def _depth_before(self, place: Token) -> int:
        """The depth of the mode stack before this token pushed or popped."""
        at, depth = self.modes.moved
        return depth if at >= 0 and place.start <= at < place.end else len(self.modes.stack)

    def _closes_bracket(self, kind: str, place: Token) -> bool:
        """Whether this closer closes the innermost bracket.

        One that pops may just end a mode. In `f("${x}")`, the `}` must not close the `(`.
        """
        if not self.brackets:
            return False
        before, after = self._depth_before(place), len(self.modes.stack)
        if after >= before:
            return True
        opener, outer, inner, _ = self.brackets[-2 if self.brackets[-1][0] is None else -1]
        return before <= inner or (after == outer and (opener, kind) in self.settings["brackets"])
