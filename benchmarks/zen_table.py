"""The general-population column of 47 CFR 1.1310 as a zen-engine decision table."""

import json
from collections.abc import Callable

import numpy as np
import polars as pl
import zen

from portfolio import DISTANCE, GAIN, POWER

ROWS = {
    "[0.3..1.34]": "100",
    "(1.34..30]": "180 / f ^ 2",
    "(30..300]": "0.2",
    "(300..1500]": "f / 1500",
    "(1500..100000]": "1",
}
TABLE = {
    "hitPolicy": "first",
    "inputs": [{"id": "f", "name": "f", "field": "f"}],
    "outputs": [{"id": name, "name": name, "field": name} for name in ("limit", "ratio")],
    "rules": [
        {"_id": band, "f": band, "limit": limit, "ratio": f"density / ({limit})"}
        for band, limit in ROWS.items()
    ],
}
GRAPH = {
    "nodes": [
        {"id": "in", "name": "in", "type": "inputNode"},
        {"id": "table", "name": "table", "type": "decisionTableNode", "content": TABLE},
        {"id": "out", "name": "out", "type": "outputNode"},
    ],
    "edges": [
        {"id": "first", "sourceId": "in", "targetId": "table"},
        {"id": "second", "sourceId": "table", "targetId": "out"},
    ],
}


def zen_ratios(table: pl.DataFrame, mhz: np.ndarray) -> tuple[np.ndarray, Callable[[], object]]:
    """Each row's limit, and the job to time. It is handed one frequency and a ready density."""
    decision = zen.ZenEngine().create_decision(json.dumps(GRAPH))
    density = 10 ** ((table[POWER] + table[GAIN]) / 10) / (4 * np.pi * table[DISTANCE] ** 2)
    rows = [{"f": f, "density": s} for f, s in zip(mhz.tolist(), density, strict=True)]

    def job() -> list[dict[str, float]]:
        return [decision.evaluate(row)["result"] for row in rows]

    return np.array([found["limit"] for found in job()]), job
