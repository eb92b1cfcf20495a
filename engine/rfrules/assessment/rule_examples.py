"""Running a rule file's own examples, compared at the precision written."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from rfrules.assessment.assess import assess_device
from rfrules.assessment.lookup import Lookup, look_up
from rfrules.assessment.results import Result
from rfrules.device.device_file import read_device
from rfrules.device.model import Device
from rfrules.errors import Problem, RfrulesError, TextError, did_you_mean, quote
from rfrules.evaluator.outcomes import Verdict
from rfrules.evaluator.public import unknown_options
from rfrules.formatting import show
from rfrules.ruleset.model import Choice, Example, NumericOption, RuleSet
from rfrules.units import ONE, TOLERANCE, Quantity, Unit, parse_quantity, split_quantity
from rfrules.yamlfile import Entries, Items


def failed_examples(rules: RuleSet, *, sound: bool = True) -> Iterator[Problem]:
    """Without `sound`, the file has other mistakes, and what they may have broken is skipped."""
    for example in rules.examples:
        try:
            run = _Run(rules, example_device(example, rules))
            for name in example.expect.entries:
                text = example.expect.text(name)
                if text and (sound or name in rules.symbols or name in rules.checks):
                    try:
                        run.compare(name, text)
                    except TextError as error:
                        line = example.expect.line_of(name)
                        yield Problem(rules.file, line, error.message, error.hint)
        except RfrulesError as error:
            for problem in error.problems:
                yield replace(problem, file=rules.file, line=problem.line or example.line)


def example_device(example: Example, rules: RuleSet) -> Device:
    """The example's transmitter as a device, whose options are the transmitter's."""
    given = example.given
    row = {key: node for key, node in given.entries.items() if key != "options"}
    top = {key: node for key, node in given.entries.items() if key == "options"}
    top["transmitters"] = Items((replace(given, entries=row),), given.line)
    device = read_device(Entries(top, given.line), rules.file, optional=("power", "frequency"))
    if problems := list(unknown_options(device, rules.options)):
        raise RfrulesError(problems)
    # The file that declares an option's unit may leave it out, as it does for a default.
    options = dict(device.options)
    for name, setting in options.items():
        option = rules.options.get(name)
        if isinstance(option, NumericOption) and setting.text[-1].isdigit():
            options[name] = replace(setting, text=f"{setting.text} {option.unit.printed}")
    return replace(device, options=options)


@dataclass(frozen=True)
class _Run:
    rules: RuleSet
    device: Device

    @cached_property
    def result(self) -> Result:
        return assess_device(self.device, self.rules)

    @cached_property
    def lookup(self) -> Lookup:
        return look_up(self.device, self.rules)

    def compare(self, name: str, text: str) -> None:
        disagreement = self._disagreement(name, text)
        if disagreement is not None:
            raise TextError(
                f"the example fails: it expects {name} = {text}, but the rules give {disagreement}",
                "check the example against its source, then the rows and formulas that it reaches",
            )

    def _disagreement(self, name: str, text: str) -> str | None:
        symbol = self.rules.symbols.get(name)
        if name == "verdict":
            if text not in list(Verdict):
                raise TextError(f"unknown verdict {quote(text)}", did_you_mean(text, Verdict))
            return None if self.result.verdict == text else self.result.verdict.value
        if name in self.rules.checks and (symbol is None or _is_bare(text)):
            check = self.result.transmitters[0].checks[name]
            if check.ratio is None:
                reason = check.gap.reason if check.gap else ""
                lacks = bool(check.gap and check.gap.missing)
                return None if text == "none" and not lacks else f"no ratio ({reason})"
            return _differs(check.ratio, ONE, text)
        if symbol is None:
            known = [*self.rules.symbols, *self.rules.checks, "verdict"]
            raise TextError(f"unknown name {quote(name)} in 'expect'", did_you_mean(name, known))
        step = self.lookup.steps[name]
        if isinstance(symbol, Choice) or step.value is None or text in ("yes", "no"):
            obtained = (
                "no one value: it lacks a fact or moves across the band"
                if step.missing
                else step.shown
            )
            return "no finite number" if step.faulty else None if obtained == text else obtained
        return _differs(step.value, step.unit, text)


def _is_bare(text: str) -> bool:
    return text == "none" or not split_quantity(text)[1]


def _differs(value: float, unit: Unit, text: str) -> str | None:
    """The value as text, if it does not round to the expected one."""
    if text == "none":
        return str(Quantity(value, unit))
    expected = parse_quantity(text, unit.dimension, bare=unit)
    number = Quantity(value, unit).to(expected.unit)
    last_place = Decimal(split_quantity(text)[0].replace(",", ".")).as_tuple().exponent
    if abs(number - expected.number) <= 0.5 * 10.0 ** min(int(last_place), 30) + TOLERANCE * abs(
        number
    ):
        return None
    return f"{show(number, 7)} {expected.unit.printed}".strip()
