"""One device's results as plain data, with their explanations. Start at `assess` and `results`."""
