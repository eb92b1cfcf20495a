"""One device's table, from a file's bytes to its transmitters. Start at `table.read_table`."""
