"""What differs between two rule sets. Start at `rule_sets`."""
