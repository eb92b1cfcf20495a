"""Recompute the results that a table prints, and report the slips. Start at `review`."""
