"""The working of `compose`: the expression shrinks as its parts become DFAs."""

from __future__ import annotations

from lexgen.engines.compose import ComposeRun, Step
from lexgen.explain.automata import Describer
from lexgen.explain.document import Section, Table
from lexgen.regex import expr as tree

_KINDS = {
    tree.Repeat: ("L", "star"),
    tree.Concat: ("N", "concatenation"),
    tree.Union: ("M", "union"),
    tree.Intersection: ("I", "intersection"),
    tree.Complement: ("C", "complement"),
}


class _Named(tree.Expr):
    """Stands for a part that has become a DFA."""

    __slots__ = ("name",)

    def __init__(self, name: str) -> None:
        super().__init__((), nullable=False)
        self.name = name


class _Shrinking:
    def __init__(self, words: Describer) -> None:
        self._words = words
        self._done: dict[tree.Expr, dict[int, tuple[int, _Named]]] = {}
        self._counts: dict[str, int] = {}

    def show(self, expr: tree.Expr) -> str:
        def name(node: tree.Expr) -> str | None:
            return f"⟨{node.name}⟩" if isinstance(node, _Named) else None

        return self._words.expr(expr, name)

    def current(self, node: tree.Expr) -> tree.Expr:
        if not node.items:
            return node
        self._words.spend(20)
        items = self._operands(node, 0, len(node.items))
        return items[0] if node in self._done and len(items) == 1 else node.with_items(items)

    def _operands(self, node: tree.Expr, low: int, high: int) -> list[tree.Expr]:
        items: list[tree.Expr] = []
        while low < high:
            done = self._done.get(node, {}).get(low)
            items.append(done[1] if done else self.current(node.items[low]))
            low = done[0] if done else low + 1
        return items

    def take(self, node: tree.Expr, step: Step) -> list[str]:
        """Name the step's result, and describe the step."""
        letter, operation = _KINDS[type(node)]
        if isinstance(node, tree.Repeat) and (node.low, node.high) != (0, None):
            operation = "repeat"
        self._counts[letter] = self._counts.get(letter, 0) + 1
        name = f"{letter}{self._counts[letter]}"
        part = self.show(node.with_items(self._operands(node, step.low, step.high)))
        self._done.setdefault(node, {})[step.low] = (step.high, _Named(name))
        return [name, operation, part]


def compose_sections(run: ComposeRun, words: Describer) -> list[Section]:
    shrinking = _Shrinking(words)
    table = Table(["step", "operation", "of", "states", "after Min", "what is left"], [])
    for step in run.steps:
        sizes = [str(step.size_before), str(step.size_after)]
        if step.node:
            described = shrinking.take(step.node, step)
            left = shrinking.show(shrinking.current(run.patterns[step.pattern]))
            table.rows.append([*described, *sizes, words.named(step.pattern, left)])
        else:
            table.rows.append(
                ["", "tagged union", f"rules {step.low + 1} to {step.high}", *sizes, ""]
            )
    return [
        Section(
            "The steps",
            "Each symbol is a DFA of two states. The innermost parentheses go first; within them "
            "come the stars (L), the concatenations (N) and the unions (M). Min follows each.",
            [table],
        ),
        Section(
            "The composed DFA",
            "The result of the last step.",
            [words.dfa_table(run.dfa)],
            words.dfa_graph(run.dfa),
        ),
    ]
