"""An opened file or pasted table, as the page shows it before the user takes it."""

from __future__ import annotations

from contextlib import suppress

from rfrules.errors import RfrulesError
from rfrules.files import decode
from rfrules.loading.device import is_table, open_table, parse_device
from rfrules.radio_table.columns.column import Column
from rfrules.radio_table.formats.opening import format_of
from rfrules.radio_table.options import TableOptions
from rfrules.radio_table.table import Table
from rfrules.radio_table.to_device import editable_document, table_device
from rfrules.web.verdict_view import View
from rfrules.yamlfile import MAX_BYTES, parse_yaml, to_plain

_SAMPLES = 3


def import_view(content: bytes, file: str, options: TableOptions) -> View:
    """`device` is there only if all was read: a cell left out could turn a fail into a pass."""
    view: View = {"text": None}
    if len(content) <= MAX_BYTES and format_of(content, file) == "text":
        with suppress(RfrulesError):
            view["text"] = decode(content, file)
    try:
        if not is_table(content, file):
            return view | {"device": editable_file(content, file), "warnings": []}
        table = open_table(content, file, options)
        view |= {
            "columns": [_column(column, table) for column in table.columns],
            "sheet": table.sheet,
            "sheets": table.sheets,
            "warnings": table.warnings,
            "assumptions": [assumption.to_dict() for assumption in table.assumptions],
        }
        device = table_device(table)
    except RfrulesError as error:
        return view | {"problems": [problem.to_dict() for problem in error.problems]}
    document = editable_document(table, device, None, {})
    return view | {"device": document, "warnings": device.warnings}


def editable_file(content: bytes, file: str) -> View:
    """A device file's data with every radio named, so that its groups survive an edit."""
    device = parse_device(content, file, optional=("power",))
    rows = [{**row.written, "radio": row.radio} for row in device.file_rows.values()]
    return {**to_plain(parse_yaml(content, file)), "name": device.name, "transmitters": rows}


def _column(column: Column, table: Table) -> View:
    texts = (row.source.cells[column.index].text for row in table.rows)
    samples = list(dict.fromkeys(filter(None, texts)))[:_SAMPLES]
    return column.to_dict() | {"offers": column.offers, "samples": samples}
