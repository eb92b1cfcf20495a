"""Small invented rule sets and devices for tests."""

import yaml

import rfrules
from rfrules.ruleset.catalog import Catalog
from rfrules.ruleset.loader.lineage import RuleFile
from rfrules.ruleset.loader.rule_file import parse_rules

INPUTS = {
    "f": {"fact": "frequency", "unit": "MHz"},
    "λ": {"fact": "wavelength", "unit": "m"},
    "d": {"fact": "distance", "unit": "mm"},
    "P": {"fact": "average_power", "unit": "mW"},
    "S": {"fact": "power_density", "unit": "W/m2"},
    "SAR": {"fact": "measured_sar_1g", "unit": "W/kg"},
    "n": {"fact": "radio_count"},
    "gap": {"fact": "antenna_spacing", "unit": "cm"},
}


def rule_text(inputs=None, **sections):
    """A rule file in which power is held to the symbol `L`, unless the sections say otherwise."""
    sections.setdefault("checks", {"power": {"quantity": "P", "limit": "L"}})
    sections.setdefault("routes", {"limits": {"kind": "limit", "use": [*sections["checks"]][:1]}})
    for key in ("tables", "grids", "formulas", "checks", "routes"):
        if key in sections:
            sections[key] = {name: {"cite": "s. 1", **e} for name, e in sections[key].items()}
    document = {
        "format": 1,
        "jurisdiction": "toy",
        "edition": "1",
        "revision": 1,
        "title": "Toy order",
        "in_force": {"from": "2000-01-01"},
        "evidence": "primary",
        "documents": [{"title": "Toy order"}],
        "inputs": INPUTS | (inputs or {}),
        "examples": [{"source": "s. 1", "given": {"frequency": "1 MHz"}, "expect": {"f": "1"}}],
        **sections,
    }
    return yaml.safe_dump(document, allow_unicode=True, sort_keys=False)


def rules(**sections):
    return parse_rules(Catalog().lineage(RuleFile(rule_text(**sections).encode(), "toy.yaml")))


def limit_table(rows, **more):
    return {"levels": {"columns": {"L": "mW"}, "rows": rows, **more}}


def device(*rows, **top):
    usual = {"frequency": "1000 MHz", "power": "1 mW"}
    return rfrules.load_device({"transmitters": [usual | row for row in rows], **top})


def assess(rule_set, *rows, **top):
    return rfrules.assess(device(*rows, **top), rule_set)


def check(rule_set, name="power", **row):
    return assess(rule_set, row).to_dict()["transmitters"][0]["checks"][name]
