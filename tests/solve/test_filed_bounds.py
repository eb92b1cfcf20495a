"""Distances and gains of filed exhibits and public calculators, recomputed from their inputs."""

from pathlib import Path

import pytest
from pytest import approx

EXAMPLES = Path(__file__).parents[2] / "examples"
FOOT_CM = 30.48


@pytest.fixture
def solve(cli):
    def solve(what, *arguments):
        run = cli("solve", what, *arguments, "--json")
        assert run.code == 0, run.err
        return run.json["overall"]

    return solve


def gains(overall, key="max_gain_dbi"):
    return [mode[key] for mode in overall["transmitters"]]


def test_mesh_module(solve):
    found = solve("distance", EXAMPLES / "mesh-module.yaml", "--rules", "fcc@2021")
    assert found["limit_distance_cm"] == approx(5.62853, abs=5e-6)
    assert found["passing_distance_cm"] == approx(11.2422, abs=5e-5)
    # The filing cuts the first to 5.62.
    assert found["limit_distance"]["shown"] == "5.63"
    assert found["passing_distance"]["shown"] == "11.25"
    assert found["passing_distance"]["set_by"]["route"] == "erp_threshold"


@pytest.mark.parametrize(
    ("ref", "limit_cm", "within"),
    [("fcc@2021", 25.703, 5e-4), ("ised@4", 25.703, 5e-4), ("ised@5", 37.7902, 5e-5)],
)
def test_four_radio_reader(solve, ref, limit_cm, within):
    found = solve("distance", EXAMPLES / "four-radio-reader.yaml", "--rules", ref)
    assert found["limit_distance_cm"] == approx(limit_cm, abs=within)
    assert found["passing_distance_cm"] == approx(limit_cm, abs=within)


def test_rfid_reader_needs_more_than_20_cm_in_canada(solve):
    found = solve("distance", EXAMPLES / "rfid-reader.yaml", "--rules", "ised@5")
    assert found["passing_distance_cm"] == approx(20 * 1.025085**0.5, rel=1e-6)
    assert found["passing_distance"]["shown"] == "20.25"


@pytest.mark.parametrize(("population", "feet"), [("general", 4.1235), ("occupational", 1.8441)])
def test_amateur_station(solve, population, feet):
    station = "--frequency 29MHz --power 100W --duty 10% --gain 2.2dBi --reflection 2.56"
    options = "--rules", "fcc@2021", "--option", f"population={population}"
    found = solve("distance", *station.split(), *options)
    assert found["limit_distance_cm"] / FOOT_CM == approx(feet, abs=5e-5)
    # Both lie inside λ/2π, where no route gives a pass.
    assert found["passing_distance_cm"] == approx(29979.2458 / 29 / 6.283185307, rel=1e-8)


def test_near_field_floor(solve):
    found = solve("distance", "--frequency", "14MHz", "--erp", "2W", "--rules", "fcc@2021")
    assert found["passing_distance_cm"] == approx(341, abs=0.5)


@pytest.mark.parametrize(
    ("ref", "expected"),
    [("fcc@2021", [13.584, 9.768, 10.727]), ("ised@5", [9.381, 6.226, 7.040])],
)
def test_lte_gain_beside_two_other_radios(solve, ref, expected):
    found = solve("gain", EXAMPLES / "multi-radio-module.yaml", "--radio", "lte", "--rules", ref)
    assert gains(found, "mode") == ["B4", "B12", "B13"]
    assert gains(found) == approx(expected, abs=5e-4)


def test_lte_gain_under_the_service_caps(solve):
    device = EXAMPLES / "multi-radio-module-services.yaml"
    found = solve("gain", device, "--radio", "lte", "--rules", "fcc-services@2020")
    assert gains(found, "shown") == ["7.00", "13.42", "13.92"]
    assert gains(found) == approx([7.00, 13.42, 13.92], abs=5e-3)


def test_gain_table_names_the_strictest_rule_set(solve):
    device = EXAMPLES / "multi-radio-module-services.yaml"
    rules = "--rules", "fcc@2021", "--rules", "fcc-services@2020"
    found = solve("gain", device, "--radio", "lte", *rules)
    # The filing's 9.81 and 10.75 come from limits at mid-band.
    assert gains(found, "shown") == ["7.00", "9.76", "10.72"]
    assert gains(found, "rules") == ["fcc-services@2020", "fcc@2021", "fcc@2021"]
