"""What must hold in the ten national sets, whatever their tables."""

import math

import pytest

import rfrules

STATION_LAWS = ["cn@2014", "de@2013", "it@2003", "it@2024", "ch@2023", "ru@2021", "tw@2024"]
COUNTRIES = [*STATION_LAWS, "jp@2025", "kr@2023", "in@2012", "es@2001"]
EVERY_COUNTRY = pytest.mark.parametrize("ref", COUNTRIES)
MAST = "frequency: 900 MHz, eirp: 20 W, distance: 50 m"
MEASURED = (
    "measured_sar_1g: 0.01 W/kg, measured_sar_10g: 0.01 W/kg, measured_power_density: 0.001 W/m2, "
    "measured_electric_field: 0.1 V/m, measured_magnetic_field: 0.001 A/m"
)


@pytest.mark.slow
@pytest.mark.parametrize("ref", STATION_LAWS)
@pytest.mark.parametrize("frequency", ["50 kHz", "13.56 MHz", "2450 MHz", "28 GHz"])
def test_a_station_law_passes_nothing_that_is_worn(judge, ref, frequency):
    worn = f"frequency: {frequency}, power: 0.1 mW, gain: 0 dBi, distance: 5 mm"
    assert judge(ref, MAST).verdict == "compliant"
    for rows in ([worn], [f"{worn}, {MEASURED}"], [f"{worn}, {MEASURED}", MAST]):
        assert judge(ref, *rows).verdict == "evaluation_required"


@pytest.mark.slow
@EVERY_COUNTRY
@pytest.mark.parametrize("frequency", ["1 kHz", "400 GHz", "50-400 GHz"])
def test_a_radio_outside_the_tables_never_passes(judge, ref, frequency):
    for power in ("1 mW", "200 W"):
        stray = f"frequency: {frequency}, power: {power}, gain: 0 dBi, distance: 100 km"
        assert judge(ref, stray).verdict == "evaluation_required"
        assert judge(ref, stray, MAST).verdict == "evaluation_required"


@EVERY_COUNTRY
def test_a_missing_gain_or_distance_never_passes(judge, ref):
    for row in ("power: 1 W, distance: 50 m", "power: 1 W, gain: 0 dBi"):
        assert judge(ref, f"frequency: 900 MHz, {row}").verdict == "evaluation_required"


@pytest.mark.slow
@EVERY_COUNTRY
@pytest.mark.parametrize(
    "reading", ["electric_field: 100 V/m", "magnetic_field: 0.3 A/m", "power_density: 20 W/m2"]
)
def test_a_measurement_overrules_a_calculated_pass(judge, ref, reading):
    assert judge(ref, f"{MAST}, measured_{reading}").verdict == "exceeds"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("ref", "mhz", "watts", "limit_w_m2", "options"),
    [
        ("jp@2025", 145, 164, 2 / 2.56, {}),
        ("kr@2023", 920, 100, 4.6, {}),
        ("cn@2014", 900, 100, 0.4, {}),
        ("cn@2014", 900, 100, 0.08, {"share": "one_project"}),
        ("in@2012", 900, 1000, 0.45, {}),
        ("in@2012", 3500, 1000, 5, {"network": "5g"}),
        ("de@2013", 868, 10, 1.375**2 * 868 / (120 * math.pi), {}),
        ("de@2013", 145, 10, 0.073**2 * 120 * math.pi, {}),
        ("it@2024", 900, 1000, 0.05**2 * 120 * math.pi, {"place": "other"}),
        ("it@2024", 900, 1000, 0.039**2 * 120 * math.pi, {}),
        ("it@2003", 900, 1000, 6**2 / (120 * math.pi), {}),
        ("ch@2023", 900, 1000, 4**2 / (120 * math.pi), {}),
        ("es@2001", 900, 100, 4.5, {}),
        ("ru@2021", 2450, 100, 0.1, {}),
        ("ru@2021", 145, 100, 3**2 / (120 * math.pi), {}),
        ("tw@2024", 1800, 500, 9, {}),
    ],
)
def test_the_least_distance(ref, mhz, watts, limit_w_m2, options):
    rows = [{"frequency": f"{mhz} MHz", "eirp": f"{watts} W"}]
    device = rfrules.load_device({"transmitters": rows, "options": options})
    [result] = rfrules.solve_distance(device, ref).results
    expected_cm = 100 * math.sqrt(watts / (4 * math.pi * limit_w_m2))
    assert (result.limit.value, result.passing.value) == pytest.approx((expected_cm, expected_cm))


@pytest.mark.parametrize(
    ("ref", "of_a_sum"),
    [(ref, "secondary" if ref in ("de@2013", "es@2001") else "unconfirmed") for ref in COUNTRIES],
)
def test_only_a_sum_rests_on_an_unconfirmed_summation_rule(judge, ref, of_a_sum):
    assert judge(ref, MAST).evidence == "secondary"
    assert judge(ref, MAST, MAST).evidence == of_a_sum


@pytest.mark.parametrize("ref", ["de", "it", "es"])
def test_a_row_for_the_eu_counts_in_a_member_state(judge, ref):
    loud = "frequency: 868 MHz, eirp: 1000 W, distance: 1 m, markets: [eu]"
    assert judge(ref, MAST, loud).verdict == "exceeds"


@pytest.mark.parametrize(("word", "ref"), [("in", "in@2012"), ("it", "it@2024")])
def test_a_jurisdiction_may_be_an_english_word(cli, tmp_path, word, ref):
    path = tmp_path / "mast.yaml"
    path.write_text(f"transmitters:\n  - {{{MAST}, markets: [{word}]}}\n", "utf-8")
    [result] = cli("check", path, "--rules", word, "--json").json["results"]
    assert (result["rules"]["id"], result["verdict"]) == (ref, "compliant")
