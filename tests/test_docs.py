"""Each page's examples, run top to bottom in a folder that holds a copy of examples/.

A block with `title="name"` is written to that file. In a `console` block each `$` line is run, and
the lines below it must appear in its output in order; `...` skips text. A command must exit with 0,
unless it ends in a comment such as `# exits 1`. `python` blocks are run.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r'^```(\w*)(?: title="([^"]+)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)
RUNNABLE = [p for p in PAGES if re.search("```(console|python)", p.read_text(encoding="utf-8"))]


def run(command, cli):
    """The exit code and the output. A plain call of rfrules runs in this process."""
    words = shlex.split(command.replace("\\\n", ""), comments=True)
    if words[0] == "rfrules" and not set(words) & {"|", "<", ">", "&&"}:
        done = cli(*words[1:])
        return done.code, done.out + done.err
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    environment = os.environ | {"PATH": path, "PYTHONUTF8": "1"}
    done = subprocess.run(
        ["bash", "-c", command], env=environment, capture_output=True, encoding="utf-8", check=False
    )
    return done.returncode, done.stdout + done.stderr


def assert_in_order(expected, output):
    rest = "".join(output.split())
    for line in expected.splitlines():
        for piece in line.split("..."):
            wanted = "".join(piece.split())
            assert wanted in rest, f"{piece!r} is not where it is expected in:\n{output}"
            rest = rest[rest.index(wanted) + len(wanted) :]


def run_console(text, cli):
    for entry in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
        command, expected = re.split(r"(?<!\\)\n", entry, maxsplit=1)
        stated = re.search(r"# exits (\d)$", command)
        code, output = run(command, cli)
        assert code == (int(stated[1]) if stated else 0), f"{command}\n{output}"
        assert "Traceback" not in output
        assert_in_order(expected, output)


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("bash"), reason="the examples are written for bash")
@pytest.mark.parametrize("page", RUNNABLE, ids=lambda page: page.name)
def test_examples_hold(page, tmp_path, monkeypatch, cli):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "examples", "examples")
    for language, title, text in BLOCK.findall(page.read_text(encoding="utf-8")):
        if title:
            Path(title).parent.mkdir(parents=True, exist_ok=True)
            Path(title).write_text(text, encoding="utf-8")
        elif language == "console":
            run_console(text, cli)
        elif language == "python":
            exec(compile(text, page.name, "exec"), {"__name__": "__main__"})


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    broken = []
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.M) if anchor else []
        anchors = [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
        if not path.exists() or (anchor and anchor not in anchors):
            broken.append(f"{target}#{anchor}")
    assert not broken


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []
