"""The named outcomes. In arrays each is held as its position in its enum."""

from __future__ import annotations

from collections.abc import Iterable
from enum import StrEnum
from functools import cached_property


class Outcome(StrEnum):
    @cached_property
    def code(self) -> int:
        return list(type(self)).index(self)

    @property
    def words(self) -> str:
        return self.value.replace("_", " ")


class Verdict(Outcome):
    """From the best to the worst."""

    EXEMPT = "exempt"
    COMPLIANT = "compliant"
    EVALUATION_REQUIRED = "evaluation_required"
    EXCEEDS = "exceeds"

    @property
    def passes(self) -> bool:
        return self in (Verdict.EXEMPT, Verdict.COMPLIANT)

    @staticmethod
    def worst(verdicts: Iterable[Verdict]) -> Verdict:
        return max(verdicts, key=lambda verdict: verdict.code)


class RouteStatus(Outcome):
    """The first four also say how one transmitter stands; a group takes its highest."""

    NOT_APPLICABLE = "not_applicable"
    MET = "met"
    NOT_COVERED = "not_covered"
    NEEDS_INPUT = "needs_input"
    NOT_MET = "not_met"
    SET_ASIDE = "set_aside"
    """Met, but on weaker evidence than the user requires."""

    @property
    def open(self) -> bool:
        return self in (RouteStatus.NOT_COVERED, RouteStatus.NEEDS_INPUT, RouteStatus.SET_ASIDE)


class CheckStatus(Outcome):
    EVALUATED = "evaluated"
    PARTIAL = "partial"
    NEEDS_INPUT = "needs_input"
    NOT_APPLICABLE = "not_applicable"
