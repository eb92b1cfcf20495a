"""The speed of `assess_table` and `batch`, each against a peer in the same run.

    pip install -e '.[bench]' && python benchmarks/tables.py [frames zen files scale]

Each time is the median of several runs, taken in turn with its peer's. Needs Linux for the memory.
"""

import sys
from collections.abc import Callable, Iterator
from pathlib import Path

import by_hand
import polars as pl
from polars.testing import assert_frame_equal
from timing import RFRULES, Line, line, main, medians, peak_gb, run
from zen_table import zen_ratios

import rfrules
from portfolio import FREQUENCY, portfolio

RULES = "fcc@2021"
MILLION = 1_000_000
ZEN_ROWS = 20_000
COPY = """import sys, polars as pl
pl.read_csv(sys.argv[1]); pl.read_ipc(sys.argv[2]).write_csv(sys.argv[3])"""


def batch(table: Path) -> list[object]:
    return [*RFRULES, "batch", table, "--rules", RULES, "--out", table.with_stem("results")]


def frames(_: Path) -> Iterator[Line]:
    rules = rfrules.load_rules(RULES)

    def measure(name: str, table: pl.DataFrame, runs: int) -> Line:
        jobs = (lambda: rfrules.assess_table(table, rules), lambda: by_hand.assess(table))
        assert_frame_equal(*(job() for job in jobs), rel_tol=1e-9, abs_tol=0)
        return line(name, *medians(*jobs, runs=runs))

    yield measure("`assess_table`, against NumPy by hand", portfolio(MILLION), 11)
    yield measure("The same, in the hard case", portfolio(MILLION, hard=True), 3)


def zen(_: Path) -> Iterator[Line]:
    rules, table = rfrules.load_rules(RULES), portfolio(MILLION)
    sample = table.head(ZEN_ROWS)
    low_mhz = sample[FREQUENCY].str.split("-").list.first().cast(pl.Float64).to_numpy()
    limits, job = zen_ratios(sample, low_mhz)
    assert abs(limits / by_hand.density_limit(low_mhz) - 1).max() < 1e-9
    ours, peers = medians(lambda: rfrules.assess_table(table, rules), job, runs=5)
    ours_us, peers_us = ours / MILLION * 1e6, peers / ZEN_ROWS * 1e6
    times = f"{ours_us:.3g} µs", f"{peers_us:.3g} µs", f"1/{peers_us / ours_us:.0f}"
    yield "`assess_table` for each row, against zen-engine", *times


def files(folder: Path) -> Iterator[Line]:
    table, results = folder / "table.csv", folder / "results.arrow"
    portfolio(MILLION).write_csv(table)
    run(*batch(table))
    pl.read_csv(folder / "results.csv").write_ipc(results)
    copy = (sys.executable, "-c", COPY, table, results, folder / "copy.csv")
    times = medians(lambda: run(*batch(table)), lambda: run(*copy), runs=5)
    yield line("`batch` from CSV to CSV, against Polars reading and writing", *times)


def scale(folder: Path) -> Iterator[Line]:
    def measure(name: str, write: Callable[[pl.DataFrame, Path], None]) -> Line:
        large, small = (folder / f"{stem}.{name.lower()}" for stem in ("large", "small"))
        write(portfolio(10 * MILLION), large)
        write(portfolio(MILLION), small)
        times = medians(lambda: run(*batch(large)), lambda: run(*batch(small)), runs=3)
        what, ours, *rest = line(f"`batch` on ten million rows of {name}, against one", *times)
        return what, f"{ours}, {peak_gb(*batch(large)):.2f} GB", *rest

    yield measure("CSV", pl.DataFrame.write_csv)
    yield measure("Parquet", pl.DataFrame.write_parquet)


if __name__ == "__main__":
    main(__doc__, frames, zen, files, scale)
