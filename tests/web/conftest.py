"""One real server for every test, and one browser for those that need it."""

import os
import shutil
from dataclasses import dataclass
from pathlib import Path

import httpx
import pytest

from web.serving import serving

# Nothing waits for this long unless it fails, so it can suit the slowest machine.
PATIENCE_S = int(os.environ.get("RFRULES_TEST_PATIENCE_S", 60))


@pytest.fixture(scope="package")
def url():
    with serving() as address:
        yield address


@dataclass
class TeamServer:
    url: str
    folder: Path

    def holding(self, name, text):
        """The folder, with this file alone in it."""
        for path in self.folder.iterdir():
            path.unlink()
        (self.folder / name).write_text(text, encoding="utf-8")
        return self.folder


@pytest.fixture(scope="package")
def team_server(tmp_path_factory):
    """A second server, which has a team's folder of rules."""
    folder = tmp_path_factory.mktemp("team")
    with serving([folder]) as address:
        yield TeamServer(address, folder)


@pytest.fixture
def client(url):
    with httpx.Client(base_url=url, timeout=PATIENCE_S, trust_env=False) as client:
        yield client


@pytest.fixture
def post(client):
    """`post("check", device=...)`"""
    return lambda route, **body: client.post(f"/api/v1/{route}", json=body)


@pytest.fixture(scope="package")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        pytest.skip("Chromium is not installed")
    sync_api = pytest.importorskip("playwright.sync_api")
    sync_api.expect.set_options(timeout=PATIENCE_S * 1000)
    with sync_api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def complaints():
    """What the browser's console held, and any request that left the server. It must end empty."""
    found = []
    yield found
    assert found == []


@pytest.fixture
def page(browser, url, complaints):
    with browser.new_context(viewport={"width": 1280, "height": 800}) as context:
        context.set_default_timeout(PATIENCE_S * 1000)
        page = context.new_page()
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(str(error)))
        page.on("request", lambda request: url in request.url or complaints.append(request.url))
        page.goto(url)
        page.locator("#welcome").wait_for()
        yield page
