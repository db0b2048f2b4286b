"""The form in which an action is declared. The declarations are in `rules/actions`."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from lexgen.diagnostics import SpecError, fail
from lexgen.readers.syntax import Call, Default, EndOfInput, Word
from lexgen.rules.model import Actions, Effect, Spec
from lexgen.rules.signatures import Signature

WITHOUT_TEXT = {"<<EOF>>": EndOfInput, "<<DEFAULT>>": Default}
"""The patterns that match no text. An action that needs some conflicts with them."""


class Use(NamedTuple):
    """One use of an action in a rule. Its arguments fit the action's signature."""

    action: Action
    call: Call
    words: list[Word]  # The arguments.
    actions: Actions  # Those of the rule, so far.
    spec: Spec  # Its modes and options are known, but not all of its rules.

    def bad_arguments(self) -> SpecError:
        name, takes, example = self.action.name, self.action.takes, self.action.example
        return fail("bad-arguments/action", self.call.span, name=name, takes=takes, example=example)

    def group(self, word: Word) -> str:
        """The name of a group. It is an error if the rule's pattern turns out to lack it."""
        self.actions.groups.append(word)
        return word.text

    def check_input_text(self, word: Word) -> None:
        """Quoted text that a step compares with the input must be exact, and able to occur."""
        if not word.text or word.span.text.endswith("i"):
            raise self.bad_arguments()
        if self.spec.is_bytes and (max(word.text) > "\xff" or not word.span.text.isascii()):
            raise fail("not-a-byte", self.call.span, found=self.call.span.text[:40])


def literal_arguments(use: Use) -> tuple[str | int, ...]:
    """Each number as an int, and each name or quoted text as a str, which may not be empty."""
    if not all(word.text for word in use.words):
        raise use.bad_arguments()
    return tuple(int(word.text) if word.kind == "INTEGER" else word.text for word in use.words)


def input_arguments(use: Use) -> tuple[str | int, ...]:
    """As `literal_arguments`, where each quoted text stands for a piece of the input."""
    for word in use.words:
        if word.kind == "STRING":
            use.check_input_text(word)
    return literal_arguments(use)


class Action(NamedTuple):
    name: str
    example: str  # With `takes`, it words the error for wrong arguments.
    takes: str = "no argument"
    signature: Signature = Signature()  # The kinds of argument that it takes.
    # With effects, each use becomes a step of this name. Without, it only changes the tables.
    effects: tuple[Effect, ...] = ()
    # The actions, and keys of WITHOUT_TEXT, that a rule cannot have with it. Of two actions that
    # conflict, only one need list the other.
    conflicts: tuple[str, ...] = ()
    may_repeat: bool = False
    # Checks a use. It gives the step's arguments, or else stores its finding in `use.actions`.
    read: Callable[[Use], tuple[Any, ...] | None] = input_arguments
