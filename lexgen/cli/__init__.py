"""The command line. Commands import what they need, so that `--help` starts at once."""

from lexgen.cli import (
    checking,
    equivalence,
    generating,
    grading,
    importing,
    languages,
    reporting,
    sampling,
    specs,
    updating,
)
from lexgen.cli.group import main

main.add_command(generating.generate)
main.add_command(updating.update)
main.add_command(specs.run)
main.add_command(checking.check)
main.add_command(reporting.report)
main.add_command(importing.import_lexer)
main.add_command(languages.explain)
main.add_command(languages.compare)
main.add_command(equivalence.equiv)
main.add_command(grading.grade)
main.add_command(sampling.samples)

__all__ = ["main"]
