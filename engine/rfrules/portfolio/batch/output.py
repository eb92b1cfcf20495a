"""The results of a batch as CSV, TSV, XLSX or Parquet, written as they come."""

from __future__ import annotations

import codecs
import errno
import io
import tempfile
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import BinaryIO

import polars as pl

from rfrules.errors import RfrulesError
from rfrules.files import MEGABYTE
from rfrules.portfolio.batch.evaluate import ERROR, WARNINGS

MAX_SHEET_ROWS = 1_048_575
_USERS_TEXT = ("device", ERROR, WARNINGS)
# Also after a semicolon, which ends a cell where the decimal mark is a comma.
_FORMULA_START = r"(^|; *)([=+@-])"
Writer = Callable[[Iterable[pl.DataFrame], Path], None]


def writer_for(path: Path, *, for_excel: bool = False) -> Writer:
    """The writer that the name calls for. It raises `OSError` if the disk fails."""
    start = codecs.BOM_UTF8 if for_excel else b""
    writers: dict[str, Writer] = {
        ".csv": partial(_write_text, separator=",", start=start),
        ".tsv": partial(_write_text, separator="\t", start=start),
        ".xlsx": _write_workbook,
        ".parquet": _write_parquet,
    }
    if path.suffix.lower() not in writers:
        hint = "end its name in one of: " + ", ".join(writers)
        raise RfrulesError.single("cannot tell which format to write", hint, file=str(path))
    return writers[path.suffix.lower()]


def excel_would_garble(path: Path) -> bool:
    """Whether a written text file has letters that Excel takes for those of its code page."""
    if path.suffix.lower() not in (".csv", ".tsv"):
        return False
    with path.open("rb") as stream:
        start = stream.read(MEGABYTE)
    return not start.isascii() and not start.startswith(codecs.BOM_UTF8)


def refuse_too_long(path: Path, rows: int) -> None:
    if path.suffix.lower() == ".xlsx" and rows > MAX_SHEET_ROWS:
        message = f"{rows} results do not fit the {MAX_SHEET_ROWS} rows of a worksheet"
        raise RfrulesError.single(message, "write .csv or .parquet", file=str(path))


def write_csv(frames: Iterable[pl.DataFrame], stream: BinaryIO, separator: str = ",") -> None:
    """Text that a spreadsheet would take for a formula gets an apostrophe before it."""
    inert = pl.col(_USERS_TEXT).str.replace_all(_FORMULA_START, "${1}'${2}")
    for number, frame in enumerate(frames):
        # By way of memory, so that a full disk is Python's error and not Polars'.
        buffer = io.BytesIO()
        frame.with_columns(inert).write_csv(buffer, include_header=not number, separator=separator)
        stream.write(buffer.getbuffer())


def _write_text(frames: Iterable[pl.DataFrame], path: Path, separator: str, start: bytes) -> None:
    with path.open("wb") as stream:
        stream.write(start)
        write_csv(frames, stream, separator)


def _write_parquet(frames: Iterable[pl.DataFrame], path: Path) -> None:
    """Polars cannot append to a file, so the parts wait on the disk and not in memory."""
    with tempfile.TemporaryDirectory(prefix=".", dir=path.parent) as folder:
        parts = []
        for number, frame in enumerate(frames):
            buffer = io.BytesIO()
            frame.write_parquet(buffer, compression="lz4", statistics=False)
            parts.append(Path(folder, str(number)))
            parts[-1].write_bytes(buffer.getbuffer())
        try:
            pl.scan_parquet(parts, glob=False, hive_partitioning=False).sink_parquet(path)
        except pl.exceptions.PolarsError as error:
            raise OSError(errno.EIO, str(error).splitlines()[0]) from None


def _write_workbook(frames: Iterable[pl.DataFrame], path: Path) -> None:
    import xlsxwriter

    buffer = io.BytesIO()
    with tempfile.TemporaryDirectory(prefix=".", dir=path.parent) as folder:
        book = xlsxwriter.Workbook(buffer, {"constant_memory": True, "tmpdir": folder})
        sheet, bold = book.add_worksheet("Results"), book.add_format({"bold": True})
        total = book.add_format({"num_format": "0.0000"})
        row = width = 0
        for frame in frames:
            if not row:
                width = frame.width
                for index, name in enumerate(frame.columns):
                    size = {"device": 28, "verdict": 20, ERROR: 100, WARNINGS: 100}.get(
                        name, max(len(name), 11) + 4
                    )
                    sheet.set_column(index, index, size)
                    sheet.write_string(0, index, name, bold)
            for values in frame.iter_rows():
                row += 1
                for index, value in enumerate(values):
                    if isinstance(value, str):
                        sheet.write_string(row, index, _literal(value))
                    elif value is not None:
                        sheet.write_number(row, index, value, total)
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, row, width - 1)
        try:
            book.close()
        except xlsxwriter.exceptions.FileCreateError as error:
            raise error.args[0] from None
    path.write_bytes(buffer.getbuffer())


def _literal(text: str) -> str:
    """XlsxWriter copies text between `<r>` tags into the file as its own XML."""
    return f"{text} " if text.startswith("<r>") and text.endswith("</r>") else text
