"""What the user says about a table that the table does not say itself."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import PurePath


@dataclass(frozen=True)
class TableOptions:
    """The flags `--column "Power=power dBm"`, `--sheet`, `--fill-down` and the like."""

    columns: tuple[str, ...] = ()
    sheet: str | None = None
    fill_down: bool = False
    page: int | None = None
    table: int | None = None
    radios: str | None = None
    """How a table with no radio column is grouped: `each-row`, `by-technology` or `one`."""
    supplied: tuple[tuple[str, str], ...] = ()
    """What the table lacks, from flags such as `--gain`: each a device-file key and its text."""


AS_SAVED = TableOptions()


def default_name(file: str | None) -> str:
    """What a device is called that names itself nowhere. A pasted or piped file has no name."""
    return "Device" if file is None or file in ("-", "<stdin>") else PurePath(file).stem
