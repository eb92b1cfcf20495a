"""How a recorded rule set stands against those installed today. It never fails a record."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from typing import Any

from rfrules.assessment.results import rules_stamp
from rfrules.files import read_bytes
from rfrules.ruleset.catalog import Catalog
from rfrules.ruleset.model import RuleSet
from rfrules.yamlfile import MAX_BYTES


class Installed(StrEnum):
    SAME = "same"
    DIFFERS = "differs"
    ABSENT = "absent"


@dataclass(frozen=True)
class EditionStatus:
    rules: RuleSet
    installed: Installed
    installed_revision: int | None
    ended: date | None
    """The edition's last day, if that has passed."""
    successors: tuple[str, ...]
    """The later editions that have come into force."""
    lasts_until: date | None
    """The edition's last day, if that is known and has not passed."""
    line_ends_only: bool = False
    """Whether the installed file differs only as a checkout on Windows makes it."""
    broken_files: tuple[str, ...] = ()
    """The team's files that cannot be read, and might be this edition or a later one."""

    @property
    def superseded(self) -> bool:
        return bool(self.ended or self.successors)

    def to_dict(self) -> dict[str, Any]:
        return rules_stamp(self.rules) | {
            "installed": self.installed.value,
            "line_ends_only": self.line_ends_only,
            "installed_revision": self.installed_revision,
            "broken_files": list(self.broken_files),
            "superseded": self.superseded,
            "superseded_by": list(self.successors),
            "ended": self.ended.isoformat() if self.ended else None,
        }


def installed_content(rules: RuleSet, catalog: Catalog) -> bytes | None:
    """Found by id alone, so that a record cannot point at a file."""
    entry = catalog.entries.get(rules.id)
    return read_bytes(entry.path, MAX_BYTES) if entry else None


def edition_status(rules: RuleSet, catalog: Catalog, today: date) -> EditionStatus:
    header, installed, revision = rules.header, Installed.ABSENT, None
    line_ends_only = False
    if rules.id in catalog.entries:
        # An edition's end is seldom known when a record is made, so the installed dates count.
        header = catalog.entries[rules.id].header
        pairs = [
            (installed_content(member, catalog) or b"", member.content)
            for member in (rules, *rules.ancestors)
        ]
        same = all(own == recorded for own, recorded in pairs)
        line_ends_only = not same and all(a.splitlines() == b.splitlines() for a, b in pairs)
        installed, revision = Installed.SAME if same else Installed.DIFFERS, header.revision
    editions = catalog.editions(header.jurisdiction)
    successors = tuple(
        catalog_entry.id
        for catalog_entry in editions
        if header.start < catalog_entry.header.start <= today
    )
    ended = header.until if header.until and header.until < today else None
    lasts_until = None if ended else header.until
    broken = tuple(f.path.name for f in catalog.broken if f.might_be_of(header.jurisdiction))
    return EditionStatus(
        rules, installed, revision, ended, successors, lasts_until, line_ends_only, broken
    )
