"""What must hold in every shipped set that limits exposure."""

import pytest

ONE_GRAM = ["fcc@2021", "fcc@2013", "ised@4", "ised@5", "ised@6"]
TEN_GRAM = ["eu@1999", "icnirp@1998", "icnirp@2020", "au@2021", "uk@2021"]
EVERY_SET = pytest.mark.parametrize("ref", [*ONE_GRAM, *TEN_GRAM, "eu-workers@2013"])
HANDSET = "frequency: 2450 MHz, power: 1 W, gain: 0 dBi, distance: 5 mm"

SAR_LIMITS = [
    *[(ref, "general", "trunk", "1g", 1.6) for ref in ONE_GRAM],
    *[(ref, "occupational", "trunk", "1g", 8) for ref in ONE_GRAM],
    *[(ref, "general", "limb", "10g", 4) for ref in ONE_GRAM],
    *[(ref, "occupational", "limb", "10g", 20) for ref in ONE_GRAM],
    *[(ref, None, "trunk", "10g", 2) for ref in TEN_GRAM],
    *[(ref, None, "limb", "10g", 4) for ref in TEN_GRAM],
    *[
        (ref, "occupational", part, "10g", limit)
        for ref in ("eu-workers@2013", "icnirp@1998", "icnirp@2020", "au@2021")
        for part, limit in (("trunk", 10), ("limb", 20))
    ],
]


@pytest.mark.slow
@pytest.mark.parametrize(("ref", "population", "body_part", "mass", "limit"), SAR_LIMITS)
def test_measured_sar(judge, ref, population, body_part, mass, limit):
    options = {"body_part": body_part} | ({"population": population} if population else {})

    def verdict(*shares, mass=mass):
        rows = [f"{HANDSET}, measured_sar_{mass}: {share * limit} W/kg" for share in shares]
        return judge(ref, *rows, options=options).verdict

    assert verdict(1) == verdict(0.5, 0.5) == "compliant"
    assert verdict(1.01) == verdict(1.01, 0.01) == "exceeds"
    assert verdict(0.5625, 0.5625) == "evaluation_required"
    assert verdict(0.01, mass={"1g": "10g", "10g": "1g"}[mass]) == "evaluation_required"


@pytest.mark.slow
@EVERY_SET
def test_unmeasured_radio_is_not_cleared_by_its_neighbour(judge, ref):
    measured = f"{HANDSET}, measured_sar_1g: 0.1 W/kg, measured_sar_10g: 0.1 W/kg"
    distant = "frequency: 2450 MHz, power: 1 mW, gain: 0 dBi, distance: 1 m"
    assert judge(ref, measured, HANDSET).verdict == "evaluation_required"
    assert judge(ref, distant, HANDSET).verdict == "evaluation_required"


@pytest.mark.slow
@EVERY_SET
@pytest.mark.parametrize(
    ("distance", "status"), [("19.9 cm", "not_covered"), ("20 cm", "met"), ("20.1 cm", "met")]
)
def test_calculated_heating_starts_at_20_cm(judge, ref, distance, status):
    answer = judge(ref, "frequency: 2450 MHz, power: 1 W, gain: 0 dBi", distance=distance)
    assert answer.status("limits") == status


@pytest.mark.parametrize("ref", ONE_GRAM)
@pytest.mark.parametrize(
    ("side", "distance", "mpe_applies"),
    [("far", "20 cm", True), ("near", "20 cm", False), ("near", "20.1 cm", True)],
)
def test_exactly_20_cm_is_a_choice(judge, ref, side, distance, mpe_applies):
    row = "frequency: 2450 MHz, power: 1 W, gain: 0 dBi"
    answer = judge(ref, row, distance=distance, options={"at_20_cm": side})
    assert (answer.status("limits") == "met") == mpe_applies
    assert answer.status("sar_limit") == ("not_applicable" if mpe_applies else "needs_input")


@pytest.mark.slow
@EVERY_SET
@pytest.mark.parametrize("frequency", ["1 kHz", "400 GHz", "50-400 GHz"])
@pytest.mark.parametrize("distance", ["5 mm", "100 km"])
def test_radio_outside_the_tables_never_passes(judge, ref, frequency, distance):
    stray = f"frequency: {frequency}, power: 200 W, gain: 0 dBi, distance: {distance}"
    wifi = "frequency: 2450 MHz, power: 10 mW, gain: 0 dBi, distance: 1 m"
    assert judge(ref, stray).verdict == "evaluation_required"
    assert judge(ref, stray, wifi).verdict == "evaluation_required"


@pytest.mark.parametrize("ref", ["ised@5", "ised@6", *TEN_GRAM, "eu-workers@2013"])
def test_weak_low_frequency_radio_still_needs_its_fields_measured(judge, ref):
    row = "frequency: 125 kHz, power: 0.1 mW, gain: 0 dBi, distance: 30 cm"
    assert judge(ref, row).verdict == "evaluation_required"


@pytest.mark.parametrize(
    ("ref", "evidence"),
    [
        ("fcc@2021", "secondary"),
        ("fcc@2013", "secondary"),
        ("ised@4", "secondary"),
        ("ised@5", "secondary"),
        ("ised@6", "unconfirmed"),
        ("eu@1999", "secondary"),
        ("eu-workers@2013", "secondary"),
        ("icnirp@1998", "secondary"),
        ("icnirp@2020", "secondary"),
        ("au@2021", "secondary"),
        ("uk@2021", "unconfirmed"),
    ],
)
def test_evidence_of_an_ordinary_result(judge, ref, evidence):
    row = "frequency: 2402-2480 MHz, power: 23 dBm, gain: 2 dBi, distance: 20 cm"
    assert judge(ref, row).evidence == evidence


@pytest.mark.parametrize(
    ("ref", "row", "options"),
    [
        ("ised@5", "frequency: 2450 MHz, power: 1 mW, distance: 5 mm", {}),
        ("ised@4", "frequency: 900 MHz, power: 1 W, distance: 1 m", {}),
        (
            "ised@4",
            "frequency: 2450 MHz, power: 9 W, distance: 1 m",
            {"population": "occupational"},
        ),
        ("eu@1999", "frequency: 2450 MHz, power: 1 mW, distance: 5 mm", {}),
        (
            "fcc@2021",
            "frequency: 2450 MHz, power: 6 mW, distance: 5 mm",
            {"body_part": "limb", "limb_threshold": "raised"},
        ),
    ],
)
def test_pass_on_an_unconfirmed_figure_says_so(judge, ref, row, options):
    answer = judge(ref, f"{row}, gain: 0 dBi", options=options)
    assert answer.verdict in ("exempt", "compliant")
    assert answer.evidence == "unconfirmed"


@pytest.mark.slow
@EVERY_SET
@pytest.mark.parametrize("field", ["electric_field: 200 V/m", "magnetic_field: 1 A/m"])
def test_measured_field_overrules_a_calculated_pass(judge, ref, field):
    row = "frequency: 146 MHz, power: 10 mW, gain: 0 dBi, distance: 1 m"
    assert judge(ref, row).verdict in ("exempt", "compliant")
    assert judge(ref, f"{row}, measured_{field}").verdict == "exceeds"
