"""The sentences that the terminal, the exhibit and the workbench use for a solver's bounds."""

from __future__ import annotations

from rfrules.device.model import PowerKind
from rfrules.formatting import show
from rfrules.solve.results import (
    BoundStatus,
    ModeBound,
    RadioSolution,
    SolvedValue,
)
from rfrules.solve.trials import Variable

_WITHOUT_VALUE = {
    BoundStatus.UNBOUNDED: "no bound",
    BoundStatus.NOT_APPLICABLE: "not applicable",
    BoundStatus.NO_PASS: "none passes",
    BoundStatus.NOT_SOLVABLE: "not solved",
}


def bound_text(bound: SolvedValue) -> str:
    """`11.25 cm`, rounded to the safe side, or a few words where there is no value."""
    return _WITHOUT_VALUE.get(bound.status) or f"{bound.shown} {bound.variable.unit}"


def mode_text(mode: ModeBound) -> str:
    """As `bound_text`, with what to type for each antenna, or the kind of a radiated power."""
    text, variable = bound_text(mode.bound), mode.bound.variable
    if mode.bound.value is None:
        return text
    if variable is Variable.POWER and mode.power_kind is not PowerKind.CONDUCTED:
        return f"{text} {mode.power_kind.upper()}"
    if mode.transmitter.antennas is None:
        return text
    combined = "directional" if variable is Variable.GAIN else "in total"
    return f"{mode.shown_each} {variable.unit} each, {text} {combined}"


def shares_text(solution: RadioSolution) -> str | None:
    """How the solved radios divide each sum, unless one has it all."""
    if all(share == 1 for share in solution.shares.values()):
        return None
    parts = ", ".join(f"{radio} {show(100 * share)} %" for radio, share in solution.shares.items())
    return f"All the bounds hold at once. What other radios leave of each sum is shared: {parts}."


def cause_text(bound: SolvedValue) -> str:
    """What sets the bound, or why there is none, to follow a colon."""
    cause = bound.cause
    if cause is None:
        if bound.holds_anywhere:
            return "it passes at any distance" + (" above zero" if bound.value else "")
        return bound.reason or "just beyond, a formula of the rule file gives no usable number"
    moved = bound.variable is Variable.DISTANCE
    text = f"the route '{cause.route.name}' reaches its bound"
    if cause.edge:
        side = "closer in" if moved else "above it"
        text = f"the route '{cause.route.name}' is not met {side}, as {cause.edge}"
    sources = [f"check '{cause.check.name}'"] if cause.check else []
    if moved and len(cause.radios) > 1:
        sources.append(("" if cause.edge else "chiefly ") + cause.transmitter.name)
    if cause.transmitter.condition:
        sources.append(f"condition '{cause.transmitter.condition}'")
    return f"{text} ({'; '.join([*sources, (cause.check or cause.route).cite])})"
