"""Combinations of bands in `simultaneous`."""

import math

import pytest

import rfrules

RULES = "fcc@2021"
SPHERE_CM2 = 4 * math.pi * 20**2


def module(*groups, strongest="1 W"):
    rows = [
        ("lte", "B2", "1 W"),
        ("lte", "B4", "2 W"),
        ("lte", "B7", strongest),
        ("nr", "n77", "1 W"),
    ]
    shared = {"frequency": "2450 MHz", "gain": "0 dBi"}
    return {
        "distance": "20 cm",
        "transmitters": [shared | {"radio": r, "mode": m, "power": p} for r, m, p in rows],
        "simultaneous": list(groups),
    }


def lte(mode):
    return {"radio": "lte", "mode": mode}


def milliwatts(result):
    """Each group's power, from its total against 1 mW/cm²."""
    return [group.routes["limits"].total * SPHERE_CM2 for group in result.groups]


def test_only_the_named_modes_are_summed():
    result = rfrules.assess(module([lte("B2"), "nr"], [lte(["B4", "B7"])]), RULES)
    assert milliwatts(result) == pytest.approx([2000, 2000])
    assert result.to_dict()["groups"][0]["modes"] == [["B2"], None]


def test_a_mode_in_no_combination_is_assessed_alone():
    result = rfrules.assess(module([lte("B2"), "nr"], strongest="6 W"), RULES)
    assert milliwatts(result) == pytest.approx([2000, 6000])
    assert result.verdict == "exceeds"
    assert any("lte (B4 or B7)" in warning for warning in result.warnings)


def test_two_carriers_of_one_radio_are_added_and_share_the_sum():
    device = module([lte("B2"), lte("B4")], [lte("B7")], ["nr"])
    assert milliwatts(rfrules.assess(device, RULES)) == pytest.approx([3000, 1000, 1000])
    gains = [mode.bound.value for mode in rfrules.solve_gain(device, RULES, radio="lte").overall]
    expected = [SPHERE_CM2 / 2 / 1000, SPHERE_CM2 / 2 / 2000, SPHERE_CM2 / 1000]
    assert gains == pytest.approx([10 * math.log10(gain) for gain in expected], abs=1e-6)


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ("{radio: lte, mode: B31}", "'B31' is not a mode of 'lte'; did you mean 'B13'?"),
        ("{radio: umts, mode: B13}", "'umts' is not a radio"),
        ("{radio: lte}", "needs a radio and a mode"),
        ("{radio: lte, band: B13}", "unknown key 'band'"),
        ("lte, {radio: lte, mode: B13}", "'lte' is in the group twice"),
        (
            "{radio: lte, mode: B13}, {radio: lte, mode: B13}",
            "a mode of 'lte' is in the group twice",
        ),
    ],
)
def test_a_mistake_has_its_line_and_cause(cli, tmp_path, entry, cause):
    path = tmp_path / "device.yaml"
    path.write_text(
        "transmitters:\n  - {radio: lte, mode: B13, band: LTE B13, power: 1 W}\n"
        f"simultaneous:\n  - [lte]\n  - [{entry}]\n"
    )
    run = cli("check", path)
    assert run.code == 2
    assert any("device.yaml:5: " in text and cause in text for text in run.err.splitlines())
