"""Tools for whoever writes a rule file: `lint`, `describe`, `new` and `diff`."""
