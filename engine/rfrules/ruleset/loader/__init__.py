"""Reading and checking a rule file, one section to a module. Start at `rule_file`."""
