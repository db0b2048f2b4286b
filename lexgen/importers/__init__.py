"""Turning the file of another tool into a spec."""
