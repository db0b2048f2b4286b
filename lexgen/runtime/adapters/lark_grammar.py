"""Matching the spec's token types to the terminals of a Lark grammar"""

from __future__ import annotations

import sys as _sys

from lark.parser_frontends import ParsingFrontend as _ParsingFrontend

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def _lark_frontend(lexer_conf: Any) -> Any:
    """The object that is making the lexer. Lark gives a lexer neither its rules nor its options."""
    frame: Any = _sys._getframe()
    while frame := frame.f_back:
        if frame.f_code.co_name == "__init__":
            maker = frame.f_locals.get("self")
            if isinstance(maker, _ParsingFrontend):
                return maker if maker.lexer_conf is lexer_conf else None
    return None


class _LarkGrammar:
    def __init__(self, conf: Any, scanner: Any) -> None:
        self.conf, self.scanner = conf, scanner
        tables = scanner._backend.tables
        self.types, self.is_bytes = set(tables["types"]), tables["bytes"]
        self.keywords = {(rule.get("type"), rule.get("text")) for rule in tables["rules"]}
        self.always: set[str] = {*conf.ignore, *getattr(conf.postlex, "always_accept", ())}
        self.terminals: set[str] | None = None  # All that the parser may want, if that is known.
        self.indenter = conf.postlex if hasattr(conf.postlex, "NL_type") else None
        if frontend := _lark_frontend(conf):
            self._complete(frontend)
        literals = [each for each in conf.terminals if each.pattern.type == "str"]
        self.literals = {self._typed(each.pattern.value): each.name for each in literals}
        self.literal_names = set(self.literals.values())
        self.caseless = {
            self._typed(each.pattern.value).lower(): each.name
            for each in literals
            if "i" in each.pattern.flags or conf.g_regex_flags & conf.re_module.IGNORECASE
        }
        # With caseless literals, `settled` is keyed in lower case. For these keys the case matters.
        self.cased = {
            text.lower()
            for text, name in self.literals.items()
            if self.caseless.get(text.lower()) != name
        }
        self.ignored = self._patterns(lambda name: name in conf.ignore)
        self.unnamed = self._patterns(
            lambda name: name.startswith("__ANON") and name not in self.literal_names
        )
        # A token is *settled* if its terminal does not depend on the parser's state. These map the
        # types of such tokens to terminals: one dict for each literal's text, one for other texts.
        self.settled: dict[Any, dict[str, str]] = {
            text.lower() if self.caseless else text: {} for text in self.literals
        }
        self.settled_by_type: dict[str, str] = {}

    def _typed(self, text: str) -> Any:
        return text.encode("latin-1", "replace") if self.is_bytes else text

    def _patterns(self, is_wanted: Any) -> dict[str, Any]:
        compiled, flags = self.conf.re_module.compile, self.conf.g_regex_flags
        return {
            each.name: compiled(self._typed(each.pattern.to_regexp()), flags)
            for each in self.conf.terminals
            if is_wanted(each.name)
        }

    def _complete(self, frontend: Any) -> None:
        """Do for the `%declare`d terminals what Lark does only for those that it defines."""
        conf, parser_conf, options = self.conf, frontend.parser_conf, frontend.options
        uses: dict[str, list[tuple[Any, Any]]] = {}
        for rule in parser_conf.rules:
            for symbol in rule.expansion:
                if symbol.is_term:
                    uses.setdefault(symbol.name, []).append((rule, symbol))
        clashing = [each for each in conf.terminals if each.name in uses and self._clashes(each)]
        renamed = [each for each in clashing if self._rename(each, uses[each.name])]
        if renamed:
            frontend.parser = type(frontend)(conf, parser_conf, options).parser
        for name in uses:
            if method := getattr(options.transformer, name, None):
                parser_conf.callbacks.setdefault(name, method)
        if self.indenter or not conf.postlex:  # Any other post-lexer may want any type.
            self.terminals = {each.name for used in uses.values() for _, each in used} | self.always

    def _clashes(self, terminal: Any) -> bool:
        """Lark calls the literal "int" INT, even if the spec's INT is something else."""
        if terminal.pattern.type != "str" or terminal.name not in self.types:
            return False
        text, found = self._typed(terminal.pattern.value), set()
        if (terminal.name, terminal.pattern.value) in self.keywords:
            return False
        for mode in self.scanner._backend.tables["modes"]:
            scanner = self.scanner(errors="token", keep_skipped=True, mode=mode)
            found |= {token.type for token in scanner._tokenize(text) if token.text == text}
        return bool(found - {"ERROR"}) and terminal.name not in found

    def _rename(self, terminal: Any, uses: list[tuple[Any, Any]]) -> bool:
        """Give the literal a name of its own, or else warn and give False.

        Where the grammar has the literal in quotes, Lark has marked the symbol `filter_out`.
        """
        old, new = terminal.name, f"__ANON_{terminal.name}"
        quoted = [symbol for _, symbol in uses if symbol.filter_out]
        if not quoted or any(rule.options.keep_all_tokens for rule, _ in uses):
            import warnings

            text = terminal.pattern.raw or terminal.pattern.value
            advice = f"give it a name of its own in the grammar, as in `{old}_LITERAL: {text}`"
            warnings.warn(f"Lark cannot tell {text} from the spec's {old}: {advice}", stacklevel=2)
            return False
        for each in [terminal, *quoted]:
            each.name = new
        self.conf.terminals_by_name[new] = self.conf.terminals_by_name.pop(old)
        return True

    @staticmethod
    def expected(parser_state: Any) -> Any:
        if hasattr(parser_state, "parse_conf"):
            return parser_state.parse_conf.states[parser_state.position]
        return {symbol.name for symbol in parser_state or ()}  # Earley passes what it expects.

    def terminal(self, kind: str, text: Any, parser_state: Any) -> str:
        """The terminal for a token: the first of these that the parser can take now.

        They are the token's type, the literal that has its text, and the type with `_` before it.
        """
        name = self.literals.get(self._typed(kind), kind)
        literal = self.literals.get(text) or self.caseless.get(text.lower())
        # Lark's own name for one literal, such as EQUAL, may be the spec's name for another.
        names = [literal] if literal and name in self.literal_names else [name, literal, f"_{name}"]
        wanted = self.terminals
        choices = [each for each in names if each and (wanted is None or each in wanted)]
        if wanted and len(set(choices)) == 1:
            self._settle(kind, text, choices[0])
        if is_unknown := not (choices and wanted):
            choices += [each for each, pattern in self.unnamed.items() if pattern.fullmatch(text)]
        expected = self.expected(parser_state)
        for each in choices:
            if each.isupper() and (each in expected or each in self.always):
                return each
        if is_unknown:
            ignored, end = self.ignored_at(text, 0)
            if text and end == len(text):
                return ignored
        name = choices[0] if choices else name
        return repr(name) if name in expected else name  # Lark would take it for a rule.

    def _settle(self, kind: str, text: Any, name: str) -> None:
        """Note that such tokens always get `name`, unless they need more than a name."""
        if kind == "ERROR" or name in self.always or name in self.conf.callbacks:
            return
        key = text.lower() if self.caseless else text
        if key not in self.settled:
            self.settled_by_type[kind] = name
        elif not self.caseless or key not in self.cased:
            self.settled[key][kind] = name

    def ignored_at(self, text: Any, start: int) -> tuple[str, int]:
        """Match `%ignore` again and again from `start`. Gives the first terminal, and the end."""
        first, end, before = "", start, -1
        while before < end:
            before = end
            for name, pattern in self.ignored.items():
                if (match := pattern.match(text, end)) and match.end() > end:
                    first, end = first or name, match.end()
        return first, end
