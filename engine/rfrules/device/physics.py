"""The physics, as sympy expressions in SI units, so that it is shown as it is computed."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import sympy

from rfrules.facts import Fact
from rfrules.units import DIPOLE_GAIN_DB, TOLERANCE, Dimension

SPEED_OF_LIGHT = 299_792_458
IMPEDANCE_OHM = 120 * math.pi
DIPOLE_GAIN = 10 ** (DIPOLE_GAIN_DB / 10)


@dataclass(frozen=True)
class Law:
    """How a fact follows from others. Its symbols are named for facts, `duty` and `reflection`."""

    text: str
    expression: sympy.Expr

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(sorted(symbol.name for symbol in self.expression.free_symbols))

    @cached_property
    def function(self) -> Callable[..., Any]:
        modules = [{"sqrt": np.sqrt, "pi": math.pi}]
        function: Callable[..., Any] = sympy.lambdify(
            sympy.symbols(self.names), self.expression, modules, docstring_limit=0
        )
        return function


def _laws() -> dict[Fact, Law]:
    frequency, distance, power, eirp, erp, average_eirp = sympy.symbols(
        "frequency distance power eirp erp average_eirp"
    )
    duty, reflection, electric, magnetic = sympy.symbols(
        "duty reflection electric_field magnetic_field"
    )
    density = reflection * average_eirp / (4 * sympy.pi * distance**2)
    # The density times and over 120π Ω. Simplifying these would make sympy import much more.
    spread = reflection * average_eirp / distance**2
    far_electric = sympy.sqrt(30 * spread, evaluate=False)
    far_magnetic = sympy.sqrt(spread / (480 * sympy.pi**2), evaluate=False)
    far = "reflection × average EIRP/(4πR²)"
    return {
        Fact.WAVELENGTH: Law("c/f", SPEED_OF_LIGHT / frequency),
        Fact.ERP: Law(f"EIRP - {DIPOLE_GAIN_DB} dB", eirp / sympy.Float(DIPOLE_GAIN, 17)),
        Fact.AVERAGE_POWER: Law("power × duty", power * duty),
        Fact.AVERAGE_EIRP: Law("EIRP × duty", eirp * duty),
        Fact.AVERAGE_ERP: Law("ERP × duty", erp * duty),
        Fact.POWER_DENSITY: Law(far, density),
        Fact.ELECTRIC_FIELD: Law(f"sqrt(120π Ω × {far})", far_electric),
        Fact.MAGNETIC_FIELD: Law(f"sqrt({far}/(120π Ω))", far_magnetic),
        Fact.PEAK_POWER_DENSITY: Law("power density/duty", sympy.Symbol("power_density") / duty),
        Fact.PEAK_ELECTRIC_FIELD: Law("rms electric field/sqrt(duty)", electric / sympy.sqrt(duty)),
        Fact.PEAK_MAGNETIC_FIELD: Law("rms magnetic field/sqrt(duty)", magnetic / sympy.sqrt(duty)),
    }


LAWS = _laws()


def near_field_reach(value: Any) -> Any:
    """λ/2π in metres at a frequency in Hz; equally, the frequency at which it is this distance."""
    return SPEED_OF_LIGHT / (2 * math.pi) / value


def is_near_field(frequency_hz: Any, distance_m: Any) -> Any:
    """Whether the distance is inside λ/2π. False where either is not known."""
    return distance_m < near_field_reach(frequency_hz) * (1 - TOLERANCE)


def is_too_near_for_power(frequency_hz: Any, reading_distance_m: Any) -> Any:
    """Whether a field strength was read so deep in the near field that it implies no power."""
    return is_near_field(frequency_hz, 10 * reading_distance_m)


def plane_wave_density(fact: Fact, value: Any) -> Any:
    """In W/m², the density of the plane wave that has this field or density."""
    if fact.dimension is Dimension.ELECTRIC_FIELD:
        return value**2 / IMPEDANCE_OHM
    if fact.dimension is Dimension.MAGNETIC_FIELD:
        return value**2 * IMPEDANCE_OHM
    return value


def from_plane_wave(fact: Fact, density: Any) -> Any:
    """The field or density of a plane wave: the inverse of `plane_wave_density`."""
    if fact.dimension is Dimension.POWER_DENSITY:
        return density
    return np.sqrt(density / plane_wave_density(fact, 1.0))
