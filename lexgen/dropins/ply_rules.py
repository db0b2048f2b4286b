"""Finding a PLY lexer's rules among the names of a module or object, and joining them."""

from __future__ import annotations

import re
from types import FunctionType, MethodType

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    Master = tuple[re.Pattern[str], list[Any]]
    """Some rules as one regex, and each rule's function and type, indexed by its group's number."""

STRINGS = (str, bytes)


def regex_of(rule: Any) -> Any:
    return rule if isinstance(rule, STRINGS) else getattr(rule, "regex", rule.__doc__)


def place_of(function: Any) -> str:
    return f"{function.__code__.co_filename}:{function.__code__.co_firstlineno}"


class Rules:
    """The tokens, states and rules that `names` declare. Malformed ones are logged and left out."""

    def __init__(self, names: dict[str, Any], log: Any) -> None:
        self.log = log
        self.has_errors = False
        self.tokens = self._read_tokens(names.get("tokens"))
        self.literals = names.get("literals") or ""
        self.states = {"INITIAL": "inclusive"}
        self._read_states(names.get("states") or ())

        self.types: dict[str, str] = {}  # By the rule's name. The dicts below are by state.
        self.ordered: dict[str, list[tuple[str, Any]]] = {state: [] for state in self.states}
        self.ignore: dict[str, Any] = {}
        self.on_error: dict[str, Any] = {}
        self.on_eof: dict[str, Any] = {}
        for name, value in names.items():
            if name.startswith("t_"):
                self._read_rule(name, value)
        if not self.types:
            self.error("No rules of the form t_rulename are defined")
        for rules in self.ordered.values():
            rules.sort(key=_precedence)

    def error(self, message: str, *details: Any) -> None:
        self.log.error(message, *details)
        self.has_errors = True

    def _read_tokens(self, tokens: Any) -> Any:
        if tokens and isinstance(tokens, (list, tuple)):
            return tokens
        self.error("tokens must be a list or tuple" if tokens else "No token list is defined")
        return []

    def _read_states(self, states: Any) -> None:
        if not isinstance(states, (list, tuple)):
            self.error("states must be defined as a tuple or list")
            return
        for state in states:
            if not (isinstance(state, tuple) and len(state) == 2):
                form = "(statename,'exclusive|inclusive')"
                self.error(f"Invalid state specifier %s. Must be a tuple {form}", repr(state))
            elif not isinstance(name := state[0], STRINGS):
                self.error("State name %s must be a string", repr(name))
            elif state[1] not in ("inclusive", "exclusive"):
                self.error("State type for state %s must be 'inclusive' or 'exclusive'", name)
            elif name in self.states:
                self.error("State '%s' already defined", name)
            else:
                self.states[state[0]] = state[1]

    def _read_rule(self, name: str, value: Any) -> None:
        # In `t_a_b_NAME`, the leading words that are states say where the rule applies.
        words, states = name.split("_")[1:], []
        while len(words) > 1 and (words[0] in self.states or words[0] == "ANY"):
            states.append(words.pop(0))
        states = list(self.states) if "ANY" in states else states or ["INITIAL"]
        kind = self.types[name] = "_".join(words)

        is_function = callable(value)
        if not (is_function or isinstance(value, STRINGS)):
            self.error("%s not defined as a function or string", name)
        elif kind == "ignore" and is_function:
            self.error("%s: Rule '%s' must be defined as a string", place_of(value), value.__name__)
        elif kind == "error" and not is_function:
            self.error("Rule '%s' must be defined as a function", name)
        elif kind == "ignore":
            self.ignore.update(dict.fromkeys(states, value))
            if "\\" in value:
                self.log.warning("%s contains a literal backslash '\\'", name)
        elif kind in ("error", "eof") and is_function:
            (self.on_error if kind == "error" else self.on_eof).update(dict.fromkeys(states, value))
        else:
            for state in states:
                self.ordered[state].append((name, value))

    def masters(
        self, rules: list[tuple[str, Any]], flags: int
    ) -> list[tuple[Master, list[str | None]]]:
        """The rules joined into regexes, each with its rules' names by group number.

        There are several if `re` refuses one regex, as when two rules have groups of one name.
        """
        if not rules:
            return []
        try:
            regex = re.compile("|".join(named_group(*rule) for rule in rules), flags)
        except (re.error, OverflowError, RecursionError):
            if not (half := len(rules) // 2):
                raise
            return self.masters(rules[:half], flags) + self.masters(rules[half:], flags)
        actions: list[Any] = [None] * (max(regex.groupindex.values()) + 1)
        names = actions.copy()
        for name, rule in rules:
            if group := regex.groupindex.get(name):
                names[group] = name
                if isinstance(rule, (FunctionType, MethodType)):
                    actions[group] = (rule, self.types[name])
                else:
                    actions[group] = (None, None if "ignore_" in name else self.types[name])
        return [((regex, actions), names)]


def named_group(name: str, rule: Any) -> str:
    return f"(?P<{name}>{regex_of(rule)})"


def _precedence(rule: tuple[str, Any]) -> tuple[int, int]:
    """Functions come first, by line, and then strings, the longest first."""
    return (0, rule[1].__code__.co_firstlineno) if callable(rule[1]) else (1, -len(rule[1]))
