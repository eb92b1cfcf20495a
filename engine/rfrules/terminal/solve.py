"""The terminal text of `solve`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from rfrules.device.model import PowerKind
from rfrules.formatting import round_up, show
from rfrules.presentation import assessment as wording
from rfrules.presentation.solve import bound_text, cause_text, mode_text, shares_text
from rfrules.ruleset.header import Evidence
from rfrules.solve.results import (
    ConditionDistances,
    Distances,
    DistanceSolution,
    ModeBound,
    RadioSolution,
    SolvedValue,
    SolverResult,
)
from rfrules.solve.trials import Variable
from rfrules.terminal.page import Page

_UNCONFIRMED = "UNCONFIRMED"


def solve_page(solution: DistanceSolution | RadioSolution) -> Page:
    if isinstance(solution, DistanceSolution):
        return _distance_page(solution)
    return _radio_page(solution)


def _distance_page(solution: DistanceSolution) -> Page:
    page, overall = Page(), solution.overall
    for name, bound in (("Passing distance", overall.passing), ("Limit distance", overall.limit)):
        text = "none" if bound.value is None else bound_text(bound)
        if bound.value is not None and bound.value >= 100:
            text += f" ({round_up(bound.value / 100)} m)"
        under = f" under {wording.rules_name(bound.rules)}" if bound.rules else ""
        style = "bold red" if bound.status.blocks else "bold"
        page.say(f"{name}: {text}{under}{_doubt(bound)}", hang=2, style=style)
    page.say(" ".join(_distance_notes(overall)), indent=2)
    _write_conditions(page, solution.conditions)
    _write_terms(page, solution.reserve, solution.results)
    for result in solution.results:
        _write_heading(page, solution.device.name, result)
        page.gap()
        parts: dict[str, Distances] = {f" [{c.condition.name}]": c for c in result.conditions}
        for where, own in (parts or {"": Distances(result.limit, result.passing)}).items():
            for name, bound in (("Passing", own.passing), ("Limit", own.limit)):
                lead = f"{name} distance{where}, {bound_text(bound)}{_doubt(bound)}"
                if bound.value is None:
                    lead = f"No {name.lower()} distance{where}"
                page.bullets([f"{lead}: {cause_text(bound)}."])
        _write_caveats(page, result)
    return page


def _write_conditions(page: Page, conditions: Sequence[ConditionDistances]) -> None:
    if conditions:
        page.gap()
        page.table(
            ["Condition", ">Passing distance", ">Limit distance"],
            [
                [own.condition.name, *(bound_text(b) + _doubt(b) for b in (own.passing, own.limit))]
                for own in conditions
            ],
        )


def _doubt(bound: SolvedValue) -> str:
    return f", {_UNCONFIRMED}" if bound.evidence is Evidence.UNCONFIRMED else ""


def _distance_notes(overall: Distances) -> Iterator[str]:
    passing_cm, limit_cm = overall.passing.value, overall.limit.value
    if passing_cm is None:
        yield "There is no distance from which the verdict is always a pass; see below."
        return
    yield "Rounded up. From the passing distance on, the verdict is a pass."
    if limit_cm is not None:
        yield "At the limit distance the far-field formula just meets the limits."
        if passing_cm < limit_cm * (1 - 1e-6):
            yield "Closer in, the device passes by a route that does not use that formula."
        elif limit_cm < passing_cm * (1 - 1e-6):
            yield "That alone is no pass."


def _radio_page(solution: RadioSolution) -> Page:
    page, results, overall = Page(), solution.results, solution.overall
    several, gain = len(results) > 1, solution.variable is Variable.GAIN
    under = wording.rules_name(results[0].rules)
    if several:
        under = f"the strictest of {len(results)} rule sets"
    what = "antenna gain" if gain else "power"
    if not gain and all(mode.power_kind is PowerKind.CONDUCTED for mode in overall):
        what = "conducted power"
    page.say(f"Greatest {what} of {solution.radio} under {under}", hang=2, style="bold")
    page.gap()
    _write_table(page, overall, named=several)
    page.gap()
    page.bullets(_reasons([mode for mode in overall if mode.bound.status.blocks], overall))
    for result in results:
        if failing := [group.label for group in result.failing]:
            text = f"Under {result.rules.id} the device does not pass even so, because of"
            page.say(f"{text} {' and '.join(failing)}.", indent=2, style="bold red")
    if notes := " ".join(_radio_notes(solution)):
        page.say(notes, indent=2)
    _write_terms(page, solution.reserve, results)
    for result in results:
        _write_heading(page, solution.device.name, result)
        if several:
            page.gap()
            _write_table(page, result.modes, named=False)
        causes = [bound.cause for bound in result.bounds if bound.cause]
        cited = ((cause.check or cause.route) for cause in causes)
        to_explain = [
            mode
            for mode, mode_bound in zip(result.modes, overall, strict=True)
            if mode.bound.cause is None or mode.bound.cause.at_edge
            if not (mode.bound is mode_bound.bound and mode.bound.status.blocks)
        ]
        page.gap()
        page.bullets(
            dict.fromkeys(f"{source.name}: {source.label}, {source.cite}" for source in cited)
        )
        page.bullets(_reasons(to_explain, result.modes))
        _write_caveats(page, result)
    return page


def _radio_notes(solution: RadioSolution) -> Iterator[str]:
    rows = [mode.transmitter for mode in solution.overall if mode.bound.value is not None]
    if not rows:
        return
    yield "Rounded down."
    if shares := shares_text(solution):
        yield shares
    if len(solution.device.radios) > len(solution.shares):
        yield "Any radios that transmit with it are at their worst."
    if solution.variable is Variable.GAIN:
        if any(row.cable_loss_db for row in rows):
            yield "The gain is the antenna's own, with each row's cable loss in place."
    else:
        if any(row.tune_up_db for row in rows):
            yield "The power is the one to write in the row, and its tune-up comes on top."
    if any(row.antennas for row in rows):
        yield "For several antennas, list the value marked 'each' once for every antenna."
    caps = [result.power_caps for result in solution.results]
    if all(caps):
        yield "These are power caps alone: exposure was not assessed."
    elif not any(caps):
        yield "These bounds are for exposure alone: the radio service may allow less."


def _reasons(modes: Iterable[ModeBound], every: Sequence[ModeBound]) -> Iterator[str]:
    """One sentence for each cause, which names its modes if the radio has several."""
    names: dict[str, list[str]] = {}
    for mode in modes:
        row = mode.transmitter
        name = row.mode or row.band or wording.band_text(row)
        if row.condition or any(other.transmitter.radio != row.radio for other in every):
            name = row.label
        names.setdefault(cause_text(mode.bound), []).append(name)
    for reason, own in names.items():
        text = f"{', '.join(own)}: {reason}" if len(every) > 1 else reason[0].upper() + reason[1:]
        yield f"{text}."


def _write_table(page: Page, modes: Sequence[ModeBound], *, named: bool) -> None:
    several_radios = (
        len({(mode.transmitter.radio, mode.transmitter.condition) for mode in modes}) > 1
    )

    def cells(mode: ModeBound) -> list[str]:
        bound, cause, row = mode.bound, mode.bound.cause, mode.transmitter
        parts = [bound.rules.id] if named and bound.rules else []
        if cause:
            parts += [cause.route.name] + ([cause.check.name] if cause.check else [])
        if cause and cause.transmitter.condition and not row.condition:
            parts.append(f"in {cause.transmitter.condition}")
        source = (", ".join(dict.fromkeys(parts)) or "-") + _doubt(bound)
        name = row.label if several_radios else row.mode or row.band or "-"
        return [name, wording.band_text(row), mode_text(mode), source]

    first = (
        0
        if several_radios or any(mode.transmitter.mode or mode.transmitter.band for mode in modes)
        else 1
    )
    headings = ["Mode", "Frequency", ">At most", "Set by"]
    page.table(headings[first:], (cells(mode)[first:] for mode in modes))


def _write_terms(page: Page, reserve: float, results: Iterable[SolverResult]) -> None:
    if reserve:
        page.say(f"{show(100 * reserve)} % of each sum is kept free for other radios.", indent=2)
    if any(
        bound.evidence is Evidence.UNCONFIRMED
        for solver_result in results
        for bound in solver_result.bounds
    ):
        page.say(f"Bounds marked {_UNCONFIRMED} rest on the figures listed below.", indent=2)


def _write_heading(page: Page, device: str, result: SolverResult) -> None:
    rules = result.rules
    page.heading(f"{device} under {rules.id}")
    page.say(wording.rules_line(rules), indent=2, hang=2)
    if levels := [bound.evidence for bound in result.bounds if bound.evidence]:
        page.say(f"Evidence: {max(levels, key=lambda level: level.evidence_rank)}", indent=2)
    for confirmation in rules.confirmed_by:
        page.say(str(confirmation), indent=2, hang=2)
    if options := wording.options_text(result.options):
        page.say(f"Options: {options}", indent=2, hang=2)


def _write_caveats(page: Page, result: SolverResult) -> None:
    if result.unconfirmed:
        page.heading("Unconfirmed figures, to compare with the regulation before filing")
        page.bullets(f"{figure.what}: {figure.cite}" for figure in result.unconfirmed)
    if result.warnings:
        page.heading("Warnings")
        page.bullets(result.warnings)
