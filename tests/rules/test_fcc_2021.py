from math import log10, sqrt

import pytest
from pytest import approx

import rfrules

FCC = "fcc@2021"
BOTH = pytest.mark.parametrize("ref", ["fcc@2021", "fcc@2013"])
HANDSET = "frequency: 2450 MHz, power: 100 mW, gain: 0 dBi, distance: 5 mm"


@BOTH
@pytest.mark.parametrize(
    ("population", "mhz", "e", "h", "s"),
    [
        ("general", 0.299, None, None, None),
        ("general", 0.3, 614, 1.63, 100),
        ("general", 1.34, 614, 1.63, 100),
        ("general", 1.35, 824 / 1.35, 2.19 / 1.35, 180 / 1.35**2),
        ("general", 29.9, 824 / 29.9, 2.19 / 29.9, 180 / 29.9**2),
        ("general", 30, 824 / 30, 0.073, 0.2),
        ("general", 30.1, 27.5, 0.073, 0.2),
        ("general", 300, 27.5, 0.073, 0.2),
        ("general", 301, None, None, 301 / 1500),
        ("general", 1499, None, None, 1499 / 1500),
        ("general", 1500, None, None, 1),
        ("general", 1501, None, None, 1),
        ("general", 100000, None, None, 1),
        ("general", 100001, None, None, None),
        ("occupational", 0.299, None, None, None),
        ("occupational", 2.9, 614, 1.63, 100),
        ("occupational", 3, 614, 1.63, 100),
        ("occupational", 3.1, 1842 / 3.1, 4.89 / 3.1, 900 / 3.1**2),
        ("occupational", 30, 61.4, 0.163, 1),
        ("occupational", 299, 61.4, 0.163, 1),
        ("occupational", 301, None, None, 301 / 300),
        ("occupational", 1500, None, None, 5),
        ("occupational", 100000, None, None, 5),
        ("occupational", 100001, None, None, None),
    ],
)
def test_mpe_table(values, ref, population, mhz, e, h, s):
    found = values(ref, mhz, population=population)
    assert [found["E_limit"], found["H_limit"], found["S_limit"]] == approx([e, h, s])
    minutes = {"general": 30, "occupational": 6}[population]
    assert found["T_avg"] == (minutes if s else None)


@pytest.mark.parametrize(
    ("mhz", "distance", "mw"),
    [
        (310, "16 cm", 532.738933),
        (915, "5 mm", 8.1328),
        (2402, "5 mm", 2.7877),
        (2480, "5 mm", 2.7172),
        (5800, "5 mm", 1.3758),
        (6000, "5 mm", 1.3390),
        (3600, "2 cm", 60 / sqrt(3.6)),
        (1499, "20 cm", 2040 * 1.499),
        (1500, "20 cm", 3060),
        (2450, "19.9 cm", 3060 * 0.995 ** log10(3060 * sqrt(2.45) / 60)),
        (2450, "40 cm", 3060),
        (2450, "40.1 cm", None),
        (2450, "4.9 mm", None),
        (299, "1 cm", None),
        (6001, "1 cm", None),
    ],
)
def test_sar_based_threshold(values, mhz, distance, mw):
    assert values(FCC, mhz, distance)["P_th"] == approx(mw, abs=6e-5)


@pytest.mark.parametrize(
    ("mhz", "metres", "watts"),
    [
        (0.299, 200, None),
        (0.3, 200, 1920 * 200**2),
        (1.34, 50, 1920 * 50**2),
        (1.35, 50, 3450 * 50**2 / 1.35**2),
        (14.2, 5, 3450 * 25 / 14.2**2),
        (29.9, 2, 3450 * 4 / 29.9**2),
        (30, 2, 3.83 * 4),
        (300, 1, 3.83),
        (301, 1, 0.0128 * 301),
        (1500, 0.2, 0.768),
        (100000, 0.2, 0.768),
        (100001, 0.2, None),
    ],
)
def test_erp_threshold(values, mhz, metres, watts):
    assert values(FCC, mhz, f"{metres} m")["ERP_th"] == approx(watts)


@pytest.mark.parametrize(("erp", "status"), [("2.352 W", "met"), ("2.353 W", "not_met")])
def test_erp_exactly_at_the_threshold_is_exempt(judge, erp, status):
    answer = judge(FCC, f"frequency: 2450 MHz, erp: {erp}, distance: 0.35 m")
    assert answer.status("erp_threshold") == status


@pytest.mark.parametrize(
    ("distance", "verdict"), [("3.40 m", "evaluation_required"), ("3.41 m", "exempt")]
)
def test_erp_threshold_starts_at_a_wavelength_over_two_pi(judge, distance, verdict):
    assert judge(FCC, "frequency: 14 MHz, erp: 2 W", distance=distance).verdict == verdict


def test_near_field_passes_only_as_a_declared_estimate(judge):
    row = "frequency: 14 MHz, erp: 2 W, distance: 1 m"
    assert judge(FCC, row).verdict == "evaluation_required"
    estimate = judge(FCC, row, near_field="estimate")
    assert estimate.verdict == "compliant"
    assert estimate.json["warnings"]


def test_gain_counts_against_the_limit(judge):
    answer = judge(FCC, "frequency: 444 MHz, power: 5 W, gain: 15 dBi, distance: 1 m")
    assert (answer.total("limits"), answer.verdict) == (approx(4.251, abs=6e-4), "exceeds")


def test_negative_distance_is_an_input_error(judge):
    with pytest.raises(rfrules.RfrulesError):
        judge(FCC, "frequency: 444 MHz, power: 5 W, gain: 0 dBi, distance: -1 cm")


@pytest.mark.parametrize(
    ("powers_mw", "spacing", "verdict"),
    [
        ([1], None, "exempt"),
        ([1.001], None, "evaluation_required"),
        ([0.5, 0.499], None, "exempt"),
        ([0.5, 0.5], None, "evaluation_required"),
        ([1, 1], "2 cm", "exempt"),
        ([1, 1], "1.9 cm", "evaluation_required"),
        ([1, 1.001], "2 cm", "evaluation_required"),
    ],
)
def test_one_milliwatt_exemptions(judge, powers_mw, spacing, verdict):
    rows = [f"frequency: 2450 MHz, power: {mw} mW, gain: 6 dBi" for mw in powers_mw]
    device = {"antenna_spacing": spacing} if spacing else {}
    assert judge(FCC, *rows, distance="0 mm", **device).verdict == verdict


def test_one_milliwatt_radio_gets_no_free_place_in_the_sum(judge):
    watch = (
        "radio: ble, frequency: 2402-2480 MHz, power: 1.5 mW, gain: 0 dBi",
        "radio: nfc, frequency: 13.56 MHz, power: 0.001 mW, gain: 0 dBi",
    )
    answer = judge(FCC, *watch, distance="5 mm")
    assert answer.verdict == "evaluation_required"
    assert "nfc" in answer.route("exemption_sum")["reason"]
    assert judge("fcc@2013", *watch, distance="5 mm").verdict == "exempt"


@pytest.mark.parametrize(
    ("options", "mw", "distance", "verdict"),
    [
        ({}, 2, "5 mm", "exempt"),
        ({}, 2, "4 mm", "evaluation_required"),
        ({"below_5_mm": "as_5_mm"}, 2, "0 mm", "exempt"),
        ({"below_5_mm": "as_5_mm"}, 2.8, "0 mm", "evaluation_required"),
        ({"placement": "implanted"}, 2, "5 mm", "evaluation_required"),
        ({"placement": "implanted"}, 1, "0 mm", "exempt"),
        ({"population": "occupational"}, 3, "5 mm", "evaluation_required"),
        ({"body_part": "limb"}, 6, "5 mm", "evaluation_required"),
        ({"limb_threshold": "raised"}, 6, "5 mm", "evaluation_required"),
        ({"body_part": "limb", "limb_threshold": "raised"}, 6, "5 mm", "exempt"),
    ],
)
def test_readings_of_the_sar_based_threshold(judge, options, mw, distance, verdict):
    row = f"frequency: 2450 MHz, power: {mw} mW, gain: 0 dBi"
    assert judge(FCC, row, distance=distance, options=options).verdict == verdict


@BOTH
@pytest.mark.parametrize(
    "row",
    [
        "frequency: 2450 MHz, power: 1.7 W, gain: 0 dBi, distance: 10 cm",
        "frequency: 60 GHz, power: 4 dBm, gain: 0 dBi, distance: 5 mm",
        f"{HANDSET}, measured_sar_10g: 0.5 W/kg",
        f"{HANDSET}, measured_power_density: 0.1 mW/cm2",
    ],
)
def test_nothing_but_the_right_measurement_clears_a_portable(judge, ref, row):
    assert judge(ref, row).verdict == "evaluation_required"


def test_calculated_density_gives_no_pass_on_the_body(judge):
    answer = judge(FCC, "frequency: 2450 MHz, power: 900 mW, gain: 0 dBi, distance: 10 cm")
    assert answer.verdict == "evaluation_required"


@BOTH
@pytest.mark.parametrize(("density", "verdict"), [(1, "compliant"), (1.01, "exceeds")])
def test_measured_density_above_6_ghz(judge, ref, density, verdict):
    row = "frequency: 60 GHz, power: 4 dBm, gain: 0 dBi, distance: 5 mm"
    assert judge(ref, f"{row}, measured_power_density: {density} mW/cm2").verdict == verdict


@BOTH
def test_band_across_6_ghz_needs_both_measurements(judge, ref):
    row = "frequency: 5925-6425 MHz, power: 50 mW, gain: 0 dBi, distance: 5 mm"
    sar, density = "measured_sar_1g: 1 W/kg", "measured_power_density: 0.5 mW/cm2"
    assert judge(ref, f"{row}, {sar}").verdict == "evaluation_required"
    assert judge(ref, f"{row}, {density}").verdict == "evaluation_required"
    assert judge(ref, f"{row}, {sar}, {density}").verdict == "compliant"


@pytest.mark.parametrize(
    ("population", "sar", "verdict"),
    [
        ("general", 0.8, "compliant"),
        ("general", 1.2, "evaluation_required"),
        ("occupational", 0.8, "evaluation_required"),
    ],
)
def test_measured_radio_beside_an_exempt_one(judge, population, sar, verdict):
    weak = "frequency: 2450 MHz, power: 1 mW, gain: 0 dBi, distance: 5 mm"
    rows = (f"{HANDSET}, measured_sar_1g: {sar} W/kg", weak)
    answer = judge(FCC, *rows, options={"population": population})
    assert answer.verdict == verdict
    if population == "general":
        assert answer.total("mixed_sum") == approx(sar / 1.6 + 1 / 2.7438, rel=1e-4)


@pytest.mark.parametrize(
    ("second", "status"), [("occupational", "not_applicable"), ("general", "needs_input")]
)
def test_a_population_given_by_row_keeps_worker_limits_out_of_the_mixed_sum(judge, second, status):
    near = "frequency: 2450 MHz, gain: 0 dBi, distance: 5 mm"
    answer = judge(
        FCC,
        f"{near}, power: 100 mW, measured_sar_1g: 3 W/kg, options: {{population: occupational}}",
        f"{near}, power: 1 mW, options: {{population: {second}}}",
    )
    assert (answer.status("mixed_sum"), answer.verdict) == (status, "evaluation_required")
    assert answer.json["options"]["population"] == second
