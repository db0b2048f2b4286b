"""Definitions that an imported spec gets a copy of, if its actions need them."""

from types import SimpleNamespace


class LibraryLexer:
    """What a rule's function knows as its lexer: `t.lexer` in PLY, and `self` in SLY."""

    def begin(self, state):
        self.scanner.begin(getattr(state, "MODE", state))

    def push_state(self, state):
        self.scanner.push(getattr(state, "MODE", state))

    def pop_state(self):
        self.scanner.pop()

    def current_state(self):
        return self.scanner.mode

    def skip(self, count):
        self.lexpos += count

    lexstate = property(current_state)
    lexer = property(lambda self: self)


def library_rule(function, owner=None, ignored=(), is_error=False):
    """A `call` that runs a function written for PLY or SLY, which may be a method of `owner`."""

    def call(token, scanner):
        if "lexer" not in scanner.context:
            scanner.context["lexer"] = (owner or LibraryLexer)()
        lexer, at = scanner.context["lexer"], token.start if is_error else token.end
        lexer.__class__ = owner or LibraryLexer
        lexer.scanner, lexer.lineno, lexer.lexpos, lexer.index = scanner, token.line, at, at
        t = SimpleNamespace(type=token.type, value=token.value, lineno=token.line, lexer=lexer)
        t.lexpos, t.index, t.end = token.start, token.start, token.end
        result = function(lexer, t) if owner else function(t)
        end = lexer.index if lexer.lexpos == at else lexer.lexpos
        if is_error and end == at:
            raise ValueError(f"illegal character {token.text!r}")
        if end != token.end:
            scanner.give_back(token.end - end)
        if result and result.type not in ignored:
            return token.replace(type=result.type, value=result.value)
        return None

    return call


def with_keywords(exact, caseless=None, then=None):
    """A `call` that gives some texts other types. `then` has a further `call` for some types."""

    def call(token, scanner):
        other = (caseless or {}).get(token.text.lower(), token.type)
        token.type = exact.get(token.text, other)
        return then[token.type](token, scanner) if token.type in (then or {}) else token

    return call
