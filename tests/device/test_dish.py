"""A dish's regions, against filed earth stations and separate arithmetic."""

import csv
import io
import math

import pytest

import rfrules

LIGHT = 299_792_458
LINK = {"frequency": "17.7-19.7 GHz", "power": "23 dBm", "gain": "38.9 dBi", "aperture": "0.6 m"}
# FCC filings SES-LIC-INTR2009-07567 and SES-LIC-20180501-00417, which state the wavelength.
STATION_A = {
    "frequency": f"{LIGHT / 0.0211} Hz",
    "power": "573.97 W",
    "gain_numeric": "2.773e5",
    "aperture": "4.6 m",
    "efficiency": "0.698",
}
STATION_B = {
    "frequency": f"{LIGHT / 0.02103807} Hz",
    "power": "19.4 dBW",
    "gain": "43.2 dBi",
    "aperture": "1.2 m",
    "efficiency": "0.65",
}


def device(row, distance="1 m", **keys):
    row = {key: value for key, value in (row | keys).items() if value is not None}
    return {"distance": distance, "transmitters": [row]}


def assessed(*arguments, **keys):
    return rfrules.assess(device(*arguments, **keys), "fcc@2021").to_dict()


def density(*arguments, **keys):
    """In mW/cm²."""
    return assessed(*arguments, **keys)["transmitters"][0]["checks"]["mpe"]["quantity"]


@pytest.mark.parametrize("row", [STATION_A, STATION_B])
def test_the_density_is_flat_then_falls_as_1_over_r_then_as_its_square(row):
    """The regions' own figures are held to the filings by rules/cases.yaml."""
    dish = assessed(row)["transmitters"][0]["dish"]
    near, far = dish["near_field_density_w_m2"] / 10, dish["far_field_start_density_w_m2"] / 10
    assert density(row, "5 m") == pytest.approx(near)
    assert density(row, f"{dish['near_field_end_m'] * 2} m") == pytest.approx(near / 2)
    assert density(row, f"{dish['far_field_start_m'] * 2} m") == pytest.approx(far / 4)


@pytest.mark.parametrize(
    ("row", "population", "distance_m"),
    [
        (STATION_A, "general", 1125.4),
        (STATION_A, "occupational", 483.5),
        (STATION_B, "general", 120.3),
        (STATION_B, "occupational", 53.8),
    ],
)
def test_the_distance_to_each_limit(row, population, distance_m):
    solution = rfrules.solve_distance(device(row), "fcc@2021", options={"population": population})
    assert solution.to_dict()["results"][0]["limit_distance_cm"] / 100 == pytest.approx(
        distance_m, abs=0.05
    )


def test_a_band_takes_its_worst_edge():
    assert density(LINK) == pytest.approx(0.177, abs=5e-4)
    assert density(LINK, frequency="19.7 GHz") == pytest.approx(0.143, abs=5e-4)
    # With one efficiency for the band, the near field is longest at the top.
    near, end_m = 16 * 0.6 * 10**-0.7 / (math.pi * 0.36) / 10, 0.36 * 19.7e9 / (4 * LIGHT)
    assert density(LINK, "8 m", efficiency="0.6") == pytest.approx(near * end_m / 8)


def test_a_distance_does_not_pass_where_the_far_field_beyond_it_exceeds():
    # The transition region ends at 0.985 mW/cm², and the far field starts at 1.013 from 12.753 m.
    strong = LINK | {"frequency": "17.7 GHz", "power": "34.26 dBm"}
    assert assessed(strong, "12.7 m")["verdict"] == "exceeds"
    assert assessed(strong, "12.9 m")["verdict"] == "compliant"


def test_an_exemption_does_not_outvote_the_beam():
    # 1.4 W ERP is excluded, but 16 × 0.75 W/(π × 0.5² m²) is 1.5 mW/cm².
    row = {
        "frequency": "1500 MHz",
        "power": "0.75 W",
        "gain_numeric": "3",
        "aperture": "0.5 m",
        "efficiency": "1",
    }
    result = rfrules.assess(device(row, "30 cm"), "fcc@2013").to_dict()
    assert result["groups"][0]["routes"]["categorical_exclusion"]["status"] == "met"
    assert result["verdict"] == "exceeds"


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"efficiency": "1.2"}, "up to 1"),
        ({"efficiency": "55"}, "up to 1"),
        ({"gain": "42 dBi"}, "above 1"),
        ({"gain": "42 dBi", "efficiency": "0.55"}, "above 1"),
        ({"frequency": "1425 MHz", "aperture": "1.5 m", "gain": "45 dBi"}, "efficiency of 63"),
        ({"aperture": "6 m"}, "too low for a dish"),
        ({"aperture": "0 m"}, "not above zero"),
        ({"aperture": "0.6"}, "no unit"),
        ({"aperture": None, "efficiency": "0.6"}, "needs 'aperture'"),
        ({"gain": ["35 dBi"] * 2, "chains": "uncorrelated"}, "one antenna"),
    ],
)
def test_it_is_refused(keys, cause):
    with pytest.raises(rfrules.RfrulesError, match=cause):
        assessed(LINK, **keys)


def test_an_eirp_alone_asks_for_the_gain():
    result = assessed(LINK, power=None, gain=None, eirp="62 dBm")
    assert (result["verdict"], result["needs"][0]["missing"]) == ("evaluation_required", ["gain"])


def test_the_surface_and_a_doubtful_efficiency_are_warned_of():
    warnings = " ".join(assessed(STATION_A, "2000 m")["warnings"])
    assert "At the surface" in warnings
    assert "not the one that its gain implies" in warnings
    assert assessed(LINK)["warnings"] == []


@pytest.mark.parametrize(
    ("power", "gain_dbi"),
    [
        ("23 dBm", 20 * math.log10(math.pi * 0.6 * 17.7e9 / LIGHT)),
        ("2 W", 10 * math.log10(10 * math.pi**3 * 0.6**4 / (16 * 2 * (LIGHT / 17.7e9) ** 2))),
        ("2000 W", None),
    ],
)
def test_a_solved_gain_is_one_that_the_dish_can_have(power, gain_dbi):
    solution = rfrules.solve_gain(device(LINK, power=power, gain=None), "fcc@2021")
    bound = solution.results[0].modes[0].bound
    assert bound.value == pytest.approx(gain_dbi)
    if gain_dbi:
        assert assessed(LINK, power=power, gain=f"{bound.value} dBi")["verdict"] == "compliant"


def test_lookup_gives_the_density_and_the_surface(cli):
    flags = [f"--{key}={value}" for key, value in LINK.items()]
    text = cli("lookup", "--rules=fcc@2021", "--distance=1m", *flags).out
    assert "0.1769" in text
    assert "0.2823" in text


def test_batch_refuses_only_the_impossible_dish(cli, tmp_path):
    table = tmp_path / "links.csv"
    table.write_text(
        "Device,Frequency (GHz),Power (dBm),Gain (dBi),Dish diameter (m),Distance (m)\n"
        "dish,17.7,23,38.9,0.6,1\npoint,17.7,23,38.9,,1\nwrong,17.7,23,45,0.6,1\n"
    )
    lines = list(csv.DictReader(io.StringIO(cli("batch", table, "--rules=fcc", "--out", "-").out)))
    assert [line["verdict"] for line in lines] == ["compliant", "exceeds", "error"]
    assert [float(line["limits"]) for line in lines[:2]] == pytest.approx([0.177, 12.33], rel=1e-3)
