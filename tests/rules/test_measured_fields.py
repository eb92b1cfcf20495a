"""Rows of measurements alone: chargers, tag readers and absorbed power density."""

import math

import pytest

import rfrules

FCC = ["fcc@2021", "fcc@2013"]
OTHERS = [
    "ised@4",
    "ised@5",
    "ised@6",
    "eu@1999",
    "uk@2021",
    "icnirp@1998",
    "icnirp@2020",
    "au@2021",
    "eu-workers@2013",
]


def assessed(rules, frequency, electric, magnetic, distance="20 cm", **keys):
    if electric is not None:
        keys["measured_electric_field"] = f"{electric} V/m"
    if magnetic is not None:
        keys["measured_magnetic_field"] = f"{magnetic} A/m"
    row = {"frequency": frequency, "distance": distance, **keys}
    return rfrules.assess({"transmitters": [row]}, rules).to_dict()


def total(result, route="limits"):
    return result["groups"][0]["routes"][route]["total"]


@pytest.mark.slow
@pytest.mark.parametrize("rules", FCC)
@pytest.mark.parametrize(
    ("frequency", "electric", "magnetic", "verdict", "inquiry"),
    [
        ("127.7 kHz", 1.9, 0.21, "compliant", False),
        ("100 kHz", 1.9, 0.21, "compliant", False),
        ("200-400 kHz", 1.9, 0.21, "compliant", False),
        ("127.7 kHz", 1.9, 0.815, "compliant", True),
        ("127.7 kHz", 400, 0.21, "compliant", True),
        ("127.7 kHz", 1.9, 1.64, "exceeds", True),
        ("127.7 kHz", 615, 0.21, "exceeds", True),
        ("127.7 kHz", None, 0.21, "evaluation_required", False),
        ("127.7 kHz", 1.9, None, "evaluation_required", False),
        ("85-127 kHz", 1.9, 0.21, "evaluation_required", False),
    ],
)
def test_a_charger_under_the_fcc(rules, frequency, electric, magnetic, verdict, inquiry):
    result = assessed(rules, frequency, electric, magnetic)
    assert result["verdict"] == verdict
    assert any("inquiry" in warning for warning in result["warnings"]) == inquiry


@pytest.mark.parametrize("rules", FCC)
def test_a_portable_charger_is_not_settled_by_its_fields(rules):
    assert assessed(rules, "127.7 kHz", 1.9, 0.21, "5 cm")["verdict"] == "evaluation_required"


def test_the_limit_for_workers_is_only_assumed():
    result = assessed("fcc@2021", "127.7 kHz", 1.9, 0.21, options={"population": "occupational"})
    assert (result["verdict"], result["evidence"]) == ("compliant", "unconfirmed")


def test_a_charger_in_canada():
    result = assessed("ised@6", "127.7 kHz", 1.9, 0.21)
    assert total(result) == pytest.approx((0.21 * 0.1277 / 0.73) ** 2)
    assert total(result, "stimulation_h") == pytest.approx(0.21 / 90)


@pytest.mark.slow
@pytest.mark.parametrize("rules", FCC + OTHERS)
@pytest.mark.parametrize("frequency", ["127.7 kHz", "6.78 MHz", "13.56 MHz", "150 MHz"])
def test_it_takes_both_fields_to_settle_the_near_field(rules, frequency):
    assert assessed(rules, frequency, 2, 0.01)["verdict"] == "compliant"
    assert assessed(rules, frequency, 2, None)["verdict"] == "evaluation_required"
    assert assessed(rules, frequency, 2, 200)["verdict"] == "exceeds"


def test_the_density_is_that_of_the_stronger_field():
    [row] = assessed("fcc@2021", "13.56 MHz", 2, 0.1)["transmitters"]
    assert row["checks"]["mpe"]["quantity"] == pytest.approx(12 * math.pi * 0.1**2)


def test_one_field_is_enough_in_the_far_field_but_never_hides_a_power():
    assert total(assessed("fcc@2021", "2450 MHz", 20, None)) == pytest.approx(
        400 / (1200 * math.pi)
    )
    assert assessed("fcc@2021", "2450 MHz", 20, None, eirp="100 W")["verdict"] == "exceeds"


@pytest.mark.slow
@pytest.mark.parametrize("rules", ["ised@5", "ised@6", "icnirp@2020", "au@2021"])
@pytest.mark.parametrize(
    ("density", "distance", "verdict"),
    [
        (19, "0 mm", "compliant"),
        (19, "15 mm", "compliant"),
        (21, "15 mm", "exceeds"),
        (21, "25 cm", "exceeds"),
    ],
)
def test_absorbed_power_density(rules, density, distance, verdict):
    keys = {"measured_absorbed_power_density": f"{density} W/m2", "eirp": "20 mW", "gain": "0 dBi"}
    assert assessed(rules, "6500 MHz", None, None, distance, **keys)["verdict"] == verdict
