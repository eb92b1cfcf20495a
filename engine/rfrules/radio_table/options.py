"""What the user says about a table that the table does not say itself."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import PurePath


@dataclass(frozen=True)
class TableOptions:
    """The flags `--column "Power=power dBm"`, `--sheet` and `--fill-down`."""

    columns: tuple[str, ...] = ()
    sheet: str | None = None
    fill_down: bool = False


AS_SAVED = TableOptions()


def default_name(file: str | None) -> str:
    """What a device is called that names itself nowhere. A pasted or piped file has no name."""
    return "Device" if file is None or file in ("-", "<stdin>") else PurePath(file).stem
