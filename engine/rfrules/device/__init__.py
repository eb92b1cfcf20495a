"""A device and its physics. Start at `model`; `fields` declares every input of a row."""
