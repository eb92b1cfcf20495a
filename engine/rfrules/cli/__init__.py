"""Arguments and exit codes. Start at `main`; the answers come from `rfrules.api`."""
