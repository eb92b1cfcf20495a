"""One real server for every test, and another with a team's folder."""

from dataclasses import dataclass
from pathlib import Path

import httpx
import pytest

from web.serving import PATIENCE_S, serving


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
