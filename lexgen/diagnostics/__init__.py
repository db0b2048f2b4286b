"""Places in a source, messages as data, and one renderer."""

from lexgen.diagnostics.diagnostic import Diagnostic, SpecError, diagnose, fail, suggestion
from lexgen.diagnostics.findings import Findings
from lexgen.diagnostics.source import Source, Span

__all__ = [
    "Diagnostic",
    "Findings",
    "Source",
    "Span",
    "SpecError",
    "diagnose",
    "fail",
    "suggestion",
]
