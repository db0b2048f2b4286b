"""A brute-force scanner on `re.fullmatch`. It shares no code with lexgen."""

import re
from collections.abc import Callable
from dataclasses import dataclass

LINE_START = r"\A|(?<=\n)|(?<=\r)(?!\n)"
LINE_END = r"\Z|(?=\r)|(?<!\r)(?=\n)"


@dataclass
class Pattern:
    written: str
    matches: Callable[[str], object]

    def __repr__(self):
        return self.written


def regex(text, flags=""):
    return Pattern(f"/{text}/{flags}", re.compile(f"(?{flags}:{text})").fullmatch)


@dataclass(repr=False)
class Rule:
    name: str
    pattern: Pattern
    before: str = ""  # ^ or \b
    tail: str = ""
    after: str = ""  # $, \b or (?![class])
    priority: int = 0
    effect: str = ""  # skip or more
    move: str = ""
    mode: str = "INITIAL"

    def __repr__(self):
        closing = f"(?=(?:{self.tail}){self.after})" if self.tail else self.after
        parts = [self.before, self.pattern.written, closing and f"/{closing}/"]
        actions = filter(None, [f"priority({self.priority})", self.effect, self.move])
        line = f"{self.name} = {' '.join(parts)} -> {', '.join(actions)}"
        return line if self.mode == "INITIAL" else f"%mode {self.mode} {{ {line} }}"

    def longest(self, text, start):
        """The end of the longest match, and of the longest head in it."""
        if holds(self.before, text, start):
            for end in range(len(text), start, -1):
                for cut in range(end, start, -1) if holds(self.after, text, end) else ():
                    if re.fullmatch(self.tail, text[cut:end]) and self.pattern.matches(
                        text[start:cut]
                    ):
                        return end, cut
        return None


def holds(anchor, text, offset):
    return re.compile({"^": LINE_START, "$": LINE_END}.get(anchor, anchor)).match(text, offset)


def spec_text(rules):
    return "\n".join(map(repr, rules))


def locate(text, offset):
    starts = [0, *(match.end() for match in re.finditer(r"\r\n|\r|\n", text))]
    earlier = [start for start in starts if start <= offset]
    return len(earlier), offset - earlier[-1] + 1


def scan(rules, text):
    """Each token as (type, start, end), and the offset of the error after them, or None."""
    tokens, stack, mode, held, at = [], [], "INITIAL", None, 0
    while at < len(text):
        found = [
            (match[0], rule.priority, -index, match[1], rule)
            for index, rule in enumerate(rules)
            if rule.mode in (mode, "*") and (match := rule.longest(text, at))
        ]
        if not found:
            return tokens, at
        *_, end, rule = max(found)
        start = at if held is None else held
        verb, _, target = rule.move.rstrip(")").partition("(")
        if verb == "pop":
            if not stack:
                return tokens, start
            mode = stack.pop()[0]
        elif verb:
            stack += [(mode, at)] * (verb == "push")
            mode = target
        held = start if rule.effect == "more" else None
        if not rule.effect:
            tokens.append((rule.name, start, end))
        at = end
    return tokens, held if held is not None else stack[-1][1] if stack else None
