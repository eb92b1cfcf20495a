"""Devices from filed exhibits, recomputed from their inputs. More are in rules/cases.yaml."""

import pytest
from pytest import approx


def six(figure):
    return approx(figure, abs=6e-7)


@pytest.mark.parametrize(
    ("name", "ref", "route", "total", "verdict"),
    [
        ("sensor-with-cellular", "fcc@2021", "limits", 0.332355, "exempt"),
        ("sensor-with-any-cellular", "fcc@2021", "limits", 0.439141, "exempt"),
        ("sensor-with-any-cellular", "ised@5", "limits", 0.917512, "exempt"),
        ("four-radio-reader", "fcc@2021", "limits", 0.264257, "compliant"),
        ("four-radio-reader", "fcc@2013", "limits", 0.264257, "compliant"),
        ("four-radio-reader", "ised@4", "limits", 0.264257, "compliant"),
        ("four-radio-reader", "ised@5", "limits", 0.571241, "compliant"),
        ("tracker", "fcc@2021", "erp_threshold", 0.374395, "exempt"),
        ("tracker", "fcc@2021", "exemption_sum", 0.188287, "exempt"),
        ("rfid-reader", "fcc@2021", "limits", 0.466932, "exempt"),
        ("rfid-reader", "fcc@2021", "exemption_sum", 0.467522, "exempt"),
        ("rfid-reader", "ised@5", "limits", 1.025085, "exceeds"),
        ("rfid-reader", "ised@6", "limits", 1.025085, "exceeds"),
    ],
)
def test_example_devices(example, name, ref, route, total, verdict):
    answer = example(ref, name)
    assert answer.total(route) == six(total)
    assert answer.verdict == verdict


def test_rfid_reader_misses_the_erp_threshold(example):
    answer = example("fcc@2021", "rfid-reader")
    assert answer.total("erp_threshold") == approx(1.86278, abs=6e-6)
    assert answer.status("erp_threshold") == "not_met"


def test_mesh_module_is_exempt_without_a_known_gain(example):
    answer = example("fcc@2021", "mesh-module")
    assert answer.total("limits") == approx((5.62853 / 20) ** 2, rel=1e-5)
    assert answer.total("erp_threshold") == approx((11.2422 / 20) ** 2, rel=2e-5)
    assert answer.check("sar_based")["status"] == "needs_input"
    assert answer.verdict == "exempt"


def test_four_radio_reader_fails_at_the_20_cm_that_its_exhibit_claims(example):
    answer = example("fcc@2021", "four-radio-reader", distance="20 cm")
    assert answer.total("limits") == six(1.651607)
    assert answer.verdict == "exceeds"


def test_wifi_density_is_a_tenth_of_what_the_exhibit_prints(example):
    check = example("fcc@2021", "four-radio-reader").check("mpe", row=1)
    assert (check["quantity"], check["unit"]) == (approx(0.0024426, abs=6e-8), "mW/cm2")


@pytest.mark.parametrize(
    ("ref", "percents"),
    [("ised@4", [10.176, 0.244, 0.013, 15.992]), ("ised@5", [22.533, 0.455, 0.025, 34.111])],
)
def test_four_radio_reader_term_by_term(example, ref, percents):
    terms = example(ref, "four-radio-reader").route("limits")["terms"]
    assert [100 * term["ratio"] for term in terms] == approx(percents, abs=6e-4)


def test_each_radio_of_the_module_adds_its_worst_mode(example):
    wifi, lpwan, _ = example("fcc@2021", "multi-radio-module").route("limits")["terms"]
    assert (wifi["mode"], wifi["ratio"]) == ("802.11b", six(0.053546))
    assert lpwan["ratio"] == six(0.040422)


@pytest.mark.parametrize(
    ("mode", "gain", "total"), [("B12", "9.81 dBi", 1.008806), ("B13", "10.75 dBi", 1.004721)]
)
def test_gains_worked_out_at_mid_band_exceed(example, mode, gain, total):
    answer = example("fcc@2021", "multi-radio-module", {mode: {"gain": gain}})
    assert answer.total("limits") == six(total)
    assert answer.verdict == "exceeds"


@pytest.mark.parametrize(("mode", "most_dbi"), [("B4", 7.0), ("B12", 13.42), ("B13", 13.92)])
def test_module_gains_at_the_service_caps(example, mode, most_dbi):
    def verdict(dbi):
        gain = {mode: {"gain": f"{dbi:.2f} dBi"}}
        return example("fcc-services@2020", "multi-radio-module-services", gain).verdict

    assert (verdict(most_dbi), verdict(most_dbi + 0.01)) == ("compliant", "exceeds")


def test_field_strength_is_worked_back_to_conducted_power(judge):
    row = "frequency: 433.92 MHz, field_strength: 86.93 dBuV/m at 3 m, gain: 3 dBi, distance: 5 mm"
    assert judge("fcc@2021", row).check("one_mw")["ratio"] == six(0.074152)
    assert judge("ised@5", row).check("sar_power")["quantity"] == approx(0.14795, abs=6e-6)


@pytest.mark.parametrize(
    ("source", "eirp_w"),
    [
        ("power: 1 W, gain: [2.66 dBi, 2.76 dBi], chains: uncorrelated", 10**0.2710),
        ("power: 1 W, gain: [2.66 dBi, 2.76 dBi], chains: correlated", 10**0.5720),
        ("erp: 100 W, gain: 10 dBi", 164.06),
        ("power: 5 W, cable_loss: 2 dB, gain: 5 dBd", 16.367),
    ],
)
def test_eirp_as_a_rule_set_sees_it(judge, source, eirp_w):
    check = judge("ised@5", f"frequency: 2450 MHz, distance: 5 m, {source}").check("eirp")
    assert check["quantity"] == approx(eirp_w, rel=1.2e-4)


@pytest.mark.parametrize(("band", "low_mhz"), [("LTE B12", 699), ("LTE B66", 1710)])
def test_a_band_name_is_judged_at_the_low_end_of_its_uplink(judge, band, low_mhz):
    answer = judge("ised@5", f"band: {band}, power: 23 dBm, gain: 0 dBi, distance: 20 cm")
    assert answer.check("density")["frequency_mhz"] == approx(low_mhz)
