"""Germany, Italy, Switzerland, Spain and Russia, against separate arithmetic."""

import math

import pytest
from pytest import approx

import rfrules

OHMS = 120 * math.pi


def wave(mhz, volts_per_m):
    """A source 1 km away that gives this field."""
    return f"frequency: {mhz} MHz, eirp: {(volts_per_m * 1000) ** 2 / 30} W, distance: 1 km"


def test_germanys_10_w_is_for_the_site(judge):
    def verdict(*watts, **device):
        rows = [f"radio: r{n}, frequency: 868 MHz, eirp: {w} W" for n, w in enumerate(watts)]
        return judge("de@2013", *rows, distance="25 cm", **device).verdict

    # Even 9 W gives 66 V/m here, against 40.5 V/m.
    assert (
        verdict(9.99) == verdict(4, 5) == verdict(6, 6, simultaneous=[["r0"], ["r1"]]) == "exempt"
    )
    assert verdict(10) == verdict(5, 5) == verdict(9.95, 0.05) == "exceeds"


def test_germanys_10_w_takes_no_credit_for_duty(judge):
    row = "frequency: 868 MHz, eirp: 20 W, duty: 10 %, distance: 5 m"
    assert judge("de@2013", row).verdict == "compliant"


def test_a_bound_in_germany_stops_short_of_the_sites_10_w():
    rows = [
        {"radio": "a", "frequency": "868 MHz", "power": "1 W", "gain": "0 dBi"},
        {"radio": "b", "frequency": "868 MHz", "eirp": "4 W"},
    ]
    device = rfrules.load_device({"distance": "25 cm", "transmitters": rows})
    [mode] = rfrules.solve_gain(device, "de@2013", radio="a").overall
    assert mode.bound.value == approx(10 * math.log10(6))


def test_germany_divides_by_its_own_table(judge):
    answer = judge("de@2013", wave(0.5, 40), wave(5, 20))
    assert answer.total("stimulation_e") == approx(60 / 83)
    assert answer.total("limits") == approx((40 / 87) ** 2 + (20 * math.sqrt(5) / 87) ** 2)
    assert answer.total("stimulation_h") == approx(60 / OHMS / (27 / (0.4 * math.pi)))


@pytest.mark.parametrize(
    ("ref", "route", "ratio"),
    [
        ("de@2013", "pulse_limit", (1600 / (32 * 1.375 * math.sqrt(1300))) ** 2),
        ("ch@2023", "pulse_limit", (1600 / (44 * math.sqrt(1300))) ** 2),
        ("es@2001", "pulse_limit", 1600**2 / OHMS / 6500),
    ],
)
def test_a_pulse_can_exceed_where_the_average_passes(judge, ref, route, ratio):
    answer = judge(ref, f"{wave(1300, 1600)}, duty: 0.001 %")
    assert (answer.verdict, answer.status("limits")) == ("exceeds", "met")
    assert answer.total(route) == approx(ratio)


@pytest.mark.parametrize(
    ("ref", "route", "factor"),
    [
        ("de@2013", "pulse_limit", 6.93 * 8**0.664),
        *(
            (ref, "magnetic_pulse_limit", 10 ** (0.665 * math.log10(80) + 0.176))
            for ref in ("es@2001", "eu@1999", "icnirp@1998", "uk@2021")
        ),
    ],
)
def test_a_magnetic_pulse_below_10_mhz(judge, ref, route, factor):
    row = "frequency: 8 MHz, eirp: 20 W, duty: 0.01 %, distance: 1 m, "
    answer = judge(ref, row + "measured_electric_field: 0.1 V/m, measured_magnetic_field: 0.03 A/m")
    assert answer.total(route) == approx((3 / (factor * 0.73 / 8)) ** 2)
    assert (answer.verdict, answer.status("stimulation_h")) == ("exceeds", "met")


def test_italys_attention_value_holds_only_at_sensitive_places(judge):
    assert judge("it@2024", wave(900, 14)).verdict == "compliant"
    assert judge("it@2003", wave(900, 14)).verdict == "exceeds"
    assert judge("it@2024", wave(900, 18)).verdict == "exceeds"
    assert judge("it@2024", wave(900, 18), options={"place": "other"}).verdict == "compliant"


def test_italys_daily_average_leaves_the_6_minute_limit(judge):
    answer = judge("it@2024", wave(900, 19), options={"daily_power_factor": "0.5"})
    assert answer.total("attention") == approx(0.5 * (19 / OHMS / 0.039) ** 2)
    assert answer.total("limits") == approx((19 / OHMS / 0.05) ** 2)
    assert answer.verdict == "exceeds"


def test_italy_wants_a_sum_below_1(judge):
    def verdict(*volts):
        rows = [f"{wave(1, 1)}, measured_electric_field: {v} V/m" for v in volts]
        return judge("it@2024", *rows, options={"place": "other"}).verdict

    assert verdict(60) == verdict(36, 47.9) == "compliant"
    assert verdict(36, 48) == "exceeds"


def test_italy_takes_the_stricter_row_at_an_edge(values):
    limits = [values("it@2024", mhz)["E_limit"] for mhz in (2.9, 3, 3000, 3001)]
    assert limits == [60, 20, 20, 40]


@pytest.mark.parametrize(("day", "ref"), [("2024-04-28", "it@2003"), ("2024-04-29", "it@2024")])
def test_italys_edition_follows_the_date(cli, day, ref):
    flags = ["--frequency", "900MHz", "--eirp", "1W", "--distance", "5m", "--json"]
    [result] = cli("check", "--rules", "it", "--as-of", day, *flags).json["results"]
    assert result["rules"]["id"] == ref


@pytest.mark.parametrize(
    ("bands", "route", "limit"),
    [
        (["758-788", "925-960"], "mobile_low", 4),
        (["1805-1880", "3400-3800"], "mobile_high", 6),
        (["925-960", "1805-1880"], "mobile_mixed", 5),
        (["1427-1518"], "mobile_mixed", 5),
    ],
)
def test_the_swiss_installation_limit_follows_the_bands(judge, bands, route, limit):
    answer = judge("ch@2023", *(wave(band, 2) for band in bands))
    totals = {name: answer.total(name) for name in ("mobile_low", "mobile_high", "mobile_mixed")}
    assert totals == dict.fromkeys(totals) | {route: approx(len(bands) * 4 / limit**2)}


def test_3_and_4_volts_per_metre_just_pass_in_switzerland(judge):
    assert judge("ch@2023", wave(900, 3), wave(1800, 4)).verdict == "compliant"
    assert judge("ch@2023", wave(900, 3), wave(1800, 4.01)).verdict == "exceeds"


def test_the_swiss_exposure_limits_hold_elsewhere(judge):
    answer = judge("ch@2023", wave(900, 20), wave(1800, 30), options={"place": "other"})
    assert (answer.verdict, math.sqrt(answer.total("limits"))) == (
        "compliant",
        approx(0.707, abs=5e-4),
    )


@pytest.mark.parametrize(
    ("installation", "mhz", "ratio"),
    [
        ("other_radio", 100, (4 / 3) ** 2),
        ("long_or_medium_wave", 1, (4 / 8.5) ** 2),
        ("radar", 3000, 0.25 * (4 / 5.5) ** 2),
        ("excluded", 23000, None),
    ],
)
def test_only_a_swiss_radar_takes_credit_for_duty(judge, installation, mhz, ratio):
    answer = judge("ch@2023", f"{wave(mhz, 4)}, duty: 25 %", options={"installation": installation})
    assert answer.total("other_installation") == (ratio and approx(ratio))


def test_a_swiss_broadcast_transmitter_is_not_taken_for_mobile(judge):
    assert judge("ch@2023", wave(100, 3.5)).verdict == "evaluation_required"
    assert judge("ch@2023", wave(600, 3.5)).verdict == "evaluation_required"


def test_swiss_installation_limits_begin_above_6_w_erp(judge):
    row = "frequency: 900 MHz, distance: 2 m, erp: "
    assert judge("ch@2023", row + "3 W", row + "3 W").verdict == "compliant"
    assert judge("ch@2023", row + "3 W", row + "3.1 W").verdict == "exceeds"


def test_spain_has_the_eus_limits_without_the_low_power_exclusion(judge):
    worn = "frequency: 2450 MHz, power: 1 mW, gain: 0 dBi, distance: 5 mm"
    assert judge("es@2001", worn).verdict == "evaluation_required"
    assert judge("es@2001", f"{worn}, measured_sar_10g: 2 W/kg").verdict == "compliant"
    assert judge("es@2001", f"{worn}, measured_sar_10g: 2.1 W/kg").verdict == "exceeds"


def test_russia_gives_each_edge_to_the_lower_row(values):
    limits = [values("ru@2021", mhz)["E_limit"] for mhz in (0.03, 0.3, 3, 30, 300, 301)]
    assert limits == [None, 25, 15, 10, 3, None]


def test_russia_adds_squared_fields_to_densities(judge):
    answer = judge("ru@2021", wave(145, 2), wave(900, 3))
    assert answer.total("limits") == approx(4 / 9 + 9 / OHMS / 0.1)


@pytest.mark.parametrize(
    ("options", "ratio"),
    [({}, 1), ({"averaging": "mean"}, 0.1), ({"antenna_motion": "scanning"}, 10 / 25)],
)
def test_russia_takes_no_credit_for_duty_unless_asked(judge, options, ratio):
    answer = judge("ru@2021", f"{wave(2800, 5)}, duty: 10 %", options=options)
    assert answer.total("limits") == approx(ratio * 25 / OHMS / 0.1)


def test_russian_workers_have_a_dose_for_a_whole_shift(judge):
    def answer(hours):
        return judge(
            "ru@2021", wave(100, 5), options={"population": "occupational", "shift": hours}
        )

    assert (answer("12 h").total("limits"), answer("12 h").evidence) == (
        approx(25 * 12 / 800),
        "unconfirmed",
    )
    assert answer("1 h").verdict == "evaluation_required"
