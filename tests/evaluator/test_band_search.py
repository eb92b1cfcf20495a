"""The worst frequency, with each expected value worked out by hand or by a plain Python scan."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import toy
from rfrules import RfrulesError


def worst(rows, frequency, **table):
    found = toy.check(toy.rules(tables=toy.limit_table(rows, **table)), frequency=frequency)
    return found["ratio"], found["frequency_mhz"]


def exactly(*values):
    return pytest.approx(values, rel=1e-9)


def test_at_either_end():
    assert worst({"f > 0": "f/100"}, "200-400 MHz") == exactly(0.5, 200)
    assert worst({"f > 0": "100/f"}, "200-400 MHz") == exactly(4, 400)


def test_of_equally_bad_frequencies_the_lowest():
    assert worst({"f < 300": "5", "f >= 300": "2"}, "200-400 MHz") == exactly(0.5, 300)


def test_an_open_end_counts_and_is_named_by_its_edge():
    rows = {"f < 300": "600/f", "f >= 300": "10"}
    assert worst(rows, "200-400 MHz") == exactly(0.5, 300)
    assert worst(rows, "200-300 MHz") == exactly(0.5, 300)
    assert worst(rows, "300-400 MHz") == exactly(0.1, 300)
    assert worst(rows, "0.3 GHz") == exactly(0.1, 300)


def test_a_row_of_one_frequency():
    rows = {"f < 300": "5", "f = 300": "1", "f > 300": "5"}
    assert worst(rows, "200-400 MHz") == exactly(1, 300)


@pytest.mark.parametrize(("edge", "ratio"), [("smaller", 0.5), ("larger", 0.25)])
def test_a_shared_edge(edge, ratio):
    rows = {"100 <= f <= 300": "4", "300 <= f <= 500": "2", "500 <= f <= 600": "none"}
    assert worst(rows, "300 MHz", shared_edge=edge) == exactly(ratio, 300)
    assert worst(rows, "500 MHz", shared_edge=edge) == exactly(0.5, 500)


def test_inside_a_row():
    # The slope of a/sqrt(f) + f/15 is zero at f = (7.5 a)^(2/3), with a = 150 sqrt(1000).
    least_mhz = (7.5 * 150 * math.sqrt(1000)) ** (2 / 3)
    ratio, frequency = worst({"f > 0": "150/sqrt(f/1000) + f/15"}, "900-1300 MHz")
    assert ratio == pytest.approx(1 / (least_mhz / 5), rel=1e-10)
    assert frequency == pytest.approx(least_mhz, abs=0.01)


def test_a_narrow_notch_in_a_flat_limit():
    ratio, frequency = worst({"f > 0": "min(10, 0.5 + 1e6 (f - 2441.3)^2)"}, "1-6000 MHz")
    assert (ratio, frequency) == exactly(2, 2441.3)


def test_a_kink_between_two_formulas():
    assert worst({"f > 0": "max(900/f, f/100)"}, "100-1000 MHz") == exactly(1 / 3, 300)


def test_the_deeper_of_two_dips():
    limit = "min(1 + (f - 150)^2, 0.999 + 1000 (f - 870)^2)"
    assert worst({"f > 0": limit}, "100-1000 MHz")[0] == pytest.approx(1 / 0.999, rel=1e-9)


def test_frequency_that_cancels_out():
    assert worst({"f > 0": "2 f/f"}, "100-1000 MHz") == exactly(0.5, 100)


def test_a_rounded_quantity_over_a_rising_limit():
    rules = toy.rules(
        formulas={"Q": {"formula": "round(P f/100, 0)", "unit": "mW"}},
        tables=toy.limit_table({"f > 0": "f/100"}),
        checks={"power": {"quantity": "Q", "limit": "L"}},
    )
    found = toy.check(rules, frequency="210-440 MHz")
    assert (found["ratio"], found["frequency_mhz"]) == exactly(3 / 2.5, 250)


def test_a_rounded_ratio_is_named_where_it_is_first_reached():
    rules = toy.rules(
        formulas={"Q": {"formula": "round(P f/100, 0)", "unit": "mW"}},
        checks={"power": {"quantity": "Q", "limit": "8 mW"}},
    )
    found = toy.check(rules, frequency="210-440 MHz")
    assert (found["ratio"], found["frequency_mhz"]) == exactly(0.5, 350)


def test_a_condition_on_a_derived_symbol_cuts_the_band():
    rules = toy.rules(
        formulas={"near": {"formula": "λ/(2π)", "unit": "m"}},
        tables=toy.limit_table({"f > 0": "1 f"}),
        checks={"power": {"quantity": "P", "limit": "L", "when": ["d >= near"]}},
    )
    edge_mhz = 299.792458 / (2 * math.pi)
    found = toy.check(rules, frequency="30-60 MHz", distance="1 m")
    assert found["status"] == "partial"
    assert (found["ratio"], found["frequency_mhz"]) == exactly(1 / edge_mhz, edge_mhz)


def test_a_condition_that_fails_only_in_a_narrow_window():
    rules = toy.rules(
        formulas={"T": {"formula": "0.5 + (f - 777)^2", "unit": "mW"}},
        checks={"power": {"quantity": "P", "limit": "2 mW", "when": ["P <= T"]}},
    )
    weak, strong = ({"frequency": "100-6000 MHz", "power": p} for p in ("0.4 mW", "0.6 mW"))
    rows = toy.assess(rules, weak, strong).to_dict()["transmitters"]
    assert [row["checks"]["power"]["status"] for row in rows] == ["evaluated", "partial"]


def test_a_table_over_a_derived_symbol():
    rules = toy.rules(
        formulas={"x": {"formula": "sqrt(f)", "unit": "1"}},
        tables=toy.limit_table({"x < 20": "40/x", "x >= 20": "9"}),
    )
    found = toy.check(rules, frequency="100-900 MHz")
    assert (found["ratio"], found["frequency_mhz"]) == exactly(0.5, 400)


def test_the_far_field_ends_inside_a_band():
    rules = toy.rules(checks={"density": {"quantity": "S", "limit": "1 W/m2"}})
    row = {"frequency": "30-60 MHz", "distance": "1 m", "gain": "0 dBi"}
    assert toy.check(rules, "density", **row)["status"] == "partial"
    assert toy.assess(rules, row).verdict == "evaluation_required"
    estimated = toy.assess(rules, row, near_field="estimate")
    assert estimated.verdict == "compliant"
    assert "λ/2π" in estimated.warnings[0]
    touching = toy.assess(rules, row | {"distance": "0 mm"}, near_field="estimate")
    assert touching.verdict == "evaluation_required"


def grid(down="linear", across="previous"):
    axis = {"below": "hold", "above": "none"}
    return toy.rules(
        grids={
            "L": {
                "unit": "mW",
                "down": {"over": "f", "between": down, **axis},
                "across": {"over": "d", "between": across, "at": [5, "1.5 cm"], **axis},
                "rows": {100: [10, 20], 200: [2, 8], 400: [6, 4]},
            }
        }
    )


@pytest.mark.parametrize(
    ("down", "across", "frequency", "distance", "limit"),
    [
        ("linear", "previous", "150 MHz", "14 mm", 6),
        ("linear", "previous", "150 MHz", "1.5 cm", 14),
        ("linear", "linear", "150 MHz", "10 mm", 10),
        ("linear", "previous", "50 MHz", "1 mm", 10),
        ("linear", "previous", "120-390 MHz", "5 mm", 2),
        ("previous", "previous", "199 MHz", "5 mm", 10),
        ("smaller", "previous", "101 MHz", "5 mm", 2),
        ("smaller", "previous", "100 MHz", "5 mm", 10),
        ("linear", "smaller", "300 MHz", "10 mm", 3),
        ("linear", "linear", "401 MHz", "5 mm", None),
        ("linear", "linear", "400 MHz", "16 mm", None),
    ],
)
def test_a_grid(down, across, frequency, distance, limit):
    found = toy.check(grid(down, across), frequency=frequency, distance=distance)
    assert found["limit"] == (limit and pytest.approx(limit, rel=1e-12))


@pytest.mark.parametrize(
    ("cell", "frequency", "words"),
    [
        ("1842/(f - 100)", "100 MHz", "no finite number"),
        ("sqrt(f - 150)", "100-200 MHz", "no finite number"),
        ("f - 150", "100-200 MHz", "a limit of -50 mW"),
        ("f - 100", "100 MHz", "a limit of 0 mW"),
    ],
)
def test_an_impossible_limit_is_an_error_that_names_the_row(cell, frequency, words):
    with pytest.raises(RfrulesError, match=rf"toy.yaml:\d+: L = .* in the row 'f > 0' .*{words}"):
        worst({"f > 0": cell}, frequency)


def test_a_negative_quantity_is_an_error():
    rules = toy.rules(
        formulas={"Q": {"formula": "P - 2", "unit": "mW"}},
        checks={"power": {"quantity": "Q", "limit": "1 mW"}},
    )
    with pytest.raises(RfrulesError, match="negative quantity"):
        toy.assess(rules, {"power": "3 mW"}, {"power": "1 mW"})


WAVY = toy.rules(
    tables=toy.limit_table(
        {
            "f < 300": "40/f^0.25 + f/90",
            "300 <= f <= 900": "1 + ((f - 500)(f - 800)/10000)^2 + 100/f",
            "f > 900": "(d/200)^log10(f/1100) max(2, f/700)",
        }
    )
)


def wavy_limit(f, d):
    if f < 300:
        return 40 / f**0.25 + f / 90
    if f <= 900:
        return 1 + ((f - 500) * (f - 800) / 10000) ** 2 + 100 / f
    return (d / 200) ** math.log10(f / 1100) * max(2, f / 700)


@given(st.integers(10, 3000), st.integers(0, 3000), st.integers(1, 400))
def test_a_band_is_as_bad_as_its_worst_frequency_and_no_worse(low, width, d):
    found = toy.check(WAVY, frequency=f"{low}-{low + width} MHz", distance=f"{d} mm")
    scanned = max(1 / wavy_limit(f, d) for f in np.linspace(low, low + width, 2001))
    assert found["ratio"] >= scanned * (1 - 1e-9)
    named = found["frequency_mhz"]
    beside = [1 / wavy_limit(named * (1 + step), d) for step in (-1e-11, 0, 1e-11)]
    assert any(found["ratio"] == pytest.approx(ratio, rel=1e-8) for ratio in beside)
