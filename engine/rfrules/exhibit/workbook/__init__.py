"""The exhibit as live formulas, and so a second evaluator. Start at `build`."""
