from math import pi

import pytest
from pytest import approx

RECENT = pytest.mark.parametrize("ref", ["ised@5", "ised@6"])


def near(mw, mhz=2450):
    return f"frequency: {mhz} MHz, power: {mw} mW, gain: 0 dBi, distance: 5 mm"


def to_four_figures(figures):
    return [figure and approx(figure, rel=1e-4) for figure in figures]


def levels(found):
    return [found["E_limit"], found["H_limit"], found["S_limit"]]


@pytest.mark.parametrize(
    ("mhz", "general", "occupational"),
    [
        (0.002, [None, None, None], [None, None, None]),
        (0.003, [280, 2.19, None], [600, 4.9, None]),
        (5, [56, 0.438, None], [120, 0.98, None]),
        (20, [28, 0.1095, None], [60, 0.245, None]),
        (100, [28, 0.073, None], [60, 0.163, None]),
        (101, [28, 0.073, 2], [60, 0.163, 10]),
        (300, [27.453, 0.072746, 2], [60, 0.16281, 10]),
        (900, [47.55, 0.126, 6], [106.2, 0.282, 30]),
        (1501, [61.4, 0.163, 10], [137, 0.364, 50]),
        (100000, [61.4, 0.163, 10], [137, 0.364, 50]),
        (250000, [79, 0.2105, 16.675], [177, 0.47, 83.25]),
        (300001, [None, None, None], [None, None, None]),
    ],
)
def test_issue_4_reference_levels(values, mhz, general, occupational):
    assert levels(values("ised@4", mhz)) == to_four_figures(general)
    found = values("ised@4", mhz, population="occupational")
    assert levels(found) == to_four_figures(occupational)


@pytest.mark.parametrize("mhz", [101, 300, 900, 1500, 2450, 100000])
def test_issue_4_has_the_power_density_limit_of_the_fcc(values, mhz):
    assert values("ised@4", mhz)["S_limit"] == approx(10 * values("fcc@2021", mhz)["S_limit"])


@pytest.mark.parametrize(
    ("mhz", "eirp_w", "sar_mw"),
    [
        (1000, 2.5, 200),
        (1001, 2.5, 100),
        (1499, 2.5, 100),
        (1500, 5, 100),
        (2200, 5, 100),
        (2201, 5, 20),
        (3000, 5, 20),
        (3001, 5, 10),
        (6000, 5, 10),
        (6001, 5, None),
    ],
)
def test_issue_4_thresholds(values, mhz, eirp_w, sar_mw):
    found = values("ised@4", mhz)
    assert (found["EIRP_th"], found["P_th"]) == (eirp_w, sar_mw)
    controlled = values("ised@4", mhz, population="occupational")
    assert (controlled["EIRP_th"], controlled["P_th"]) == (eirp_w, sar_mw and 5 * sar_mw)


def test_issue_4_judges_fields_where_it_has_no_power_density(judge):
    answer = judge("ised@4", "frequency: 50 MHz, eirp: 10 W, distance: 2 m")
    assert answer.total("limits") == approx(10 / (16 * pi) / (120 * pi) / 0.073**2)


@RECENT
@pytest.mark.parametrize(
    ("mhz", "general", "occupational", "eirp_w"),
    [
        (9.9, None, None, 1),
        (10, 2, 10, 1),
        (19.9, 2, 10, 1),
        (20, 1.99994, 9.9997, 1.00399),
        (47.9, 1.29230, 6.4615, 0.64875),
        (48, 1.29096, 6.4548, 0.6),
        (100, 1.291, 6.455, 0.6),
        (299, 1.291, 11.162, 0.6),
        (300, 1.291, 11.180, 0.6459),
        (433.92, 1.6617, 13.446, 0.8311),
        (902, 2.7398, 19.387, 1.3704),
        (1900, 4.5586, 28.137, 2.2802),
        (2402, 5.3508, 31.636, 2.6764),
        (2450, 5.4236, 31.951, 2.7129),
        (5180, 9.0471, 46.458, 4.5253),
        (5800, 9.7738, 49.160, 4.8888),
        (6000, 10, 50, 5),
        (150000, 10, 49.95, 5),
        (300000, 20.01, 99.9, 5),
        (300001, None, None, None),
    ],
)
def test_power_density_and_eirp_thresholds(values, ref, mhz, general, occupational, eirp_w):
    found, controlled = values(ref, mhz), values(ref, mhz, population="occupational")
    assert [found["S_limit"], controlled["S_limit"]] == to_four_figures([general, occupational])
    assert [found["EIRP_th"], controlled["EIRP_th"]] == to_four_figures([eirp_w, eirp_w])


@RECENT
@pytest.mark.parametrize("population", ["general", "occupational"])
@pytest.mark.parametrize("mhz", [15, 30, 70, 200, 2450, 10000, 60000, 200000])
def test_fields_are_the_plane_wave_of_the_power_density(values, ref, population, mhz):
    e, h, s = levels(values(ref, mhz, population=population))
    assert [e**2 / 377, 377 * h**2] == approx([s, s], rel=0.008)


@RECENT
@pytest.mark.parametrize(
    ("population", "mhz", "heating", "stimulation"),
    [
        ("general", 0.002, [None, None], [None, None]),
        ("general", 0.099, [None, None], [83, 90]),
        ("general", 0.1, [None, 7.3], [83, 90]),
        ("general", 1.09, [None, 0.73 / 1.09], [83, 90]),
        ("general", 1.1, [87 / 1.1**0.5, 0.73 / 1.1], [83, 90]),
        ("general", 10, [27.46, 0.0728], [83, 90]),
        ("general", 10.1, [27.46, 0.0728], [None, None]),
        ("occupational", 1.28, [None, 1.25], [170, 180]),
        ("occupational", 4, [96.5, 0.4], [170, 180]),
    ],
)
def test_levels_up_to_10_mhz(values, ref, population, mhz, heating, stimulation):
    found = values(ref, mhz, population=population)
    assert levels(found)[:2] == approx(heating)
    assert [found["E_stim"], found["H_stim"]] == stimulation


@pytest.mark.parametrize(
    ("mhz", "issue_5", "issue_6"),
    [
        (13.56, 71, 45),
        (835, 17, 21),
        (5800, 1, 1),
        (5801, None, None),
    ],
)
def test_sar_exemption_at_5_mm(values, mhz, issue_5, issue_6):
    found = [values(ref, mhz, "5 mm")["P_th"] for ref in ("ised@5", "ised@6")]
    assert found == approx([issue_5, issue_6], abs=0.006)


@pytest.mark.parametrize(
    ("mhz", "mm", "options", "mw"),
    [
        (2450, 0, {}, 4),
        (2450, 9.9, {}, 4),
        (2450, 10, {}, 7),
        (2450, 49.9, {}, 235),
        (2450, 199, {}, 309),
        (2450, 5, {"body_part": "limb"}, 10),
        (2450, 5, {"population": "occupational"}, 20),
        (2450, 5, {"population": "occupational", "body_part": "limb"}, 20),
        (403, 50, {"placement": "implanted", "body_part": "limb"}, 1),
        (6000, 10, {"above_5800_mhz": "last_row"}, 6),
        (6001, 10, {"above_5800_mhz": "last_row"}, None),
    ],
)
def test_reading_the_issue_5_table(values, mhz, mm, options, mw):
    assert values("ised@5", mhz, f"{mm} mm", **options)["P_th"] == approx(mw)


def test_issue_6_interpolates_distance_only_on_request(values):
    assert values("ised@6", 2450, "12.5 mm")["P_th"] == 7
    assert values("ised@6", 2450, "12.5 mm", between_distances="linear")["P_th"] == approx(11.5)


@pytest.mark.parametrize("mhz", [300, 450, 835, 1900, 2450, 3500, 5800])
def test_both_readings_of_issue_6_share_one_table(values, mhz):
    rows = [values("ised@6", mhz, f"{mm} mm") for mm in range(5, 55, 5)]
    columns = [row["P_column"] for row in rows]
    assert columns == approx([row["P_linear"] for row in rows])
    assert columns == sorted(columns)


def test_table_row_inside_a_band_can_govern(judge):
    row = "frequency: 2300-2700 MHz, power: 10 mW, gain: 0 dBi, distance: 15 mm"
    check = judge("ised@5", row).check("sar_power")
    assert (check["ratio"], check["frequency_mhz"]) == approx((10 / 15, 2450))


def test_estimated_sar_clears_radios_that_are_each_exempt(judge):
    answer = judge("ised@5", near(3), near(2))
    assert (answer.total("sar_exemption"), answer.status("sar_exemption")) == (1.25, "not_met")
    assert (answer.total("estimated_sar"), answer.verdict) == (approx(0.3125), "compliant")


@RECENT
def test_radio_over_its_threshold_gets_no_estimate(judge, ref):
    assert judge(ref, near(4.1)).verdict == "evaluation_required"
    assert judge(ref, near(4.1), near(0.1)).verdict == "evaluation_required"


@RECENT
@pytest.mark.parametrize(
    ("mhz", "mw", "verdict"),
    [
        (5999, 1, "evaluation_required"),
        (6000, 1, "exempt"),
        (30000, 1, "exempt"),
        (30000, 1.01, "evaluation_required"),
        (30001, 1, "evaluation_required"),
    ],
)
def test_one_milliwatt_exemption(judge, ref, mhz, mw, verdict):
    assert judge(ref, near(mw, mhz)).verdict == verdict


def test_one_milliwatt_radio_adds_a_tenth(judge):
    answer = judge("ised@5", near(2), near(0.5, 8000))
    assert answer.total("estimated_sar") == approx(0.25 * 2 / 4 + 0.1 * 0.5)


@RECENT
@pytest.mark.parametrize(
    ("row", "exemption"),
    [
        (near(5, 0.125), "sar_exemption"),
        ("frequency: 6.78 MHz, eirp: 5 mW, distance: 1 m", "eirp_exemption"),
    ],
)
def test_no_exemption_lifts_the_stimulation_limits(judge, ref, row, exemption):
    answer = judge(ref, row)
    assert (answer.status(exemption), answer.verdict) == ("met", "evaluation_required")


@RECENT
@pytest.mark.parametrize(("amperes_per_m", "verdict"), [(45, "exempt"), (46, "exceeds")])
def test_duty_earns_no_credit_for_stimulation(judge, ref, amperes_per_m, verdict):
    fields = f"measured_electric_field: 1 V/m, measured_magnetic_field: {amperes_per_m} A/m"
    assert judge(ref, f"{near(5, 0.125)}, duty: 25 %, {fields}").verdict == verdict
