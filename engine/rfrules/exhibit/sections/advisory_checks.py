"""The checks that decide no verdict, but on which the way to file may depend."""

from __future__ import annotations

from collections.abc import Iterator

from rfrules.assessment.results import Result
from rfrules.exhibit.document.blocks import (
    Block,
    Heading,
    TableBlockColumn,
    figures,
    prose,
    sentence_case,
    table_of,
)
from rfrules.exhibit.sections.transmitters import naming_columns
from rfrules.presentation import assessment as wording


def advisory_blocks(result: Result) -> Iterator[Block]:
    advice = wording.advice_of(result)
    if not advice:
        return
    rows, outcomes = zip(*advice, strict=True)
    sides = [wording.sides_with_unit(outcome) for outcome in outcomes]
    yield Heading(wording.ADVICE, 2)
    yield table_of(
        "Conditions that do not decide the verdict",
        [
            *naming_columns(rows),
            (prose("Condition"), [outcome.check.label for outcome in outcomes]),
            (figures("Value"), [value for value, _ in sides]),
            (figures("Bound"), [bound for _, bound in sides]),
            (
                TableBlockColumn(("Status",)),
                [sentence_case(wording.advice_status(o)) for o in outcomes],
            ),
        ],
        note=" ".join(wording.advice_notes(outcomes)),
    )
