"""The HTTP API and the workbench page. Start at `app`; the answers come from `rfrules.api`."""
