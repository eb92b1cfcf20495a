from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import rfrules
import toy

EXAMPLIA = rfrules.load_rules(Path(__file__).parents[1] / "examplia.yaml")
CHECKS = {
    "low": {"quantity": "P", "limit": "10 mW", "when": ["f <= 1000"]},
    "high": {"quantity": "P", "limit": "5 mW", "when": ["f > 1000"]},
    "any": {"quantity": "P", "limit": "2 mW"},
    "sar": {"quantity": "SAR", "limit": "2 W/kg"},
    "sar_if_given": {"quantity": "SAR", "limit": "2 W/kg", "optional": True},
}
ACROSS = {"frequency": "900-1100 MHz"}


def route(definition, *rows, **top):
    rules = toy.rules(checks=CHECKS, routes={"r": {"kind": "limit", **definition}})
    found = toy.assess(rules, *rows, **top).groups[0].routes["r"]
    return found.status, found.total and pytest.approx(found.total, rel=1e-12)


@pytest.mark.parametrize(
    ("use", "pick", "row", "expected"),
    [
        (["low", "high"], "highest", ACROSS, ("met", 0.2)),
        (["low", "high"], "lowest", ACROSS, ("not_covered", None)),
        (["low"], "highest", ACROSS, ("not_covered", 0.1)),
        (["low"], "highest", ACROSS | {"power": "11 mW"}, ("not_met", 1.1)),
        (["any", "low"], "lowest", {}, ("met", 0.1)),
        (["any", "low"], "lowest", ACROSS, ("met", 0.5)),
        (["any", "low"], "first", {}, ("met", 0.5)),
        (["sar", "any"], "first", {}, ("met", 0.5)),
        (["sar", "any"], "first", {"measured_sar_1g": "1.8 W/kg"}, ("met", 0.9)),
        (["sar", "any"], "highest", {}, ("needs_input", 0.5)),
        (["sar", "high"], "lowest", {}, ("needs_input", None)),
        (["sar_if_given", "any"], "highest", {}, ("met", 0.5)),
        (["sar_if_given", "any"], "highest", {"measured_sar_1g": "3 W/kg"}, ("not_met", 1.5)),
    ],
)
def test_picking_a_term(use, pick, row, expected):
    assert route({"use": use, "pick": pick}, row) == expected


def test_modes_are_alternatives_and_radios_add():
    rows = [{"radio": "a", "power": "3 mW"}, {"radio": "a", "power": "4 mW"}, {"power": "2 mW"}]
    assert route({"use": ["low"]}, *rows) == ("met", 0.6)
    assert route({"use": ["low"], "combine": "max"}, *rows) == ("met", 0.4)


def test_a_total_of_one_but_for_float_noise():
    rows = [{"power": f"{p} mW"} for p in (3.3, 5.6, 1.1)]
    assert route({"use": ["low"]}, *rows) == ("met", 1)
    assert route({"use": ["low"], "passes": "total < 1"}, *rows) == ("not_met", 1)
    assert route({"use": ["low"]}, {"power": "10.00000001 mW"})[0] == "not_met"


@pytest.mark.parametrize("pick", ["highest", "lowest"])
def test_a_scope_takes_only_its_part_of_a_band(pick):
    scoped = {"use": ["low", "high"], "pick": pick, "scope": ["f <= 1000"]}
    assert route(scoped, ACROSS, {"frequency": "2 GHz"}) == ("met", 0.1)
    assert route(scoped, {"frequency": "2 GHz"}) == ("not_applicable", None)
    assert route(scoped | {"scope": ["d < 5"]}, {}) == ("needs_input", None)


def test_a_route_asks_for_the_facts_of_its_group():
    spaced = {"use": ["low"], "when": ["n > 1", "gap >= 2 cm"]}
    assert route(spaced, {}) == ("not_applicable", None)
    assert route(spaced, {}, {})[0] == "needs_input"
    assert route(spaced, {}, {}, antenna_spacing="19 mm")[0] == "not_applicable"
    assert route(spaced, {}, {}, antenna_spacing="20 mm") == ("met", 0.2)


def verdict(*routes, require_evidence=None):
    """Routes given as (kind, check, evidence, replaces); 3 mW meets `low` and fails `any`."""
    named = {
        f"r{n}": {"kind": kind, "use": [check], "evidence": evidence}
        | ({"replaces": replaces[0]} if replaces else {})
        for n, (kind, check, evidence, *replaces) in enumerate(routes)
    }
    rules = toy.rules(checks=CHECKS, routes=named)
    result = rfrules.assess(toy.device({"power": "3 mW"}), rules, require_evidence=require_evidence)
    assert bool(result.unconfirmed) == (result.evidence == "unconfirmed")
    return result.verdict, result.evidence


P, S, U = "primary", "secondary", "unconfirmed"


@pytest.mark.parametrize(
    ("routes", "expected"),
    [
        ([("limit", "any", P), ("exemption", "low", U)], ("exceeds", P)),
        ([("limit", "low", S), ("exemption", "any", U)], ("compliant", S)),
        ([("limit", "sar", U), ("exemption", "low", P)], ("exempt", P)),
        ([("limit", "sar", P), ("screening", "low", S)], ("compliant", S)),
        ([("limit", "sar", P), ("exemption", "any", U)], ("evaluation_required", U)),
        ([("limit", "high", P)], ("evaluation_required", P)),
        ([("exemption", "any", P)], ("evaluation_required", P)),
        ([("limit", "low", P), ("exemption", "low", U)], ("exempt", U)),
        ([("limit", "low", U), ("exemption", "low", U), ("exemption", "low", S)], ("exempt", S)),
        (
            [("limit", "sar", P), ("limit", "sar", P), ("exemption", "low", P, ["r0"])],
            ("evaluation_required", P),
        ),
        (
            [("limit", "sar", P), ("limit", "low", U), ("exemption", "low", P, ["r0"])],
            ("exempt", U),
        ),
    ],
)
def test_the_verdict_and_its_evidence(routes, expected):
    assert verdict(*routes) == expected


def test_required_evidence_takes_the_verdict_again():
    routes = [("limit", "low", S), ("exemption", "low", U)]
    assert verdict(*routes, require_evidence=S) == ("compliant", S)
    assert verdict(*routes, require_evidence=P)[0] == "evaluation_required"


def test_the_device_gets_its_worst_group():
    rules = toy.rules(checks=CHECKS)
    rows = [{"radio": name, "power": f"{p} mW"} for name, p in zip("abc", (6, 3, 5), strict=True)]
    result = toy.assess(rules, *rows, simultaneous=[["a", "b"], ["c", "a"]])
    assert [group.verdict for group in result.groups] == ["compliant", "exceeds"]
    assert (result.verdict, result.worst_group.radios) == ("exceeds", ("c", "a"))


def test_a_device_sold_only_elsewhere_does_not_pass():
    result = toy.assess(toy.rules(checks=CHECKS), {"markets": ["fcc"]})
    assert result.verdict == "evaluation_required"
    assert result.to_dict()["left_out"] == [{"radio": "radio 1", "mode": None}]


def test_a_field_ratio_has_its_margin_in_power():
    # 1 W at 1 m gives sqrt(30) V/m, against the 120 V/m for stimulation.
    row = {"frequency": "5 MHz", "power": "1 W", "gain": "0 dBi", "distance": "1 m"}
    result = toy.assess(EXAMPLIA, row, near_field="estimate")
    assert result.groups[0].routes["stimulation"].margin_db == pytest.approx(26.81241, abs=1e-5)


@pytest.mark.parametrize(
    ("options", "limit", "evidence"),
    [
        ({}, 0.9, "primary"),
        ({"population": "occupational"}, 2, "unconfirmed"),
        ({"population": "Occupational", "shift_length": "240 min"}, 4, "unconfirmed"),
    ],
)
def test_options_and_the_evidence_of_a_branch(options, limit, evidence):
    row = {"frequency": "900 MHz", "gain": "0 dBi", "distance": "1 m", "options": options}
    found = toy.check(EXAMPLIA, "density", **row)
    assert (found["limit"], found["evidence"]) == (pytest.approx(limit), evidence)


ROWS = st.fixed_dictionaries(
    {
        "radio": st.sampled_from("abc"),
        "frequency": st.sampled_from(["0.5 MHz", "8-35 MHz", "390-2500 MHz", "5.9-7.1 GHz"]),
        "power": st.integers(-10, 36).map("{} dBm".format),
        "distance": st.sampled_from(["5 mm", "7 cm", "20 cm", "3 m"]),
    },
    optional={"gain": st.just("2 dBi"), "measured_sar_10g": st.just("0.7 W/kg")},
)


def totals(*rows):
    result = toy.assess(EXAMPLIA, *rows)
    routes = result.groups[0].routes.values()
    return result.verdict, [r.status for r in routes], pytest.approx([r.total for r in routes])


@pytest.mark.slow
@given(st.lists(ROWS, min_size=1, max_size=5))
def test_the_order_of_rows_changes_nothing(rows):
    first, second = totals(*rows), totals(*reversed(rows))
    assert first[:2] == second[:2]
    assert first[2].expected == second[2]


@pytest.mark.slow
@given(st.lists(ROWS, min_size=2, max_size=6))
def test_a_row_gives_the_same_checks_alone_as_among_others(rows):
    together = toy.assess(EXAMPLIA, *rows).to_dict()["transmitters"][-1]["checks"]
    alone = toy.assess(EXAMPLIA, rows[-1]).to_dict()["transmitters"][0]["checks"]
    for name, check in alone.items():
        assert together[name]["status"] == check["status"]
        assert together[name]["ratio"] == (check["ratio"] and pytest.approx(check["ratio"]))


@pytest.mark.slow
@given(ROWS, st.integers(1, 9))
def test_more_power_never_lowers_a_ratio(row, more_db):
    rows = toy.assess(EXAMPLIA, row, row | {"tune_up": f"{more_db} dB"}).transmitters
    for name, weak in rows[0].checks.items():
        strong = rows[1].checks[name]
        if weak.status == strong.status == "evaluated":
            assert strong.ratio >= weak.ratio


def test_units_change_nothing():
    one = {"frequency": "900-2400 MHz", "power": "30 dBm", "gain": "2.15 dBi", "distance": "200 mm"}
    two = {"frequency": "0.9-2.4GHz", "power": "1 W", "gain": "0 dBd", "distance": "0.2 m"}
    assert totals(one)[2].expected == totals(two)[2]
