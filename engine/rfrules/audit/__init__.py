"""Audit records and their replay. Start at `record` and `verification`."""
