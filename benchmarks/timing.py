"""Timing a job in turn with its peer, and printing the ratios as a table."""

import argparse
import compileall
import json
import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import polars as pl

import rfrules

RFRULES = [sys.executable, "-m", "rfrules"]
Line = tuple[str, str, str, str]
"""The measure, our figure, the peer's, and their ratio."""
Measure = Callable[[Path], Iterator[Line]]
"""Takes a scratch folder."""


def medians(*jobs: Callable[[], object], runs: int) -> list[float]:
    times: list[list[float]] = [[] for _ in jobs]
    for _ in range(runs):
        for job, own in zip(jobs, times, strict=True):
            start = time.perf_counter()
            job()
            own.append(time.perf_counter() - start)
    return [statistics.median(own) for own in times]


def line(name: str, ours_s: float, peers_s: float) -> Line:
    return name, f"{ours_s:.3g} s", f"{peers_s:.3g} s", f"{ours_s / peers_s:.2f}"


def run(*command: object, refused: bool = False) -> None:
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True)
    assert (done.returncode == 2) == bool(done.stderr) == refused, done.stderr


def peak_gb(*command: object) -> float:
    """From a small parent, since a child's peak starts at its parent's size."""
    watcher = (
        "import json, resource, subprocess, sys;"
        "subprocess.run(json.loads(sys.argv[1]), capture_output=True);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    arguments = json.dumps(list(map(str, command)))
    return int(subprocess.check_output([sys.executable, "-c", watcher, arguments])) * 1024 / 1e9


def main(description: str, *choices: Measure) -> None:
    measures = {measure.__name__: measure for measure in choices}
    parser = argparse.ArgumentParser(description=description.partition("\n")[0])
    parser.add_argument("names", nargs="*", metavar="|".join(measures))
    names = parser.parse_args().names or measures
    if unknown := set(names) - set(measures):
        parser.error(f"no such measure: {', '.join(unknown)}")
    # pip does this for the libraries, but not for an editable install.
    compileall.compile_dir(Path(rfrules.__file__).parent, quiet=1)
    print(f"{os.cpu_count()} cores, Python {platform.python_version()}, Polars {pl.__version__}")
    print("| Measure | rfrules | Peer | Ratio |\n|---|--:|--:|--:|")
    for name in names:
        with tempfile.TemporaryDirectory() as folder:
            for cells in measures[name](Path(folder)):
                print(f"| {' | '.join(cells)} |", flush=True)
