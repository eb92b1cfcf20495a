"""A rule file's own wording, filled in: the category, the manual and the cover sheet."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

from rfrules.assessment.results import CheckResult, TransmitterResult
from rfrules.device.model import Transmitter
from rfrules.evaluator.outcomes import RouteStatus
from rfrules.evaluator.public import FAULT, NO_NUMBER, SymbolValues, evaluator_input
from rfrules.exhibit.claimed_routes import ClaimedRoutes
from rfrules.exhibit.document.blocks import (
    Block,
    Fields,
    Heading,
    Paragraph,
    TableBlock,
    Tone,
    figures,
    say,
    table_of,
)
from rfrules.exhibit.model import product_of
from rfrules.exhibit.sections.antenna_gain import MarketGains, gains_for_manual
from rfrules.exhibit.sections.transmitters import antenna_gains, band_mhz, naming_columns
from rfrules.facts import Fact
from rfrules.formatting import round_down, show, show_band, show_length, show_ratio
from rfrules.ruleset.conditions import Condition
from rfrules.ruleset.model import Route, RouteKind
from rfrules.ruleset.statements import Placeholder, Statement
from rfrules.solve.results import BoundStatus, ModeBound
from rfrules.solve.solvers import is_power_caps
from rfrules.units import UNITS, Dimension

_Describe = Callable[[TransmitterResult], str | None]
_MAX_LISTED = 6
_DENSITY, _SAR = UNITS["W/m2"], UNITS["W/kg"]


def statement_blocks(
    arguments: Sequence[ClaimedRoutes], gains: Sequence[MarketGains]
) -> Iterator[Block]:
    """Only for a device that passes under every rule set."""
    filled = [
        (a.result.rules, Wording(a, gains_for_manual(gains, a.result.rules))) for a in arguments
    ]
    filled = [(r, w) for r, w in filled if r.statements.manual or not is_power_caps(r)]
    if filled:
        yield Heading("Statement for the user manual")
    for rules, words in filled:
        if len(filled) > 1:
            yield Heading(rules.header.title, 2)
        texts = {name: words.manual(name) for name in rules.statements.languages}
        yield from (Paragraph((text,), Tone.QUOTE, name) for name, text in texts.items() if text)
        if not any(texts.values()):
            yield say(f"The rule file of {rules.id} has no wording for this device.")
        if gains and words.tabled:
            # Solved gains differ from market to market, so each has a table of its own.
            yield _antenna_table(words.tabled, words.lists)
    if not gains and (
        tabled := [mode_result for _, words in filled for mode_result in words.tabled]
    ):
        yield _antenna_table(tabled, filled[0][1].lists)
    for argument in arguments:
        if fields := Wording(argument).cover_sheet():
            yield Heading(argument.result.rules.statements.cover_sheet_title)
            yield Fields(fields)


class Wording:
    """The statements of a result's rule file that hold for its device."""

    def __init__(
        self, argument: ClaimedRoutes, solved: Mapping[int, ModeBound] | None = None
    ) -> None:
        self._argument, self._result = argument, argument.result
        self.lists: dict[Placeholder, _Describe] = {
            Placeholder.GAINS: partial(_gain, solved or {}),
            Placeholder.CABLE_LOSSES: _loss,
            Placeholder.EIRPS: _eirp,
        }
        self._statements = self._result.rules.statements
        self.tabled: list[TransmitterResult] = []
        """The rows for which a sentence of the manual has referred to a table."""

    def category(self) -> str | None:
        return next(filter(None, map(self._filled, self._statements.categories)), None)

    def manual(self, language: str) -> str:
        return " ".join(filter(None, (self._filled(s, language) for s in self._statements.manual)))

    def cover_sheet(self) -> tuple[tuple[str, str], ...]:
        fields = (
            (statement.label, self._filled(statement)) for statement in self._statements.cover_sheet
        )
        return tuple((label, text) for label, text in fields if text)

    @cached_property
    def _values(self) -> SymbolValues:
        rules = self._result.rules
        rows = evaluator_input([self._result.device], rules).rows
        return SymbolValues(rules, rows, None, rows.low_hz)

    def _holds(self, conditions: Sequence[Condition]) -> list[bool]:
        return [not flags & (NO_NUMBER | FAULT) for flags in self._values.test(conditions)]

    def _filled(self, statement: Statement, language: str | None = None) -> str | None:
        every = self._result.transmitters
        if not every:
            return None
        inside = [n for n, holds in enumerate(self._holds(statement.scope)) if holds]
        when = self._holds(statement.when)
        if not inside or not all(when[n] for n in inside):
            return None
        comma = language in self._statements.decimal_comma
        subject = _Subject(self._argument, [every[n] for n in inside], comma)
        in_table = self._statements.in_table.get(language or "")

        def value(name: Placeholder) -> str | None:
            if name not in self.lists:
                return subject.value(name)
            entries = subject.by_band(self.lists[name])
            if in_table and len(entries) > _MAX_LISTED:
                self.tabled += subject.modes
                return in_table
            return "; ".join(entries) or None

        return statement.fill(language or next(iter(statement.texts)), value)


@dataclass(frozen=True)
class _Held:
    """A transmitter's value against a limit."""

    row: Transmitter
    route: Route
    result: CheckResult

    @property
    def si(self) -> float:
        return self.result.check.unit.to_si(self.result.quantity or 0.0)


@dataclass(frozen=True)
class _Subject:
    """The transmitters of which a statement speaks."""

    argument: ClaimedRoutes
    modes: list[TransmitterResult]
    decimal_comma: bool

    def value(self, name: Placeholder) -> str | None:
        rows = [mode_result.transmitter for mode_result in self.modes]
        distances = [row.distance_m for row in rows if row.distance_m is not None]
        match name:
            case Placeholder.PRODUCT:
                return product_of(self.argument.result.device)
            case Placeholder.RADIOS:
                return ", ".join(dict.fromkeys(row.radio for row in rows))
            case Placeholder.DISTANCE:
                return self._local(show_length(max(distances))) if distances else None
            case Placeholder.DISTANCE_M:
                return self._local(f"{show(max(distances), 6)} m") if distances else None
            case Placeholder.DUTY:
                entries = self.by_band(lambda mode_result: _duty(mode_result.transmitter.duty))
                ends = dict.fromkeys(_duty(end(row.duty for row in rows)) for end in (min, max))
                if len(ends) == 1 or len(entries) > _MAX_LISTED:
                    return self._local(" – ".join(ends))
                return "; ".join(entries)
            case Placeholder.ROUTE:
                return "; ".join(f"{r.label} ({r.cite})" for r in self.argument.routes) or None
            case Placeholder.SAR:
                values = [held.si for held in self._held(Dimension.SAR)]
                return self._local(f"{show(max(values))} {_SAR.printed}") if values else None
        return self._density(name)

    def _density(self, name: Placeholder) -> str | None:
        helds = self._held(Dimension.POWER_DENSITY)
        if not helds:
            return None
        worst = max(helds, key=lambda held: held.result.ratio or 0.0)
        if name is Placeholder.DENSITY_METHOD:
            return "Measured" if Fact.MEASURED_POWER_DENSITY in worst.row.measured else "Calculated"
        if name is Placeholder.DENSITY_MODE:
            place = (
                show_band(worst.result.frequency_hz or 0.0),
                show_length(worst.row.distance_m or 0.0),
            )
            return f"{worst.row.label}, {self._local(', '.join(place))}"
        if name is Placeholder.DENSITY_TOTAL:
            sums = [group.routes[worst.route.name] for group in self.argument.result.groups]
            if any(route_result.status.open for route_result in sums):
                return None
            total = max(e.total or 0.0 for e in sums if e.status is not RouteStatus.NOT_APPLICABLE)
            return self._local(show_ratio(total, worst.route.bound))
        value = {
            Placeholder.DENSITY: worst.si,
            Placeholder.DENSITY_LIMIT: worst.result.check.unit.to_si(worst.result.limit or 0.0),
            Placeholder.DENSITY_HIGHEST: max(held.si for held in helds),
        }[name]
        return self._local(f"{show(value)} {_DENSITY.printed}")

    def _held(self, dimension: Dimension) -> list[_Held]:
        """What the limit routes held the transmitters to, of one dimension."""
        result, inside = (
            self.argument.result,
            {mode_result.transmitter.position: mode_result for mode_result in self.modes},
        )
        return [
            _Held(term.transmitter, route_result.route, checked)
            for group in result.groups
            for route_result in group.routes.values()
            if route_result.route.kind is RouteKind.LIMIT
            for term in route_result.modes
            if term.transmitter.position in inside
            for checked in map(
                inside[term.transmitter.position].checks.__getitem__, route_result.route.use
            )
            if checked.ratio is not None and checked.check.unit.dimension is dimension
        ]

    def by_band(self, text: _Describe) -> list[str]:
        """`2 dBi (wifi, 2402-2480 MHz)` and so on. A radio's modes are named if they differ."""
        alike: dict[tuple[str, str | None], list[Transmitter]] = {}
        for mode_result in self.modes:
            alike.setdefault((mode_result.transmitter.radio, text(mode_result)), []).append(
                mode_result.transmitter
            )
        radios = [radio for radio, _ in alike]
        entries = []
        for (radio, value), rows in alike.items():
            modes = dict.fromkeys(row.mode for row in rows if radios.count(radio) > 1)
            name = " ".join(filter(None, [radio, "/".join(filter(None, modes))]))
            if value:
                bands = ", ".join(map(self._local, _bands(rows)))
                entries.append(f"{self._local(value)} ({name}, {bands})")
        return entries

    def _local(self, figure: str) -> str:
        return figure.replace(".", ",") if self.decimal_comma else figure


def _bands(rows: Iterable[Transmitter]) -> Iterator[str]:
    """The rows' bands, with those that overlap joined."""
    joined: list[list[float]] = []
    for low, high in sorted(
        (row.low_hz, row.high_hz) for row in rows if row.low_hz and row.high_hz
    ):
        if joined and low <= joined[-1][1]:
            joined[-1][1] = max(high, joined[-1][1])
        else:
            joined.append([low, high])
    return (show_band(low, high) for low, high in joined)


def _at_most(value_db: float) -> str:
    # Back from a linear value, 3 dBi may be 2.9999999999999996.
    return round_down(round(value_db, 9)).rstrip("0").removesuffix(".")


def _gain(solved: Mapping[int, ModeBound], mode_result: TransmitterResult) -> str | None:
    """Each antenna's own gain, since their directional gain would allow each of them more."""
    row = mode_result.transmitter
    if mode := solved.get(row.position):
        # The row's own gain only holds the place of the one that was solved for.
        if mode.shown_each is not None:
            return " / ".join(
                [f"{mode.shown_each} dBi"] * (row.antennas.count if row.antennas else 1)
            )
        if mode.bound.status is BoundStatus.UNBOUNDED:
            return None
    if row.gain_numeric is None:
        return None
    single = f"{_at_most(UNITS['dBi'].from_si(row.gain_numeric))} dBi"
    return " / ".join(antenna_gains(row)) or single


def _loss(mode_result: TransmitterResult) -> str | None:
    loss_db = mode_result.transmitter.cable_loss_db
    return f"{show(loss_db, 6)} dB" if loss_db else None


def _eirp(mode_result: TransmitterResult) -> str | None:
    eirp_w = mode_result.facts[Fact.EIRP]
    if eirp_w is None or mode_result.transmitter.gain_numeric is not None:
        return None
    return f"{_at_most(UNITS['dBm'].from_si(eirp_w))} dBm"


def _duty(duty: float) -> str:
    return f"{show(100 * duty)} %"


def _antenna_table(
    tabled: Sequence[TransmitterResult], lists: Mapping[Placeholder, _Describe]
) -> TableBlock:
    modes = list({mode_result.transmitter.position: mode_result for mode_result in tabled}.values())
    rows = [mode_result.transmitter for mode_result in modes]
    headings = ("Greatest gain", "Least cable loss", "Greatest EIRP")
    return table_of(
        "The values for the user manual",
        [
            *naming_columns(rows),
            (figures("Frequency", "MHz"), [band_mhz(row) for row in rows]),
            *(
                (figures(heading), [text(mode_result) or "" for mode_result in modes])
                for heading, text in zip(headings, lists.values(), strict=True)
            ),
        ],
    )
