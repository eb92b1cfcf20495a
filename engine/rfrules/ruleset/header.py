"""What a rule file says about itself: which law, which version, in force when."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from rfrules.errors import Problem, TextError, quote
from rfrules.yamlfile import Entries, Text


class Evidence(StrEnum):
    """How a figure was confirmed, from the best to the weakest."""

    PRIMARY = "primary"
    SECONDARY = "secondary"
    UNCONFIRMED = "unconfirmed"

    @property
    def evidence_rank(self) -> int:
        return list(Evidence).index(self)


def weakest(levels: Iterable[Evidence]) -> Evidence:
    return max(levels, key=lambda level: level.evidence_rank)


def stated_evidence(node: Entries) -> Evidence | None:
    return next((level for level in Evidence if level == node.text("evidence")), None)


@dataclass(frozen=True)
class SourceDocument:
    title: str
    url: str | None


@dataclass(frozen=True)
class Header:
    jurisdiction: str
    edition: str
    revision: int
    title: str
    market: str
    """The name by which a device's `markets` includes this set, beside its jurisdiction."""
    start: date
    until: date | None
    in_force_note: str | None
    evidence: Evidence
    documents: tuple[SourceDocument, ...]
    notes: tuple[str, ...]

    @property
    def id(self) -> str:
        return f"{self.jurisdiction}@{self.edition}"

    @property
    def period(self) -> str:
        return f"from {self.start}" + (f" until {self.until}" if self.until else "")

    def in_force(self, day: date) -> bool:
        return self.start <= day <= (self.until or date.max)

    def covers_market(self, markets: tuple[str, ...]) -> bool:
        return not markets or self.jurisdiction in markets or self.market in markets


def parse_date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise TextError(f"{quote(text)} is not a date", "write it like 2024-12-15") from None


def read_header(top: Entries, file: str, problems: list[Problem]) -> Header:
    """The header, as far as it can be read. The schema reports what is missing."""
    in_force = top.section("in_force")
    dates = {}
    for key in ("from", "until"):
        try:
            if text := in_force.text(key):
                dates[key] = parse_date(text)
        except TextError as error:
            problems.append(Problem(file, in_force.line_of(key), error.message, error.hint))
    start, until = dates.get("from", date.min), dates.get("until")
    if until and until < start:
        message = "'until' lies before 'from'"
        problems.append(Problem(file, in_force.line_of("until"), message, "check both dates"))
    revision = top.text("revision") or ""
    jurisdiction = top.text("jurisdiction") or ""
    return Header(
        jurisdiction=jurisdiction,
        edition=top.text("edition") or "",
        revision=int(revision) if revision.isdecimal() and len(revision) < 10 else 0,
        title=top.text("title") or "",
        market=top.text("market") or jurisdiction,
        start=start,
        until=until,
        in_force_note=in_force.text("note"),
        evidence=stated_evidence(top) or Evidence.UNCONFIRMED,
        documents=tuple(
            SourceDocument(node.text("title") or "", node.text("url"))
            for node in top.listed("documents")
            if isinstance(node, Entries)
        ),
        notes=tuple(node.text for node in top.listed("notes") if isinstance(node, Text)),
    )
