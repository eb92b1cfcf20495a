"""What a user does on the page, and the table that most tests start from."""

import pytest

expect = pytest.importorskip("playwright.sync_api").expect

TABLE = (
    "Radio\tFrequency (MHz)\tPower\tGain (dBi)\tDistance (cm)\n"
    "wifi\t2412-2462\t20\t2\t20\n"
    "lora\t902-928\t20\t2\t20\n"
)
# 22 dBm over 4π(20 cm)² is 0.03153 mW/cm², against limits of 1 and 902/1500 mW/cm².
WIFI, LORA, BOTH = "0.03153", "0.05243", "0.08396"


def paste(page, text):
    page.evaluate(
        """text => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            const event = {clipboardData, bubbles: true, cancelable: true};
            document.activeElement.dispatchEvent(new ClipboardEvent("paste", event));
        }""",
        text,
    )


def drop(page, files):
    """`files` holds the text of each by its name."""
    page.evaluate(
        """files => {
            const dataTransfer = new DataTransfer();
            for (const [name, text] of Object.entries(files)) {
                dataTransfer.items.add(new File([text], name));
            }
            dispatchEvent(new DragEvent("drop", {dataTransfer}));
        }""",
        files,
    )


def asks_before_closing(page):
    return page.evaluate("!dispatchEvent(new Event('beforeunload', {cancelable: true}))")


def choose(page, button, path):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name=button).click()
    chooser.value.set_files(path)


def download(page, button, folder):
    if not page.locator("#downloads").is_visible():
        page.locator("#show-downloads").click()
    with page.expect_download() as started:
        page.get_by_role("button", name=button, exact=True).click()
    path = folder / started.value.suggested_filename
    started.value.save_as(path)
    return path


def current(page):
    expect(page.locator("#strip")).to_have_attribute("data-status", "current")


def limits(page):
    """The first rule set's route of limits, in its first group."""
    return page.locator("#details details", has_text="MPE limits").first


def pick(page, button, name):
    page.get_by_role("button", name=button).click()
    page.keyboard.type(name)
    page.keyboard.press("Enter")


def press(page, button):
    page.get_by_role("button", name=button, exact=True).first.click()


def cell(page, heading, row):
    return page.get_by_label(f"{heading}, row {row}", exact=True)


def column(page, key):
    cells = page.locator(f'#grid [data-key="{key}"] input')
    return cells.evaluate_all("cells => cells.map((cell) => cell.value)")


def tick_rules(page, *names):
    page.locator("#show-rule-sets").click()
    for name in names:
        page.locator("#rule-choice").get_by_label(name).click()
    press(page, "Done")
