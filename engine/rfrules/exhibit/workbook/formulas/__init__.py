"""From a rule set to spreadsheet formulas. Start at `symbols`."""
