"""`review`."""

from __future__ import annotations

from typing import Annotated

from typer import Argument

from rfrules.cli.flags import AsJson, DeviceFlags, RuleFlags, named_input
from rfrules.cli.output import finish, print_json, print_page
from rfrules.cli.progress import progress

TableFile = Annotated[
    str, Argument(metavar="TABLE", help="A table, or a PDF or Word exhibit; - for standard input.")
]


def review(
    table: TableFile, rule_flags: RuleFlags, setup: DeviceFlags, as_json: AsJson = False
) -> None:
    """Recompute the results printed in someone's table. By default under fcc."""
    from rfrules import api
    from rfrules.terminal.review import review_page

    keywords = rule_flags.keywords() | setup.keywords()
    given = named_input(table)
    with progress("Reviewing"):
        review = api.review(given, rule_flags.refs, **keywords)
    if as_json:
        print_json(review.to_dict())
    else:
        print_page(review_page(review))
    finish(objection=not review.is_clean)
