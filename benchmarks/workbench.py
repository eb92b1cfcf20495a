"""How long an edit to a 20-row device takes to show its verdicts in the workbench.

    python benchmarks/workbench.py [--edits 40]

Needs Playwright and Chromium. The clock runs in the page, from a keystroke to the end of the frame
that shows the new verdicts. The peer is `rfrules check` on the same device and rule sets.
"""

import argparse
import json
import os
import platform
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

RFRULES = [sys.executable, "-m", "rfrules"]
BANDS_MHZ = {
    "ble": ["2402-2480"] * 2,
    "wifi": ["2412-2462", "2422-2452", "5180-5240", "5260-5320", "5500-5720", "5745-5825"],
    "lora": ["902-928"] * 2,
    "cell": [
        *("663-698", "699-716", "777-787", "788-798", "814-849", "824-849"),
        *("1710-1780", "1850-1915", "2500-2570", "3550-3700"),
    ],
}
DEVICE = {
    "name": "Twenty rows",
    "distance": "20 cm",
    "transmitters": [
        {"radio": radio, "mode": f"mode {n}", "frequency": f"{band} MHz"}
        | {"power": "20 dBm", "tune_up": "1 dB", "gain": "2 dBi"}
        for radio, bands in BANDS_MHZ.items()
        for n, band in enumerate(bands, 1)
    ],
}
AT_REST, COMPLETE = "Verdicts, with the server at rest", "Chart, distance and gain as well"
SETTLED = "!document.querySelector('.live[aria-busy=true]:is(#chart, #least-distance, #greatest)')"
WATCH = """() => {
    window.elapsed = new Promise((resolve) => {
        let start;
        addEventListener("keydown", (event) => (start = event.timeStamp), {once: true});
        const strip = document.getElementById("strip");
        const watcher = new MutationObserver(() => {
            if (strip.dataset.status !== "current") return;
            watcher.disconnect();
            // A task that is queued in a frame's callback runs once that frame has been drawn.
            requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
        });
        watcher.observe(strip, {attributeFilter: ["data-status"]});
    });
}"""


@contextmanager
def workbench() -> Iterator[Page]:
    chromium = shutil.which("chromium") or sys.exit("Chromium is not installed")
    command = [*RFRULES, "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            [url] = re.findall(r"http://\S+", server.stdout.readline())
            with sync_playwright() as playwright:
                page = playwright.chromium.launch(executable_path=chromium).new_page()
                page.goto(url)
                page.locator("#welcome").wait_for()
                yield page
        finally:
            server.terminate()


def edit_ms(page: Page, number: int) -> float:
    """Type over the last digit of one row's power, with a digit that was not there."""
    cell = page.get_by_label(f"Conducted, row {number % 20 + 1}", exact=True)
    digit = (int(cell.input_value()[1]) + 1) % 4
    cell.evaluate("cell => { cell.focus(); cell.setSelectionRange(1, 2); }")
    page.evaluate(WATCH)
    page.keyboard.press(str(digit))
    return page.evaluate("window.elapsed")


def command_ms(device: Path, rules: list[str]) -> float:
    start = time.perf_counter()
    done = subprocess.run(
        [*RFRULES, "check", device, *(f"--rules={name}" for name in rules)], capture_output=True
    )
    assert done.returncode in (0, 1), done.stderr
    return (time.perf_counter() - start) * 1e3


def measure(device: Path, edits: int) -> tuple[list[str], dict[str, list[float]]]:
    at_rest, busy, complete = [], [], []
    with workbench() as page:
        with page.expect_file_chooser() as chooser:
            page.locator("#open").click()
        chooser.value.set_files(device)
        page.locator(".verdict").first.wait_for()
        page.wait_for_function(f"() => {SETTLED}")
        for number in range(edits):
            at_rest.append(edit_ms(page, number))
            start = time.perf_counter()
            page.wait_for_function(f"() => {SETTLED}")
            complete.append(at_rest[-1] + (time.perf_counter() - start) * 1e3)
        for number in range(edits):
            with page.expect_request("**/solve/distance"):
                edit_ms(page, number)
            busy.append(edit_ms(page, number))
            page.wait_for_function(f"() => {SETTLED}")
        rules = [card.get_attribute("data-id") for card in page.locator(".verdict").all()]
    return rules, {
        AT_REST: at_rest,
        "Verdicts, while the solvers run": busy,
        COMPLETE: complete,
        "`rfrules check`": [command_ms(device, rules) for _ in range(5)],
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--edits", type=int, default=40)
    with tempfile.TemporaryDirectory() as folder:
        device = Path(folder, "device.json")
        device.write_text(json.dumps(DEVICE), encoding="utf-8")
        rules, timings = measure(device, parser.parse_args().edits)
    peer = statistics.median(timings["`rfrules check`"])
    print(f"{' and '.join(rules)}; {os.cpu_count()} cores, Python {platform.python_version()}")
    print("| | Median | 90th percentile | Median over the command's |\n|---|--:|--:|--:|")
    for name, times in timings.items():
        median = statistics.median(times)
        slow = statistics.quantiles(times, n=10, method="inclusive")[-1]
        print(f"| {name} | {median:.0f} ms | {slow:.0f} ms | {median / peer:.2f} |")
    ratio = statistics.median(timings[COMPLETE]) / statistics.median(timings[AT_REST])
    print(f"\nThe chart, distance and gain take {ratio:.1f} times as long as the verdicts.")


if __name__ == "__main__":
    main()
