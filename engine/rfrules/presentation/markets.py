"""The table of markets: its words, and the table as a CSV or XLSX file."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Sequence
from pathlib import Path

from rfrules.device.fields import FIELDS
from rfrules.errors import RfrulesError
from rfrules.formatting import printable, round_down
from rfrules.presentation.assessment import need_cause, warnings_of
from rfrules.presentation.solve import bound_text
from rfrules.solve.markets import Market

MEDIA_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
_COLUMN_WIDTHS = {
    "device": 22,
    "market": 20,
    "rules": 14,
    "title": 44,
    "covers": 18,
    "verdict": 20,
    "margin_db": 13,
    "passing_distance_cm": 23,
    "missing": 50,
    "evidence": 13,
    "warnings": 60,
    "confirmed_by": 60,
}
# Also after a semicolon, which ends a cell where the decimal mark is a comma.
_FORMULA_START = re.compile(r"(^ *|; *)([=+@-])")
_MAX_CELL_LENGTH = 32_000

_Cell = str | float | None


def missing_text(market: Market) -> str:
    """In a word or two, the first thing that an open verdict lacks."""
    if not market.result.transmitters:
        return "not sold here"
    for key in market.missing:
        return FIELDS[key].heading.removeprefix("Measured ") if key in FIELDS else key
    return "see below" if market.result.needs else ""


def need_texts(market: Market) -> list[str]:
    """Each thing that is lacking once, with all the transmitters that lack it."""
    lacking: dict[str, list[str]] = {}
    for need in market.result.needs:
        who = need.transmitter.label if need.transmitter else "The device"
        lacking.setdefault(need_cause(need), []).append(who)
    return [f"{', '.join(dict.fromkeys(who))}: {cause}" for cause, who in lacking.items()]


def format_of(path: Path) -> str:
    file_format = path.suffix.lower().removeprefix(".")
    if file_format not in MEDIA_TYPES:
        hint = "end its name in .csv or .xlsx"
        raise RfrulesError.single("cannot tell which format to write", hint, file=str(path))
    return file_format


def markets_file(markets: Sequence[Market], file_format: str) -> bytes:
    rows: list[list[_Cell]] = [list(_COLUMN_WIDTHS), *map(_row, markets)]
    return _csv(rows) if file_format == "csv" else _xlsx(rows)


def _row(market: Market) -> list[_Cell]:
    """Numbers are rounded to the safe side."""
    result, header, shown = market.result, market.result.rules.header, market.distance.shown
    cells: list[_Cell] = [
        result.device.name,
        market.name,
        header.id,
        header.name,
        ", ".join(header.covers),
        result.verdict.value,
        None if result.margin_db is None else float(round_down(result.margin_db)),
        bound_text(market.distance) if shown is None else float(shown),
        " ".join(need_texts(market)),
        result.evidence.value,
        " ".join(warnings_of(result)),
        " ".join(map(str, result.confirmed_by)),
    ]
    return [printable(cell)[:_MAX_CELL_LENGTH] if isinstance(cell, str) else cell for cell in cells]


def _csv(rows: Sequence[Sequence[_Cell]]) -> bytes:
    """Text that would be taken for a formula gets an apostrophe. The mark tells Excel of UTF-8."""
    text = io.StringIO()
    csv.writer(text).writerows(
        [_FORMULA_START.sub(r"\1'\2", cell) if isinstance(cell, str) else cell for cell in row]
        for row in rows
    )
    return text.getvalue().encode("utf-8-sig")


def _xlsx(rows: Sequence[Sequence[_Cell]]) -> bytes:
    import xlsxwriter

    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Markets")
        heading = book.add_format({"bold": True})
        text = book.add_format({"valign": "top", "text_wrap": True, "quote_prefix": True})
        number = book.add_format({"valign": "top", "num_format": "0.00", "indent": 1})
        number.set_align("right")
        for column, width in enumerate(_COLUMN_WIDTHS.values()):
            sheet.set_column(column, column, width)
        for line, row in enumerate(rows):
            for column, cell in enumerate(row):
                if isinstance(cell, float):
                    sheet.write_number(line, column, cell, number)
                elif cell:
                    # XlsxWriter would copy text that ends in this tag into the file as markup.
                    literal = f"{cell} " if cell.endswith("</r>") else cell
                    sheet.write_string(line, column, literal, text if line else heading)
        sheet.freeze_panes(1, 2)
        sheet.autofilter(0, 0, len(rows) - 1, len(_COLUMN_WIDTHS) - 1)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
    return buffer.getvalue()
