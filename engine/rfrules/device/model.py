"""A device as it was understood. All numbers are in SI units and have been range-checked."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Any

from rfrules.device.antennas import Antennas
from rfrules.facts import MEASURED, Fact
from rfrules.formatting import show_count


class PowerKind(StrEnum):
    """The keys of which a row gives exactly one."""

    CONDUCTED = "power"
    EIRP = "eirp"
    ERP = "erp"
    FIELD_STRENGTH = "field_strength"


@dataclass(frozen=True)
class Setting:
    """An option's value as written. Only a rule set knows what it means."""

    text: str
    line: int | None = field(default=None, compare=False)
    path: tuple[str | int, ...] = field(default=(), compare=False)


@dataclass(frozen=True)
class Transmitter:
    """One mode of one radio. What the device does not give is None, never a default."""

    radio: str
    mode: str | None = None
    band: str | None = None
    low_hz: float | None = None
    high_hz: float | None = None
    power_kind: PowerKind | None = None
    stated_power_w: float | None = None
    """Before tune-up, summed over the antennas; for a field strength, the EIRP it implies."""
    reading_distance_m: float | None = None
    """Where a field strength was read. Deep in the near field, it gives no `stated_power_w`."""
    tune_up_db: float = 0.0
    gain_numeric: float | None = None
    """Over isotropic; for several antennas, the gain that goes with their total power."""
    antennas: Antennas | None = None
    cable_loss_db: float = 0.0
    duty: float = 1.0
    distance_m: float | None = None
    reflection: float = 1.0
    estimate_near_field: bool = False
    measured: Mapping[Fact, float] = field(default_factory=dict)
    options: Mapping[str, Setting] = field(default_factory=dict)
    markets: tuple[str, ...] = ()
    written: Mapping[str, Any] = field(default_factory=dict, compare=False)
    """The row's own text by key, for display."""
    line: int | None = field(default=None, compare=False)
    position: int = field(default=0, compare=False)
    """Its place in the device as read. It tells rows apart, also in a part of that device."""

    @property
    def label(self) -> str:
        return f"{self.radio} ({self.mode})" if self.mode not in (None, self.radio) else self.radio

    @property
    def assumes_equal_split(self) -> bool:
        return self.antennas is not None and self.antennas.assumes_equal_split

    def at_distance(self, distance_m: float) -> Transmitter:
        """The row moved. A measurement holds only where it was taken, so it stays behind."""
        if self.distance_m is not None and abs(distance_m - self.distance_m) <= 1e-12 * distance_m:
            return self
        return replace(self, distance_m=distance_m, measured={})


def number_of(row: Transmitter, name: str) -> float | None:
    """An attribute or a measurement as arrays hold it. A kind of power is its position."""
    if name in MEASURED:
        return row.measured.get(Fact(name))
    if name == "power_kind":
        return list(PowerKind).index(row.power_kind or PowerKind.CONDUCTED)
    value: float | None = getattr(row, name)
    return value


@dataclass(frozen=True)
class Device:
    name: str
    transmitters: tuple[Transmitter, ...]
    simultaneous: tuple[tuple[str, ...], ...] = ()
    """The groups as given; with none, all radios transmit together."""
    options: Mapping[str, Setting] = field(default_factory=dict)
    antenna_spacing_m: float | None = None
    details: Mapping[str, str] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    """What a reader of the results should know about how the input was read."""
    file: str | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        rows = self.transmitters
        if len({row.position for row in rows}) < len(rows):
            numbered = tuple(replace(row, position=index) for index, row in enumerate(rows))
            object.__setattr__(self, "transmitters", numbered)

    def __repr__(self) -> str:
        return f"<Device {self.name!r} with {show_count(len(self.transmitters), 'transmitter')}>"

    @property
    def radios(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(row.radio for row in self.transmitters))

    @property
    def groups(self) -> tuple[tuple[str, ...], ...]:
        return self.simultaneous or (self.radios,)

    def at_distance(self, distance_m: float) -> Device:
        """The device with every row at one distance."""
        moved = tuple(row.at_distance(distance_m) for row in self.transmitters)
        dropped = tuple(
            f"The measurements of {before.label} are left out: they hold only at its own distance."
            for before, after in zip(self.transmitters, moved, strict=True)
            if before.measured and not after.measured
        )
        return replace(self, transmitters=moved, warnings=self.warnings + dropped)

    def with_options(self, options: Mapping[str, str]) -> Device:
        """The device with these options replaced, also in rows that set their own."""
        rows = tuple(
            replace(row, options={k: v for k, v in row.options.items() if k not in options})
            for row in self.transmitters
        )
        settings = {name: Setting(text) for name, text in options.items()}
        return replace(self, transmitters=rows, options={**self.options, **settings})
