"""Every input of a row reaches every front end. A new field fails here until it does."""

import csv
import io
import json

import openpyxl
import pytest
from fastapi.testclient import TestClient

import rfrules
from rfrules.device.fields import FIELDS, FLAG_FIELDS
from rfrules.keywords import DeviceKeywords, SetupKeywords
from rfrules.web.app import create_app

RULES = "fcc@2021"
FAR = {"frequency": "2450 MHz", "power": "30 dBm", "gain": "3 dBi", "distance": "25 cm"}
NEAR = FAR | {"distance": "5 mm"}
ARRAY = FAR | {"gain": ["3 dBi", "3 dBi"], "chains": "correlated"}
LABELS = ("radio", "mode", "conditions")
"""The fields that change no figure of a row by itself."""

# A row, and what to change in it, for each field. None takes a key out.
CASES = {
    "frequency": (FAR, {"frequency": "900 MHz"}),
    "band": (FAR, {"frequency": None, "band": "LTE B12"}),
    "power": (FAR, {"power": "33 dBm"}),
    "eirp": (FAR, {"power": None, "eirp": "36 dBm"}),
    "erp": (FAR, {"power": None, "erp": "36 dBm"}),
    "field_strength": (FAR, {"power": None, "field_strength": "120 dBuV/m at 3 m"}),
    "tune_up": (FAR, {"tune_up": "1.5 dB"}),
    "gain": (FAR, {"gain": "6 dBi"}),
    "gain_numeric": (FAR, {"gain": None, "gain_numeric": "4"}),
    "cable_loss": (FAR, {"cable_loss": "2 dB"}),
    "duty": (FAR, {"duty": "25 %"}),
    "distance": (FAR, {"distance": "30 cm"}),
    "reflection": (FAR, {"reflection": "2.56"}),
    "near_field": (FAR | {"frequency": "50 MHz"}, {"near_field": "estimate"}),
    "measured_sar_1g": (NEAR, {"measured_sar_1g": "1.2 W/kg"}),
    "measured_sar_10g": (
        NEAR | {"options": {"body_part": "limb"}},
        {"measured_sar_10g": "3 W/kg"},
    ),
    "measured_power_density": (FAR, {"measured_power_density": "12 W/m2"}),
    "measured_electric_field": (FAR, {"measured_electric_field": "70 V/m"}),
    "measured_magnetic_field": (FAR, {"measured_magnetic_field": "0.2 A/m"}),
    "chains": (ARRAY, {"chains": "uncorrelated"}),
    "streams": (ARRAY, {"streams": "2"}),
    "markets": (FAR, {"markets": "ised"}),
}
each_field = pytest.mark.parametrize("key", [key for key in FIELDS if key not in LABELS])


def rows(key):
    before, change = CASES[key]
    return before, {name: value for name, value in (before | change).items() if value is not None}


def device(row):
    return {"name": "Device", "transmitters": [{"radio": "main", **row}]}


def outcome(result):
    """The verdict, and the total under the limits."""
    total = result["groups"][0]["routes"]["limits"]["total"]
    return result["verdict"], total and pytest.approx(total)


def checked(row):
    return outcome(rfrules.assess(device(row), RULES).to_dict())


@each_field
def test_it_changes_the_result(key):
    before, after = rows(key)
    assert checked(before) != checked(after)


@pytest.mark.parametrize("key", [field.key for field in FLAG_FIELDS])
def test_it_is_a_flag(cli, key):
    row = dict(rows(key)[1])
    flags = [f"--option={name}={value}" for name, value in row.pop("options", {}).items()]
    flags += [f"--{name.replace('_', '-')}={value}" for name, value in row.items()]
    [result] = cli("check", "--rules", RULES, "--json", *flags).json["results"]
    assert outcome(result) == checked(rows(key)[1])


def test_each_flag_is_a_typed_keyword():
    typed = DeviceKeywords.__annotations__.keys() - SetupKeywords.__annotations__.keys()
    assert typed >= {field.key for field in FLAG_FIELDS}


@pytest.mark.parametrize(
    "key", [key for key, field in FIELDS.items() if field.units is not None and key not in LABELS]
)
def test_it_is_a_column_of_a_table_and_of_a_batch(cli, tmp_path, key):
    row = dict(rows(key)[1])
    row |= row.pop("options", {})
    table = tmp_path / "table.csv"
    with table.open("w", newline="") as stream:
        csv.writer(stream).writerows([["device", *row], ["one", *row.values()]])
    verdict, total = checked(rows(key)[1])
    [result] = cli("check", table, "--rules", RULES, "--json").json["results"]
    assert outcome(result) == (verdict, total)
    [line] = csv.DictReader(io.StringIO(cli("batch", table, "--rules", RULES, "--out", "-").out))
    assert line["verdict"] == verdict
    assert (float(line["limits"]) if line["limits"] else None) == total


@each_field
def test_it_is_in_the_record(tmp_path, key):
    understood = []
    for row in rows(key):
        rfrules.write_record(device(row), RULES, tmp_path / "record.json")
        assert rfrules.verify(tmp_path / "record.json").verified
        understood.append(json.loads((tmp_path / "record.json").read_text())["understood"])
    assert understood[0] != understood[1]


@pytest.mark.slow
@pytest.mark.parametrize("key", [key for key in CASES if key != "markets"])
def test_it_is_in_the_workbook(key):
    inputs = []
    for row in rows(key):
        content = rfrules.render_exhibit(device(row), RULES, "xlsx").content
        book = openpyxl.load_workbook(io.BytesIO(content), data_only=True)
        inputs.append(list(book["As written"].values))
    assert inputs[0] != inputs[1]


@each_field
def test_it_goes_over_http(key):
    client = TestClient(create_app(), base_url="http://127.0.0.1")
    row = rows(key)[1]
    reply = client.post("/api/v1/check", json={"device": device(row), "rules": [RULES]})
    assert outcome(reply.json()["results"][0]) == checked(row)
