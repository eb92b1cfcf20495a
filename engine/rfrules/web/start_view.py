"""What the page needs before the user does anything."""

from __future__ import annotations

from datetime import date

from rfrules import __version__
from rfrules.ruleset.catalog import Catalog
from rfrules.web.bodies import Compare
from rfrules.web.editor_view import editor_view
from rfrules.web.rules_view import rules_summary
from rfrules.web.verdict_view import View


def start_view(catalog: Catalog) -> View:
    today = date.today()
    defaults = Compare.model_fields["rules"].default
    editions = (entry for name in defaults for entry in catalog.editions(name))
    return {
        "engine": __version__,
        "rule_sets": [rules_summary(entry.load()) for entry in catalog.entries.values()],
        "default_rules": [entry.id for entry in editions if entry.header.in_force(today)],
        **editor_view(catalog),
    }
