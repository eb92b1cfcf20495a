"""`changes`."""

from __future__ import annotations

from typing import Annotated

from typer import Argument

from rfrules.cli.flags import (
    AsJson,
    DeviceFlags,
    RequireEvidence,
    RuleFlags,
    keywords_of,
    named_input,
)
from rfrules.cli.output import finish, print_json, print_page
from rfrules.cli.progress import progress


def changes(
    rule_flags: RuleFlags,
    device_flags: DeviceFlags,
    old: Annotated[str, Argument(metavar="OLD", help="The device as it was: a file or a table.")],
    new: Annotated[str, Argument(metavar="NEW", help="The device as it is now.")],
    require_evidence: RequireEvidence = None,
    as_json: AsJson = False,
) -> None:
    """List what changed between two revisions of a device, and whether exposure or power rose."""
    from rfrules import api
    from rfrules.terminal.changes import changes_page

    keywords = keywords_of(rule_flags, device_flags, require_evidence)
    old_input, new_input = named_input(old), named_input(new)
    with progress("Comparing"):
        answer = api.changes(old_input, new_input, rule_flags.refs, **keywords)
    if as_json:
        print_json(answer.to_dict())
    else:
        print_page(changes_page(answer))
    finish(objection=not answer.no_worse)
