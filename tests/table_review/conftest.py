import pytest


@pytest.fixture
def review(cli):
    def run(text, *flags):
        flags = flags if "--rules" in flags else ("--rules", "fcc@2021", *flags)
        done = cli("review", "-", "--json", *flags, stdin=text.encode())
        assert done.code == bool(done.json["findings"] or done.json["unverified_lines"])
        return done.json

    return run
