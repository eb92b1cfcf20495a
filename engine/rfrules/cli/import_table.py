"""`import`."""

from __future__ import annotations

import json
import sys
from pathlib import Path
from typing import Annotated

from typer import Option

from rfrules import __version__
from rfrules.cli.flags import AsJson, DeviceFlags, read_source
from rfrules.cli.output import print_json, print_page
from rfrules.cli.review import TableFile
from rfrules.errors import RfrulesError, gather
from rfrules.files import write_whole

Out = Annotated[
    Path | None,
    Option(
        metavar="FILE", help="The device file to write, .yaml or .json. Without it, it is shown."
    ),
]


def import_table(
    table: TableFile, setup: DeviceFlags, out: Out = None, as_json: AsJson = False
) -> None:
    """Show how each column of a table is understood, and write it as a device file."""
    from rfrules.loading.device import DOCUMENT_SUFFIXES, open_table
    from rfrules.radio_table.to_device import editable_document, table_device
    from rfrules.terminal.import_table import device_yaml, import_page

    if out and out.suffix.lower() not in DOCUMENT_SUFFIXES:
        hint = "end its name with .yaml or .json"
        raise RfrulesError.single("the output is a device file", hint, file=str(out))
    source, options, _ = gather(lambda: read_source(table), setup.options, setup.distance_m)
    optional = () if setup.distance is None else ("distance",)
    read = open_table(source.content, source.name, setup.table(), optional=optional)
    try:
        device = setup.apply(table_device(read))
    except RfrulesError:
        if read.columns and not as_json:
            print_page(import_page(read))
        raise
    document = editable_document(read, device, setup.distance, options)
    text = device_yaml(document, [f"From {Path(source.name).name}.", *device.warnings])
    if out:
        if out.suffix.lower() == ".json":
            text = json.dumps(document, indent=2) + "\n"
        write_whole(out, text.encode(), filter(None, [source.path]))
    if as_json:
        columns = [column.to_dict() for column in read.columns]
        content: dict[str, object] = {
            "columns": columns,
            "warnings": list(device.warnings),
            "device": document,
        }
        assumptions = [assumption.to_dict() for assumption in read.assumptions]
        content["assumptions"] = assumptions
        print_json({"format": 1, "engine": __version__, "table": source.name, **content})
        return
    page = import_page(read, device.warnings)
    page.gap()
    page.say(f"Wrote {out}." if out else "As a device file, which --out FILE writes:")
    print_page(page)
    if not out:
        sys.stdout.write("\n" + device_yaml(document))
