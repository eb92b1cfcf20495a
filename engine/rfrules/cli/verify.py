"""`verify`."""

from __future__ import annotations

from typing import Annotated

from typer import Argument

from rfrules.cli.flags import AsJson, CatalogFlags, named_input
from rfrules.cli.output import finish, print_json, print_page
from rfrules.cli.progress import progress


def verify(
    catalog_flags: CatalogFlags,
    record: Annotated[
        str, Argument(metavar="RECORD", help="A file that --record wrote; - for standard input.")
    ],
    as_json: AsJson = False,
) -> None:
    """Replay an audit record from its own rules, and name anything that was altered."""
    from rfrules import api
    from rfrules.audit.record import MAX_RECORD_BYTES
    from rfrules.terminal.verify import verify_page

    given = named_input(record, MAX_RECORD_BYTES)
    with progress("Verifying"):
        verification = api.verify(given, **catalog_flags.keywords())
    if as_json:
        print_json(verification.to_dict())
    else:
        print_page(verify_page(verification))
    finish(objection=not verification.verified)
