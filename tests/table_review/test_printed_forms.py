"""Scores, fields, band names and written sums. Each expected figure is plain arithmetic."""

import math

import pytest

V06 = ("--rules", "fcc@2013")
EU = ("--rules", "eu@1999")


def tabbed(*lines):
    return "\n".join(line.replace("|", "\t") for line in lines)


def scored(power, score, limit="3.0"):
    headings = "Frequency (MHz)|Tune-up power (mW)|Distance (mm)|Calculated threshold|Limit"
    return tabbed(headings, f"2480|{power}|5|{score}|{limit}")


@pytest.mark.parametrize("score", ["1.9", "1.89", "1.99", "1.987", "2.0"])
def test_a_score_may_be_rounded_as_the_rules_say_or_less(review, score):
    # 6/5 × √2.48 is 1.890, and 6.31/5 × √2.48 is 1.987.
    result = review(scored(6.31, score), *V06)
    assert (result["findings"], result["unverified_lines"], result["checked"]) == ([], [], 2)


def test_a_wrong_score(review):
    [finding] = review(scored(12, 2.4), *V06)["findings"]
    assert (finding["computed"], finding["unsafe"]) == (pytest.approx(3.8), True)
    assert "root of the frequency left out" in finding["cause"]


def test_an_unrounded_score_may_not_hide_a_fail(review):
    # 9.5 mW counts as 10, which scores 3.1.
    [finding] = review(scored(9.5, 2.99), *V06)["findings"]
    assert (finding["computed"], finding["unsafe"]) == (pytest.approx(3.1), True)


def test_the_threshold_for_a_limb(review):
    [finding] = review(scored(6, 1.9, 7.5), *V06)["findings"]
    assert (finding["computed"], finding["unsafe"]) == (3, True)
    assert "body_part=limb" in finding["cause"]


@pytest.mark.slow
@pytest.mark.parametrize(("printed", "count"), [("9.525", 0), ("10", 0), ("12.5", 1)])
def test_a_score_printed_as_a_threshold_power(review, printed, count):
    # 3.0 × 5 / √2.48 is 9.525 mW.
    text = tabbed("Frequency (MHz)|Power (mW)|Distance (mm)|Threshold (mW)", f"2480|4|5|{printed}")
    computed = [finding["computed"] for finding in review(text, *V06)["findings"]]
    assert computed == [pytest.approx(15 / math.sqrt(2.48))] * count


def test_a_score_under_rules_that_have_none_is_no_clean_review(cli):
    run = cli("review", "-", "--rules", "fcc@2021", stdin=scored(12, 1.88).encode())
    assert run.code == 2
    assert "no result could be recomputed" in run.err
    assert "try --rules fcc@2013." in run.err


def test_the_first_line_says_that_a_deciding_figure_was_not_recomputed(cli):
    headings = "Frequency (MHz)|Power (dBm)|Power (mW)|Distance (mm)|Calculated threshold"
    text = tabbed(headings, "2480|10|10.0|5|1.88")
    run = cli("review", "-", "--rules", "fcc@2021", stdin=text.encode())
    assert run.code == 1
    assert "INCOMPLETE, 1 row not recomputed" in run.out.splitlines()[0]


def test_a_result_under_an_unknown_heading_is_no_clean_review(review):
    headings = "Frequency (MHz)|EIRP (mW)|Distance (cm)|Xyz|Limit (mW/cm2)"
    assert review(tabbed(headings, "2450|100|20|0.731|1.0"))["unverified_lines"] == [2]


@pytest.mark.parametrize(("bound", "count"), [("<0.001", 0), ("<0.0001", 1)])
def test_a_result_printed_as_a_bound(review, bound, count):
    # 1 mW at 20 cm gives 0.000199 mW/cm².
    headings = "Frequency (MHz)|EIRP (mW)|Distance (cm)|Power density (mW/cm2)"
    assert len(review(tabbed(headings, f"2450|1|20|{bound}"))["findings"]) == count


class TestFields:
    # 100 mW at 20 cm gives √(30 × 0.1)/0.2 = 8.660 V/m, 0.02297 A/m and 0.02887 µT.
    @pytest.mark.slow
    @pytest.mark.parametrize(
        ("headings", "right", "wrong"),
        [
            ("E-field (V/m)|Limit (V/m)", "8.66|41.25", "8.66|61"),
            ("H-field (A/m)|Limit (A/m)", "0.0230|0.111", "0.0115|0.111"),
            ("Magnetic field (uT)|Limit (uT)", "0.0289|0.138", "0.0289|0.20"),
            ("E-field (V/m)|Limit (V/m)|Ratio", "8.66|41.25|0.210", "8.66|41.25|0.021"),
            ("E-field (V/m)|Limit (V/m)|Ratio", "8.66|41.25|0.0441", "8.66|41.25|0.01"),
        ],
    )
    def test_fields_limits_and_ratios(self, review, headings, right, wrong):
        headings = f"Frequency (MHz)|EIRP (mW)|Distance (cm)|{headings}"
        result = review(tabbed(headings, f"900|100|20|{right}", f"900|100|20|{wrong}"), *EU)
        assert [(f["line"], f["unsafe"]) for f in result["findings"]] == [(3, True)]
        assert result["unverified_lines"] == []

    @pytest.mark.slow
    @pytest.mark.parametrize(("limit", "count"), [("60.25", 0), ("60.29", 0), ("61.0", 1)])
    def test_a_named_band_may_be_worked_at_its_lowest_channel(self, review, limit, count):
        # 1.375 √f is 60.25 V/m at 1920 MHz, and 60.29 at 1922.5 MHz.
        text = tabbed("Band|EIRP (mW)|Distance (cm)|Limit (V/m)", f"LTE B1|100|20|{limit}")
        assert len(review(text, *EU)["findings"]) == count


@pytest.mark.slow
def test_a_distance_follows_its_wrong_limit(review):
    # √(500 mW / 4π / 0.6) is 8.14 cm.
    headings = "Frequency (MHz)|EIRP (mW)|Limit (mW/cm2)|Safe distance (cm)"
    _, distance = review(tabbed(headings, "2440|500|0.6|8.15"))["findings"]
    assert "carried from 'Limit" in distance["cause"]


@pytest.mark.parametrize(("gain", "count"), [("17.0", 0), ("6.0", 0), ("19.0", 1)])
def test_an_allowed_gain(review, gain, count):
    # 4π × 20² / 100 mW is 50.27, or 17.01 dBi.
    headings = "Frequency (MHz)|Power (mW)|Gain (dBi)|d (cm)|Maximum allowable gain (dBi)"
    findings = review(tabbed(headings, f"2440|100|3|20|{gain}"))["findings"]
    assert [finding["unsafe"] for finding in findings] == [True] * count


@pytest.mark.parametrize(
    ("mode", "frequency", "sides"),
    [
        ("LTE B12", 1710, [True]),
        ("LTE B13", 699, [False]),
        ("LTE B4", 1710, []),
        ("GSM 1800", 1800, []),
        ("5.2G Wi-Fi", 5320, []),
        ("Band 1", 5180, []),
    ],
)
def test_a_frequency_outside_its_band(review, mode, frequency, sides):
    headings = "Mode|Frequency (MHz)|EIRP (mW)|Distance (cm)|Limit (mW/cm2)"
    text = tabbed(headings, f"{mode}|{frequency}|100|20|{min(frequency / 1500, 1):.3f}")
    assert [finding["unsafe"] for finding in review(text)["findings"]] == sides


class TestWrittenSums:
    # At 20 cm, 100 mW gives 0.01989 mW/cm² and 200 mW gives 0.03979. The sum is 0.08512.
    ROWS = (
        "Mode|Frequency (MHz)|EIRP (mW)|Distance (cm)|Power density (mW/cm2)|Limit (mW/cm2)",
        "Wi-Fi|2437|100|20|0.0199|1.0",
        "LoRa|915|200|20|0.0398|0.610",
    )

    @pytest.mark.parametrize(
        "line",
        [
            "0.0199/1 + 0.0398/0.610 = 0.0851 < 1",
            "Total = (1.99 + 6.52) % = 8.5% < 100%",
            "Sum: 0.0199 (Wi-Fi) + 0.0652 (LoRa) = 0.085 <= 1.0",
            "S1/L1 + S2/L2 = (0.0199/1.0) + (0.0398/0.61) = 8.51 %",
            "Note: 0.0199 + 0.0398 = 0.0597 mW/cm2 < 0.61 mW/cm2",
        ],
    )
    def test_a_right_sum(self, review, line):
        result = review(tabbed(*self.ROWS, line))
        assert result["findings"] == []
        assert result["checked"] > 4

    @pytest.mark.parametrize(
        ("line", "computed", "unsafe", "cause"),
        [
            ("0.0199/1 + 0.0398/0.610 = 0.0597 < 1", 0.08515, True, "do not add up"),
            ("0.0199/1 + 0.0398/0.610 = 0.0851 < 0.610", 1, False, "held against 1"),
            ("0.0199/1 + 0.0398/1 = 0.0597 < 1", 0.08512, True, "wrong figures for line 3"),
            ("0.0199/1 + 0.0039/0.610 = 0.0263 < 1", 0.08512, True, "largest term"),
            ("Note: 0.0199 + 0.0398 = 0.0597 mW/cm2 < 1 mW/cm2", 0.61, True, "lower limit"),
        ],
    )
    def test_a_wrong_sum(self, review, line, computed, unsafe, cause):
        [finding] = review(tabbed(*self.ROWS, line))["findings"]
        assert (finding["line"], finding["unsafe"]) == (4, unsafe)
        assert finding["computed"] == pytest.approx(computed, rel=1e-3)
        assert cause in finding["cause"]

    def test_other_arithmetic_is_left_alone(self, review):
        result = review(tabbed(*self.ROWS, "Note: the module has 2 + 1 = 3 antenna ports"))
        assert (result["findings"], result["checked"]) == ([], 4)

    @pytest.mark.parametrize(
        ("line", "computed"),
        [
            ("8.66+4.33=12.99V/m<61V/m", [math.hypot(8.6603, 4.3301)]),
            ("(8.66/61)² + (4.33/61)² = 0.0252 < 1", []),
        ],
    )
    def test_fields_add_by_their_squares(self, review, line, computed):
        headings = "Frequency (MHz)|EIRP (mW)|Distance (cm)|E-field (V/m)|Limit (V/m)"
        text = tabbed(headings, "2437|100|20|8.66|61", "2402|25|20|4.33|61", line)
        findings = review(text, *EU)["findings"]
        assert [f["computed"] for f in findings] == pytest.approx(computed, rel=1e-3)


def test_a_second_gain_excuses_no_slip(review):
    # 20 dBm into 2 dBi gives 0.0315 mW/cm² at 20 cm, and 1 dB less is 0.0250.
    headings = "f (MHz)|Power (dBm)|Antenna gain (dBi)|Directional gain (dBi)|d (cm)|S (mW/cm2)"
    [finding] = review(tabbed(headings, "2450|20|2|1|20|0.0250"))["findings"]
    assert finding["computed"] == pytest.approx(0.03153, rel=1e-3)


@pytest.mark.parametrize(
    ("headings", "row", "question"),
    [
        ("EIRP (W)|S (W/m2)", "50|10", "it equals the limit"),
        ("Burst power (W)|P (W)|S (W/m2)", "100|50|0.995", "disagrees"),
    ],
)
def test_a_column_that_may_mean_something_else_is_a_question(cli, headings, row, question):
    text = tabbed(f"Frequency (MHz)|Distance (m)|{headings}", f"5750|2|{row}")
    run = cli("review", "-", stdin=text.encode())
    assert run.code == 2
    assert question in run.err


def test_a_column_that_never_converts_is_a_question(cli):
    headings = "Frequency (MHz)|Distance (cm)|Power (dBm)|Power (mW)"
    text = tabbed(headings, "2412|25|13|2684", "2402|25|3|2676", "5180|25|5|4525")
    run = cli("review", "-", stdin=text.encode())
    assert run.code == 2
    assert "Power (mW)=limit mW" in run.err


DENSITIES = "Mode|f (MHz)|Power (dBm)|Gain (dBi)|Distance (cm)|Density (mW/cm2)|Limit (mW/cm2)"


def test_a_term_is_traced_by_its_divisor_among_equal_densities(review):
    # 1 W at 20 cm is 0.199 mW/cm², and the limit at 900 MHz is 0.6.
    rows = ("a|1900|30|0|20|0.199|1.0", "b|900|30|0|20|0.199|0.6", "c|2450|20|0|20|0.020|1.0")
    assert review(tabbed(DENSITIES, *rows, "0.199/0.6 + 0.020/1.0 = 0.352"))["findings"] == []


@pytest.mark.parametrize(("band", "count"), [(4, 1), (2, 0)])
def test_a_band_named_among_other_words(review, band, count):
    result = review(
        tabbed(
            DENSITIES.replace("Mode", "Type"), f"LTE Cat M/NB Band {band}|1880|30|0|20|0.199|1.0"
        )
    )
    assert len(result["findings"]) == count


@pytest.mark.slow
@pytest.mark.parametrize(("limit", "computed"), [("41.25", []), ("61", [pytest.approx(41.25)])])
def test_a_bare_limit_is_in_the_unit_of_the_field_before_it(review, limit, computed):
    # √(30 × 1 W)/0.2 m is 27.39 V/m, and 1.375 √900 is 41.25.
    headings = "f (MHz)|EIRP (dBm)|r (m)|E-field strength (V/m)|Limit"
    result = review(tabbed(headings, f"900|30|0.2|27.39|{limit}"), *EU)
    assert [finding["computed"] for finding in result["findings"]] == computed
    assert result["unverified_lines"] == []
