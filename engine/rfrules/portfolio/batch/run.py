"""A table of many devices, judged some thousands of devices at a time."""

from __future__ import annotations

import os
import warnings
from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import polars as pl

from rfrules.assessment.assess import edition_warnings
from rfrules.device.fields import read_length
from rfrules.device.model import Device
from rfrules.errors import TextError
from rfrules.loading.rules import FilePath, check_names, distinct_rules, evidence_level
from rfrules.portfolio.batch.evaluate import Setup, judge_chunk
from rfrules.portfolio.table import checks as frame_checks
from rfrules.portfolio.table.cell_reader import CellReader
from rfrules.portfolio.table.columns import filled_down, understood
from rfrules.portfolio.table.devices import DeviceChunk, find_devices
from rfrules.portfolio.table.statements import refuse_contradicted
from rfrules.portfolio.table.table import PortfolioTable, table_from_frame
from rfrules.portfolio.table.transmitters import RowReader
from rfrules.radio_table.to_device import OWN_RADIOS
from rfrules.ruleset.catalog import Catalog
from rfrules.ruleset.header import Evidence
from rfrules.ruleset.model import RuleSet

PART_ROWS = 250_000
_MAX_THREADS = 4
_MAX_WARNINGS = 30


def assess_table(
    table: pl.DataFrame | pl.LazyFrame,
    rules: RuleSet | Iterable[RuleSet],
    *,
    columns: Iterable[str] = (),
    fill_down: bool = False,
    each_row: bool = False,
    distance: str | None = None,
    options: Mapping[str, str] | None = None,
    require_evidence: Evidence | str | None = None,
    rules_dirs: Iterable[FilePath] = (),
) -> pl.DataFrame:
    """One row for each device and rule set, as `rfrules batch` writes.

    A bad row gives its device the verdict `error`. Only what concerns the whole table, such as an
    ambiguous heading, raises `RfrulesError`.
    """
    if not isinstance(table, pl.DataFrame | pl.LazyFrame):
        raise TextError("the table is not a Polars frame", "convert it with polars.DataFrame(...)")
    rule_sets = [rules] if isinstance(rules, RuleSet | str) else list(rules)
    if not rule_sets or not all(isinstance(rules, RuleSet) for rules in rule_sets):
        raise TextError("no rule set was given", "load one with rfrules.load_rules(...)")
    setup = Setup(
        tuple(distinct_rules(rules for rules in rule_sets if isinstance(rules, RuleSet))),
        Catalog(rules_dirs),
        None if distance is None else read_length(distance),
        {name: str(value) for name, value in (options or {}).items()},
        evidence_level(require_evidence),
    )
    frame = table.collect() if isinstance(table, pl.LazyFrame) else table
    batch = Batch(
        table_from_frame(frame, tuple(columns)), setup, fill_down=fill_down, each_row=each_row
    )
    results = pl.concat([judged.results for judged in batch], rechunk=False)
    for warning in batch.warnings:
        warnings.warn(warning, stacklevel=2)
    return results


def check_setup(setup: Setup) -> None:
    """Refuse options for all devices that no rule set has or offers."""
    device = Device("", ()).with_options(setup.options)
    check_names(device, setup.rule_sets, setup.catalog)


@dataclass(frozen=True, eq=False)
class ChunkResults:
    """Some devices, in the order of the table."""

    results: pl.DataFrame
    faults: pl.DataFrame
    """The `line` and `cause` of everything that cost one of them its verdict."""
    rows: int
    warnings: Sequence[str]


class Batch:
    """Iterate to judge. `warnings` is complete after that."""

    def __init__(
        self, sheet: PortfolioTable, setup: Setup, *, fill_down: bool, each_row: bool
    ) -> None:
        check_setup(setup)
        self._reader = CellReader({column.index: column for column in sheet.columns})
        self.setup = setup
        self.sheet = understood(filled_down(sheet) if fill_down else sheet)
        self.devices = find_devices(self.sheet, each_row=each_row)
        self._unproven_mark = frame_checks.unproven_mark(self.sheet)
        ungrouped = len(self.devices) < len(sheet) and not self.sheet.read("radio")
        self.warnings = [*self.sheet.warnings, *([OWN_RADIOS] if ungrouped else [])]
        self.warnings += [text for rules in setup.rule_sets for text in edition_warnings(rules)]

    def __iter__(self) -> Iterator[ChunkResults]:
        for judged in self._in_order():
            fresh = [text for text in dict.fromkeys(judged.warnings) if text not in self.warnings]
            self.warnings += fresh[: max(_MAX_WARNINGS - len(self.warnings), 0)]
            yield judged

    def _in_order(self) -> Iterator[ChunkResults]:
        """NumPy and Polars release the interpreter's lock, so threads use the other cores."""
        cuts = np.searchsorted(self.devices.starts, np.arange(0, len(self.sheet), PART_ROWS))
        spans = pairwise(np.unique([*cuts, len(self.devices)]).tolist())
        threads = min(pl.thread_pool_size(), os.cpu_count() or 1, _MAX_THREADS)
        running: deque[Future[ChunkResults]] = deque()
        pool = ThreadPoolExecutor(threads)
        try:
            for first, stop in spans:
                running.append(pool.submit(self._judge, first, stop))
                if len(running) > threads:
                    yield running.popleft().result()
            while running:
                yield running.popleft().result()
        finally:
            pool.shutdown(cancel_futures=True)

    def _judge(self, first: int, stop: int) -> ChunkResults:
        part = DeviceChunk(self.sheet, self.devices, first, stop)
        unproven = self._unproven_mark
        marks = None if unproven is None else frame_checks.decimal_marks(part, unproven)
        frame_checks.refuse_large(part)
        frame_checks.refuse_footnotes(part)
        optional = () if self.setup.distance_m is None else ("distance",)
        warnings = frame_checks.refuse_blanks(part, optional)
        radio = frame_checks.read_radios(part)
        rows = RowReader(part, self._reader, marks).read()
        refuse_contradicted(part, rows, optional)
        warnings += rows.notes
        results, faults = judge_chunk(part, rows, radio, self.setup, warnings.append)
        return ChunkResults(results, faults, len(part), warnings)
