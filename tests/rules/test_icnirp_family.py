"""The EU, the UK, Australia and ICNIRP itself."""

from math import pi, sqrt

import pytest
from pytest import approx

OF_1998 = pytest.mark.parametrize("ref", ["eu@1999", "icnirp@1998", "uk@2021"])
OF_2020 = pytest.mark.parametrize("ref", ["icnirp@2020", "au@2021"])


def pick(found, names):
    return [found[name] for name in names.split()]


def measured(mhz, e, h):
    return (
        f"frequency: {mhz} MHz, eirp: 1 kW, distance: 1 m,"
        f" measured_electric_field: {e} V/m, measured_magnetic_field: {h} A/m"
    )


@OF_1998
@pytest.mark.parametrize(
    ("mhz", "e_h_b_s"),
    [
        (0.002, [None, None, None, None]),
        (0.003, [87, 5, 6.25, None]),
        (0.15, [87, 0.73 / 0.15, 0.92 / 0.15, None]),
        (0.5, [87, 1.46, 1.84, None]),
        (4, [43.5, 0.1825, 0.23, None]),
        (10, [87 / sqrt(10), 0.073, 0.092, 2]),
        (13.56, [28, 0.073, 0.092, 2]),
        (400, [27.5, 0.073, 0.092, 2]),
        (900, [41.25, 0.111, 0.138, 4.5]),
        (2000, [61, 0.16, 0.2, 10]),
        (300000, [61, 0.16, 0.2, 10]),
        (300001, [None, None, None, None]),
    ],
)
def test_public_levels_of_1998(values, ref, mhz, e_h_b_s):
    assert pick(values(ref, mhz), "E_limit H_limit B_limit S_limit") == approx(e_h_b_s)


@pytest.mark.parametrize(("mhz", "minutes"), [(0.05, None), (10000, 6), (60000, 68 / 60**1.05)])
def test_averaging_time_of_1998(values, mhz, minutes):
    assert values("eu@1999", mhz)["T_avg"] == approx(minutes)


@pytest.mark.parametrize(
    ("mhz", "e_h_b_s"),
    [
        (0.065, [610, 24.4, 30.7, None]),
        (0.5, [610, 3.2, 4, None]),
        (5, [122, 0.32, 0.4, None]),
        (100, [61, 0.16, 0.2, 10]),
        (900, [90, 0.24, 0.3, 22.5]),
        (2450, [137, 0.36, 0.45, 50]),
    ],
)
def test_occupational_levels_of_1998(values, mhz, e_h_b_s):
    found = values("icnirp@1998", mhz, population="occupational")
    assert pick(found, "E_limit H_limit B_limit S_limit") == approx(e_h_b_s)


@pytest.mark.parametrize(("amperes_per_m", "verdict"), [(20, "compliant"), (21, "exceeds")])
def test_occupational_magnetic_level_falls_before_100_khz(judge, amperes_per_m, verdict):
    row = measured(0.08, 1, amperes_per_m)
    assert judge("icnirp@1998", row, options={"population": "occupational"}).verdict == verdict


@OF_1998
def test_heating_is_squared_and_stimulation_is_linear(judge, ref):
    answer = judge(ref, measured(0.5, 40, 0.001), measured(5, 20, 0.001))
    assert answer.total("stimulation_e") == approx(60 / 87)
    assert answer.total("limits") == approx((40**2 * 0.5 + 20**2 * 5) / 87**2)
    assert answer.verdict == "compliant"


@OF_1998
def test_stimulation_can_fail_where_heating_passes(judge, ref):
    answer = judge(ref, measured(0.2, 50, 0.001), measured(0.3, 50, 0.001))
    assert (answer.status("limits"), answer.verdict) == ("met", "exceeds")


@OF_1998
@pytest.mark.parametrize(("kilowatts", "verdict"), [(125, "compliant"), (126, "exceeds")])
def test_pulse_may_reach_a_thousand_times_the_level(judge, ref, kilowatts, verdict):
    answer = judge(ref, f"frequency: 3 GHz, eirp: {kilowatts} kW, duty: 0.01 %, distance: 1 m")
    assert answer.total("pulse_limit") == approx(kilowatts * 1000 / (4 * pi) / 10000)
    assert answer.verdict == verdict


@pytest.mark.parametrize(
    ("ref", "mhz", "mw", "body_part", "verdict"),
    [
        ("eu@1999", 2450, 10, "trunk", "exempt"),
        ("eu@1999", 2450, 20, "trunk", "exempt"),
        ("eu@1999", 2450, 20.1, "trunk", "evaluation_required"),
        ("eu@1999", 2450, 40, "limb", "exempt"),
        ("eu@1999", 2450, 40.1, "limb", "evaluation_required"),
        ("eu@1999", 60000, 40, "limb", "evaluation_required"),
        ("eu@1999", 9.9, 1, "trunk", "evaluation_required"),
        ("eu-workers@2013", 2450, 100, "trunk", "exempt"),
        ("eu-workers@2013", 2450, 101, "trunk", "evaluation_required"),
        ("eu-workers@2013", 2450, 200, "limb", "exempt"),
        ("icnirp@1998", 2450, 1, "trunk", "evaluation_required"),
        ("icnirp@2020", 2450, 1, "trunk", "evaluation_required"),
        ("au@2021", 2450, 1, "trunk", "evaluation_required"),
        ("uk@2021", 2450, 1, "trunk", "evaluation_required"),
    ],
)
def test_low_power_exclusion(judge, ref, mhz, mw, body_part, verdict):
    row = f"frequency: {mhz} MHz, power: {mw} mW, gain: 0 dBi, distance: 5 mm"
    assert judge(ref, row, options={"body_part": body_part}).verdict == verdict


@pytest.mark.parametrize(
    "source",
    ["power: 100 mW, gain: 0 dBi", "power: 15 mW, gain: 3 dBi", "power: 25 mW, gain: -3 dBi"],
)
def test_eu_gives_no_far_field_pass_at_3_cm(judge, source):
    answer = judge("eu@1999", f"frequency: 2450 MHz, {source}, distance: 3 cm")
    assert answer.verdict == "evaluation_required"


@pytest.mark.parametrize(
    ("mhz", "e_b_s"),
    [
        (0.099, [None, None, None]),
        (0.1, [610, 20, None]),
        (1, [610, 2, None]),
        (5, [122, 0.4, None]),
        (399, [61, 0.2, None]),
        (400, [60, 0.2, None]),
        (1600, [120, 0.4, None]),
        (2000, [140, 0.45, None]),
        (5999, [140, 0.45, None]),
        (6000, [140, 0.45, 50]),
        (300001, [None, None, None]),
    ],
)
def test_workers_action_levels(values, mhz, e_b_s):
    assert pick(values("eu-workers@2013", mhz), "E_limit B_limit S_limit") == approx(e_b_s)


def test_workers_are_judged_by_the_stricter_field(judge):
    answer = judge("eu-workers@2013", "frequency: 100 MHz, eirp: 100 W, distance: 1 m")
    microtesla = sqrt(30 * 100) / (120 * pi) * 0.4 * pi
    assert answer.total("limits") == approx((microtesla / 0.2) ** 2)


@pytest.mark.parametrize(
    ("distance", "options", "e_b"),
    [
        ("1 cm", {}, [170, 100]),
        ("1 cm", {"action_level": "high", "body_part": "limb"}, [610, 300]),
        ("1 m", {"body_part": "limb"}, [170, 100]),
    ],
)
def test_workers_non_thermal_levels(values, distance, options, e_b):
    assert pick(values("eu-workers@2013", 0.125, distance, **options), "E_stim B_stim") == e_b


@OF_2020
@pytest.mark.parametrize(
    ("mhz", "whole_body", "local"),
    [
        (30, None, None),
        (30.1, 2, 10),
        (400, 2, 10),
        (433.92, 2.1696, 10.755),
        (900, 4.5, 20.141),
        (1800, 9, 36.556),
        (2450, 10, 40),
        (6000, 10, 40),
        (28000, 10, 30.494),
        (60000, 10, 26.646),
        (300000, 10, 20),
        (300001, None, None),
    ],
)
def test_power_densities_of_2020(values, ref, mhz, whole_body, local):
    assert pick(values(ref, mhz), "S_limit S_local") == approx([whole_body, local], abs=6e-4)
    workers = pick(values(ref, mhz, population="occupational"), "S_limit S_local")
    assert workers == approx([whole_body and 5 * whole_body, local and 5 * local], abs=3e-3)


@OF_2020
@pytest.mark.parametrize(
    ("population", "mhz", "fields"),
    [
        ("general", 20, [300 / 20**0.7, 0.11, 671 / 20**0.7, 0.245]),
        ("general", 400, [27.7, 0.073, 62, 0.163]),
        ("general", 900, [41.25, 0.111, 4.72 * 900**0.43, 0.0123 * 900**0.43]),
        ("general", 2001, [None, None, None, None]),
        ("occupational", 20, [660 / 20**0.7, 0.245, 1504 / 20**0.7, 0.54]),
        ("occupational", 400, [61, 0.16, 139, 0.36]),
        ("occupational", 900, [90, 0.24, 10.58 * 900**0.43, 0.0274 * 900**0.43]),
    ],
)
def test_fields_of_2020(values, ref, population, mhz, fields):
    found = values(ref, mhz, population=population)
    assert pick(found, "E_limit H_limit E_local H_local") == approx(fields)


@pytest.mark.parametrize(
    ("population", "symbol", "last_mhz"),
    [
        ("general", "E_limit", 6.27),
        ("general", "E_local", 10),
        ("general", "H_local", 0.233),
        ("occupational", "E_limit", 6.943),
        ("occupational", "E_local", 10),
        ("occupational", "H_local", 0.135),
    ],
)
def test_australia_has_no_heating_level_where_stimulation_governs(
    values, population, symbol, last_mhz
):
    def level(ref, mhz):
        return values(ref, mhz, population=population)[symbol]

    assert level("au@2021", last_mhz) is None
    assert level("au@2021", last_mhz + 0.001) == approx(level("icnirp@2020", last_mhz + 0.001))


@OF_2020
def test_whole_body_level_binds_where_the_local_one_passes(judge, ref):
    answer = judge(ref, "frequency: 2450 MHz, eirp: 10 W, distance: 20 cm")
    assert (answer.status("local_limits"), answer.verdict) == ("met", "exceeds")


@OF_2020
def test_several_sources_add_both_fields_up_to_30_mhz(judge, ref):
    def source(share):
        return measured(20, sqrt(share) * 300 / 20**0.7, sqrt(share) * 0.11)

    assert judge(ref, source(0.9)).verdict == "compliant"
    pair = judge(ref, source(0.3), source(0.3))
    assert [pair.total("limits"), pair.total("frequency_sum")] == approx([0.6, 1.2])
    assert pair.verdict == "exceeds"


@OF_2020
@pytest.mark.parametrize(
    ("distance", "density", "verdict"),
    [("2 mm", 30, "compliant"), ("2 mm", 31, "exceeds"), ("1 mm", 1, "evaluation_required")],
)
def test_measured_local_density(judge, ref, distance, density, verdict):
    row = f"frequency: 28 GHz, eirp: 1 W, measured_power_density: {density} W/m2"
    assert judge(ref, row, distance=distance).verdict == verdict


@pytest.mark.parametrize(
    ("source", "distance", "verdict"),
    [
        ("eirp: 10 W", "5 m", "exempt"),
        ("eirp: 10.1 W", "5 m", "compliant"),
        ("eirp: 100 W, duty: 10 %", "5 m", "exempt"),
        ("eirp: 101 W, duty: 5 %", "5 m", "compliant"),
        ("eirp: 10 W", "50 cm", "exceeds"),
    ],
)
def test_ofcom_10_w_is_a_scope_and_no_limit(judge, source, distance, verdict):
    assert judge("uk@2021", f"frequency: 145 MHz, {source}", distance=distance).verdict == verdict
