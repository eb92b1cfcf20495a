"""Random devices under fcc@2021, against the regulation worked out in plain arithmetic.

The arithmetic shares nothing with the engine or the rule file. It scans each band point by point.
"""

import math
import random

import pytest

import rfrules

EDGES_MHZ = (1.34, 30, 300, 1500, 6000)
BANDS_MHZ = [
    *[(1, 2), (13.56, 13.56), (27, 54), (144, 148), (225, 400), (433, 435), (699, 716)],
    *[(1427, 1518), (2402, 2480), (5725, 5850), (5925, 7125), (57000, 64000), (95000, 105000)],
]
DISTANCES_CM = (0.3, 0.5, 1, 5, 19, 20, 30, 40, 41, 100, 1000, 10000)
OPEN = math.inf


def by_row(f, values):
    ends = (0.3, 1.34, 30, 300, 1500, 100000)
    rows = zip(ends, ends[1:], values, strict=False)
    return min((value for low, high, value in rows if low <= f <= high), default=None)


def ratios(f, d, power_mw, eirp_mw):
    """Against the SAR-based threshold, the ERP threshold and the MPE limit."""
    erp_mw, ghz = eirp_mw / 10**0.215, f / 1000
    sar_based = mpe_based = mpe = OPEN
    if 0.5 <= d <= 40 and 0.3 <= ghz <= 6:
        erp_20 = min(2040 * ghz, 3060)
        x = -math.log10(60 / (erp_20 * math.sqrt(ghz)))
        sar_based = max(power_mw, erp_mw) / (erp_20 * min(d / 20, 1) ** x)
    if d >= 29979.2458 / f / (2 * math.pi) and f <= 100000:
        watts = by_row(f, (1920, 3450 / f**2, 3.83, 0.0128 * f, 19.2)) * (d / 100) ** 2
        mpe_based = erp_mw / 1000 / watts
        if d >= 20:
            mpe = eirp_mw / (4 * math.pi * d**2) / by_row(f, (100, 180 / f**2, 0.2, f / 1500, 1))
    return sar_based, mpe_based, mpe


def verdict_by_hand(radios):
    exempt = evaluated = mixed = certain = 0
    for (low, high), d, power_mw, gain_dbi in radios:
        points = [low + (high - low) * step / 20 for step in range(21)]
        points += [edge for edge in EDGES_MHZ if low <= edge <= high]
        scan = [ratios(f, d, power_mw, power_mw * 10 ** (gain_dbi / 10)) for f in points]
        sar_based, mpe_based, mpe = map(max, zip(*scan, strict=True))
        exempt += min(sar_based, mpe_based)
        evaluated += mpe
        mixed += next((each for each in (mpe, sar_based, mpe_based) if each != OPEN), OPEN)
        certain += max((each[2] for each in scan if each[2] != OPEN), default=0)
    if certain > 1:
        return "exceeds"
    if exempt <= 1 or sum(radio[2] for radio in radios) < 1:
        return "exempt"
    return "compliant" if min(evaluated, mixed) <= 1 else "evaluation_required"


def random_radio(chance):
    d = chance.choice(DISTANCES_CM)
    power_mw = 10 ** chance.uniform(-2, 1.3) * d**2
    return chance.choice(BANDS_MHZ), d, power_mw, round(chance.uniform(-5, 9), 1)


@pytest.mark.slow
@pytest.mark.parametrize("count", [1, 2, 3])
def test_the_verdict_is_that_of_plain_arithmetic(count):
    rules, chance, seen = rfrules.load_rules("fcc@2021"), random.Random(count), set()
    for _ in range(50):
        radios = [random_radio(chance) for _ in range(count)]
        rows = [
            {
                "frequency": f"{low}-{high} MHz",
                "distance": f"{d} cm",
                "power": f"{power_mw:.9f} mW",
                "gain": f"{gain_dbi} dBi",
            }
            for (low, high), d, power_mw, gain_dbi in radios
        ]
        expected = verdict_by_hand(radios)
        assert (
            rfrules.assess(rfrules.load_device({"transmitters": rows}), rules).verdict == expected
        )
        seen.add(expected)
    assert seen >= {"exempt", "evaluation_required", "exceeds"}
