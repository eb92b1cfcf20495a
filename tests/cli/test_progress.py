import io
import sys
from pathlib import Path

import pytest

TRACKER = Path(__file__).parents[2] / "examples" / "tracker.yaml"


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "stage"),
    [
        (["compare", TRACKER], "Comparing"),
        (["solve", "distance", TRACKER], "Solving"),
        (["impact", TRACKER, "--from", "ised@5", "--to", "ised@6"], "Assessing each device"),
        (["report", TRACKER, "--out", "exhibit.html"], "Writing the exhibit"),
    ],
)
def test_a_long_command_shows_its_stage_on_a_terminal(cli, monkeypatch, tmp_path, command, stage):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TERM", "xterm")
    piped, terminal = cli(*command), Terminal()
    monkeypatch.setattr(sys, "stderr", terminal)
    assert cli(*command).out == piped.out
    assert stage in terminal.getvalue() and stage not in piped.err
