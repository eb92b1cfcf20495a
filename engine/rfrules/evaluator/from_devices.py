"""Devices laid out as the evaluator's arrays."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from rfrules.arrays import floats
from rfrules.device.model import Device
from rfrules.evaluator.band_plans import device_in_band_plan
from rfrules.evaluator.columns import SimultaneousGroups, TransmitterColumns, columns_of
from rfrules.evaluator.options import option_columns
from rfrules.ruleset.model import RuleSet


@dataclass(frozen=True, eq=False)
class EvaluatorInput:
    devices: tuple[Device, ...]
    """Without the rows that are kept to other markets. The arrays follow their order."""
    rows: TransmitterColumns
    groups: SimultaneousGroups


def in_market(device: Device, rules: RuleSet) -> Device:
    """The device as sold where these rules hold. It may have no transmitter left."""
    rows = tuple(row for row in device.transmitters if rules.header.covers_market(row.markets))
    if len(rows) < len(device.transmitters):
        device = replace(device, transmitters=rows)
    return device_in_band_plan(device, rules)


def evaluator_input(devices: Sequence[Device], rules: RuleSet) -> EvaluatorInput:
    """A device or condition with no transmitter here has an empty group, which meets no route."""
    device_in_market = tuple(in_market(device, rules) for device in devices)
    options = [option_columns(rules, device, device.transmitters) for device in device_in_market]
    member_row: list[int] = []
    member_radio: list[int] = []
    radio_group: list[int] = []
    group_device: list[int] = []
    first_row = 0
    for number, device in enumerate(device_in_market):
        for combination in device.combinations:
            for modes in combination.rows:
                member_row += [first_row + index for index in modes]
                member_radio += [len(radio_group)] * len(modes)
                radio_group.append(len(group_device))
            group_device.append(number)
        first_row += len(device.transmitters)
    rows = columns_of(
        [row for device in device_in_market for row in device.transmitters],
        {name: np.concatenate([columns[name] for _, columns in options]) for name in rules.options},
    )
    groups = SimultaneousGroups(
        np.array(member_row, np.intp),
        np.array(member_radio, np.intp),
        np.array(radio_group, np.intp),
        np.array(group_device, np.intp),
        floats(device_in_market[number].antenna_spacing_m for number in group_device),
        {name: floats(options[n][0][name] for n in group_device) for name in rules.options},
    )
    return EvaluatorInput(device_in_market, rows, groups)
