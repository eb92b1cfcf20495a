"""Finding the worst frequency in each band. Start at `search`."""
