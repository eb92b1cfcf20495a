"""Cells that know what they read, and writing them as XLSX."""
