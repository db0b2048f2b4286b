"""The steps of `compose`: the expression shrinks as its parts become DFAs."""

from __future__ import annotations

from lexgen.automata.dfa import disjoint_union
from lexgen.automata.operations import symbol
from lexgen.diagnostics.render import counted
from lexgen.engines.compose import ComposeRun, Step
from lexgen.explain.automata import Describer
from lexgen.explain.sections import Section, Table
from lexgen.regex import expr as tree

_KINDS = {
    tree.Repeat: ("L", "star"),
    tree.Concat: ("N", "concatenation"),
    tree.Union: ("M", "union"),
    tree.Intersection: ("I", "intersection"),
    tree.Complement: ("C", "complement"),
}
_MOST_SYMBOLS = 12
_MOST_FIGURE_EDGES = 1500  # In all the figures. A real spec has thousands of steps.
_FIGURE_COST = 15


class _Named(tree.Expr):
    """Stands for a part that has become a DFA."""

    __slots__ = ("name",)

    def __init__(self, name: str) -> None:
        super().__init__((), nullable=False)
        self.name = name


class _Rewriter:
    """Replaces each part of an expression by a name, once a step has made its DFA."""

    def __init__(self, describer: Describer) -> None:
        self._describer = describer
        self._done: dict[tree.Expr, dict[int, tuple[int, _Named]]] = {}
        self._counts: dict[str, int] = {}

    def show(self, expr: tree.Expr) -> str:
        def name(node: tree.Expr) -> str | None:
            return f"⟨{node.name}⟩" if isinstance(node, _Named) else None

        return self._describer.expr(expr, name)

    def current(self, node: tree.Expr) -> tree.Expr:
        """`node`, with the replacements made so far."""
        if not node.items:
            return node
        self._describer.spend(20)
        items = self._operands(node, 0, len(node.items))
        return items[0] if node in self._done and len(items) == 1 else node.with_items(items)

    def _operands(self, node: tree.Expr, low: int, high: int) -> list[tree.Expr]:
        items: list[tree.Expr] = []
        while low < high:
            done = self._done.get(node, {}).get(low)
            items.append(done[1] if done else self.current(node.items[low]))
            low = done[0] if done else low + 1
        return items

    def apply(self, node: tree.Expr, step: Step) -> list[str]:
        """Name the step's result, and describe the step."""
        letter, operation = _KINDS[type(node)]
        if isinstance(node, tree.Repeat) and (node.low, node.high) != (0, None):
            operation = "repeat"
        self._counts[letter] = self._counts.get(letter, 0) + 1
        name = f"{letter}{self._counts[letter]}"
        part = self.show(node.with_items(self._operands(node, step.low, step.high)))
        self._done.setdefault(node, {})[step.low] = (step.high, _Named(name))
        return [name, operation, part]


def compose_sections(run: ComposeRun, describer: Describer) -> list[Section]:
    rewriter = _Rewriter(describer)
    table = Table(["step", "operation", "of", "states", "after Min", "what is left"], [])
    for step in run.steps:
        sizes = [str(step.before.size), str(step.after.size)]
        if step.node:
            described = rewriter.apply(step.node, step)
            left = rewriter.show(rewriter.current(run.patterns[step.pattern]))
            table.rows.append([*described, *sizes, describer.named(step.pattern, left)])
        else:
            table.rows.append(
                ["", "tagged union", f"rules {step.low + 1} to {step.high}", *sizes, ""]
            )
    symbols = _symbols_section(run, describer)
    figures, room = [], _MOST_FIGURE_EDGES
    for step, (name, operation, operands, *_) in zip(run.steps, table.rows, strict=True):
        room -= _FIGURE_COST + sum(map(len, step.before.edges + step.after.edges))
        if room < 0:
            break
        words = describer.untagged() if step.node else describer
        figures += _figures(step, name or operands, f"The {operation} of {operands}", words)
    cut = f" The DFAs of the first {len(figures) // 2} steps are shown." if room < 0 else ""
    return [
        Section(
            "The steps",
            "Each symbol is a DFA of two states. The innermost parentheses go first; within them "
            "come the stars (L), the concatenations (N) and the unions (M). Min follows each."
            + cut,
            [table],
        ),
        *symbols,
        *figures,
        Section(
            "The composed DFA",
            "The result of the last step.",
            [describer.dfa_table(run.dfa)],
            describer.dfa_graph(run.dfa),
        ),
    ]


def _symbols_section(run: ComposeRun, describer: Describer) -> list[Section]:
    masks = sorted({describer.alphabet.mask_of[chars] for chars in tree.charsets(run.patterns)})
    if not run.steps or not 0 < len(masks) <= _MOST_SYMBOLS:
        return []
    dfas, words = disjoint_union(map(symbol, masks)), describer.untagged()
    text = "The DFA of each symbol, side by side. Here and below, the dead state is left out."
    tables = [words.dfa_table(dfas)]
    return [Section("The symbols", text, tables, words.dfa_graph(dfas), is_partial=True)]


def _figures(step: Step, name: str, what: str, describer: Describer) -> list[Section]:
    texts = [f"{what} has {counted(step.before.size, 'state')}.", f"Min leaves {step.after.size}."]
    return [
        Section(
            f"{name} {when} Min",
            text,
            [describer.dfa_table(dfa)],
            describer.dfa_graph(dfa),
            is_partial=True,
        )
        for when, text, dfa in zip(
            ("before", "after"), texts, (step.before, step.after), strict=True
        )
    ]
