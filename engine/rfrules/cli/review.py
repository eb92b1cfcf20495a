"""`review`."""

from __future__ import annotations

from typing import Annotated

from typer import Argument

from rfrules.cli.flags import AsJson, DeviceFlags, RuleFlags, read_source
from rfrules.cli.output import finish, print_json, print_page
from rfrules.errors import gather

TableFile = Annotated[
    str, Argument(metavar="TABLE", help="A table, or a PDF or Word exhibit; - for standard input.")
]


def review(
    table: TableFile, rule_flags: RuleFlags, setup: DeviceFlags, as_json: AsJson = False
) -> None:
    """Recompute the results printed in someone's table. By default under fcc."""
    from rfrules.loading.device import open_table
    from rfrules.table_review.review import review_table
    from rfrules.terminal.review import review_page

    source, rule_sets, options, distance_m = gather(
        lambda: read_source(table), rule_flags.load, setup.options, setup.distance_m
    )
    optional = () if distance_m is None else ("distance",)
    read = open_table(source.content, source.name, setup.table(), optional=optional)
    review = review_table(
        read, rule_sets, rule_flags.catalog(), options=options, distance_m=distance_m
    )
    if as_json:
        print_json(review.to_dict())
    else:
        print_page(review_page(review))
    finish(objection=not review.is_clean)
