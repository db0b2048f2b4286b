"""The front end: text to a located syntax tree, and that tree to checked rules."""
