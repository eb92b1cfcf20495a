"""`verify`."""

from __future__ import annotations

from typing import Annotated

from typer import Argument

from rfrules.cli.flags import AsJson, CatalogFlags, read_source
from rfrules.cli.output import finish, print_json, print_page


def verify(
    catalog_flags: CatalogFlags,
    record: Annotated[
        str, Argument(metavar="RECORD", help="A file that --record wrote; - for standard input.")
    ],
    as_json: AsJson = False,
) -> None:
    """Replay an audit record from its own rules, and name anything that was altered."""
    from rfrules.audit.record import MAX_RECORD_BYTES
    from rfrules.audit.verification import verify_record
    from rfrules.terminal.verify import verify_page

    source = read_source(record, MAX_RECORD_BYTES)
    verification = verify_record(
        source.content, source.name, catalog=catalog_flags.catalog(), today=catalog_flags.day()
    )
    if as_json:
        print_json(verification.to_dict())
    else:
        print_page(verify_page(verification))
    finish(objection=not verification.verified)
