"""What the page needs before the user does anything, and again when a team's folder changes."""

from __future__ import annotations

import hashlib
from contextlib import suppress
from datetime import date

from rfrules import __version__
from rfrules.loading.rules import survey
from rfrules.ruleset.catalog import Catalog
from rfrules.web.bodies import Compare
from rfrules.web.editor_view import editor_view
from rfrules.web.rules_view import rules_summary
from rfrules.web.verdict_view import View

_SUFFIXES = (".yaml", ".yml", ".json")


def start_view(catalog: Catalog) -> View:
    # The stamp comes first, so that a file that is saved meanwhile changes the next one.
    stamp, today = folders_stamp(catalog), date.today()
    rule_sets, broken = survey(catalog, today)
    defaults = Compare.model_fields["rules"].default
    headers = [rules.header for rules in rule_sets if rules.header.jurisdiction in defaults]
    return {
        "engine": __version__,
        "today": str(today),
        "stamp": stamp,
        "rule_sets": [rules_summary(rules) for rules in rule_sets],
        "broken": [file.to_dict(files=False) for file in broken],
        "default_rules": [header.id for header in headers if header.in_force(today)],
        **editor_view(catalog),
    }


def folders_stamp(catalog: Catalog) -> str | None:
    """A text that changes whenever a file in the team's folders does. None without folders."""
    if not catalog.folders:
        return None
    marks = []
    for folder in catalog.folders:
        for path in sorted(folder.rglob("*")):
            # A file may go between the listing and the look at it.
            with suppress(OSError):
                if path.suffix.lower() in _SUFFIXES:
                    status = path.stat()
                    marks.append((path, status.st_size, status.st_mtime_ns, status.st_ctime_ns))
    return hashlib.sha256(ascii(marks).encode()).hexdigest()
