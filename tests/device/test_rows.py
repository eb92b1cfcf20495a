"""Factors of duty, measured powers, and several antennas in files and tables."""

import csv
import io
import math

import pytest

import rfrules

ROW = {"frequency": "2450 MHz", "power": "20 dBm", "gain": "0 dBi", "distance": "20 cm"}


def mode(**keys):
    row = {key: value for key, value in (ROW | keys).items() if value is not None}
    return rfrules.assess({"transmitters": [row]}, "fcc@2021").to_dict()["transmitters"][0]


def table(tmp_path, text):
    path = tmp_path / "table.csv"
    path.write_text(text)
    return path


def batch(cli, path):
    return list(csv.DictReader(io.StringIO(cli("batch", path, "--rules", "fcc", "--out", "-").out)))


def test_factors_of_duty_multiply():
    assert mode(duty=["40 %", "1/5"])["average_power_w"] == pytest.approx(0.008)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"duty": ["40 %", "120 %"]}, "not a share"),
        ({"duty": []}, "empty list"),
        ({"measured_power": "21.1 dBm", "tune_up": "1 dB"}, "above the tune-up power"),
        ({"measured_power": ["18 dBm", "18 dBm"]}, "above the tune-up power"),
        ({"power": None, "eirp": "23 dBm", "gain": "6 dBi", "measured_power": "18 dBm"}, "above"),
        ({"power": None, "eirp": "23 dBm", "gain": None, "measured_power": "9 dBm"}, "not known"),
        ({"power": None, "measured_power": "9 dBm"}, "no power"),
        ({"power": None}, "no power"),
        ({"gain": ["3 dBi"] * 2, "chains": "cdd", "streams": "3"}, "only 2 antennas"),
    ],
)
def test_it_is_refused(keys, cause):
    with pytest.raises(rfrules.RfrulesError, match=cause):
        mode(**keys)


def test_a_measured_power_may_reach_the_tune_up_power_and_does_not_replace_it():
    for measured in ("21 dBm", "15 dBm"):
        assert mode(measured_power=measured, tune_up="1 dB")["power_w"] == pytest.approx(10**-0.9)


def test_a_tables_measured_power_reaches_the_row(tmp_path):
    text = (
        "Frequency (MHz),Measured power (dBm),Tune-up power (dBm),Gain (dBi),Distance (cm)\n"
        "2450,19.3,20,2,20\n"
    )
    [row] = rfrules.load_device(table(tmp_path, text)).transmitters
    assert (row.measured_power_w, row.stated_power_w) == pytest.approx((10**-1.07, 0.1))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("gains", "chains", "streams", "gain_dbi"),
    [
        ([3] * 4, "correlated", 1, 9.021),
        ([3] * 4, "correlated", 2, 6.010),
        ([3] * 4, "correlated", 4, 3.000),
        ([3] * 4, "cdd", 1, 3.000),
        ([3] * 8, "cdd", 2, 6.000),
        ([3] * 8, "cdd", 4, 4.505),
        ([2, 3, 4, 5], "correlated", 1, 9.592),
        ([2, 3, 4, 5], "uncorrelated", None, 3.643),
        ([2, 3, 4, 5], "correlated", 2, 8.010),
    ],
)
def test_directional_gain_in_a_file_a_table_and_a_batch(
    cli, tmp_path, gains, chains, streams, gain_dbi
):
    eirp_w = pytest.approx(0.1 * 10 ** (gain_dbi / 10), rel=2e-4)
    assert (
        mode(gain=[f"{g} dBi" for g in gains], chains=chains, streams=streams)["eirp_w"] == eirp_w
    )
    path = table(
        tmp_path,
        "Device,Frequency (MHz),Power (dBm),Gain (dBi),Chains,Streams,Distance (cm)\n"
        f"a,2450,20,{'; '.join(map(str, gains))},{chains},{streams or ''},20\n",
    )
    assert rfrules.assess(path, "fcc").to_dict()["transmitters"][0]["eirp_w"] == eirp_w
    assert float(batch(cli, path)[0]["limits"]) * 10 * 4 * math.pi * 0.2**2 == eirp_w


def test_columns_for_single_antennas_take_the_signals_beside_them(tmp_path):
    text = (
        "Frequency (MHz),Ant 1 power (dBm),Ant 2 power (dBm),Ant 1 gain (dBi),Ant 2 gain (dBi),"
        "Chains,Distance (cm)\n2450,20,17,6,2,uncorrelated,20\n"
    )
    [row] = rfrules.assess(table(tmp_path, text), "fcc").to_dict()["transmitters"]
    assert row["eirp_w"] == pytest.approx(10**-0.4 + 10**-1.1)


@pytest.mark.parametrize("cells", ["3; 3,", "3,cdd", "3,4", "3; x,cdd"])
def test_a_table_never_guesses_the_antennas(cli, tmp_path, cells):
    heading = "Device,Frequency (MHz),Power (dBm),Distance (cm),Gain (dBi),Chains\n"
    path = table(tmp_path, f"{heading}good,2450,20,20,3; 3,cdd\nbad,2450,20,20,{cells}\n")
    assert [line["verdict"] for line in batch(cli, path)] == ["exempt", "error"]
    with pytest.raises(rfrules.RfrulesError):
        rfrules.load_device(table(tmp_path, f"{heading}bad,2450,20,20,{cells}\n"))


@pytest.mark.parametrize(("heading", "cell"), [("", ""), (",Power (dBm)", ",/")])
def test_a_table_of_measured_fields_needs_no_power(cli, tmp_path, heading, cell):
    headings = "Device,Frequency (kHz),Distance (cm),Measured E field (V/m),Measured H field (A/m)"
    text = f"{headings}{heading}\na,127.7,20,1.9,0.21{cell}\n"
    assert rfrules.assess(table(tmp_path, text), "fcc").verdict == "compliant"
    first, second = batch(cli, table(tmp_path, f"{text}b,127.7,20,/,/{cell}\n"))
    assert float(first["limits"]) == pytest.approx((0.21 / 1.63) ** 2)
    assert second["verdict"] == "error"
