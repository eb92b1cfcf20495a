import math

import pytest

import rfrules
import toy
from rfrules import RfrulesError

RULES = toy.rules(
    inputs={
        "E": {"fact": "electric_field", "unit": "V/m"},
        "E_peak": {"fact": "peak_electric_field", "unit": "V/m"},
        "B": {"fact": "magnetic_field", "unit": "uT"},
        "G": {"fact": "gain"},
        "P_on": {"fact": "power", "unit": "mW"},
        "EIRP": {"fact": "eirp", "unit": "mW"},
        "ERP": {"fact": "average_erp", "unit": "mW"},
        "t": {"option": "window", "unit": "min"},
    },
    choices={"population": ["general", "trained"]},
    checks={"density": {"quantity": "S", "limit": "1 W/m2"}},
)
AT_1_M = {"eirp": "1 W", "distance": "1 m"}


@pytest.mark.parametrize(
    ("row", "name", "expected"),
    [
        ({"power": "20 dBm", "tune_up": "±3 dB"}, "P_on", 199.526231),
        ({"power": "-10 dBW", "duty": "1/4"}, "P", 25),
        ({"power": "20,5 dBm"}, "P_on", 112.201845),
        ({"power": "5 W", "cable_loss": "2 dB", "gain": "5 dBd"}, "EIRP", 16367.0347),
        ({"power": "100 mW", "gain_numeric": "2", "duty": "50 %"}, "ERP", 60.9536897),
        ({"power": "100 mW"}, "EIRP", None),
        ({"erp": "100 W", "gain": "10 dBi"}, "EIRP", 164058.977),
        ({"eirp": "100 mW", "gain": "10 dBi", "cable_loss": "3 dB"}, "P_on", 19.9526231),
        ({"eirp": "100 mW"}, "P_on", None),
        ({"field_strength": "120 dBµV/m at 3 m"}, "EIRP", 300),
        ({"field_strength": "1000 mV/m @ 300 cm", "tune_up": "10 dB"}, "EIRP", 3000),
        ({"gain_numeric": [4, 1], "chains": "correlated"}, "G", 4.5),
        ({"gain_numeric": [4, 1], "chains": "uncorrelated"}, "G", 2.5),
        ({"power": ["1 mW", "2 mW"], "gain": "0 dBi", "chains": "correlated"}, "EIRP", 6),
        (AT_1_M | {"reflection": 2.56, "duty": 0.5}, "S", 1.28 / (4 * math.pi)),
        (AT_1_M | {"duty": 0.25}, "E", math.sqrt(7.5)),
        (AT_1_M | {"duty": 0.25}, "E_peak", math.sqrt(30)),
        (AT_1_M, "B", math.sqrt(30) / 300),
        (AT_1_M | {"measured_electric_field": "9 V/m", "duty": 0.25}, "E_peak", 18),
        (AT_1_M | {"measured_electric_field": "9 V/m"}, "S", 1 / (4 * math.pi)),
        ({"distance": "1 mm", "measured_power_density": "2 mW/cm²"}, "S", 20),
        ({"eirp": "1 W", "distance": "4 cm"}, "S", None),
    ],
)
def test_the_power_chain(row, name, expected):
    found = rfrules.lookup({"frequency": "1 GHz", **row}, RULES).steps[name].value
    assert found == (expected and pytest.approx(expected, rel=1e-8))


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ({"power": 30}, "has no unit"),
        ({"power": "1 MW"}, "unknown unit"),
        ({"power": "3 cm"}, "unit of length, not of power"),
        ({"power": "nan W"}, "does not start with a number"),
        ({"power": "900 dBm"}, "out of range"),
        ({"power": "0 W"}, "not above zero"),
        ({"eirp": "1 W"}, "both 'power' and 'eirp'"),
        ({"gain": "3 dB"}, "ambiguous as a gain"),
        ({"gain": 3}, "ambiguous as a gain"),
        ({"gain": None}, "has no value"),
        ({"gain": ["1 dBi", "2 dBi"]}, "chains: correlated"),
        ({"gain": "1 dBi", "chains": "correlated"}, "needs several antennas"),
        ({"gain": "1 dBi", "gain_numeric": 2}, "keep one"),
        ({"frequency": "1,850 MHz"}, "decimals or thousands"),
        ({"frequency": "928-902 MHz"}, "runs backwards"),
        ({"frequency": "737 MHz", "band": "LTE B12"}, "outside the band"),
        ({"distance": "-1 cm"}, "negative"),
        ({"cable_loss": "-2 dB"}, "negative"),
        ({"duty": 25}, "not a share"),
        ({"duty": "1/0"}, "not a share"),
        ({"reflection": 0.5}, "1 or more"),
        ({"gian": "1 dBi"}, "did you mean 'gain'"),
        ({"markets": ["fc"]}, "did you mean 'fcc'"),
        ({"options": {"bodypart": "limb"}}, "did you mean 'body_part'"),
        ({"options": {"population": "occupational"}}, "does not offer"),
        ({"options": {"window": 6}}, "has no unit"),
    ],
)
def test_refuses_rather_than_guesses(row, words):
    with pytest.raises(RfrulesError, match=words):
        toy.assess(RULES, row)


@pytest.mark.parametrize(
    ("groups", "words"),
    [
        ([["a"]], "'b' is in no simultaneous group"),
        ([["a", "b", "c"]], "'c' is not a radio"),
        ([["a", "a", "b"]], "in the group twice"),
        (["a", "b"], "must be a list of radios"),
    ],
)
def test_every_radio_is_in_a_group(groups, words):
    with pytest.raises(RfrulesError, match=words):
        toy.device({"radio": "a"}, {"radio": "b"}, simultaneous=groups)


def test_rows_without_a_radio_never_become_alternatives():
    device = toy.device({"mode": "x"}, {"mode": "x"}, {"radio": "x"}, {}, {"radio": "radio 4"})
    assert len(device.radios) == 5


def test_a_measurement_stays_behind_when_its_row_moves():
    device = toy.device({"distance": "5 mm", "measured_sar_1g": "1 W/kg"})
    assert device.at_distance(0.005).transmitters[0].measured
    assert not device.at_distance(0.004).transmitters[0].measured
    assert "left out" in device.at_distance(0.004).warnings[0]


def test_warns_of_what_is_given_but_not_used():
    row = {"measured_sar_10g": "1 W/kg", "options": {"body_part": "limb"}}
    option, measurement = toy.assess(RULES, row).warnings
    assert "'body_part' is not used" in option
    assert "measured_sar_10g of radio 1 is not used" in measurement


def test_says_what_to_write():
    (need,) = toy.assess(RULES, {"radio": "wifi"}).to_dict()["needs"]
    assert (need["radio"], need["missing"]) == ("wifi", ["gain", "distance"])
