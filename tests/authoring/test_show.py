from pathlib import Path

import pytest

from rfrules.ruleset.catalog import shipped_entries

SOUND = (Path(__file__).parent / "sound.yaml").read_text(encoding="utf-8")


@pytest.fixture
def mixed(tmp_path):
    """One row unconfirmed, one column secondary, and the rest primary."""
    text = SOUND.replace("{L: W/m2}", "{L: W/m2, T: {unit: min, evidence: secondary}}")
    text = text.replace("400: 2", "400: [2, 6]").replace("Toy order\n", '"[red]Toy\\e[2J"\n')
    text = text.replace("f/200", "{cells: [f/200, 30], evidence: unconfirmed, cite: Table 2}")
    (path := tmp_path / "toy.yaml").write_text(text, encoding="utf-8")
    return path


def test_tables_are_printed_with_clause_and_evidence(cli):
    words = cli("rules", "show", "fcc@2021").words
    assert "population = general: 47 CFR 1.1310(e)(1), Table 1(ii) (secondary)" in words
    assert "1.34 <= f <= 30 824/f 2.19/f 180/f²" in words
    assert "2450 4 7 15 30 52 83 123 173 235 309" in cli("rules", "show", "ised@5").words


@pytest.mark.slow
@pytest.mark.parametrize("entry", shipped_entries(), ids=lambda entry: entry.id)
def test_every_set_fits_the_page_and_leaves_out_no_cell(cli, entry):
    run = cli("rules", "show", entry.id)
    assert max(map(len, run.out.splitlines())) <= 80
    rows = [row for table in entry.load().tables.values() for row in table.rows]
    terms = {term for row in rows for cell in row.cells if cell for term in cell.text.split()}
    assert terms <= set(run.out.split())


def test_cells_that_differ_in_evidence_are_marked(cli, mixed):
    run = cli("rules", "show", mixed)
    assert "10 <= f < 400 [1] 2 [p] 6 [s]" in run.words
    assert "[2] Table 2" in run.words
    assert run.out.startswith("[red]Toy [2J")


def test_the_checklist_has_only_what_is_not_confirmed(cli, mixed):
    def listed(flag):
        checklist = cli("rules", "show", mixed, flag, "--json").json["checklist"]
        return [(item["line"], item["cite"], item["figures"]) for item in checklist]

    assert listed("--unconfirmed") == [(18, "Table 2", "L = f/200 W/m²; T = 30 min")]
    assert listed("--secondary") == [(17, "Table 1", "T = 6 min")]
    words = cli("rules", "show", mixed, "--unconfirmed").words
    assert (
        "Table 2 table levels, line 18 Where L (W/m²) T (min) [ ] 400 <= f <= 2000 f/200 30"
        in words
    )
    assert "10 <= f" not in words


def test_json_keeps_formulas_as_written(cli, mixed):
    (table,) = cli("rules", "show", mixed, "--json").json["tables"]
    assert [row["cells"] for row in table["rows"]] == [["2", "6"], ["f/200", "30"]]


def test_the_list_marks_what_is_in_force(cli):
    listed = cli("rules", "list", "--as-of", "2024-06-01", "--json").json["rules"]
    in_force = {each["id"]: each["in_force"] for each in listed}
    assert [in_force[f"ised@{issue}"] for issue in (4, 5, 6)] == [False, True, True]
    assert "ised@4 * " in cli("rules", "list", "--as-of", "2012-01-01").out
