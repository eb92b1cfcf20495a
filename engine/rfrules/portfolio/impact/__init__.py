"""Which devices a new edition affects, and why. Start at `changes`."""
