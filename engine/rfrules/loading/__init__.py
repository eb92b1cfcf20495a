"""Opening rule files and devices, and checking their names against the catalogue."""
