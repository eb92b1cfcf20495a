"""Browsing, comparing and writing rule sets in a real browser."""

import re

import toy
from web.page.steps import expect, pick

OWN_RULES = toy.rule_text(
    checks={"power": {"quantity": "P", "limit": "400 mW"}},
    documents=[{"title": "<b>Order</b>", "url": "javascript:console.log(1)"}],
)


def test_a_rule_set_is_browsed(page):
    page.get_by_role("link", name="Rule sets").click()
    expect(page.locator("#rule-text tr", has_text="f/1500")).to_contain_text("300 <= f <= 1500")
    expect(page.locator("#rule-chart .legend")).to_contain_text("fcc@2021")
    page.locator("#rule-list").get_by_text("ised@5", exact=True).click()
    page.reload()
    expect(page.locator("#rule-head")).to_contain_text("Issue 5")
    expect(page.locator("#rule-text")).to_contain_text("0.02619 f^0.6834")
    page.locator("#rule-situation input").first.fill("20")
    expect(page.locator("#rule-chart")).to_contain_text("has no unit")


def test_every_rule_set_can_be_shown(page):
    page.get_by_role("link", name="Rule sets").click()
    expect(page.locator("#rule-list a").first).to_be_visible()
    for link in page.locator("#rule-list a").all():
        link.click()
        expect(page.locator("#rule-head")).to_contain_text(link.locator("b").inner_text())
        assert not re.search("undefined|null|NaN|object O", page.locator("#rule-text").inner_text())


def test_two_rule_sets_are_compared(page):
    page.get_by_role("link", name="Differences").click()
    page.locator("#diff-to").select_option("ised@5")
    # At 10 MHz the limits are 180/10² mW/cm² and 2 W/m², which is a ninth of it.
    limits = page.locator("#diff section", has_text="power density, population=general").first
    first = limits.locator("tr", has_text=re.compile("^10 MHz to")).first
    expect(page.locator("#diff")).to_contain_text("Greatest exempt power")
    expect(page.locator("#diff")).to_contain_text("the limit of ised@5 over that of fcc@2021")
    expect(first).to_contain_text(re.compile(r"Stricter× 0\.1111 to 1"))
    page.get_by_role("button", name="Swap").click()
    expect(first).to_contain_text(re.compile("Looser× 1 to 9"))


def test_lint_marks_its_lines_and_a_reload_loses_nothing(page):
    page.get_by_role("link", name="Own rules").click()
    pick(page, "Start from", "template")
    expect(page.locator("#lint")).to_contain_text("0 errors, 0 warnings")
    editor = page.get_by_label("Rule file", exact=True)
    text = editor.input_value().replace("f/100000", "F/100000")
    [(number, line)] = [(n, x) for n, x in enumerate(text.splitlines(), 1) if "F/100000" in x]
    editor.fill(text)
    page.reload()
    expect(page.locator("#lint .problems")).to_contain_text("unknown name 'F'")
    expect(page.locator("#author-lines .error")).to_have_text(f"✕ {number}")
    expect(page.get_by_role("button", name="Use for the device")).to_have_count(0)
    page.get_by_role("button", name=f"Line {number}").click()
    assert editor.evaluate("e => e.value.slice(e.selectionStart, e.selectionEnd)") == line

    pick(page, "Start from", "fcc@2021")
    expect(page.locator("#lint")).to_contain_text("fcc@draft")
    page.get_by_role("button", name="Undo").click()
    expect(editor).to_have_value(text)


def test_an_own_rule_file_judges_the_device_until_it_is_broken(page, tmp_path):
    (tmp_path / "own.yaml").write_text(OWN_RULES, encoding="utf-16")
    page.get_by_label("Frequency, row 1").fill("915 MHz")
    page.get_by_label("Conducted, row 1").fill("100 mW")
    page.get_by_role("link", name="Own rules").click()
    with page.expect_file_chooser() as chooser:
        page.locator("#author-open").click()
    chooser.value.set_files(tmp_path / "own.yaml")
    page.get_by_role("button", name="Use for the device").click()
    # 400 mW over 100 mW.
    expect(page.locator(".verdict").last).to_contain_text(re.compile(r"toy@1 your.*\+6\.02 dB"))

    page.get_by_role("link", name="Own rules").click()
    page.get_by_role("button", name="Browse").click()
    expect(page.locator("#rule-head")).to_contain_text("<b>Order</b>")
    expect(page.locator("#rule-head a")).to_have_count(0)

    page.get_by_role("link", name="Own rules").click()
    page.get_by_label("Rule file", exact=True).fill(OWN_RULES.replace("400 mW", "400 kg"))
    page.get_by_role("link", name="Device").click()
    expect(page.locator("#problems")).to_contain_text("own.yaml:")
    expect(page.locator(".verdict")).to_have_count(0)
