"""The least distance, and the greatest gain or power. Start at `solvers`."""
