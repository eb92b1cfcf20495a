"""The engine's advice, which speaks of files and flags, in the terms of the page's controls.

What is missing is worded from its `Want`, and an error from its kind and path. Free text, such as
a rule file's note, keeps its sentences: only the names of keys, options and flags are exchanged.
"""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

from rfrules.assessment.gaps import Gap, Want
from rfrules.assessment.results import Need, RouteResult
from rfrules.device.fields import FIELDS
from rfrules.errors import Problem
from rfrules.evaluator.outcomes import RouteStatus
from rfrules.ruleset.model import Choice, NumericOption, RuleSet

GROUPING_LABELS = {
    "each-row": "One for each row",
    "by-technology": "One for each technology",
    "by-family": "The same, with all Wi-Fi bands as one",
    "one": "One for all rows",
}
_SETTING_LABELS = {
    "distance": "Distance from people",
    "antenna_spacing": "Least gap between antennas",
}
_FLAG_CONTROLS = {
    "--fill-down": "the tick 'Fill blank cells from above'",
    "--sheet": "the Sheet menu",
    "--table": "the Table box",
    "--page": "the Page box",
    "--distance": "its distance in the grid",
    "--gain 0dBi": "0 dBi in the Gain column",
    **{f"--radios {way}": f"the Radios choice '{label}'" for way, label in GROUPING_LABELS.items()},
}
_HINTS = {
    "no_frequency": "fill in the Frequency column, or name a band such as 'LTE B12' under Band",
    "not_one_power": "fill in exactly one of Conducted, EIRP, ERP and Field strength",
    "no_chains": "write 'correlated' or 'uncorrelated' in the Chains column",
    "ungrouped_radio": "tick it in a group, or add a group for it alone",
    "empty_condition": "name it in a row's Condition column, or remove it",
    "unknown_condition": "correct the name, or add it under Exposure conditions",
    "unplaced_measurement": "give one row for each, named in the Condition column",
}
_COLUMNS_WANTED = {
    "no_frequency": ["band"],
    "no_chains": ["chains"],
    "unplaced_measurement": ["conditions"],
}

_COLUMN_FLAG = re.compile(r'--column "(?P<column>.*?)=(?P<meaning>[^"=]*)"')
_FLAG = re.compile(f"({'|'.join(_FLAG_CONTROLS)})" + r'(?: N\b| "[^"]*")?')
_ENTRY = re.compile(r"['(](?P<key>\w+): \[?(?P<value>[^')\]]*)\]?[')]")
_KEY = re.compile(r"'(?P<key>\w+_\w+)'")
_OPTION = re.compile(
    r"\boption ('?)(?P<name>\w+)\1(?P<setting>(?P<to> (?:set )?to )(?P<value>\w+))?"
)


def problem_view(problem: Problem) -> dict[str, Any]:
    """As `Problem.to_dict`, with the `columns` that would help to correct it."""
    kind = problem.kind or ""
    message, hint = problem.message, _HINTS.get(kind, problem.hint or "")
    # Only a problem of a device has a path. The keys in any other are not the table's.
    if problem.path:
        key = str(problem.path[-1])
        if message.startswith(f"{key}: ") and (label := _key_label(key)):
            message = label + message.removeprefix(key)
        message, hint = with_labels(message, None), with_labels(hint, None)
    worded = replace(problem, message=with_controls(message), hint=with_controls(hint) or None)
    return worded.to_dict() | {"columns": _COLUMNS_WANTED.get(kind, [])}


def page_need(need: Need, rules: RuleSet) -> Need:
    hints = tuple(with_option_labels(hint, rules) for hint in need.gap.hints)
    return replace(need, gap=replace(need.gap, reason=gap_reason(need.gap), hints=hints))


def gap_reason(gap: Gap) -> str:
    if not gap.wants:
        return gap.reason
    return gap.where + "; ".join(map(_want_text, gap.wants.values()))


def route_reason(route_result: RouteResult) -> str | None:
    if not route_result.needs or route_result.status is RouteStatus.SET_ASIDE:
        return route_result.reason
    reasons = (
        f"{need.transmitter.label}: {gap_reason(need.gap)}"
        if need.transmitter
        else gap_reason(need.gap)
        for need in route_result.needs
    )
    return "; ".join(dict.fromkeys(reasons))


def control_label(want: Want) -> str | None:
    """The label of the box or menu that takes it. None if it goes in a column."""
    return _option_label(want.option) if want.option else _SETTING_LABELS.get(want.key)


def with_controls(text: str) -> str:
    """Free text, with the page's controls in place of flags."""
    text = _COLUMN_FLAG.sub(
        lambda flag: f"the meaning '{_spaced(flag['meaning'])}' for column '{flag['column']}'", text
    )
    return _FLAG.sub(lambda flag: _FLAG_CONTROLS[flag[1]], text)


def with_labels(text: str, rules: RuleSet | None) -> str:
    """Free text about a device, with the page's labels in place of keys and options."""

    def entry(match: re.Match[str]) -> str:
        if not (label := _key_label(match["key"])):
            return match[0]
        _, is_blank, unit = match["value"].partition("... ")
        value = f"a value in {unit}" if is_blank else f"'{match['value']}'"
        words = f"{value} under {label}"
        return f"({words})" if match[0].startswith("(") else words

    text = _KEY.sub(lambda match: _key_label(match["key"]) or match[0], _ENTRY.sub(entry, text))
    return with_option_labels(text, rules) if rules else text


def with_option_labels(text: str, rules: RuleSet) -> str:
    def labelled(match: re.Match[str]) -> str:
        option = rules.options.get(match["name"])
        if option is None:
            return match[0]
        setting = match["setting"] or ""
        if isinstance(option, Choice) and match["value"] in option.values:
            setting = f"{match['to']}'{_spaced(match['value'])}'"
        return f"option '{_option_label(option)}'{setting}"

    return _OPTION.sub(labelled, text)


def _want_text(want: Want) -> str:
    label = control_label(want)
    if want.is_disagreement:
        return f"the rows that transmit together must share one '{label}'"
    if isinstance(want.option, Choice):
        values = ", ".join(map(_spaced, want.option.values))
        add = f"choose '{label}' under Options, one of: {values}"
    elif want.option:
        add = f"fill in '{label}' under Options"
    elif label:
        add = f"fill in '{label}'"
    else:
        add = f"fill in the {_key_label(want.key) or want.key} column, in {want.unit}"
    estimate = ", or choose an estimate under Near field" if want.may_estimate else ""
    return f"{want.before}{add}{want.after}{estimate}"


def _key_label(key: str) -> str | None:
    return _SETTING_LABELS.get(key) or (FIELDS[key].heading if key in FIELDS else None)


def _option_label(option: Choice | NumericOption) -> str:
    return option.title or _spaced(option.option).capitalize()


def _spaced(name: str) -> str:
    return name.replace("_", " ")
