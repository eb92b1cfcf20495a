"""How close, how much gain, how much power: the solvers, under any number of rule sets.

They open nothing. As for `assess_device`, the caller has run `api.check_names`.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from rfrules.assessment.assess import edition_warnings
from rfrules.assessment.results import UnconfirmedItem
from rfrules.device.model import Combination, Device, PowerKind, Transmitter
from rfrules.errors import Problem, RfrulesError, TextError, did_you_mean, quote
from rfrules.evaluator.outcomes import Verdict
from rfrules.evaluator.public import (
    columns_of,
    evaluator_input,
    in_market,
    input_warnings,
    judge,
    option_columns,
    option_text,
    unused_option_warnings,
    worded,
)
from rfrules.loading.names import evidence_level
from rfrules.ruleset.header import Evidence
from rfrules.ruleset.markets import is_power_caps
from rfrules.ruleset.model import RuleSet
from rfrules.solve import warnings as warn
from rfrules.solve.distance import limit_distance, own_limit_distances, passing_distance
from rfrules.solve.gain_and_power import mode_bounds, uncovered_rows
from rfrules.solve.joint import held_together, shares_of
from rfrules.solve.results import (
    BoundStatus,
    ConditionDistances,
    DistanceResult,
    DistanceSolution,
    ModeBound,
    RadioResult,
    RadioSolution,
    RowDistance,
    SolvedValue,
    strictest,
)
from rfrules.solve.trials import Trials, Variable
from rfrules.units import parse_number, split_quantity

__all__ = [
    "is_power_caps",
    "is_too_large",
    "read_reserve",
    "read_shares",
    "solve_distance",
    "solve_gain",
    "solve_power",
]

MAX_ROWS = 500
MAX_MEMBERS = 2000
"""Rows, each counted once for every group that it is in."""


def solve_distance(
    device: Device,
    rule_sets: Sequence[RuleSet],
    *,
    reserve: float = 0.0,
    require_evidence: Evidence | str | None = None,
    each_row: bool = True,
) -> DistanceSolution:
    """The limit distance and the passing distance, with every row of a condition moved.

    `each_row` adds the limit distance of every row by itself.
    """
    _check_request(device, rule_sets, reserve)
    level = evidence_level(require_evidence)
    results = (
        _distance_result(
            Trials(rules, device, Variable.DISTANCE, (), reserve, level), rule_sets, each_row
        )
        for rules in rule_sets
    )
    return DistanceSolution(device, reserve, tuple(results))


def solve_passing_distance(device: Device, rules: RuleSet, level: Evidence | None) -> SolvedValue:
    """The passing distance alone, of a device that has no conditions."""
    _check_request(device, [rules], 0.0)
    own = in_market(device, rules)
    moved = tuple(range(len(own.transmitters)))
    return passing_distance(Trials(rules, own, Variable.DISTANCE, moved, 0.0, level))[0]


def _distance_result(whole: Trials, rule_sets: Sequence[RuleSet], each_row: bool) -> DistanceResult:
    rules, device = whole.rules, in_market(whole.device, whole.rules)

    def moving(part: Device) -> Trials:
        return replace(whole, device=part, varied=tuple(range(len(part.transmitters))))

    warnings = [
        *warn.left_out(whole.device.transmitters, rules),
        *warn.unmeasured(device.transmitters, whole.variable),
    ]
    limits, passings = [], []
    unconfirmed: list[UnconfirmedItem] = []
    for part in [device.in_condition(c.name) for c in device.conditions] or [device]:
        trials = moving(part)
        (limit, first), (passing, second) = limit_distance(trials), passing_distance(trials)
        if passing.measured_to_fail and limit.value is not None:
            limit = passing
        if passing.value is not None:
            warnings += warn.estimated(part.transmitters, passing.value)
        if limit.value is not None and not limit.holds_anywhere:
            warnings += warn.near_limit(part.transmitters, limit.value)
        limits.append(limit)
        passings.append(passing)
        unconfirmed += first + second
    own_cm = [limit.value for limit in limits]
    if len(limits) != len(device.transmitters) or not all(device.groups):
        own_cm = own_limit_distances(moving(device)) if each_row else []
    return DistanceResult(
        limit=replace(strictest(limits), rules=rules),
        passing=replace(strictest(passings), rules=rules),
        conditions=tuple(map(ConditionDistances, limits, passings, device.conditions)),
        transmitters=tuple(map(RowDistance, device.transmitters, own_cm)),
        unconfirmed=tuple(dict.fromkeys(unconfirmed)),
        **_common(device, rules, rule_sets, warnings),
    )


def solve_gain(
    device: Device,
    rule_sets: Sequence[RuleSet],
    radio: str | Sequence[str] | None = None,
    *,
    shares: Mapping[str, float] | None = None,
    alone: bool = False,
    reserve: float = 0.0,
    require_evidence: Evidence | str | None = None,
) -> RadioSolution:
    """Each mode's greatest antenna gain. With `alone`, as if the device had no other radio."""
    return _solve_radio(
        Variable.GAIN, device, rule_sets, radio, shares or {}, alone, reserve, require_evidence
    )


def solve_power(
    device: Device,
    rule_sets: Sequence[RuleSet],
    radio: str | Sequence[str] | None = None,
    *,
    shares: Mapping[str, float] | None = None,
    alone: bool = False,
    reserve: float = 0.0,
    require_evidence: Evidence | str | None = None,
) -> RadioSolution:
    """Each mode's greatest power, of the kind that its row states and before its tune-up."""
    return _solve_radio(
        Variable.POWER, device, rule_sets, radio, shares or {}, alone, reserve, require_evidence
    )


def read_reserve(written: float | str) -> float:
    """A share written as `0.2` or `20 %`."""
    text = str(written)
    share = _fraction(text)
    if share is None or not 0 <= share < 1:
        raise _bad_reserve(text)
    return share + 0.0


def read_shares(shares: Mapping[str, float | str]) -> dict[str, float]:
    return {radio: _read_share(str(share)) for radio, share in shares.items()}


def _read_share(text: str) -> float:
    share = _fraction(text)
    if share is None or not 0 < share <= 1:
        message = f"{quote(text)} is not a share above 0 and up to 100 %"
        raise TextError(message, "write it like '0.7' or '70%'")
    return share


def _fraction(text: str) -> float | None:
    try:
        digits, unit = split_quantity(text)
        return parse_number(digits) / {"": 1, "%": 100}[unit]
    except (TextError, KeyError):
        return None


def _bad_reserve(text: str) -> TextError:
    message = f"the reserve {quote(text)} is not a share from 0 to below 100 %"
    return TextError(message, "write it like '0.2' or '20%'")


def _solve_radio(
    variable: Variable,
    device: Device,
    rule_sets: Sequence[RuleSet],
    radio: str | Sequence[str] | None,
    given_shares: Mapping[str, float],
    alone: bool,
    reserve: float,
    require_evidence: Evidence | str | None,
) -> RadioSolution:
    _check_request(device, rule_sets, reserve)
    names: list[str | None] = [radio] if isinstance(radio, str) else list(radio or ())
    radios = tuple(dict.fromkeys(_chosen_radio(device, name) for name in names or [None]))
    shares, level = shares_of(radios, given_shares), evidence_level(require_evidence)
    subject = device.with_radios_alone(radios) if alone else device
    hint = f"only the modes of {' and '.join(map(quote, radios))} may leave it out"
    others = (row for row in subject.transmitters if row.radio not in radios)
    if variable is Variable.POWER and (
        powerless := [row for row in others if not (row.power_kind or row.measured)]
    ):
        raise RfrulesError(
            [Problem(device.file, r.line, f"{r.label} has no power", hint) for r in powerless]
        )
    whole = all(share == 1 for share in shares.values())
    results = (
        _joint_result(
            Trials(rules, subject, variable, (), reserve, level, shares=None if whole else shares),
            radios,
            rule_sets,
        )
        for rules in rule_sets
    )
    merged = (replace(result, modes=_over_conditions(result.modes)) for result in results)
    return RadioSolution(device, variable, shares, reserve, tuple(merged))


def _over_conditions(modes: Sequence[ModeBound]) -> tuple[ModeBound, ...]:
    """A row has one gain and one power, so its bound is the strictest of all its conditions."""
    by_row: dict[int, list[ModeBound]] = {}
    for mode in modes:
        by_row.setdefault(mode.transmitter.source_row, []).append(mode)
    merged = []
    for own in by_row.values():
        if len({mode.transmitter.condition for mode in own}) == 1:
            merged += own
        else:
            bound = strictest([mode.bound for mode in own])
            row = replace(own[0].transmitter, condition=None)
            if any(mode.transmitter.distance_m != row.distance_m for mode in own):
                row = replace(row, distance_m=None)
            merged.append(ModeBound(row, bound))
    return tuple(merged)


def _joint_result(
    whole: Trials, radios: Sequence[str], rule_sets: Sequence[RuleSet]
) -> RadioResult:
    results = [_radio_result(whole, radio, radios, rule_sets) for radio in radios]
    if len(results) == 1:
        return results[0]
    device_in_market = in_market(whole.device, whole.rules)
    joined = _beside(device_in_market, radios)
    modes = [mode for result in results for mode in result.modes]
    warnings = [warning for result in results for warning in result.warnings]
    if joined.transmitters:
        ignored = _uncovered(joined, whole.rules, radios)
        modes, lowered_db = held_together(replace(whole, device=joined, ignored=ignored), modes)
        if lowered_db:
            warnings.append(
                f"{' and '.join(radios)} must pass by the same routes, so their bounds are "
                f"{lowered_db:.2f} dB below what their shares would allow."
            )
    return replace(
        results[0],
        modes=tuple(modes),
        warnings=tuple(dict.fromkeys(warnings)),
        unconfirmed=tuple(dict.fromkeys(item for result in results for item in result.unconfirmed)),
    )


def _radio_result(
    whole: Trials, radio: str, solved: Sequence[str], rule_sets: Sequence[RuleSet]
) -> RadioResult:
    """`whole` holds the question and the whole device, with no row chosen yet."""
    rules, variable, device = whole.rules, whole.variable, whole.device
    device_in_market = in_market(device, rules)
    joined = _beside(device_in_market, [radio])
    rows = joined.transmitters
    own = [index for index, row in enumerate(rows) if row.radio == radio]
    varied = tuple(index for index in own if not _hides_gain(rows[index], variable))
    # The other solved radios have shares of their own, so they give no term here.
    partners = [i for i, row in enumerate(rows) if row.radio in solved and row.radio != radio]
    ignored = {*_uncovered(joined, rules, solved), *partners}
    by_index, unconfirmed, shared = mode_bounds(
        replace(whole, device=joined, varied=varied, ignored=ignored)
    )
    uncovered = [
        device_in_market.transmitters[index]
        for index in _uncovered(device_in_market, rules, solved)
    ]
    failing = _failing_elsewhere(whole, device_in_market, solved)
    warnings = [
        *warn.left_out((row for row in device.transmitters if row.radio not in solved), rules),
        *warn.unmeasured((rows[index] for index in varied), variable),
        *warn.estimated(rows),
        *warn.uncounted(rows[index] for index in varied),
        *(
            f"Whatever the {variable} of {radio}, the verdict for {group.label} is "
            f"'{verdict.words}'."
            for group, verdict in failing.items()
        ),
    ]
    if any(bound.value is not None for bound in by_index.values()) and not is_power_caps(rules):
        warnings += warn.incomplete(rows, variable, solved)
    if uncovered:
        warnings.append(
            f"{rules.id} does not cover {warn.labels(uncovered)}. "
            f"Caps are not summed, so the bounds of {radio} hold, but they are no pass for the "
            "whole device."
        )
    if shared:
        warnings.append(
            f"The modes of {radio} must pass by the same routes, so some have a lower bound "
            "than they would have by themselves."
        )
    bounds = {rows[index].position: bound for index, bound in by_index.items()}
    modes = (
        ModeBound(row, bounds.get(row.position) or _no_bound(row, rules, variable))
        for row in device.transmitters
        if row.radio == radio
    )
    common = _common(device_in_market, rules, rule_sets, warnings)
    return RadioResult(
        modes=tuple(modes), failing=tuple(failing), unconfirmed=unconfirmed, **common
    )


def is_too_large(device: Device) -> bool:
    members = sum(len(rows) for group in device.combinations for rows in group.rows)
    return len(device.transmitters) > MAX_ROWS or members > MAX_MEMBERS


def _check_request(device: Device, rule_sets: Sequence[RuleSet], reserve: float) -> None:
    if not rule_sets:
        raise TextError("no rule set was given")
    if not 0 <= reserve < 1:
        raise _bad_reserve(f"{reserve:g}")
    if is_too_large(device):
        message = (
            f"solve takes at most {MAX_ROWS} rows, or {MAX_MEMBERS} counted once for each group"
        )
        raise RfrulesError.single(message, "keep each band's strongest mode", file=device.file)


def _chosen_radio(device: Device, radio: str | None) -> str:
    radios = device.radios
    if radio in radios or (radio is None and len(radios) == 1):
        return radio or radios[0]
    names = ", ".join(map(quote, radios[:12])) + (", ..." if len(radios) > 12 else "")
    hint = f"give --radio with one of: {names}"
    if radio is None:
        raise RfrulesError.single("the device has several radios", hint, file=device.file)
    hint = did_you_mean(radio, radios) or hint
    raise RfrulesError.single(f"the device has no radio {quote(radio)}", hint, file=device.file)


def _beside(device: Device, radios: Sequence[str]) -> Device:
    """These radios, and all that transmits with them."""
    groups = (group for group in device.combinations if set(group.radios) & set(radios))
    return device.with_combinations(list(groups))


def _hides_gain(row: Transmitter, variable: Variable) -> bool:
    """Beside a radiated power, a gain only works back to the conducted power."""
    return variable is Variable.GAIN and row.power_kind not in (PowerKind.CONDUCTED, None)


def _no_bound(row: Transmitter, rules: RuleSet, variable: Variable) -> SolvedValue:
    if not rules.header.covers_market(row.markets):
        return SolvedValue(
            variable, BoundStatus.NOT_APPLICABLE, rules, reason="it is for other markets"
        )
    reason = (
        f"the row gives '{row.power_kind}', which already includes the antenna; "
        "give the conducted 'power' in its place, or solve for power"
    )
    return SolvedValue(variable, BoundStatus.NOT_SOLVABLE, rules, reason=reason)


def _uncovered(device: Device, rules: RuleSet, solved: Sequence[str]) -> list[int]:
    """The other radios' rows on which a set of power caps is silent."""
    if not (device.transmitters and is_power_caps(rules)):
        return []
    layout = evaluator_input([device], rules)
    rows = uncovered_rows(judge(rules, layout.rows, layout.groups))
    return [index for index in rows if device.transmitters[index].radio not in solved]


def _failing_elsewhere(
    whole: Trials, device_in_market: Device, solved: Sequence[str]
) -> dict[Combination, Verdict]:
    """The groups without a solved radio that do not pass. Under power caps, a gap is no failure."""
    groups = [
        group
        for group in device_in_market.combinations
        if (group.radios or group.condition) and set(group.radios).isdisjoint(solved)
    ]
    if not groups:
        return {}
    layout = evaluator_input([device_in_market.with_combinations(groups)], whole.rules)
    judged = judge(whole.rules, layout.rows, layout.groups, require_evidence=whole.require_evidence)
    worst = Verdict.EVALUATION_REQUIRED if is_power_caps(whole.rules) else Verdict.COMPLIANT
    verdicts = zip(groups, judged.group_verdict, strict=True)
    return {group: list(Verdict)[code] for group, code in verdicts if code > worst.code}


def _common(
    device_in_market: Device, rules: RuleSet, rule_sets: Sequence[RuleSet], warnings: Iterable[str]
) -> dict[str, Any]:
    values, columns = option_columns(rules, device_in_market, device_in_market.transmitters)
    if device_in_market.conditions:
        # An option that the conditions set in different ways is not the device's.
        values = {n: c[0] if len(set(c)) == 1 else math.nan for n, c in columns.items()}
    elsewhere = {name for other in rule_sets for name in other.options}
    unused = unused_option_warnings(rules, device_in_market, elsewhere)
    rows = device_in_market.transmitters
    of_rows = worded(input_warnings(columns_of(rows, {})), rows)
    return {
        "rules": rules,
        "power_caps": is_power_caps(rules),
        "options": {
            name: option_text(symbol, values[name]) for name, symbol in rules.options.items()
        },
        "warnings": (
            *device_in_market.warnings,
            *edition_warnings(rules),
            *unused,
            *of_rows,
            *warnings,
        ),
    }
