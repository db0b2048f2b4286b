"""The checks so far: those that can share an input, and those that need one to themselves."""

from __future__ import annotations

from collections.abc import Hashable

from lexgen.analysis.samples.places import Place, Places
from lexgen.analysis.samples.tracing import Trace

_CLOSING_ROUNDS = 3  # A closer may merge with the text before it, as `*)` does after `(`.


class Checks:
    def __init__(self, places: Places) -> None:
        self._places = places
        self.alone: set[str] = set()
        self.pieces: dict[Place, dict[str, Trace]] = {}  # Checks that can share, by their home.
        self.rules: set[int] = set()  # Those that act in a check.
        self.size = 0  # Of all checks, in characters.
        self._tried: dict[str, bool] = {}  # Whether each has failed.
        self._errors: set[Hashable] = set()

    def add_ending(self, place: Place, text: str) -> None:
        """Add a check that has `text` at the very end of its own input."""
        if (text := place.prefix + text) not in self.alone:
            self.alone.add(text)
            self.rules.update(self._places.tracer.trace(text).rules)

    def add(self, place: Place, text: str, error_kind: Hashable = None) -> None:
        """Add a check of `text` at `place`.

        A check that ends in an error needs a whole input to itself. So only the first such check
        of each `error_kind` is kept, and none if that is None.
        """
        places, home = self._places, self._places.homes[place]
        # Close the mode even after an error, so that a scanner which misses it finds no other.
        text += places.closer(place.modes, home.modes) or ""
        if (whole := place.prefix + text) not in self._tried:
            self.size += len(whole)
            self._tried[whole] = self._add_closed(whole, home)
        if self._tried[whole] and error_kind is not None and error_kind not in self._errors:
            self._errors.add(error_kind)
            self.add_ending(place, text)

    def _add_closed(self, text: str, home: Place) -> bool:
        """Close the modes and keep `text` as a piece. If no check can follow it, just give True."""
        places = self._places
        trace = places.tracer.trace(text)
        for _ in range(_CLOSING_ROUNDS):
            if trace.has_failed or not (closer := places.closer(trace.modes, home.modes)):
                break
            trace = places.tracer.trace(text := text + closer)
        # Many scanners stop at a null character, and so does the Python of some specs.
        if trace.has_failed or trace.modes != home.modes or "\0" in text:
            return True
        self.rules.update(trace.rules)
        self.pieces.setdefault(home, {})[text] = trace
        return False
