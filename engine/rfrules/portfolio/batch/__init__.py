"""Judging a table of many devices. Start at `run`."""
