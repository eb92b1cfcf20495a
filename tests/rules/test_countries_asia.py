"""Japan, South Korea, China, India and Taiwan, against separate arithmetic."""

import math

import pytest
from pytest import approx

HANDSET = "frequency: 1950 MHz, power: 200 mW, gain: 0 dBi"
AMATEUR = "frequency: 145 MHz, eirp: 164 W, distance: 10 m"


def density(watts, metres):
    return watts / (4 * math.pi * metres**2)


@pytest.mark.parametrize(
    ("more", "surface", "factor"),
    [
        ("", "ground", 2.56),
        (", reflection: 2.56", "ground", 2.56),
        (", reflection: 4", "ground", 4),
        (", reflection: 2.56", "water_or_other", 4),
        ("", "free_space", 1),
        (", reflection: 2.56", "free_space", 2.56),
    ],
)
def test_japan_counts_reflection_once(judge, more, surface, factor):
    answer = judge("jp@2025", AMATEUR + more, options={"reflecting_surface": surface})
    assert answer.total("limits") == approx(factor * density(164, 10) / 2)


def test_japan_takes_the_full_reflection_below_76_mhz(judge):
    assert judge("jp@2025", AMATEUR.replace("145", "70-90")).total("limits") == approx(
        4 * density(164, 10) / 2
    )
    assert judge("jp@2025", AMATEUR.replace("145", "76")).total("limits") == approx(
        2.56 * density(164, 10) / 2
    )


def test_japan_puts_no_reflection_on_a_measurement(judge):
    answer = judge("jp@2025", f"{AMATEUR}, measured_power_density: 1.8 W/m2")
    assert (answer.verdict, answer.total("limits")) == ("compliant", approx(0.9))


def test_japan_limits_the_unaveraged_field_up_to_10_mhz(judge):
    row = "frequency: 7 MHz, eirp: 10 kW, duty: 1 %, distance: 10 m"
    answer = judge("jp@2025", row)
    assert answer.total("stimulation_e") == approx(math.sqrt(30 * 4 * 10_000) / 10 / 83)
    assert (answer.verdict, answer.status("limits")) == ("exceeds", "met")


def test_japan_gives_each_edge_to_the_lower_row(values):
    assert values("jp@2025", 0.1)["E_limit"] is None
    assert values("jp@2025", 3)["E_limit"] == 275
    assert values("jp@2025", 30)["S_limit"] is None
    assert values("jp@2025", 1500)["E_limit"] == approx(1.585 * math.sqrt(1500))


@pytest.mark.parametrize(
    ("mhz", "mw", "distance", "verdict", "evidence"),
    [
        (2450, 20, "5 mm", "exempt", "unconfirmed"),
        (2450, 21, "5 mm", "evaluation_required", "unconfirmed"),
        (7000, 9, "5 mm", "evaluation_required", "unconfirmed"),
        (60000, 2, "5 mm", "exempt", "unconfirmed"),
        (60000, 20, "1 m", "exempt", "secondary"),
        (60000, 21, "1 m", "compliant", "secondary"),
    ],
)
def test_japan_has_two_low_power_rules(judge, mhz, mw, distance, verdict, evidence):
    answer = judge(
        "jp@2025", f"frequency: {mhz} MHz, power: {mw} mW, gain: 0 dBi", distance=distance
    )
    assert (answer.verdict, answer.evidence) == (verdict, evidence)


@pytest.mark.parametrize(
    ("ghz", "reading", "verdict"),
    [
        (7, "absorbed_power_density: 20", "compliant"),
        (7, "absorbed_power_density: 21", "exceeds"),
        (7, "power_density: 20", "compliant"),
        (28, "power_density: 21", "exceeds"),
        (28, "absorbed_power_density: 1", "evaluation_required"),
    ],
)
def test_japan_above_6_ghz_at_the_body(judge, ghz, reading, verdict):
    row = (
        f"frequency: {ghz} GHz, power: 50 mW, gain: 0 dBi, distance: 5 mm, measured_{reading} W/m2"
    )
    assert judge("jp@2025", row).verdict == verdict


@pytest.mark.slow
@pytest.mark.parametrize(
    ("ref", "options", "mass", "limit"),
    [
        ("jp@2025", {}, "10g", 2),
        ("jp@2025", {"body_part": "limb"}, "10g", 4),
        ("kr@2023", {}, "1g", 1.6),
        ("kr@2023", {"body_part": "limb"}, "10g", 4),
        ("kr@2023", {"population": "occupational"}, "1g", 8),
        ("kr@2023", {"population": "occupational", "body_part": "limb"}, "10g", 20),
        ("in@2012", {}, "1g", 1.6),
    ],
)
def test_measured_sar(judge, ref, options, mass, limit):
    def verdict(*shares, mass=mass):
        rows = [f"{HANDSET}, measured_sar_{mass}: {share * limit} W/kg" for share in shares]
        return judge(ref, *rows, distance="5 mm", options=options).verdict

    assert verdict(1) == verdict(0.5, 0.5) == "compliant"
    assert verdict(1.01) == "exceeds"
    assert verdict(0.6, 0.6) == "evaluation_required"
    assert verdict(0.01, mass={"1g": "10g", "10g": "1g"}[mass]) == "evaluation_required"


@pytest.mark.parametrize("ref", ["jp@2025", "kr@2023"])
def test_exactly_20_cm_still_needs_sar(judge, ref):
    assert judge(ref, HANDSET, distance="20 cm").verdict == "evaluation_required"
    assert judge(ref, HANDSET, distance="20.1 cm").verdict == "compliant"


def test_korea_exempts_by_the_power_into_the_antenna(judge):
    row = "frequency: 2450 MHz, gain: 6 dBi, distance: 5 mm, power: "
    assert judge("kr@2023", row + "20 mW", row + "20 mW").verdict == "exempt"
    assert judge("kr@2023", row + "20.1 mW").verdict == "evaluation_required"
    assert judge("kr@2023", row + "40 mW, duty: 10 %").verdict == "evaluation_required"


def test_korea_has_no_field_limit_for_workers(judge):
    answer = judge("kr@2023", AMATEUR, options={"population": "occupational"})
    assert (answer.verdict, answer.status("limits")) == ("evaluation_required", "not_covered")


@pytest.mark.parametrize(
    ("ref", "h_limit"), [("kr@2023", 0.073), ("cn@2014", 0.17 / math.sqrt(13.56))]
)
def test_the_near_field_needs_both_fields(judge, ref, h_limit):
    row = "frequency: 13.56 MHz, eirp: 1 W, distance: 30 cm, measured_electric_field: 1 V/m"
    assert judge(ref, row).verdict == "evaluation_required"
    answer = judge(ref, f"{row}, measured_magnetic_field: 0.04 A/m")
    assert (answer.verdict, answer.total("both_fields")) == (
        "compliant",
        approx((0.04 / h_limit) ** 2),
    )
    assert judge(ref, f"{row}, measured_magnetic_field: 0.08 A/m").verdict == "exceeds"


def test_china_limits_a_pulse_to_1000_times_the_average(judge):
    answer = judge("cn@2014", "frequency: 2800 MHz, eirp: 1000 kW, duty: 0.01 %, distance: 10 m")
    assert answer.total("limits") == approx(density(100, 10) / 0.4)
    assert answer.total("pulse_limit") == approx(density(1e6, 10) / 400)
    assert (answer.verdict, answer.evidence) == ("exceeds", "unconfirmed")


def test_china_judges_a_band_at_its_lowest_limit(judge):
    answer = judge("cn@2014", "frequency: 3300-3600 MHz, eirp: 100 W, distance: 10 m")
    assert answer.total("limits") == approx(density(100, 10) / (3300 / 7500))


@pytest.mark.parametrize(
    ("band", "network", "limit"),
    [("3500", "other", 1), ("3500", "5g", 5), ("700", "5g", 0.35), ("1900-2100", "5g", 0.95)],
)
def test_india_raises_only_the_flat_limit_for_5g(judge, band, network, limit):
    row = f"frequency: {band} MHz, eirp: 1000 W, distance: 20 m"
    answer = judge("in@2012", row, options={"network": network})
    assert answer.total("limits") == approx(density(1000, 20) / limit)


@pytest.mark.parametrize(
    ("ref", "band"), [("in@2012", "145"), ("in@2012", "380-430"), ("tw@2024", "7")]
)
def test_a_frequency_below_the_table_is_not_covered(judge, ref, band):
    answer = judge(ref, f"frequency: {band} MHz, eirp: 1 W, distance: 100 m")
    assert (answer.verdict, answer.status("limits")) == ("evaluation_required", "not_covered")


def test_taiwan_caps_the_eirp_whatever_the_duty(judge):
    row = "frequency: 3500 MHz, duty: 10 %, distance: 100 m, eirp: "
    assert judge("tw@2024", row + "57 dBm", row + "57 dBm").verdict == "compliant"
    assert judge("tw@2024", row + "57.1 dBm").verdict == "exceeds"
