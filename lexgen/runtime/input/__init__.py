"""From a source to the text that a scan reads, and the positions in it."""
