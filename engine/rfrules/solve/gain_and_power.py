"""The greatest gain or power of each mode of one radio, under one rule set."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from rfrules.assessment.results import UnconfirmedItem
from rfrules.evaluator.outcomes import RouteStatus
from rfrules.evaluator.public import Judgement
from rfrules.ruleset.conditions import compare
from rfrules.ruleset.header import Evidence
from rfrules.ruleset.model import RouteKind
from rfrules.solve.dishes import within_aperture
from rfrules.solve.limiting_check import CrossingResults, unconfirmed_figures
from rfrules.solve.measurements import unless_measured_to_fail
from rfrules.solve.results import SolvedValue
from rfrules.solve.search import ends, passes, search
from rfrules.solve.trials import Trials

_Found = dict[int, tuple[SolvedValue, float | None]]
"""By row, its bound and the greatest value that passes, in SI units."""


def uncovered_rows(judgement: Judgement) -> Iterator[int]:
    """The rows that a limit route leaves open, and that are over no limit."""
    limits = [
        totals for totals in judgement.routes.values() if totals.route.kind is RouteKind.LIMIT
    ]
    for row in range(len(judgement.evaluator.rows)):
        ratios = ((totals.terms.ratio[row], totals.route) for totals in limits)
        within = all(np.isnan(r) or compare(r, route.operator, route.bound) for r, route in ratios)
        if within and any(list(RouteStatus)[totals.terms.coverage[row]].open for totals in limits):
            yield row


def mode_bounds(trials: Trials) -> tuple[dict[int, SolvedValue], tuple[UnconfirmedItem, ...], bool]:
    """Each varied row's bound, the unconfirmed figures, and whether the modes held each other back.

    A route must be met by all the modes of a radio, so modes that would each pass by another route
    are solved again, together.
    """
    solved = _solve(trials, trials.varied)
    shared = not _pass_together(trials, _passing(solved))
    if shared:
        solved |= _solve_together(trials, _passing(solved))
    bounds = {row: unless_measured_to_fail(trials, b, (row,)) for row, (b, _) in solved.items()}
    rows = trials.device.transmitters
    bounds = {row: within_aperture(bound, rows[row]) for row, bound in bounds.items()}
    doubtful = any(bound.evidence is Evidence.UNCONFIRMED for bound in bounds.values())
    return bounds, unconfirmed_figures(trials, _passing(solved)) if doubtful else (), shared


def _solve_together(trials: Trials, own: Mapping[int, float]) -> _Found:
    """Bounds that hold all at once, for modes that have these bounds by themselves.

    Every mode starts from its row's value if these pass together, and else from the weakest. The
    modes are then raised, lowest bound first. Each round fixes all that still share a route.
    """
    weakest, rows = ends(trials.variable)[0], trials.device.transmitters
    written = {row: trials.variable.of(rows[row]) or weakest for row in own}
    held = {row: value if value <= own[row] else weakest for row, value in written.items()}
    if not _pass_together(trials, held):
        held = dict.fromkeys(own, weakest)
    solved: _Found = {}
    waiting = list(own)
    while waiting:
        solved |= _solve(replace(trials, held=held), waiting)
        values = _passing({row: solved[row] for row in waiting})
        raised = sorted(
            values.items(), key=lambda candidate: (candidate[1], rows[candidate[0]].label)
        )
        count = max(1, _most_together(trials, held, raised))
        held, waiting = held | dict(raised[:count]), [row for row, _ in raised[count:]]
    return solved


def _most_together(
    trials: Trials, held: dict[int, float], raised: Sequence[tuple[int, float]]
) -> int:
    """How many of these modes, from the first on, can have these values at once."""

    def fails(last: int) -> bool:
        return not _pass_together(trials, held | dict(raised[: last + 1]))

    return bisect_left(range(len(raised)), True, key=fails)


def _solve(trials: Trials, rows: Sequence[int]) -> _Found:
    if not rows:
        return {}
    cases = [[row] for row in rows]
    crossings = search(trials, cases)
    findings = CrossingResults(trials, cases, crossings)
    return {row: (findings.bound(n), crossings[n].passing) for n, row in enumerate(rows)}


def _passing(solved: _Found) -> dict[int, float]:
    return {row: value for row, (_, value) in solved.items() if value is not None}


def _pass_together(trials: Trials, values: Mapping[int, float]) -> bool:
    if len(values) < 2:
        return True
    judged = trials.judge(np.array([list(values)], np.intp), np.array([list(values.values())]))
    return bool(passes(judged.judgement)[0])
