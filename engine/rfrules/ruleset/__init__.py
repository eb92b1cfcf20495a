"""From a rule file to a `RuleSet`. Start at `model`, and at `loader.rule_file` for the reading."""
