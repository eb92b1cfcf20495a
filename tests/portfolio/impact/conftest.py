"""Two editions of an invented rule, whose figures can be worked out by eye.

Under `old.yaml` radios are exempt up to 100 mW in all, and under `new.yaml` up to 10 mW below
2 GHz and 200 mW above. From 20 cm the limit falls from 1000 mW to 500 mW; closer, SAR decides.
"""

import json
from pathlib import Path

import pytest

import toy


def edition(name, low_mw, high_mw, limit_mw):
    far = ["d >= 20 cm"]
    return toy.rule_text(
        edition=name,
        choices={"population": ["general", "occupational"]},
        tables=toy.limit_table({"f < 2000": low_mw, "f >= 2000": high_mw}),
        checks={
            "weak": {"cite": f"{name} s. 3", "quantity": "P", "limit": "L"},
            "power": {"cite": f"{name} s. 4", "when": far, "quantity": "P", "limit": limit_mw},
            "sar": {"when": ["d < 20 cm"], "quantity": "SAR", "limit": "2 W/kg"},
        },
        routes={
            "low_power": {"kind": "exemption", "use": ["weak"]},
            "limits": {"kind": "limit", "use": ["power", "sar"], "pick": "highest"},
        },
    )


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("old.yaml").write_text(edition("old", 100, 100, "1000 mW"), "utf-8")
    Path("new.yaml").write_text(edition("new", 10, 200, "500 mW"), "utf-8")
    return tmp_path


@pytest.fixture
def product(folder):
    """Write a device file with a radio for each power in mW, and give its path."""

    def write(name, *powers_mw, distance="1 m", **row):
        rows = [
            {"radio": f"r{number}", "frequency": "900 MHz", "power": f"{power} mW", **row}
            for number, power in enumerate(powers_mw, 1)
        ]
        path = Path(f"{name}.json")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps({"distance": distance, "transmitters": rows}))
        return path

    return write


@pytest.fixture
def impact(cli, folder):
    def run(*arguments, **more):
        return cli("impact", *arguments, "--from", "old.yaml", "--to", "new.yaml", **more)

    return run
