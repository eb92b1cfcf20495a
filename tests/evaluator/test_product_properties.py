"""No false pass with dishes, measured fields and bands of several ranges, on seeded draws."""

import math
from random import Random

import pytest

import rfrules

LIGHT = 299_792_458
SEEDS = range(6)


def passes(rows, rules):
    return rfrules.assess({"transmitters": rows}, rules).verdict.passes


def on_axis(diameter_m, frequency_hz, power_w, gain, efficiency, distance_m):
    """The bulletin's three regions at one frequency, in W/m²."""
    wavelength_m = LIGHT / frequency_hz
    if distance_m >= 0.6 * diameter_m**2 / wavelength_m:
        return power_w * gain / (4 * math.pi * distance_m**2)
    efficiency = efficiency or gain * (wavelength_m / (math.pi * diameter_m)) ** 2
    near = 16 * efficiency * power_w / (math.pi * diameter_m**2)
    return near * min(1, diameter_m**2 / (4 * wavelength_m) / distance_m)


def draw_dish(random):
    """A row with about 1 mW/cm² near the start of its far field, and its density anywhere."""
    diameter_m, low_hz = random.uniform(0.3, 4), random.uniform(4e9, 40e9)
    high_hz = low_hz * random.uniform(1, 1.3)
    gain = random.uniform(0.3, 0.95) * (math.pi * diameter_m * low_hz / LIGHT) ** 2
    efficiency = random.choice([None, random.uniform(0.2, 1)])
    power_w = diameter_m**2 * random.uniform(3, 20)
    row = {
        "frequency": f"{low_hz}-{high_hz} Hz",
        "power": f"{power_w} W",
        "gain_numeric": str(gain),
        "aperture": f"{diameter_m} m",
        "distance": f"{random.uniform(0.05, 0.9) * diameter_m**2 * low_hz / LIGHT} m",
    } | ({"efficiency": str(efficiency)} if efficiency else {})

    def most_from(distance_m):
        return max(
            on_axis(
                diameter_m,
                low_hz + (high_hz - low_hz) * step / 10,
                power_w,
                gain,
                efficiency,
                distance_m * 1.002**further,
            )
            for step in range(11)
            for further in range(1300)
        )

    return row, most_from


@pytest.mark.parametrize("seed", SEEDS)
def test_a_dish_has_the_most_of_any_frequency_and_any_greater_distance(seed):
    random = Random(seed)
    drawn = [draw_dish(random) for _ in range(5)]
    result = rfrules.assess({"transmitters": [row for row, _ in drawn]}, "fcc@2021")
    for mode, (_, most_from) in zip(result.transmitters, drawn, strict=True):
        most = most_from(mode.transmitter.distance_m)
        assert most * (1 - 1e-9) <= mode.checks["mpe"].quantity * 10 <= most * 1.005


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_a_dishs_bounds_pass_when_put_back(seed):
    row, most_from = draw_dish(Random(seed))
    device = {"transmitters": [row]}
    distance_cm = rfrules.solve_distance(device, "fcc@2021").results[0].passing.value
    assert most_from(distance_cm / 100) <= 10 * (1 + 1e-8)
    power_dbm = rfrules.solve_power(device, "fcc@2021").results[0].modes[0].bound.value
    assert passes([row | {"power": f"{power_dbm} dBm"}], "fcc@2021")
    assert not passes([row | {"power": f"{power_dbm + 0.01} dBm"}], "fcc@2021")
    gain = rfrules.solve_gain(device, "fcc@2021").results[0].modes[0].bound
    if gain.value is None:
        assert "efficiency" in row
    else:
        assert passes([row | {"gain_numeric": str(10 ** (gain.value / 10))}], "fcc@2021")


@pytest.mark.slow
@pytest.mark.parametrize("rules", ["fcc@2021", "fcc@2013", "ised@6", "eu@1999", "icnirp@2020"])
def test_a_higher_or_a_missing_reading_never_turns_a_verdict_into_a_pass(rules):
    random, outcomes = Random(rules), set()
    for _ in range(6):
        electric, magnetic = 10 ** random.uniform(0, 1.6), 10 ** random.uniform(-2.5, -0.5)
        row = {"frequency": f"{10 ** random.uniform(-1, 2)} MHz", "distance": "20 cm"}
        row["measured_electric_field"] = f"{electric} V/m"
        assert not passes([row], rules)
        before = passes([row | {"measured_magnetic_field": f"{magnetic} A/m"}], rules)
        after = passes([row | {"measured_magnetic_field": f"{magnetic * 30} A/m"}], rules)
        assert before or not after
        outcomes |= {before, after}
    assert outcomes == {True, False}


@pytest.mark.parametrize("rules", ["fcc@2021", "ised@6", "eu@1999"])
def test_several_ranges_give_the_worst_of_each_by_itself(rules):
    random = Random(rules)
    for _ in range(3):
        starts = [10 ** random.uniform(1.5, 3.7) for _ in range(3)]
        ranges = [f"{start}-{start * random.uniform(1, 2)} MHz" for start in starts]
        row = {"power": "1 W", "gain": "0 dBi", "distance": "2 m"}
        rows = [row | {"frequency": frequency} for frequency in (ranges, *ranges)]
        whole, *parts = rfrules.assess({"transmitters": rows}, rules).transmitters
        for name, outcome in whole.checks.items():
            ratios = [part.checks[name].ratio for part in parts if part.checks[name].ratio]
            assert outcome.ratio == pytest.approx(max(ratios, default=None))
