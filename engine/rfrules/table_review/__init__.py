"""Recomputing the results that a table prints. Start at `review`."""
