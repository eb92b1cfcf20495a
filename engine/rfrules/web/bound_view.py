"""The solvers' bounds as the page shows them, each rounded to its safe side."""

from __future__ import annotations

from collections.abc import Iterable

from rfrules.presentation import assessment as wording
from rfrules.presentation.solve import bound_text, cause_text, mode_text
from rfrules.ruleset.header import Evidence
from rfrules.solve.results import DistanceSolution, RadioSolution, SolvedValue, SolverResult
from rfrules.web.verdict_view import View


def distance_view(solution: DistanceSolution) -> View:
    def line(name: str, passing: SolvedValue, limit: SolvedValue) -> View:
        return {"name": name, "passing": _bound(passing), "limit": _bound(limit)}

    return {
        "results": [
            result_line
            for result in solution.results
            for result_line in [
                line(f"{result.rules.id} [{own.condition.name}]", own.passing, own.limit)
                for own in result.conditions
            ]
            or [line(result.rules.id, result.passing, result.limit)]
        ],
        "overall": line("All", solution.overall.passing, solution.overall.limit),
        "warnings": _warnings(solution.results),
    }


def radio_view(solution: RadioSolution) -> View:
    return {
        "modes": [
            {
                "name": mode.transmitter.label
                if len(solution.shares) > 1 or mode.transmitter.condition
                else mode.transmitter.mode or mode.transmitter.band or mode.transmitter.radio,
                "band": wording.band_text(mode.transmitter),
                "bound": _bound(mode.bound) | {"text": mode_text(mode)},
            }
            for mode in solution.overall
        ],
        "blocked": solution.blocked,
        "without_caps": not any(result.power_caps for result in solution.results),
        "warnings": _warnings(solution.results),
    }


def _bound(bound: SolvedValue) -> View:
    return {
        "text": bound_text(bound),
        "found": bound.value is not None,
        "cause": cause_text(bound),
        "rules": bound.rules.id if bound.rules else None,
        "unconfirmed": bound.evidence is Evidence.UNCONFIRMED,
    }


def _warnings(results: Iterable[SolverResult]) -> list[str]:
    return list(dict.fromkeys(warning for result in results for warning in result.warnings))
