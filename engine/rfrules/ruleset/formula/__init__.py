"""A law's formulas: `parser` admits the text, and `expression` evaluates and prints it."""
