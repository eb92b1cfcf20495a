"""On random devices, under every shipped rule set: a bound passes, and a step beyond does not."""

import math
from random import Random

import pytest

import rfrules
from rfrules.solve.solvers import solve_distance, solve_gain
from shipped_sets import SHIPPED, spread
from solve.cross_check import check_distance, check_radio, random_document, shipped

# The least distances of the other sets are in rules/test_countries.py.
EXPOSURE = [ref for ref in SHIPPED if ref.startswith(("fcc@", "ised", "eu", "icnirp", "uk", "au"))]


@pytest.mark.slow
@pytest.mark.parametrize(("ref", "key"), spread(["distance", "gain", "power"]))
def test_bounds_agree_with_a_scan(ref, key):
    random, rules, checked = Random(f"{ref} {key}"), shipped(ref), []
    # Devices that can never pass are checked too, but do not count.
    while sum(map(bool, checked)) < 2:
        assert len(checked) < 25, "hardly any device has a bound"
        question = random_document(random, rules), rules, 60, random.choice([0, 0, 0.2])
        checked.append(
            check_distance(*question) if key == "distance" else check_radio(key, *question)
        )


@pytest.mark.slow
@pytest.mark.parametrize("ref", EXPOSURE)
def test_limit_distance_is_the_inverse_square_law_inside_20_cm(ref):
    rows = [
        {"frequency": "902-928 MHz", "power": "10 dBm", "gain": "2 dBi", "duty": "50 %"},
        {"frequency": "5150-5850 MHz", "eirp": "17 dBm", "reflection": "2.56"},
    ]
    device, rules = rfrules.load_device({"distance": "1 m", "transmitters": rows}), shipped(ref)
    total = rfrules.assess(device, rules).groups[0].routes["limits"].total
    limit_cm = solve_distance(device, [rules]).overall.limit.value
    assert limit_cm == pytest.approx(100 * math.sqrt(total), rel=1e-8)
    assert limit_cm < 5


def test_row_order_and_the_value_being_solved_change_nothing():
    rules = shipped("fcc@2021")
    rows = [
        {"radio": "a", "mode": "low", "frequency": "699-716 MHz", "power": "23 dBm"},
        {"radio": "b", "frequency": "2450 MHz", "eirp": "20 dBm"},
        {"radio": "a", "mode": "high", "frequency": "1710-1780 MHz", "power": "23 dBm"},
    ]

    def gains(rows):
        device = rfrules.load_device({"distance": "20 cm", "transmitters": rows})
        return {m.transmitter.mode: m.bound.value for m in solve_gain(device, [rules], "a").overall}

    loud = [row | {"gain": "30 dBi"} if row["radio"] == "a" else row for row in rows]
    assert gains(loud[::-1]) == pytest.approx(gains(rows), abs=1e-8)
