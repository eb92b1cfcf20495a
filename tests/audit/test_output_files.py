"""Every output is written whole or not at all, and none takes the place of an input."""

import errno
import os
import shutil
import signal
import stat
import subprocess
import sys
from pathlib import Path

import pytest

from rfrules.errors import RfrulesError
from rfrules.files import replacing, write_whole
from rfrules.ruleset import catalog

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs links, signals and limits")

RULES = ("--rules", "rules.yaml")
TABLE = "Frequency (MHz),Power (dBm),Gain (dBi),Distance (cm)\n900,20,0,50\n"
# For each command that writes: its arguments up to the output, and the output.
WRITERS = {
    "check": (("check", "device.yaml", *RULES, "--record"), "out.json"),
    "compare": (("compare", "device.yaml", *RULES, "--rules", "fcc", "--record"), "out.json"),
    "report": (("report", "device.yaml", *RULES, "--out"), "out.html"),
    "report's record": (
        ("report", "device.yaml", *RULES, "--out=out.html", "--record"),
        "out.json",
    ),
    "import": (("import", "table.csv", "--out"), "out.yaml"),
    "plot": (("rules", "plot", "rules.yaml", "--device", "device.yaml", "--out"), "out.svg"),
}


@pytest.fixture(params=WRITERS)
def writer(request, folder):
    Path("table.csv").write_text(TABLE)
    return WRITERS[request.param]


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("failure", "code", "words"),
    [
        (OSError(errno.ENOSPC, "No space left on device"), 2, "no space left on device"),
        (KeyboardInterrupt(), 130, ""),
    ],
    ids=["full disk", "Ctrl-C"],
)
def test_a_failure_leaves_the_old_file_and_nothing_else(
    cli, writer, monkeypatch, failure, code, words
):
    def fail(_):
        raise failure

    arguments, out = writer
    Path(out).write_text("old")
    before = contents()
    monkeypatch.setattr(os, "fsync", fail)
    run = cli(*arguments, out)
    assert (run.code, contents()) == (code, before)
    assert words in run.err


@pytest.mark.slow
def test_a_write_that_the_system_cuts_short_leaves_the_old_file(folder):
    import resource

    Path("out.json").write_text("old")
    before = contents()
    done = subprocess.run(
        [sys.executable, "-B", "-m", "rfrules", *WRITERS["check"][0], "out.json"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096)),
        capture_output=True,
        text=True,
        check=False,
    )
    assert (done.returncode, done.stdout, contents()) == (2, "", before)
    assert done.stderr == "out.json: cannot write the file: file too large\n"


def test_a_signal_halfway_leaves_the_old_file(folder):
    before = contents()
    # A shell starts a background job with the signal ignored.
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt), replacing(Path("device.yaml")) as scratch:
        scratch.write_text("half")
        signal.raise_signal(signal.SIGINT)
    signal.signal(signal.SIGINT, handler)
    assert contents() == before


@pytest.mark.slow
@pytest.mark.parametrize("link", [os.symlink, os.link], ids=["symbolic", "hard"])
def test_no_output_replaces_an_input_through_a_link(cli, writer, link):
    arguments, out = writer
    for source in filter(os.path.isfile, arguments):
        link(source, out)
        before = contents()
        run = cli(*arguments, out)
        assert (run.code, contents()) == (2, before), source
        assert "would overwrite an input" in run.err
        os.unlink(out)


@pytest.mark.parametrize(
    "name",
    ["device.yaml", "rules.yaml", "here/device.yaml", "absent/../rules.yaml", "team/other.yaml"],
)
def test_a_record_replaces_no_input_under_any_name(cli, folder, name):
    os.symlink(".", "here")
    Path("team").mkdir()
    Path("team/other.yaml").write_bytes(Path("rules.yaml").read_bytes().replace(b"2020", b"2010"))
    before = contents()
    run = cli("check", "device.yaml", *RULES, "--rules-dir", "team", "--record", name)
    assert (run.code, run.out, contents()) == (2, "", before)
    assert "would overwrite an input" in run.err


@pytest.mark.parametrize("name", ["fcc/2021.yaml", "ised/5.yaml", "bands.yaml"])
def test_a_record_replaces_no_shipped_file(cli, folder, monkeypatch, name):
    monkeypatch.setattr(catalog, "SHIPPED", shutil.copytree(catalog.SHIPPED, folder / "shipped"))
    run = cli("check", "device.yaml", "--record", f"shipped/{name}")
    assert (run.code, "would overwrite an input" in run.err) == (2, True)


def test_an_exhibit_and_its_record_cannot_share_a_name(cli, folder):
    command = ("report", "device.yaml", *RULES, "--out", "out.html", "--record")
    assert (cli(*command, folder / "out.html").code, Path("out.html").exists()) == (2, False)
    assert cli(*command, "out.json").code == cli("verify", "out.json").code == 0


@pytest.mark.slow
def test_the_file_on_standard_input_is_an_input(folder):
    before = contents()
    with open("device.yaml", "rb") as stream:
        command = [sys.executable, "-m", "rfrules", "check", "-", *RULES, "--record", "device.yaml"]
        done = subprocess.run(command, stdin=stream, capture_output=True, check=False)
    assert (done.returncode, contents()) == (2, before)


def test_a_link_is_written_through_and_a_private_file_stays_private(folder):
    target = Path("device.yaml")
    target.chmod(0o600)
    os.symlink(target, "latest")
    with replacing(Path("latest")) as scratch:
        assert stat.S_IMODE(scratch.stat().st_mode) == 0o600
        scratch.write_text("new")
    assert (target.read_text(), stat.S_IMODE(target.stat().st_mode)) == ("new", 0o600)
    assert Path("latest").is_symlink()


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("device.yaml", "read-only"),
        (".", "not a regular file"),
        ("pipe", "not a regular file"),
        ("loop", "not a regular file"),
        ("-", "standard output"),
        ("absent/out.json", "create its folder first"),
        ("rules.yaml/out.json", "not a directory"),
        pytest.param("x" * 300, "too long", id="long name"),
    ],
)
def test_a_place_that_takes_no_file_is_refused(folder, name, words):
    Path("device.yaml").chmod(0o444)
    os.mkfifo("pipe")
    os.symlink("loop", "loop")
    before = contents()
    with pytest.raises(RfrulesError, match=words):
        write_whole(Path(name), b"new")
    assert contents() == before
