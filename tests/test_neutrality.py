"""The engine knows no country: only the defaults and help of its two front ends name one."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[1]


def logic_of(path):
    """A module without its docstrings, which may cite the source of a formula of physics."""
    return re.sub(r'""".*?"""', "", path.read_text(encoding="utf-8"), flags=re.S)


def test_no_jurisdiction_is_named_in_the_engine():
    shipped = {path.parent.name.split("-")[0] for path in (ROOT / "rules").glob("*/*.yaml")}
    words = "|".join(name for name in shipped if len(name) > 2)
    # A code of two letters may be a word, as "in" and "it" are, so it counts only in an id.
    ids = "|".join(shipped)
    names = re.compile(rf"\b(?:{words}|canada|rss-102|cfr|kdb|ofcom|arpansa)\b|\b(?:{ids})@", re.I)
    sources = [p for p in (ROOT / "engine").rglob("*.py") if p.parent.name not in ("cli", "web")]
    assert len(sources) > 20
    found = {p.name: names.findall(logic_of(p)) for p in sources}
    assert {name: words for name, words in found.items() if words} == {}
