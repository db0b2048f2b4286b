"""The limits that keep any spec from hanging lexgen or exhausting memory."""

from __future__ import annotations

from collections.abc import Callable

MAX_SPEC_LENGTH = 500_000
MAX_TOKENS = 250_000  # Names, strings and signs, in a spec or in one regex.
MAX_RULES = 50_000
MAX_NESTING = 120  # Keeps every walk over a pattern inside Python's recursion limit.
MAX_PATTERN_SIZE = 400_000
MAX_RANGES = 500_000  # In all the classes of a spec. `\w` has some 750.
MAX_LOOK_BEHIND = 100  # No more than the margin that a scanner keeps before a token.
MAX_INCLUDE_DEPTH = 32
MAX_BASE_MODES = 32  # Of one mode, with those of its bases.
MAX_LINE_ENDS = 32
MAX_LINE_END_LENGTH = 8
MAX_STATES = 100_000
WORK_PER_STATE = 400  # A unit of work is about one member added to one set.
LOOK_BEHIND_WORK_PER_STATE = 20
MAX_EXPLAINED_STATES = 2_000
_PROGRESS_STEP = 500_000


def explaining_work(max_states: int) -> int:
    """The work limit of `explain`. It is lower, because every set that is built gets printed."""
    return 3_000 * max(max_states, MAX_EXPLAINED_STATES)


class OverBudget(Exception):
    """A construction hit a limit. The pipeline turns this into an error that names a rule."""

    def __init__(self, code: str, budget: Budget) -> None:
        self.code = code
        self.max_states = budget.max_states
        self.max_work = budget.max_work
        self.is_explaining = budget.is_explaining
        self.limit = self.max_states if code == "too-many-states" else self.max_work
        super().__init__(code, self.limit)


class Budget:
    """Counts the work of one build, over all the automata that it makes."""

    def __init__(
        self,
        max_states: int = MAX_STATES,
        *,
        max_work: int | None = None,
        progress: Callable[[Budget], None] | None = None,
    ) -> None:
        self.max_states = max_states
        self.max_work = max_work or WORK_PER_STATE * max(max_states, MAX_STATES)
        self.work = 0
        self.peak_states = 0
        self.is_explaining = False  # Whether the build records its steps, which costs more.
        self._progress = progress
        self._next_check = 0

    def share(self, parts: int) -> Budget:
        """A new budget with the same limit on states, and a part of the work."""
        return Budget(self.max_states, max_work=self.max_work // parts, progress=self._progress)

    def spend(self, work: int) -> None:
        """Count `work`, report progress now and then, and raise OverBudget at the limit."""
        self.work += work
        if self.work > self._next_check:
            if self.work > self.max_work:
                raise OverBudget("too-much-work", self)
            self._next_check = min(self.work + _PROGRESS_STEP, self.max_work)
            if self._progress:
                self._progress(self)

    def count_states(self, count: int) -> None:
        """Note that a deterministic automaton has reached `count` states."""
        self.note_size(min(count, self.max_states))
        if count > self.max_states:
            raise OverBudget("too-many-states", self)

    def note_size(self, count: int) -> None:
        """Note the size of an automaton, for `compare`. No limit applies."""
        self.peak_states = max(self.peak_states, count)
