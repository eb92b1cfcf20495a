"""Several radios solved together: their shares, and bounds that hold all at once."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import replace

from rfrules.errors import TextError, did_you_mean, quote
from rfrules.solve.results import BoundStatus, ModeBound
from rfrules.solve.search import ends
from rfrules.solve.trials import Trials

_STEP_DB = 0.01
_MAX_STEPS = 10_000


def shares_of(radios: Sequence[str], given: Mapping[str, float]) -> dict[str, float]:
    """Each radio's share. Those that are given none split the rest equally."""
    for radio, share in given.items():
        if radio not in radios:
            message = f"a share is given for {quote(radio)}, which is not being solved"
            raise TextError(message, did_you_mean(radio, radios))
        if not 0 < share <= 1:
            raise TextError(f"the share of {quote(radio)} is not above 0 and up to 1")
    rest, others = 1 - sum(given.values()), [radio for radio in radios if radio not in given]
    if rest < (1e-9 if others else -1e-9):
        raise TextError("the shares leave too little", "together they may come to 1 at most")
    return {radio: given.get(radio) or rest / len(others) for radio in radios}


def held_together(trials: Trials, modes: Sequence[ModeBound]) -> tuple[list[ModeBound], float]:
    """The bounds, all lowered as far as it takes to pass at once, and by how many decibels.

    Shares keep each sum within its bound, but two radios may have passed by different routes.
    """
    variable = trials.variable
    bounds = {mode.transmitter.position: mode.bound for mode in modes}
    if any(bound.status.blocks for bound in bounds.values()):
        return list(modes), 0.0

    def passes(steps: int, shown: bool) -> bool:
        rows = []
        for index, row in enumerate(trials.device.transmitters):
            if (bound := bounds.get(row.position)) is None:
                rows += [] if index in trials.ignored else [row]
            elif bound.value is None:
                rows.append(variable.put(row, variable.of(row) or ends(variable)[0]))
            else:
                number = bound.value - steps * _STEP_DB
                number = float(variable.shown(number)) if shown else number
                rows.append(variable.put(row, float(variable.to_si(number))))
        return trials.passes(rows)

    def holds(steps: int) -> bool:
        return passes(steps, shown=False) and passes(steps, shown=True)

    if holds(0):
        return list(modes), 0.0
    steps = bisect_left(range(_MAX_STEPS), True, key=holds)
    held = steps < _MAX_STEPS

    def lowered(mode: ModeBound) -> ModeBound:
        if mode.bound.value is None:
            return mode
        if held:
            return replace(
                mode, bound=replace(mode.bound, value=mode.bound.value - steps * _STEP_DB)
            )
        reason = f"the radios do not pass together, however low the {variable}"
        none = replace(
            mode.bound, status=BoundStatus.NO_PASS, value=None, cause=None, reason=reason
        )
        return replace(mode, bound=none)

    return list(map(lowered, modes)), steps * _STEP_DB if held else 0.0
