"""What a scanner prints in one run, up to a limit."""

from __future__ import annotations

from lexgen.diagnostics.messages import grading as wording

MOST_OUTPUT = 1_000_000  # Characters, beyond `OUTPUT_PER_CHARACTER` for each one of the input.
OUTPUT_PER_CHARACTER = 200


class Endless(BaseException):
    """A run has reached a limit. The runtime would turn an Exception into a LexError."""


class Printed:
    def __init__(self, input_length: int) -> None:
        self._parts: dict[str, list[str]] = {"stdout": [], "stderr": []}
        self._left = MOST_OUTPUT + OUTPUT_PER_CHARACTER * input_length

    def add(self, stream: str, text: str) -> None:
        self._left -= len(text) or 1
        if self._left < 0:
            raise Endless(wording.ENDLESS_OUTPUT.format(count=MOST_OUTPUT))
        self._parts[stream].append(text)

    def texts(self) -> tuple[str, str]:
        return "".join(self._parts["stdout"]), "".join(self._parts["stderr"])
