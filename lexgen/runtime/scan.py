"""The main loop"""

from __future__ import annotations

from lexgen.runtime.automaton.decisions import _context_before, _rule_by_look_ahead
from lexgen.runtime.automaton.dfa import _DEAD
from lexgen.runtime.automaton.labels import _label
from lexgen.runtime.automaton.rows import _rows_of
from lexgen.runtime.input.buffer import _Buffer
from lexgen.runtime.modes import _Modes
from lexgen.runtime.output import _Output
from lexgen.runtime.public.errors import _blame
from lexgen.runtime.public.iterator import _Tokens
from lexgen.runtime.public.tokens import _Annotated
from lexgen.runtime.saving import _restore, _saved
from lexgen.runtime.steps.calls import _give_back
from lexgen.runtime.steps.match import _Match

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator, Iterable, Iterator
    from typing import Any

    from lexgen.runtime.automaton.dfa import _Dfa
    from lexgen.runtime.automaton.rows import _Rows
    from lexgen.runtime.automaton.rules import _Rule
    from lexgen.runtime.public.tokens import Token

# Dead ends. The textbook's loop can take quadratic time. With the rules `a` and `a*b`, and the text
# "aaa...", it reads to the text's end in search of a `b`, backs up to give one `a`, and does the
# same for the next `a`. A *dead end* is an offset and a state from which the DFA has once read on
# and accepted nothing. It would do so again, so a later search that comes to that offset in that
# state stops at once, and time stays linear (Reps, 1998). To save memory, dead ends are kept only
# at every 16th offset. Each maps to the offset and state where the DFA had stopped, which an error
# message needs. The fast loop knows no dead ends, so it is not used before `buffer.furthest`.
#
# Incomplete errors. A match is *cut short* if the input ends while the DFA could still read on.
# With the rules `/`, `*` and a C comment, the text "/*$" gives `/`, `*` and then an error. But a
# comment was cut short at the `/`, and more input could make it swallow the error. So
# `output.cut_short` notes where the first such match starts, and errors after that place are
# `incomplete`. Its offset is -1 if every later error is incomplete.


class _Scan:
    """One scan: `_longest_match` finds a rule, and `_act` runs its steps. `_scan` has a faster loop
    for the usual matches. Offsets count from the start of the buffer's window.
    """

    cursor: Any = None  # While the fast loop runs: its iterator over the buffer's symbols.
    calling: _Match | None = None  # While a callable runs: its match.  # only: call
    stalls = (-1, 0)  # An offset, and how often all text was given back there.  # only: call
    # The end of an included source is not the input's end.
    is_included = False  # only: at_end

    def __init__(self, dfa: _Dfa, errors: str, keep_skipped: bool, mode: str, filename: Any):
        self.dfa, self.errors, self.keep_skipped = dfa, errors, keep_skipped
        self.buffer, self.modes = _Buffer(dfa, filename), _Modes(mode)
        self.output = _Output(self.buffer, self.modes, errors, keep_skipped)

    def tokens(self, chunks: Any, then_close: bool, scanner: Any) -> Iterator[Token]:
        self.scanner = scanner  # only: call
        windows = [None] if chunks is None else self.buffer.windows(chunks, then_close)
        tokens = _Tokens(generator := self._scan(windows))
        tokens.scanner, tokens.close = scanner, generator.close
        return tokens

    def _longest_match(self, start: int) -> tuple[_Rule | None, int, tuple[int, int]]:
        """The textbook's loop. Gives the rule, the match's end, and the DFA's last (at, state)."""
        dfa, buffer, output = self.dfa, self.buffer, self.output
        edges, accepts, symbols, size = dfa.edges, dfa.accepts, buffer.symbols, len(buffer.symbols)
        state, rule, end, at, stop = self._start_state(start), None, start, start, None
        passed = []  # only: breaks_off
        unsure_end = 0  # The last end whose look-ahead ran out of text.  # only: look_ahead
        while at < size and (following := edges[state][symbols[at]]) != _DEAD:
            state, at, accepted = following, at + 1, accepts[following]
            if accepted is not None and accepted < 0:  # only: look_ahead
                accepted, is_sure = _rule_by_look_ahead(dfa, accepted, buffer, at)
                unsure_end = unsure_end if is_sure else at
            if accepted is not None:
                rule, end = dfa.rules[accepted], at
                if output.unmatched:  # Any match will do to end the bad text.
                    return rule, end, (at, state)
            # Backing up again and again would take quadratic time. So at every 16th offset, the
            # states that led to no match are kept as dead ends, where a search stops (Reps, 1998).
            elif at % 16 == 0:  # only: breaks_off
                if stop := buffer.dead_ends.get((at, state)):
                    break
                passed.append((at, state))
        stop = stop or (at, state)
        is_cut_short = stop[0] == size and buffer.is_closed and dfa.has_edges(stop[1])
        is_cut_short |= unsure_end > end and buffer.is_closed  # only: look_ahead
        if is_cut_short and not output.cut_short:
            output.cut_short = buffer.window.offset + start, stop[1]
        if at == size:
            buffer.await_input(state)
        if unsure_end > end and not buffer.is_closed and buffer.awaited is None:  # only: look_ahead
            buffer.awaited = _DEAD
        if buffer.awaited is None and at > end + 16:  # only: breaks_off
            buffer.dead_ends.update({pair: stop for pair in passed if pair[0] > end})
            buffer.furthest = max(buffer.furthest, at)  # The fast loop knows no dead ends.
        return rule, end, stop

    def _start_state(self, start: int) -> int:
        index = self.output.previous
        if "look_behind" in self.dfa.tables:  # only: look_behind
            index += _context_before(self.dfa, self.buffer.symbols, start)
        return int(self.dfa.modes[self.modes.current]["starts"][index])

    def _act(self, rule: _Rule, start: int, end: int) -> Iterable[Token]:
        """Run a rule's steps on its match, and give the tokens that come of it."""
        buffer, output = self.buffer, self.output
        match = _Match(self, buffer.window.text, start, end, buffer.is_closed)
        for step, arguments in rule.match_steps:
            match.problem = match.problem or step(match, *arguments)
            if match.must_wait():  # More input will bring this match again.  # only: extent groups
                buffer.start, buffer.awaited = start, match.awaited
                return ()
        buffer.start = match.end
        if match.is_cut_short:  # only: extent
            output.cut_short = -1, _DEAD
        if output.undecodable:  # only: text
            output.check_decoded(start, match.end)
        if match.is_held and not rule.token_steps:  # only: hold
            return ()
        if match.is_held and rule.is_error:  # only: hold
            # The error is at this match alone. A token of all the held text would copy that text.
            match.token = _Annotated(rule.type, buffer.window, start, match.end)
        token = match.token = match.token or buffer.take(rule.type, start, match.end, match.is_held)
        token._groups = match.groups  # only: groups
        if output.held_error and not match.is_held:  # only: hold text
            return output.reject(token, "")
        for step, arguments in rule.token_steps:
            match.problem = match.problem or step(match, *arguments)
        if match.problem:  # only: failing
            return output.reject(token, match.problem)
        if match.made is not None:  # only: call
            return output.emit_made(match)
        if match.is_held:  # only: hold
            return ()
        if match.may_end_blank_line:  # only: indentation
            return output.emit_blank_line(match)
        return output.emit_skipped(token) if match.is_skipped else output.emit(token, token)

    def _scan(self, windows: Iterable[None]) -> Generator[Token, None, None]:
        """The fast loop never backs up. Where a row has no edge, its `_Exit` says what to do."""
        buffer, modes, output, width = self.buffer, self.modes, self.output, self.dfa.width
        indentation = output.indentation  # only: indentation
        for _ in windows:
            symbols, last = buffer.symbols, len(buffer.symbols) - 1
            runs = buffer.runs  # only: runs
            while (start := buffer.start) <= last and buffer.awaited is None:
                if start < buffer.furthest:
                    yield from self._match(start)
                    continue
                window, text, rule, end = buffer.window, buffer.window.text, None, start
                rows = _rows_of(self.dfa, self.keep_skipped, bool(buffer.held))
                first_rows = rows.first_rows[modes.current]
                row = first_row = first_rows[output.previous]
                starts_line = indentation and not indentation.in_statement  # only: indentation
                # No offset is counted: it is `last - unread(cursor)`.
                cursor = self.cursor = iter(symbols)
                unread, seek = type(cursor).__length_hint__, cursor.__setstate__
                seek(start)
                for symbol in cursor:
                    following = row[symbol]
                    if following is not None:
                        row = following
                        continue
                    found = row[width]
                    if (token_rule := found.yields) is None:
                        if found.skips_one:  # only: drop hold
                            start += 1
                            row = first_row[symbol]
                            continue
                        if found.after_moves and len(modes.stack) >= found.rule.pops:  # only: modes
                            for verb, mode in found.rule.moves:
                                modes.move(verb, mode, window, start)
                            if "more" in found.rule.effects:  # only: hold
                                buffer.hold(start)
                                rows = _rows_of(self.dfa, self.keep_skipped, True)
                            first_rows = rows.first_rows[modes.current]
                            first_row, found = first_rows[output.previous], found.after_moves
                            token_rule = found.yields
                        if found.skips:  # only: drop hold
                            start = last - unread(cursor)
                            row = first_row[symbol]
                            continue
                        if found.run:  # only: runs
                            ends, row = found.run
                            if ends not in runs:  # Each symbol that ends the run becomes a 1.
                                runs[ends] = (symbols.translate(ends) + b"\1").find
                            seek(runs[ends](1, last - unread(cursor)))
                            continue
                        if found.state == _DEAD:  # only: look_behind default
                            row = self._start_again(rows, start)
                            first_rows = rows.first_rows[modes.current]
                            first_row = first_rows[output.previous]
                            if row:
                                seek(start + 1)
                                continue
                        rule = found.rule
                        if token_rule is None:
                            end = last - unread(cursor)
                            break
                    new_token = token_rule.new_token
                    token = new_token()
                    token.type = token_rule.type
                    token._window = window
                    token._start = start
                    if (fixed := token_rule.text) is not None:
                        token._end = start = start + token_rule.length
                        token.text = token.value = fixed
                    else:
                        token._end = end = last - unread(cursor)
                        token.text = token.value = text[start:end]
                        start = end
                        if (convert := token_rule.convert) is not None:  # only: value unquote
                            try:
                                token.value = convert(token.text)
                            except Exception as cause:  # noqa: BLE001, RUF100
                                label = _label(self.dfa.tables, token_rule.type)
                                yield from output.reject(token, _blame(token, cause, label))
                                break
                    if (role := token_rule.role) is not None or starts_line:  # only: indentation
                        if role == "opens" and not starts_line:
                            indentation.brackets.append((token_rule.type, 0, 0, token))
                        elif role == "closes" and not starts_line and indentation.brackets:
                            indentation.brackets.pop()
                        else:
                            if role is None:
                                before = indentation.start_statement(token)
                            elif role == "ends line":
                                before = indentation.line_end(token)
                            else:
                                before = indentation.before(token_rule.type, token)
                            starts_line = not indentation.in_statement
                            if before:
                                yield from before
                            elif before is None:  # A line end that counts as skipped.
                                if self.keep_skipped:
                                    yield token._as_skipped()
                                row = first_row[symbol]
                                continue
                    output.previous = token_rule.after  # only: after
                    first_row = first_rows[token_rule.after]  # only: after
                    yield token
                    row = first_row[symbol]
                else:  # The window has ended, or a parser has changed the mode.
                    if self.cursor and not buffer.await_input(row[width].state):
                        rule, end = row[width].last_rule, last + 1
                buffer.start, self.cursor = start, None
                if buffer.awaited is None:
                    yield from self._act(rule, start, end) if rule else self._match(start)
            if indentation:  # only: indentation
                indentation.leave_window(buffer)
        if output.unmatched and (buffer.is_closed or self.errors == "raise"):
            yield from output.end_unmatched(buffer.start)
        if not buffer.is_closed:  # only: at_end hold modes indentation
            return
        # Any error from here on is for want of more input.
        output.cut_short = -1, _DEAD  # only: at_end hold modes indentation
        yield from self._end_input(buffer.start)  # only: at_end hold modes
        yield from output.close_blocks(buffer.start)  # only: indentation

    def _start_again(self, rows: _Rows, start: int) -> Any:  # only: look_behind default
        """Gives the row after the symbol at `start`, for which the first row had no edge. Or None.

        A look-behind, or the move of a `<<DEFAULT>>` rule, may lead to a start state with an edge.
        """
        edges, symbol = self.dfa.edges, self.buffer.symbols[start]
        state = edges[self._start_state(start)][symbol]
        modes, window = self.modes, self.buffer.window  # only: default
        while state == _DEAD and (rule := rows.defaults.get(modes.current)):  # only: default
            if len(modes.stack) < rule.pops or not modes.may_default(rule, window.offset + start):
                break
            for verb, mode in rule.moves:
                modes.move(verb, mode, window, start)
            state = edges[self._start_state(start)][symbol]
        return None if state == _DEAD else rows.second_rows[state]

    def _match(self, start: int) -> Iterable[Token]:
        """Act on the match at `start`, or wait for the input that decides it."""
        rule, end, stop = self._longest_match(start)
        if self.buffer.awaited is not None:
            return ()
        default = self.modes.default_rule(self.dfa)  # only: default
        if default and not rule and not self.output.unmatched:  # only: default
            return self._act_by_default(default, start, start + 1)
        rule = rule or default  # only: default
        if not rule:
            return self.output.no_match(start, stop)
        if self.output.unmatched:
            return self.output.end_unmatched(start)
        return self._act(rule, start, end)

    def _act_by_default(self, rule: _Rule, at: int, end: int) -> Iterable[Token]:  # only: default
        """Run a `<<DEFAULT>>` rule. If those go in a circle, the text up to `end` is an error."""
        if self.modes.may_default(rule, self.buffer.window.offset + at):
            return self._act(rule, at, at)
        if not self.buffer.step_over(end):
            return ()
        problem = "the scanner is stuck: `<<DEFAULT>>` rules keep leading back to this mode"
        return self.output.reject(self.buffer.take("ERROR", at, end), problem)

    def _end_input(self, end: int) -> Iterator[Token]:  # only: at_end hold modes
        while not self._end_rule() and (rule := self.modes.default_rule(self.dfa)):  # only: default
            yield from self._act_by_default(rule, end, end)
            if self.modes.is_stuck():
                return
        if (rule := self._end_rule()) and not self.is_included:  # only: at_end
            yield from self._act(rule, end, end)
            return
        yield from self.output.left_open(end)  # only: hold modes

    def _end_rule(self) -> _Rule | None:  # only: at_end default
        """The `<<EOF>>` rule, if there is one."""
        numbers = self.dfa.modes[self.modes.current].get("at_end")
        number = numbers[self.output.previous] if numbers else None
        return None if number is None else self.dfa.rules[number]

    @property
    def mode(self) -> str:
        return self.modes.current

    def move(self, verb: str, mode: str, at: int | None = None) -> bool:  # only: modes
        """`at` is the start of the match that moves. False for a `pop` with nothing pushed."""
        buffer = self.buffer
        at = self.calling.start if self.calling else at  # only: call
        if self.cursor:  # A parser's move. The fast loop is one symbol past the token.
            buffer.start = len(buffer.symbols) - 1 - self.cursor.__length_hint__()
            self.cursor.__setstate__(len(buffer.symbols))
            self.cursor = None
        if at is None:  # `moved` records only the moves of matches.  # only: indentation
            moved = self.modes.moved
            has_moved = self.modes.move(verb, mode, buffer.window, buffer.start)
            self.modes.moved = moved
            return has_moved
        return self.modes.move(verb, mode, buffer.window, buffer.start if at is None else at)

    def flush(self) -> Any:
        self.buffer.refill()
        return self.buffer.window

    def check_text(self, undecodable: Any, end: int) -> None:  # only: text
        """Check each match for bad bytes, up to the offset `end` in the input."""
        self.output.undecodable = undecodable
        self.buffer.furthest = max(self.buffer.furthest, end - self.buffer.window.offset)

    def close_brackets(self) -> None:  # only: indentation
        if self.output.indentation:
            self.output.indentation.brackets.clear()

    def save(self) -> dict[str, Any]:
        return _saved(self)

    def restore(self, **state: Any) -> None:
        _restore(self, state)

    def give_back(self, count: int) -> bool:  # only: call
        return _give_back(self, count)

    def set_position(self, line: int, filename: str | None) -> None:  # only: call
        self._in_call("set_position").position = line, filename

    def include(self, tokens: Iterator[Token]) -> None:  # only: call
        self._in_call("include").included += (tokens,)

    def _in_call(self, method: str) -> _Match:  # only: call
        if self.calling is None:
            raise ValueError(f"`{method}` works only in a `call`")
        return self.calling

    @property
    def previous(self) -> int:  # only: after
        return self.output.previous

    @previous.setter
    def previous(self, offset: int) -> None:  # only: after
        self.output.previous = offset

    @property
    def pushed_modes(self) -> tuple[str, ...]:  # only: resuming
        return tuple(mode for mode, _, _ in self.modes.stack)

    def tokens_from(self, source: Any, start: int, scanner: Any) -> Any:  # only: resuming
        """The tokens from `start` on. `source` is a whole text, or an earlier scan of one."""
        self.buffer.open_whole(source.buffer if isinstance(source, _Scan) else source, start)
        if self.output.indentation:  # only: indentation
            self.output.indentation.resume(self.buffer.window, self.buffer.start)
        return self.tokens(None, True, scanner)
