"""Verdicts that do not improve steadily: routes that start and stop, windows, steps and dips."""

import math

import pytest
from pytest import approx

import rfrules
import toy
from rfrules.solve.solvers import solve_distance, solve_gain, solve_power
from solve.cross_check import shipped

RADIATED = {"EIRP": {"fact": "eirp", "unit": "mW"}, "G": {"fact": "gain"}}


def dbm(milliwatts):
    return 10 * math.log10(milliwatts)


def passing(rules, *rows, **top):
    return solve_distance(toy.device(*rows, **top), [rules]).overall.passing


def passes_at(distance, rules, *rows, **top):
    return toy.assess(rules, *rows, distance=distance, **top).verdict.passes


def bounds(solve, rules, *rows, **top):
    return [mode.bound for mode in solve(toy.device(*rows, **top), [rules]).overall]


def formula_limit(formula):
    return toy.rules(inputs=RADIATED, formulas={"L": {"formula": formula, "unit": "mW"}})


def test_an_exemption_near_the_body_does_not_hide_the_limit_from_20_cm():
    # With the ground's reflection the density at 20 cm is over the limit of 1 mW/cm².
    row = {"frequency": "2450 MHz", "power": "2.5 W", "gain": "0 dBi", "reflection": "2.56"}
    rules = shipped("fcc@2021")
    assert passes_at("19 cm", rules, row)
    assert passing(rules, row).value == approx(math.sqrt(2.56 * 2500 / (4 * math.pi)))


def test_window_just_beyond_50_mm_where_the_score_is_no_longer_rounded():
    # 97 mW scores 3.04, rounded to 3.0. Beyond 50 mm the threshold starts at 95.8 mW.
    rules, row = shipped("fcc@2013"), {"frequency": "2450 MHz", "power": "97 mW", "gain": "0 dBi"}
    assert passes_at("50 mm", rules, row)
    bound = passing(rules, row)
    assert bound.value == approx(5 + (97 - 150 / math.sqrt(2.45)) / 100)
    assert bound.shown == "5.02"


def test_distance_under_a_rounded_score():
    # 20 mW at 2450 MHz scores 3.13 at 10 mm and 2.85 at 11 mm, to which 10.5 mm rounds.
    row = {"frequency": "2450 MHz", "power": "20 mW", "gain": "0 dBi"}
    bound = passing(shipped("fcc@2013"), row)
    assert (bound.value, bound.shown) == (approx(1.05), "1.05")


def test_power_under_a_rounded_score():
    # At 5 mm, 9 mW scores 2.8 and 10 mW 3.1, and 9.5 mW rounds to 10.
    row = {"frequency": "2450 MHz", "gain": "0 dBi", "distance": "5 mm"}
    (bound,) = bounds(solve_power, shipped("fcc@2013"), row)
    assert bound.value == approx(dbm(9.5))
    assert bound.value < dbm(9.5)
    assert bound.cause.edge == "its total jumps past the bound"


def test_the_worst_frequency_inside_a_band_sets_the_power():
    row = {"frequency": "900-1300 MHz", "gain": "0 dBi", "distance": "60 mm"}
    (bound,) = bounds(solve_power, shipped("fcc@2013"), row)
    assert bound.value == approx(dbm(217 / 1.00306), abs=1e-4)


@pytest.mark.parametrize(
    ("reading", "expected_cm"), [("smaller", 1.5), ("linear", 1 + 0.5 * (10 - 7) / (16 - 7))]
)
def test_distance_in_a_grid(reading, expected_cm):
    # RSS-102 Issue 6, Table 11, at 2450 MHz: 7 mW at 10 mm and 16 mW at 15 mm.
    row = {"frequency": "2450 MHz", "power": "10 mW", "gain": "0 dBi"}
    bound = passing(shipped("ised@6"), row, options={"between_distances": reading})
    assert bound.value == approx(expected_cm)


@pytest.mark.parametrize(("side", "shown"), [("far", "20.00"), ("near", "20.01")])
def test_20_cm_is_shown_only_if_it_passes_itself(side, shown):
    row = {"frequency": "2450 MHz", "power": "1 W", "gain": "0 dBi"}
    rules, options = shipped("ised@6"), {"at_20_cm": side}
    assert passing(rules, row, options=options).shown == shown
    assert passes_at(f"{shown} cm", rules, row, options=options)


def test_a_device_that_passes_only_close_by_has_no_passing_distance():
    # With no gain there is no density, but the test exclusion needs none.
    bound = passing(shipped("fcc@2013"), {"frequency": "2450 MHz"})
    assert (bound.status, bound.value) == ("no_pass", None)
    assert "but not farther away" in bound.reason
    assert "gain" in bound.reason


@pytest.mark.parametrize(
    ("rows", "shown"),
    [
        ({"d < 333": 5, "333 <= d < 333.001": 0.5, "d >= 333.001": 5}, "33.31"),
        ({"d < 333": 5, "333 <= d <= 333": 0.5, "d > 333": 5}, "33.31"),
        ({"d < 333": 5, "333 <= d < 334": "none", "d >= 334": 5}, "33.40"),
    ],
    ids=["a micrometre wide", "one point", "no limit"],
)
def test_narrow_window_in_a_table(rows, shown):
    assert passing(toy.rules(tables=toy.limit_table(rows)), {}).shown == shown


def test_window_behind_a_chain_of_names():
    rules = toy.rules(
        inputs={"R": {"fact": "distance", "unit": "m"}},
        formulas={"waves": {"formula": "R/λ", "unit": "1"}},
        tables={
            "zones": {
                "columns": {"zone": "1"},
                "rows": {"waves < 7": 0, "7 <= waves < 7.001": 1, "waves >= 7.001": 0},
            },
            **toy.limit_table({"zone < 1": 5, "zone >= 1": 0.5}),
        },
    )
    assert passing(rules, {}).value == approx(7.001 * 29.9792458)


def test_narrow_dip_in_a_formula_of_distance():
    # The limit is below 1 mW within 0.5 mm of 333 mm, and flat from 3 mm away.
    bound = passing(formula_limit("min(5, 0.75 + (d - 333)^2)"), {})
    assert bound.value == approx(33.35)


def test_narrow_dip_in_a_formula_of_gain():
    (bound,) = bounds(solve_gain, formula_limit("min(5, 0.75 + 10000 (G - 3.5)^2)"), {})
    assert bound.value == approx(dbm(3.495))


def test_narrow_window_in_a_condition_on_a_formula():
    rules = toy.rules(
        formulas={"k": {"formula": "(P - 37)^2", "unit": "1"}},
        checks={"power": {"when": ["k > 0.0001"], "quantity": "P", "limit": "1 W"}},
    )
    (bound,) = bounds(solve_power, rules, {})
    assert bound.value == approx(dbm(36.99))
    assert bound.cause.edge == "'k > 0.0001' does not hold"


def test_gap_between_a_route_that_stops_and_one_that_starts():
    # One holds up to 400 mm and the other from 400.04 mm, each by its total alone.
    rules = toy.rules(
        formulas={
            "falling": {"formula": "400/max(d, 1)", "unit": "mW"},
            "rising": {"formula": "max(d, 1)/400.04", "unit": "mW"},
        },
        checks={name: {"quantity": "P", "limit": name} for name in ("falling", "rising")},
        routes={name: {"kind": "exemption", "use": [name]} for name in ("falling", "rising")},
    )
    assert passing(rules, {}).value == approx(40.004)


def test_sum_that_just_tops_its_bound_on_the_way_out():
    # One term is 0.5, and the other rises to 0.5005 at 300 mm and falls again.
    rows = {"f < 500": "(d + 300)^2/(2.002 × 300 max(d, 1))", "f >= 500": 2}
    rules = toy.rules(tables=toy.limit_table(rows))
    found = passing(rules, {"frequency": "100 MHz"}, {"frequency": "1000 MHz"})
    # 2.002 × 300 d/(d + 300)² = 0.5
    half = 2.002 * 300 - 300
    assert found.value == approx((half + math.sqrt(half**2 - 300**2)) / 10)


def test_a_pass_at_higher_power_does_not_count():
    rules = toy.rules(tables=toy.limit_table({"P < 10": 100, "10 <= P < 11": 1, "P >= 11": 100}))
    (bound,) = bounds(solve_power, rules, {})
    assert bound.shown == "9.99"


def test_a_rule_that_fails_weak_signals_gives_no_bound():
    rules = toy.rules(checks={"power": {"when": ["P >= 1"], "quantity": "P", "limit": "1 W"}})
    (bound,) = bounds(solve_power, rules, {})
    assert bound.status == "no_pass"
    assert "passes at 0 dBm, but not at a lower power" in bound.reason


def test_a_formula_that_gives_no_number_is_never_inside_a_bound():
    bound = passing(formula_limit("5 + sqrt(d - 123)"), {})
    assert bound.value == approx(12.3)
    with pytest.raises(rfrules.RfrulesError, match="radio 1"):
        passing(formula_limit("5 + sqrt(123 - d)"), {})


class TestModesThatNeedOneRoute:
    """At 5 mm, `a` does best by the 1 mW exemption and `b` by the SAR-based one."""

    A_MW = 3060 * 0.025 ** -math.log10(60 / (3060 * math.sqrt(5.8))) / 10 ** ((8 - 2.15) / 10)
    B_MW = 3060 * 0.025 ** -math.log10(60 / (3060 * math.sqrt(2.45)))

    def solve(self, a_power, b_power, order=1):
        rows = [
            {"radio": "r", "mode": "a", "frequency": "5800 MHz", "gain": "8 dBi", "power": a_power},
            {"radio": "r", "mode": "b", "frequency": "2450 MHz", "gain": "0 dBi", "power": b_power},
        ]
        device = toy.device(*rows[::order], distance="5 mm")
        (result,) = solve_power(device, [shipped("fcc@2021")]).results
        assert any("same routes" in warning for warning in result.warnings)
        return [mode.bound.value for mode in result.modes][::order]

    @pytest.mark.parametrize("order", [1, -1])
    def test_the_lowest_bound_is_served_first(self, order):
        assert self.solve("1 W", "1 W", order) == approx([0, 0], abs=1e-8)

    def test_values_that_pass_as_written_stay_within_the_bounds(self):
        assert self.solve("0.1 mW", "2 mW") == approx([dbm(self.A_MW), dbm(self.B_MW)])
