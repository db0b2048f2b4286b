"""The command line. Commands import what they need, so that `--help` starts at once."""

from lexgen.cli import languages, specs
from lexgen.cli.group import main

main.add_command(specs.generate)
main.add_command(specs.run)
main.add_command(specs.check)
main.add_command(specs.report)
main.add_command(specs.import_flex)
main.add_command(languages.explain)
main.add_command(languages.compare)
main.add_command(languages.equiv)

__all__ = ["main"]
