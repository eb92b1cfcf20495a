"""The `page` fixture, a folder up, fails a test on any message in the browser's console."""

import pytest


@pytest.fixture
def gateway(page):
    # Imported here, since it skips without Playwright.
    from web.page.steps import TABLE, current, paste

    paste(page, TABLE.replace("Power", "Power (dBm)"))
    page.get_by_role("button", name="Use 2 rows").click()
    current(page)
    return page


@pytest.fixture
def without_solvers(page):
    """They take most of the server's time after each edit."""
    page.route("**/page/solve/*", lambda route: route.fulfill(json={"problems": []}))
