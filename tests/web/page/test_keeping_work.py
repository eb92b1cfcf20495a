"""No work is lost: to a slip, a reload or a closed tab."""

import docx
import pytest

from web.page.steps import (
    BOTH,
    LORA,
    WIFI,
    asks_before_closing,
    cell,
    choose,
    column,
    download,
    expect,
    limits,
    press,
    tick_rules,
)

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("browser")]


def test_new_and_an_example_are_undone_after_a_reload(gateway):
    page = gateway
    press(page, "Examples")
    page.locator("#example-list button").first.click()
    press(page, "New")
    page.reload()
    for _ in range(2):
        press(page, "Undo")
    assert column(page, "radio") == ["wifi", "lora"]
    page.reload()
    for _ in range(2):
        press(page, "Redo")
    assert column(page, "radio") == [""]


def test_groups_survive_a_visit_to_all_radios_and_a_new_name(gateway):
    page = gateway
    page.get_by_label("Only in these groups").check()
    page.get_by_role("group", name="Group 1").get_by_label("lora").uncheck()
    press(page, "Add group")
    page.get_by_role("group", name="Group 2").get_by_label("lora").check()
    page.get_by_label("All radios").check()
    expect(limits(page).locator(".bars .figure")).to_have_text([WIFI, LORA, BOTH])
    cell(page, "Radio", 1).fill("")
    page.keyboard.type("wlan")
    page.get_by_label("Only in these groups").check()
    expect(limits(page).locator(".bars > span")).to_have_text(["wlan"])


def test_one_file_reopens_the_whole_job(gateway, tmp_path):
    page = gateway
    letterhead = docx.Document()
    letterhead.sections[0].header.paragraphs[0].text = "Example Laboratory"
    letterhead.save(tmp_path / "head.docx")
    tick_rules(page, "RSS-102 Issue 5")
    page.get_by_label("What to solve for").select_option("power")
    page.get_by_role("link", name="Own rules").click()
    page.get_by_label("Rule file", exact=True).fill("title: unfinished")
    page.get_by_role("link", name="Device").click()
    page.locator("#show-downloads").click()
    page.get_by_label("Paper").select_option("letter")
    choose(page, "Choose a letterhead", tmp_path / "head.docx")
    expect(page.locator("#exhibit-choices")).to_contain_text("head.docx")
    page.reload()
    with page.expect_download() as started:
        press(page, "Save job")
    started.value.save_as(job := tmp_path / started.value.suggested_filename)

    page.evaluate("sessionStorage.clear()")
    page.reload()
    expect(page.locator("#welcome")).to_be_visible()
    choose(page, "Open file", job)
    expect(page.locator(".verdict h2").last).to_have_text("Canada: RSS-102 Issue 5")
    expect(page.get_by_label("What to solve for")).to_have_value("power")
    expect(page.locator("#author-text")).to_have_value("title: unfinished")
    [section, *_] = docx.Document(download(page, "Word", tmp_path)).sections
    assert section.header.paragraphs[0].text == "Example Laboratory"
    expect(page.get_by_label("Paper")).to_have_value("letter")
    page.keyboard.press("Escape")

    job.write_text(job.read_text(encoding="utf-8").replace('"rows"', '"lines"'), encoding="utf-8")
    choose(page, "Open file", job)
    expect(page.locator("#failure")).to_contain_text("this is not a job file: 'device.rows'")
    assert column(page, "radio") == ["wifi", "lora"]


def test_leaving_asks_first_only_while_work_is_unsaved(gateway):
    page, asked = gateway, []
    page.once("dialog", lambda dialog: asked.append(dialog.type) or dialog.accept())
    page.reload()
    assert asked == ["beforeunload"]
    with page.expect_download():
        press(page, "Save job")
    assert not asks_before_closing(page)
