"""Sentences and plots that the terminal, the exhibit and the page share."""
