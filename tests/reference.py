"""The manual's scanner, by brute force over a whole text. It shares no code with lexgen."""

import re
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import NamedTuple

EOF, DEFAULT, OTHER = "<<EOF>>", "<<DEFAULT>>", "<<OTHER>>"
LINE_ENDS = ("\n", "\r\n", "\r")


@dataclass(frozen=True)
class Rule:
    name: str = ""
    pattern: str = ""  # A regex without assertions, or EOF, DEFAULT or OTHER.
    opening: str = ""  # Assertions at the match's start.
    context: str = ""  # Trailing context.
    closing: str = ""  # Assertions at the match's end.
    mode: str = "*"
    skip: bool = False
    more: bool = False
    type: str = ""
    priority: int = 0
    moves: tuple = ()  # Each is ("push", mode), ("begin", mode) or ("pop",).
    value: object = None
    call: object = None
    error: str = ""
    until: str = ""
    until_line: str = ""
    take: str = ""
    unquote: bool = False  # In the style `doubled`.
    after: tuple = ()
    not_after: tuple = ()

    @property
    def token_type(self):
        return self.type or self.name

    @property
    def reads_text(self):
        return self.pattern not in (EOF, DEFAULT)


@dataclass(frozen=True)
class Indent:
    brackets: tuple = ("OPEN", "CLOSE")
    comments: tuple = ()
    blocks: tuple = ()
    tab: int = 8
    strict_tabs: bool = False
    strict_brackets: bool = False


@dataclass(frozen=True)
class Spec:
    rules: tuple
    is_bytes: bool = False
    first_match: bool = False
    line_ends: tuple = LINE_ENDS
    indent: Indent | None = None
    bases: tuple = ()  # Pairs of a mode and the one whose rules it has after its own.
    labels: tuple = ()

    def encoded(self, text):
        return text.encode("latin-1") if self.is_bytes else text

    @cached_property
    def group_names(self):
        regexes = "".join(rule.opening + rule.pattern + rule.context for rule in self.rules)
        return sorted(set(re.findall(r"\(\?P<(\w+)>", regexes)))

    @cached_property
    def regex(self):
        """Compiles a regex, with `^` and `$` on this spec's lines."""
        ends, quote = self.line_ends, re.escape
        halves = [(end[:cut], end[cut:]) for end in ends for cut in range(1, len(end))]
        outside = "".join(f"(?!(?<={quote(left)}){quote(right)})" for left, right in halves)
        anchors = {
            "^": rf"(?:\A|{'|'.join(f'(?<={quote(end)})' for end in ends)}){outside}",
            "$": rf"(?=\Z|{'|'.join(map(quote, ends))}){outside}",
        }

        @cache
        def compiled(regex):
            plain = re.sub(r"(?<!\[)[$^]", lambda sign: anchors[sign[0]], regex)
            return re.compile(self.encoded(plain))

        return compiled

    def line_starts(self, text):
        return [match.start() for match in self.regex("^").finditer(text)]


class Place(NamedTuple):
    offset: int
    line: int
    column: int
    filename: str | None


class Extent(NamedTuple):
    """Where an error is. `end` is None where the manual leaves it to the automaton."""

    start: Place
    end: Place | None


class Lines:
    """The positions in a text. `set_position` makes new ones, and earlier tokens keep theirs."""

    def __init__(self, starts, numberings):
        self.starts = starts
        self.numberings = numberings  # Each is a line's index, its number and its file's name.

    def place(self, offset):
        index = sum(start <= offset for start in self.starts) - 1
        first, number, filename = [each for each in self.numberings if each[0] <= index][-1]
        return Place(offset, number + index - first, offset - self.starts[index] + 1, filename)

    def renumbered(self, offset, number, filename):
        next_line = sum(start < offset for start in self.starts)
        numbering = next_line, number, filename or self.place(offset).filename
        return Lines(self.starts, [*self.numberings, numbering])


@dataclass
class Token:
    type: str
    text: str | bytes
    value: object
    start: int
    end: int
    lines: Lines
    groups: dict = field(default_factory=dict)
    error: Extent | None = None
    skipped: bool = False

    line = property(lambda self: self.lines.place(self.start).line)
    column = property(lambda self: self.lines.place(self.start).column)
    end_line = property(lambda self: self.lines.place(self.end).line)
    end_column = property(lambda self: self.lines.place(self.end).column)
    filename = property(lambda self: self.lines.place(self.start).filename)

    def extent(self, first=0, length=None):
        end = self.end if length is None else self.start + first + length
        return Extent(self.lines.place(self.start + first), self.lines.place(end))

    def group(self, name):
        return self.groups.get(name)

    def replace(self, **changes):
        return replace(self, **changes)

    def empty_before(self, kind):
        return Token(kind, self.text[:0], self.text[:0], self.start, self.start, self.lines)


class LexError(ValueError):
    """What a callable raises."""

    def __init__(self, message, at=None):
        self.at = at


class Stopped(Exception):
    """The scan has met an error under the policy "raise". The argument is its extent."""


class Match(NamedTuple):
    rule: Rule
    end: int  # Of the token.
    reach: int  # The end of the trailing context.
    groups: dict


def longest_match(spec, rule, text, start):
    head = spec.regex(rule.pattern)
    opening = head.match(text, start) and spec.regex(rule.opening).match(text, start)
    if not opening:
        return None
    tail, whole = spec.regex(rule.context), spec.regex(f"(?:{rule.pattern})(?:{rule.context})")
    for reach in range(len(text), start, -1):
        found = whole.fullmatch(text, start, reach)
        if found and spec.regex(rule.closing).match(text, reach):
            for end in range(reach, start, -1):
                if tail.fullmatch(text, end, reach) and head.fullmatch(text, start, end):
                    return Match(rule, end, reach, opening.groupdict() | found.groupdict())
    return None


def first_match(spec, rule, text, start):
    regex = spec.regex(f"{rule.opening}(?:{rule.pattern})(?=(?:{rule.context}){rule.closing})")
    found = regex.match(text, start)
    return found and Match(rule, found.end(), found.end(), found.groupdict())


def scan(spec, text, errors="raise", keep_skipped=False, filename=None):
    """The tokens, and the extent of the error that is raised after them or None."""
    run, tokens = Run(spec, errors), []
    try:
        for token in Source(run, text, filename, "INITIAL", is_included=False).tokens():
            if keep_skipped or not token.skipped:
                tokens.append(token)
            if not token.skipped:
                run.previous = token.type
    except Stopped as stop:
        return tokens, stop.args[0]
    return tokens, None


@dataclass
class Run:
    """What the main input shares with the sources that it includes."""

    spec: Spec
    errors: str
    previous: str | None = None  # The type of the last token that was handed out unskipped.


class Source:
    """The scan of one text. It is also the `scanner` that callables get.

    Its methods are generators, so a token is handed out before the next match is chosen.
    """

    def __init__(self, run, text, filename, mode, is_included):
        self.run, self.spec, self.text, self.is_included = run, run.spec, text, is_included
        self.lines = Lines(self.spec.line_starts(text), [(0, 1, filename)])
        self.at = self.match_start = 0
        self.mode, self.stack = mode, []  # Each mode to return to, and where the next began.
        self.held = None  # What `more` has gathered, or a run of unmatched text, as a token.
        self.held_error = None  # The extent of the first error in that.
        self.is_unmatched = False
        self.layout = Layout(self) if self.spec.indent else None

    def tokens(self):
        while self.at < len(self.text):
            match = self.best_match(self.at) or self.other_match() or self.default_match()
            if not match:
                self.pass_unmatched_character()
            elif self.is_unmatched:  # The ERROR goes out first, and `after` then sees it.
                yield from self.end_unmatched()
            else:
                yield from self.act(match)
        if self.is_unmatched:
            yield from self.end_unmatched()
        while not self.textless_match(EOF) and (match := self.default_match()):
            yield from self.act(match)
        if not self.is_included and (match := self.textless_match(EOF)):
            yield from self.act(match)
        elif self.held:
            yield from self.reject(self.new_token("ERROR", self.at))
        elif self.stack:
            extent = Extent(self.stack[-1][1], self.lines.place(self.at))
            yield from self.reject(self.new_token("ERROR", self.at), extent)
        if self.layout:
            yield from self.layout.end_input(self.new_token("", self.at))

    def active_rules(self):
        """Those that take part here, the preferred ones first."""
        previous, rules = self.run.previous, self.spec.rules
        base = dict(self.spec.bases).get(self.mode)
        own = [rule for rule in rules if rule.mode == self.mode and base]
        others = [rule for rule in rules if rule.mode in ("*", base or self.mode)]
        return [
            rule
            for rule in sorted(own + others, key=lambda rule: -rule.priority)
            if (not rule.after or previous in rule.after) and previous not in rule.not_after
        ]

    def best_match(self, at):
        match_of = first_match if self.spec.first_match else longest_match
        rules = [rule for rule in self.active_rules() if not rule.pattern.startswith("<<")]
        matches = filter(None, (match_of(self.spec, rule, self.text, at) for rule in rules))
        if self.spec.first_match:
            return next(matches, None)
        return max(matches, key=lambda match: match.reach, default=None)

    def other_match(self):
        if not (match := self.textless_match(OTHER)):
            return None
        end = next(filter(self.best_match, range(self.at + 1, len(self.text))), len(self.text))
        return Match(match.rule, end, end, {})

    def textless_match(self, pattern):
        rules = (rule for rule in self.active_rules() if rule.pattern == pattern)
        return next((Match(rule, self.at, self.at, {}) for rule in rules), None)

    def default_match(self):
        match = self.textless_match(DEFAULT)
        pops_nothing = match and match.rule.moves[0] == ("pop",) and not self.stack
        return None if pops_nothing else match

    def pass_unmatched_character(self):
        place = Extent(self.lines.place(self.at), None)
        if self.run.errors == "raise":
            raise Stopped(place)
        if not self.held and self.run.errors == "token":
            self.held, self.is_unmatched = self.new_token("ERROR", self.at), True
        if self.held:
            self.held_error = self.held_error or place
        self.at += 1

    def end_unmatched(self):
        self.is_unmatched = False
        yield from self.reject(self.new_token("ERROR", self.at), may_end_line=False)

    def new_token(self, kind, start):
        """From `start`, or from where the held text began, to the scan's offset."""
        start, lines = (self.held.start, self.held.lines) if self.held else (start, self.lines)
        text = self.text[start : self.at]
        return Token(kind, text, text, start, self.at, lines)

    def act(self, match):
        rule, start, end = match.rule, self.at, self.extended_end(match)
        self.match_start, self.at = start, len(self.text) if end is None else end
        token = self.new_token(rule.token_type, start)
        token.groups = match.groups
        if end is None or not all(self.move(*move) for move in rule.moves):
            yield from self.reject(token)
        elif rule.more:
            self.held = token
            if rule.error:
                self.hold_error(Extent(self.lines.place(start), self.lines.place(end)))
            if rule.call:
                yield from self.call(rule, replace(token))
        elif rule.error or self.held_error:
            yield from self.reject(token)
        else:
            self.held = None
            yield from self.deliver(rule, token)
        if self.layout and end and self.layout.may_take_blank_line(rule, self.text[start:end]):
            self.layout.pass_over(start, end)

    def extended_end(self, match):
        """The token's end after `until` or `take`, or None if the input ends first."""
        rule, end = match.rule, match.end
        if rule.until or rule.until_line:
            terminator = self.spec.encoded(rule.until or rule.until_line)
            for name, text in match.groups.items():
                slot = self.spec.encoded(f"{{{name}}}")
                terminator = terminator.replace(slot, text or slot[:0])
            if rule.until_line:
                return self.end_of_line(terminator, end)
            found = self.text.find(terminator, end)
            return None if found < 0 else found + len(terminator)
        if rule.take:
            end += int(match.groups[rule.take])
        return end if end <= len(self.text) else None

    def end_of_line(self, wanted, least):
        for start in self.spec.line_starts(self.text):
            end = self.spec.regex("$").search(self.text, start).start()
            if least <= start < len(self.text) and self.text[start:end] == wanted:
                return end
        return None

    def hold_error(self, extent):
        if self.run.errors == "raise":
            raise Stopped(extent)
        self.held_error = self.held_error or extent

    def deliver(self, rule, token):
        if rule.unquote:
            body, quote = token.text[1:-1], token.text[-1:]
            lone = body.replace(quote * 2, self.spec.encoded("\0\0")).find(quote)
            if lone >= 0 or len(token.text) < 2:
                yield from self.reject(token, token.extent(lone + 1, 1) if lone >= 0 else None)
                return
            token.value = body.replace(quote * 2, quote)
        try:
            token.value = rule.value(token.text) if rule.value else token.value
        except ValueError:
            yield from self.reject(token)
            return
        token.skipped = rule.skip
        if rule.call:
            yield from self.call(rule, token)
        else:
            yield from self.hand_out(token)

    def call(self, rule, token):
        self.token, self.included = token, []
        try:
            result = rule.call(token, self)
        except LexError as error:
            extent = token.extent() if error.at is None else token.extent(error.at, 1)
            if rule.more:
                self.hold_error(extent)
            else:
                yield from self.reject(token, extent)
            return
        made = [result] if isinstance(result, Token) else list(result or ())
        if rule.more:
            made = []
        elif rule.skip or not made:
            made = [replace(token, skipped=True)] if token.text else []
        for each in made:
            yield from self.hand_out(each)
        for text, filename in self.included:
            inner = Source(self.run, text, filename, self.mode, is_included=True)
            yield from inner.tokens()
            self.match_start = self.at
            self.begin(inner.mode)

    def reject(self, token, place=None, may_end_line=True):
        """`token` is in error. An earlier error in its text comes first."""
        place = self.held_error or place or token.extent()
        self.held = self.held_error = None
        for invalid in self.apply_policy(token, place):
            yield from self.hand_out(invalid)
        if self.layout and self.run.errors == "skip":
            self.layout.pass_over(token.start, token.end)
        if self.layout and may_end_line:
            yield from self.layout.after_error(token)

    def apply_policy(self, token, place):
        if self.run.errors == "raise":
            raise Stopped(place)
        if self.run.errors == "token":
            yield replace(
                token, type="ERROR", value=token.text, groups={}, error=place, skipped=False
            )

    def hand_out(self, token):
        yield from self.layout.around(token) if self.layout else [token]

    def move(self, verb, mode=None):
        """False for a `pop` with nothing pushed."""
        if verb == "push":
            self.stack.append((self.mode, self.lines.place(self.match_start)))
        elif verb == "pop":
            if not self.stack:
                return False
            mode, _ = self.stack.pop()
        elif self.stack and mode != self.mode:
            self.stack[-1] = self.stack[-1][0], self.lines.place(self.match_start)
        self.mode = mode
        return True

    # What callables use.

    def push(self, mode):
        self.move("push", mode)

    def pop(self):
        if not self.move("pop"):
            raise LexError("nothing is pushed")

    def begin(self, mode):
        self.move("begin", mode)

    def give_back(self, count):
        if count > self.at - self.match_start:
            raise LexError("the match is too short")
        token, self.at = self.token, self.at - count
        shorter = self.text[token.start : self.at]
        token.value = shorter if token.value is token.text else token.value
        token.text, token.end = shorter, self.at

    def set_position(self, line, filename=None):
        self.lines = self.lines.renumbered(self.at, line, filename)

    def include(self, source, filename=None):
        self.included.append((source, filename))


class Width(NamedTuple):
    columns: int
    characters: int


class Layout:
    """`%indent` for one source. It takes no account of a bracket that changes the mode."""

    def __init__(self, source):
        self.source, self.spec, self.settings = source, source.spec, source.spec.indent
        self.widths = [Width(0, 0)]  # Of the open blocks.
        # For each open bracket None, or if a block has opened in it, the count of those outside.
        self.brackets = []
        self.openers = []  # Their extents.
        self.line_start = 0  # Of the line whose blanks indent the next statement.
        self.in_statement = self.may_open_block = False

    def around(self, token):
        """The token, after those that indentation puts before it."""
        if token.skipped:
            pass
        elif token.type == "NEWLINE":
            token = replace(token, skipped=not self.ends_statement(token))
        elif self.is_from_end_rule(token):
            yield from self.end_input(token)
        elif token.type not in self.settings.comments:
            opener, closer = self.settings.brackets
            closes = token.type == closer and bool(self.brackets)
            if closes and self.brackets[-1]:
                yield from self.close_blocks(token, remaining=self.brackets[-1])
            elif not self.in_statement:
                yield from self.open_line(token)
            if closes:
                self.brackets.pop()
                self.openers.pop()
            elif token.type == opener:
                self.brackets.append(None)
                self.openers.append(token.extent())
            self.in_statement, self.may_open_block = True, token.type in self.settings.blocks
        yield token

    def after_error(self, token):
        """Bad text that ends with a line end, and perhaps blanks, ends its statement."""
        source = self.source
        starts = [at for at in source.lines.starts if token.start < at <= token.end]
        # A line end that began before the text does not count.
        if not (starts and self.last_line_start(token.start, token.end)):
            return
        modes = {"*", source.mode, dict(self.spec.bases).get(source.mode)}
        if (
            self.spec.regex("[ \t\f]*").fullmatch(source.text, starts[-1], token.end)
            and any(r.token_type == "NEWLINE" and r.mode in modes for r in self.spec.rules)
            and self.ends_statement(token)
        ):
            yield replace(token, start=token.end).empty_before("NEWLINE")

    def end_input(self, token):
        while self.openers and self.settings.strict_brackets:
            yield from self.source.apply_policy(token.empty_before("ERROR"), self.openers.pop())
        yield from self.close_blocks(token)

    def ends_statement(self, newline):
        was_open = self.in_statement
        if was_open and self.brackets and not self.brackets[-1]:
            if not self.may_open_block:
                return False
            self.brackets[-1] = len(self.widths)
        self.in_statement = False
        self.line_start = self.last_line_start(newline.start, newline.end) or self.line_start
        return was_open

    def last_line_start(self, start, end):
        offset = self.spec.line_starts(self.source.text[start:end])[-1]
        return start + offset if offset else None

    def may_take_blank_line(self, rule, text):
        """Skipped text with a sign before its line end joins two lines, as a backslash does."""
        ends = "|".join(map(re.escape, self.spec.line_ends))
        is_blank = rule.skip and self.spec.regex(f"(?:^|[ \t\f])(?:{ends})").search(text)
        return is_blank or rule.token_type in self.settings.comments

    def pass_over(self, start, end):
        """Before a statement, text that ends with a line end and blanks starts the count anew."""
        line_start = None if self.in_statement else self.last_line_start(start, end)
        if line_start and self.spec.regex("[ \t\f]*").fullmatch(self.source.text, line_start, end):
            self.line_start = line_start

    def is_from_end_rule(self, token):
        """The end's own tokens come after the last DEDENT, and start no line."""
        types = [rule.token_type for rule in self.spec.rules if rule.pattern == EOF]
        is_last = types and token.start == len(self.source.text)
        return is_last and (token.type in types or not self.in_statement)

    def open_line(self, token):
        blanks = self.spec.regex("(?:[ \t\f]*\f)?([ \t]*)")
        lead = blanks.match(self.source.text, self.line_start, token.start)[1]
        new, widths = Width(len(lead.expandtabs(self.settings.tab)), len(lead)), self.widths
        if self.brackets and (outside := self.brackets[-1]):
            least = widths[outside].columns if len(widths) > outside else widths[-1].columns + 1
            if new.columns < least:  # The block is over, and the statement in brackets goes on.
                self.brackets[-1] = None
                yield from self.close_blocks(token, remaining=outside)
                return
        while len(widths) > 1 and new.columns <= widths[-2].columns:
            widths.pop()
            yield token.empty_before("DEDENT")
        old = widths[-1]
        is_deeper = new.columns > old.columns
        depends_on_tabs = new.characters <= old.characters if is_deeper else new != old
        if new.columns < old.columns or (self.settings.strict_tabs and depends_on_tabs):
            empty = token.empty_before("ERROR")
            yield from self.source.apply_policy(empty, empty.extent())
        if is_deeper:
            widths.append(new)
            yield token.empty_before("INDENT")
        else:
            widths[-1] = new  # After an error, the block is taken to be this wide.

    def close_blocks(self, token, remaining=1):
        if self.in_statement:
            self.in_statement = False
            yield token.empty_before("NEWLINE")
        while len(self.widths) > remaining:
            self.widths.pop()
            yield token.empty_before("DEDENT")
