import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[1]


def test_the_wheel_lists_every_package():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    engine = ROOT / "engine"
    folders = {path.parent.relative_to(engine) for path in engine.glob("rfrules/**/*.py")}
    packages = {".".join(folder.parts) for folder in folders} | {
        "rfrules_examples",
        "rfrules_rules",
    }
    assert set(project["tool"]["setuptools"]["packages"]) == packages
