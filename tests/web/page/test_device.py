"""The device view in a real browser. The `page` fixture fails a test on any console message."""

import json
import re
from pathlib import Path

import pytest
import typst
import xlsxwriter
from pypdf import PdfReader

from web.page.steps import BOTH, LORA, TABLE, WIFI, choose, current, download, expect, limits, paste

HOSTILE = '<img src=x onerror=console.log(1)>"</script>&amp; #panic() =1+1 __proto__'
EVERY_KEY = """
name: Every key
distance: 25 cm
reflection: 2.56
antenna_spacing: 3 cm
near_field: estimate
options: {population: occupational}
details: {applicant: Example, remark: "two\\nlines"}
transmitters:
  - {radio: wifi, frequency: 5180-5240 MHz, power: [17 dBm, 16 dBm], gain: [2 dBi, 1 dBd],
     chains: correlated, tune_up: 1 dB, cable_loss: "0,5 dB", duty: 1/4}
  - {radio: cell, band: LTE B12, erp: 1 W, markets: [fcc], options: {population: general}}
  - {mode: RFID, frequency: 13.56 MHz, field_strength: 70 dBuV/m at 3 m, near_field: none}
  - {radio: ble, frequency: 2440 MHz, power: 8 dBm, gain_numeric: 1.5, distance: 5 mm,
     measured_sar_1g: 0.2 W/kg}
simultaneous: [[wifi, cell], [RFID, ble]]
"""


def test_from_a_pasted_table_to_a_pdf(page, tmp_path):
    paste(page, TABLE)
    expect(page.locator("#import .problems")).to_contain_text("ambiguous")
    expect(page.locator("#import .problems")).not_to_contain_text("--column")
    expect(page.locator("#import-use")).to_be_disabled()
    page.get_by_label("Meaning of column C, Power").select_option("power dBm")
    page.get_by_role("button", name="Use 2 rows").click()
    page.get_by_label("Device name").fill("Gateway")
    page.get_by_text("Details for the exhibit").click()
    page.get_by_label("FCC ID").fill("XYZ123")
    current(page)
    expect(page.locator(".verdict").first).to_contain_text("Exempt")
    expect(limits(page).locator(".bars .figure")).to_have_text([WIFI, LORA, BOTH])
    expect(page.locator("#chart .mark text")).to_have_text(["wifi", "lora"])
    # 20 cm × √0.08396 = 5.795 cm, rounded up.
    expect(page.locator("#least-distance tbody tr").first).to_contain_text("5.80 cm")
    expect(page.locator("#greatest")).to_contain_text("dBi")

    limits(page).get_by_role("button", name=LORA).click()
    shown = page.locator("#explanation details[open]")
    expect(shown).to_contain_text(re.compile(r"1\.1310.*secondary.*902 MHz.*f/1500"))
    page.keyboard.press("Escape")

    pdf = download(page, "PDF", tmp_path)
    text = " ".join(sheet.extract_text() for sheet in PdfReader(pdf).pages)
    assert pdf.name == "Gateway.pdf"
    assert all(word in text for word in ("Gateway", "XYZ123", "wifi", "lora"))


def test_a_mistake_is_marked_at_its_cell_and_survives_a_reload(gateway):
    page = gateway
    # A blank row is not sent, so the server's row numbers are not the table's.
    page.get_by_role("button", name="Copy row 1").click()
    for cell in page.locator("#grid tbody tr").first.locator("input").all():
        cell.fill("")
    cell = page.get_by_label("Conducted, row 3")
    cell.fill("30")
    for _ in range(2):
        expect(cell).to_have_attribute("aria-invalid", "true")
        expect(page.locator("#grid [aria-invalid]")).to_have_count(1)
        expect(page.locator("#problems")).to_contain_text(re.compile("Row 3.*has no unit"))
        expect(page.locator("#status")).to_have_text("No verdict: 1 error")
        expect(page.locator(".verdict")).to_have_count(0)
        expect(page.locator("#grid button.figure:visible")).to_have_count(0)
        expect(cell).to_have_value("30")
        page.reload()
    page.locator("#show-downloads").click()
    expect(page.get_by_role("button", name="PDF")).to_be_disabled()
    page.keyboard.press("Escape")
    cell.fill("30 W")
    expect(page.locator(".verdict").first).to_contain_text("Exceeds")
    expect(page.locator("#grid [aria-invalid]")).to_have_count(0)


def test_a_result_is_out_of_date_from_the_edit_until_its_own_answer(gateway):
    page, held = gateway, []
    page.route("**/page/verdicts", lambda route: held.append(route))

    def next_held():
        while not held:
            page.evaluate("new Promise(requestAnimationFrame)")
        return held.pop()

    page.get_by_label("Conducted, row 1").fill("1 mW")
    first = next_held()
    page.get_by_label("Conducted, row 1").fill("100 W")
    first.continue_()
    second = next_held()
    # The pass for 1 mW has come back by now, and must not be on show as current.
    for part in ("verdicts", "details", "grid", "chart", "least-distance", "greatest"):
        assert page.locator(f"#{part}").get_attribute("aria-busy") == "true"
    assert page.locator("#status").inner_text() == "Updating"
    second.continue_()
    current(page)
    assert "Exceeds" in page.locator(".verdict").first.inner_text()


def test_a_silent_server_leaves_no_verdict_and_loses_nothing(gateway, complaints):
    gateway.route("**/page/verdicts", lambda route: route.abort())
    gateway.get_by_label("Conducted, row 1").fill("100 W")
    expect(gateway.locator("#status")).to_contain_text("No verdict: the server does not answer")
    expect(gateway.locator(".verdict")).to_have_count(0)
    gateway.unroute("**/page/verdicts")
    gateway.get_by_role("button", name="Try again").click()
    expect(gateway.locator(".verdict").first).to_contain_text("Exceeds")
    complaints[:] = [text for text in complaints if "ERR_FAILED" not in text]


def test_a_hostile_name_stays_text(gateway, tmp_path):
    page = gateway
    page.get_by_label("Only in these groups").check()
    page.get_by_label("Device name").fill(HOSTILE)
    page.get_by_label("Radio, row 1").fill(HOSTILE)
    page.reload()
    expect(limits(page).locator(".bars > span").first).to_have_text(HOSTILE)
    expect(page.locator("#groups .chip").first).to_have_text(HOSTILE)
    expect(page.locator("#chart .mark title", has_text=HOSTILE)).to_have_count(1)
    limits(page).get_by_role("button", name=WIFI).click()
    expect(page.locator("#explanation-title")).to_contain_text(HOSTILE)
    page.keyboard.press("Escape")
    assert page.locator("img").count() == 1
    assert "<img src=x" not in download(page, "HTML", tmp_path).read_text(encoding="utf-8")
    assert json.loads(download(page, "Audit record", tmp_path).read_bytes())["device"] == HOSTILE


def test_groups_options_and_editions_reach_the_verdict(gateway):
    page = gateway
    page.get_by_label("Only in these groups").check()
    page.get_by_role("group", name="Group 1").get_by_label("lora").uncheck()
    expect(page.locator("#problems")).to_contain_text("lora")
    page.get_by_role("button", name="Add group").click()
    page.get_by_role("group", name="Group 2").get_by_label("lora").check()
    expect(limits(page).locator(".bars .figure")).to_have_text([WIFI, WIFI])
    page.locator("#options").get_by_label("Population").select_option("occupational")
    # The limit for workers is five times as high.
    expect(limits(page).locator(".bars .figure")).to_have_text(["0.006306"] * 2)
    page.locator("#rule-choice").get_by_label("ised@5").check()
    expect(page.locator(".verdict h2").last).to_have_text("ised@5")


def test_a_device_is_typed_with_the_keyboard_alone_and_undone(page):
    page.get_by_label("Distance from people").fill("20 cm")
    page.get_by_label("Radio, row 1").focus()
    page.keyboard.type("lora")
    for text in ("", "902-928 MHz", "20 dBm", "", "2 dBi"):
        page.keyboard.press("Tab")
        page.keyboard.type(text)
    expect(limits(page).locator(".bars .figure")).to_have_text([LORA, LORA])
    expect(page.get_by_label("Gain, row 1")).to_be_focused()
    page.keyboard.press("Enter")
    expect(page.get_by_label("Radio, row 2")).to_be_focused()
    page.keyboard.press("ArrowUp")
    expect(page.get_by_label("Radio, row 1")).to_be_focused()
    page.get_by_role("button", name="New").click()
    expect(page.locator("#welcome")).to_be_visible()
    page.get_by_role("button", name="Undo").click()
    expect(page.get_by_label("Conducted, row 1")).to_have_value("20 dBm")


def test_a_file_passes_through_the_editor_unchanged(page, cli, tmp_path):
    source = tmp_path / "source.yaml"
    source.write_text(EVERY_KEY, encoding="utf-16")
    choose(page, "Open file", source)
    current(page)
    record = download(page, "Audit record", tmp_path)
    shown = json.loads(record.read_bytes())["results"]
    flags = [f"--rules={result['rules']['id']}" for result in shown]
    for device in (source, download(page, "Device file", tmp_path)):
        results = cli("check", device, *flags, "--json").json["results"]
        assert [(r["verdict"], r["groups"]) for r in results] == [
            (r["verdict"], r["groups"]) for r in shown
        ]
    page.keyboard.press("Escape")

    page.get_by_role("link", name="Verify").click()
    choose(page, "Choose a record", record)
    expect(page.locator("#verification .badge")).to_contain_text("VERIFIED")
    transfer = page.evaluate_handle(
        """text => {
            const transfer = new DataTransfer();
            transfer.items.add(new File([text], "record.json"));
            return transfer;
        }""",
        record.read_text(encoding="utf-8").replace('"25 cm"', '"50 cm"'),
    )
    page.dispatch_event(".drop", "drop", {"dataTransfer": transfer})
    expect(page.locator("#verification .badge.bad")).to_be_visible()


def test_a_workbook_is_opened_by_sheet(page, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "radios.xlsx") as book:
        for name, eirp in (("Old", 10), ("New", 14)):
            sheet = book.add_worksheet(name)
            sheet.write_row(0, 0, ["Frequency (MHz)", "EIRP (dBm)"])
            sheet.write_row(1, 0, [868, eirp])
    choose(page, "Open file", tmp_path / "radios.xlsx")
    page.locator("#import-sheet").select_option("New")
    page.get_by_role("button", name="Use 1 row").click()
    expect(page.get_by_label("EIRP, row 1")).to_have_value("14 dBm")


def test_an_exhibit_is_opened_by_table(page, tmp_path):
    tables = [
        f"#table(columns: 2, [Frequency (MHz)], [EIRP (dBm)], [868], [{eirp}])" for eirp in (10, 14)
    ]
    (tmp_path / "exhibit.pdf").write_bytes(typst.compile("\n\nOr\n\n".join(tables).encode()))
    choose(page, "Open file", tmp_path / "exhibit.pdf")
    expect(page.get_by_role("button", name="Use 2 rows")).to_be_enabled()
    page.locator("#import-table").fill("2")
    page.get_by_role("button", name="Use 1 row").click()
    expect(page.get_by_label("EIRP, row 1")).to_have_value("14 dBm")


def test_a_field_strength_gets_its_distance_from_the_menu(page):
    paste(page, "Frequency (MHz)\tField strength (dBuV/m)\n433.92\t80\n")
    page.get_by_label("Meaning of column B").select_option("field_strength dBuV/m at 10 m")
    page.get_by_role("button", name="Use 1 row").click()
    expect(page.get_by_label("Field strength, row 1")).to_have_value("80 dBuV/m at 10 m")


def test_every_example_gets_the_commands_verdict(page, cli):
    paths = sorted((Path(__file__).parents[3] / "examples").glob("*.yaml"))
    paths = [path for path in paths if "\ntransmitters:" in path.read_text(encoding="utf-8")]
    expect(page.locator("#example-list button")).to_have_count(len(paths))
    for index, path in enumerate(paths):
        page.get_by_role("button", name="Examples").click()
        page.locator("#example-list button").nth(index).click()
        current(page)
        headline = page.locator(".verdict").first.get_attribute("aria-label")
        assert cli("check", path, "--rules", "fcc@2021").words.startswith(headline)


def test_a_devices_conditions_are_kept_and_shown(page):
    page.get_by_role("button", name="Examples").click()
    page.locator("#example-list button", has_text="Cellular watch").click()
    current(page)
    expect(page.locator(".verdict").first).to_contain_text("Next to the mouth, 10 mm")
    expect(page.locator("#groups")).to_contain_text("wrist (On the wrist, 0 mm, body_part=limb")
    expect(page.get_by_label("Condition, row 3")).to_have_value("mouth")


@pytest.mark.parametrize("width", [390, 1280])
def test_no_view_is_wider_than_the_window(gateway, width):
    page = gateway
    for name in ("au@2021", "eu@1999", "uk@2021", "ised@5"):
        page.locator("#rule-choice").get_by_label(name).check()
    page.set_viewport_size({"width": width, "height": 800})
    expect(page.locator(".verdict")).to_have_count(6)
    last = page.locator(".verdict").last.bounding_box()
    assert last["x"] + last["width"] <= width
    page.get_by_label("Radio, row 1").fill("W" * 200)
    for link in page.locator(".masthead a").all():
        link.click()
        expect(link).to_have_attribute("aria-current", "page")
        expect(page.locator('[aria-busy="true"]:visible')).to_have_count(0)
        assert page.evaluate("document.documentElement.scrollWidth") <= width, link.inner_text()
