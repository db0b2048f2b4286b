"""Definitions that an imported spec gets a copy of, if its actions need them.

The spec itself defines `start_lexer`, which makes `this_lexer` and gives it its first values.
"""

from types import SimpleNamespace


class LexerForPly:
    """What a rule's function knows as `t.lexer`."""

    def begin(self, state):
        self._scanner_.begin(state)

    def push_state(self, state):
        self._scanner_.push(state)

    def pop_state(self):
        self._scanner_.pop()

    def current_state(self):
        return self._scanner_.mode

    def skip(self, count):
        self.lexpos += count

    lexstate = property(current_state)

    def _run_(self, function, t, at):
        self.lineno, self.lexpos, t.lexpos, t.lexer = t.lineno, at, t.index, self
        del t.index, t.end
        return function(t), self.lexpos


class LexerForSly:
    """What a rule's function knows as `self`. Its class is that of the current mode."""

    _classes_ = {}  # noqa: RUF012

    def __init_subclass__(cls, mode=None):
        cls._mode_, cls._classes_[mode] = mode, cls

    def begin(self, cls):
        self._scanner_.begin(cls._mode_)
        self.__class__ = cls

    def push_state(self, cls):
        self._scanner_.push(self._mode_)
        self.begin(cls)

    def pop_state(self):
        self._scanner_.pop()
        self.begin(self._classes_[self._scanner_.mode])

    def _run_(self, function, t, at):
        self.__class__ = self._classes_[self._scanner_.mode]
        self.lineno, self.index = t.lineno, at
        return function(self, t), self.index


def library_rule(function, is_method=False, ignored=(), is_error=False):
    """A `call` that runs a function written for PLY or SLY."""

    def call(token, scanner):
        global this_lexer, this_owner  # For rules that know their lexer by a global name.
        if "lexer" not in scanner.context:
            scanner.context["lexer"] = start_lexer()  # noqa: F821
        lexer, owner = this_lexer, this_owner = scanner.context["lexer"]
        lexer._scanner_, at = scanner, token.start if is_error else token.end
        t = SimpleNamespace(type=token.type, value=token.value, lineno=token.line)
        t.index, t.end = token.start, token.end
        result, end = lexer._run_((lambda t: function(owner, t)) if is_method else function, t, at)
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


def rebuilt(made, state=None, items=(), pairs=()):
    """An object with its contents put back, as `pickle` would do it."""
    if state is not None and hasattr(made, "__setstate__"):
        made.__setstate__(state)
    elif state is not None:
        for part in state if isinstance(state, tuple) else [state]:
            for name, value in (part or {}).items():
                object.__setattr__(made, name, value)
    for item in items:
        made.append(item)
    for key, value in pairs:
        made[key] = value
    return made
