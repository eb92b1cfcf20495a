"""Which devices of a portfolio get another verdict when the rules change."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from rfrules.assessment.assess import assess_device, edition_warnings
from rfrules.assessment.results import envelope, rules_stamp
from rfrules.device.model import Device
from rfrules.errors import Problem, RfrulesError, quote
from rfrules.evaluator.outcomes import Verdict
from rfrules.evaluator.public import evaluator_input, in_market, judge, unused_option_warnings
from rfrules.loading.names import check_names
from rfrules.portfolio.batch.evaluate import Setup
from rfrules.portfolio.impact.causes import DeviceMargin, VerdictCause, find_cause, outlines
from rfrules.portfolio.impact.sources import Portfolio, Product
from rfrules.portfolio.impact.tables import sift
from rfrules.ruleset.header import Evidence
from rfrules.ruleset.model import RuleSet

# Details take far more memory than verdicts, so they are read out in turns.
_DETAILED_AT_ONCE = 2000


@dataclass(frozen=True)
class Detail:
    before: DeviceMargin
    after: DeviceMargin
    cause: VerdictCause | None


@dataclass(frozen=True, slots=True)
class Effect:
    """What the change of rules does to one device."""

    device: str
    file: str
    before: Verdict
    after: Verdict
    detail: Detail | None = None

    @property
    def changed(self) -> bool:
        return self.before is not self.after

    @property
    def broken(self) -> bool:
        return self.before.passes and not self.after.passes

    @property
    def worse(self) -> bool:
        return self.after.code > self.before.code

    def to_dict(self) -> dict[str, Any]:
        document = {
            "device": self.device,
            "file": self.file,
            "from": self.before.value,
            "to": self.after.value,
            "changed": self.changed,
            "broken": self.broken,
        }
        if self.detail is None:
            return document
        return document | {
            "before": self.detail.before.to_dict(),
            "after": self.detail.after.to_dict(),
            "cause": self.detail.cause.to_dict() if self.detail.cause else None,
        }


@dataclass(frozen=True)
class Impact:
    before: RuleSet
    after: RuleSet
    effects: tuple[Effect, ...]
    """Every device that could be judged, the worst change first."""
    problems: tuple[Problem, ...]
    skipped: dict[str, str]
    warnings: tuple[str, ...]

    @property
    def breaks(self) -> bool:
        return any(effect.broken for effect in self.effects)

    def to_dict(self) -> dict[str, Any]:
        return envelope(
            rules={"from": rules_stamp(self.before), "to": rules_stamp(self.after)},
            devices=[effect.to_dict() for effect in self.effects],
            warnings=list(self.warnings),
            skipped=[{"file": file, "reason": kind} for file, kind in self.skipped.items()],
            errors=[problem.to_dict() for problem in self.problems],
        )


def find_impact(portfolio: Portfolio, setup: Setup, *, detail_all: bool = False) -> Impact:
    """From the first of the setup's two rule sets to the second.

    Without `detail_all`, only devices whose verdict changes get margins and a cause.
    """
    before, after = setup.rule_sets
    problems, given = list(portfolio.problems), list(portfolio.products)
    editions = (*edition_warnings(before), *edition_warnings(after))
    rest: list[Effect] = []
    notes: list[tuple[str, str]] = []
    for sheet in portfolio.tables:
        file = sheet.file or ""
        try:
            sifted = sift(sheet, setup, fill_down=portfolio.table.fill_down, want_all=detail_all)
        except RfrulesError as error:
            problems += error.problems
            continue
        given += [Product(device, file) for device in sifted.wanted]
        rest += [Effect(name, file, verdict, verdict) for name, verdict in sifted.unchanged]
        problems += sifted.problems
        notes += [(file, text) for text in sifted.warnings if text not in editions]
    products = list(_set_up(given, setup, problems))
    sides = [_verdicts(products, r, setup.require_evidence, problems) for r in (before, after)]
    judged = [
        (product, Effect(product.device.name, product.file, old, new))
        for product, old, new in zip(products, *sides, strict=True)
        if old and new
    ]
    wanted = [(product, effect) for product, effect in judged if effect.changed or detail_all]
    rest[:0] = [effect for _, effect in judged if not (effect.changed or detail_all)]
    detailed: list[Effect] = []
    for start in range(0, len(wanted), _DETAILED_AT_ONCE):
        detailed += _detailed(wanted[start : start + _DETAILED_AT_ONCE], setup, problems)
    notes += [(p.file, text) for p in products for text in _warnings(p.device, before, after)]
    return Impact(
        before,
        after,
        (*sorted(detailed, key=_severity), *rest),
        tuple(dict.fromkeys(problems)),
        portfolio.skipped,
        tuple(dict.fromkeys([*_unlike_records(judged, before), *editions, *_each_once(notes)])),
    )


def _set_up(
    products: Sequence[Product], setup: Setup, problems: list[Problem]
) -> Iterator[Product]:
    """With the run's distance and options, but for those that the rule sets cannot take."""
    for product in products:
        device = product.device.with_options(setup.options) if setup.options else product.device
        device = device if setup.distance_m is None else device.at_distance(setup.distance_m)
        try:
            if product.recorded is None:
                check_names(device, setup.rule_sets, setup.catalog)
            else:
                # A record's markets and options may be those of files that this machine lacks.
                for rules in setup.rule_sets:
                    evaluator_input([device], rules)
        except RfrulesError as error:
            problems.extend(_placed(problem, product) for problem in error.problems)
        else:
            yield replace(product, device=device)


def _verdicts(
    products: Sequence[Product],
    rules: RuleSet,
    require_evidence: Evidence | None,
    problems: list[Problem],
) -> list[Verdict | None]:
    """None, and a problem, for a device for which a formula gives no number."""
    if not products:
        return []
    layout = evaluator_input([product.device for product in products], rules)
    judgement = judge(rules, layout.rows, layout.groups, require_evidence=require_evidence)
    verdicts = list(Verdict)
    found: list[Verdict | None] = [verdicts[code] for code in judgement.verdict]
    for index in judgement.fault.nonzero()[0].tolist():
        found[index] = None
        try:
            assess_device(products[index].device, rules)
        except RfrulesError as error:
            problems.extend(_placed(problem, products[index]) for problem in error.problems)
    return found


def _detailed(
    judged: Sequence[tuple[Product, Effect]], setup: Setup, problems: list[Problem]
) -> list[Effect]:
    devices = [product.device for product, _ in judged]
    try:
        sides = [list(outlines(devices, r, setup.require_evidence)) for r in setup.rule_sets]
    except RfrulesError as error:
        # A formula that no route needs has failed for some device. Halving finds which.
        if len(judged) == 1:
            problems.extend(_placed(problem, judged[0][0]) for problem in error.problems)
            return []
        halves = judged[: len(judged) // 2], judged[len(judged) // 2 :]
        return [effect for half in halves for effect in _detailed(half, setup, problems)]
    return [
        replace(effect, detail=Detail(old.position(), new.position(), find_cause(old, new)))
        for (_, effect), old, new in zip(judged, *sides, strict=True)
    ]


def _severity(effect: Effect) -> tuple[bool, bool, bool, int, float]:
    cause = effect.detail.cause if effect.detail else None
    # A route that gives no answer at all is further from a pass than any that misses.
    margin_db = -math.inf if cause is None or cause.margin_db is None else cause.margin_db
    return not effect.broken, not effect.worse, not effect.changed, -effect.after.code, margin_db


def _placed(problem: Problem, product: Product) -> Problem:
    """Among many files, a problem must say whose it is."""
    if problem.file == product.file:
        return problem
    if problem.file is None or problem.path:
        return replace(problem, file=product.file, line=None)
    message = f"{quote(product.device.name)} in {product.file} has no verdict: {problem.message}"
    return replace(problem, message=message)


def _unlike_records(judged: Sequence[tuple[Product, Effect]], before: RuleSet) -> Iterator[str]:
    """A device that was filed as a pass, and fails on both sides, would seem unaffected."""
    for product, effect in judged:
        recorded = (product.recorded or {}).get(before.id, effect.before)
        if recorded != effect.before:
            yield (
                f"{product.file}: The record has the verdict {quote(recorded)} under "
                f"{before.id}, but with this run's rule file and flags it is '{effect.before}'."
            )


def _warnings(device: Device, before: RuleSet, after: RuleSet) -> Iterator[str]:
    yield from device.warnings
    # An option that only the new set reads is no news; one that it no longer reads is.
    yield from unused_option_warnings(before, device, after.options)
    yield from unused_option_warnings(after, device, ())
    for rules in (before, after):
        if not in_market(device, rules).transmitters:
            yield (
                f"Every transmitter of {quote(device.name)} is kept to other markets, "
                f"so {rules.id} has nothing to judge."
            )


def _each_once(notes: Iterable[tuple[str, str]]) -> Iterator[str]:
    """From pairs of a file and a warning: each warning, with the files that it is about."""
    files: dict[str, dict[str, None]] = defaultdict(dict)
    for file, text in notes:
        files[text][file] = None
    for text, named in files.items():
        more = f" and {len(named) - 1} more" if len(named) > 1 else ""
        yield f"{next(iter(named))}{more}: {text}"
