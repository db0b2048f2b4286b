"""flex files: their sections, patterns and rules. The C in them is for `importers.c`."""
