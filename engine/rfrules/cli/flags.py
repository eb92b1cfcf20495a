"""The flags that several commands share. Heavy modules load only when a command runs."""

from __future__ import annotations

import inspect
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields, is_dataclass, replace
from datetime import date
from enum import StrEnum
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, get_type_hints

from typer import Argument, Option

from rfrules.errors import TextError, gather, quote

if TYPE_CHECKING:
    from rfrules.device.model import Device
    from rfrules.loading.device import TableOptions
    from rfrules.ruleset.catalog import Catalog
    from rfrules.ruleset.model import RuleSet

DEFAULT_RULES = ("fcc",)
DEFAULT_COMPARED = ("fcc", "ised")
STANDARD_INPUT = "<stdin>"


class Required(StrEnum):
    PRIMARY = "primary"
    SECONDARY = "secondary"


DeviceFile = Annotated[
    str | None,
    Argument(
        metavar="DEVICE",
        help="A YAML or JSON file, a table, or a PDF or Word exhibit; - for standard input.",
    ),
]
AsJson = Annotated[bool, Option("--json", help="Print one JSON document and nothing else.")]
RequireEvidence = Annotated[
    Required | None, Option(help="Set aside each met route that rests on anything weaker.")
]


def _flag(panel: str, metavar: str, text: str) -> Any:
    return Option(metavar=metavar, help=text, rich_help_panel=panel, show_default=False)


@dataclass(frozen=True)
class CatalogFlags:
    rules_dir: Annotated[
        list[Path] | None,
        _flag("Rules", "DIR", "A folder of your own rule files. May be repeated."),
    ] = None
    as_of: Annotated[
        str | None, _flag("Rules", "DATE", "Use the edition in force on this day, not today.")
    ] = None

    def catalog(self) -> Catalog:
        from rfrules.ruleset.catalog import Catalog

        return Catalog(self.rules_dir or ())

    def day(self) -> date:
        from rfrules.ruleset.header import parse_date

        return parse_date(self.as_of) if self.as_of else date.today()

    def load_each(self, refs: Iterable[str]) -> list[RuleSet]:
        from rfrules.loading.rules import load_rules

        day, folders = self.day(), self.rules_dir or ()
        return gather(
            *(lambda ref=ref: load_rules(ref, as_of=day, rules_dirs=folders) for ref in refs)
        )


@dataclass(frozen=True)
class RuleFlags(CatalogFlags):
    rules: Annotated[
        list[str] | None,
        _flag("Rules", "REF", "An id such as ised@5, a jurisdiction or a file. May be repeated."),
    ] = None

    def load(self, default: Sequence[str] = DEFAULT_RULES) -> list[RuleSet]:
        from rfrules.loading.rules import distinct_rules

        return distinct_rules(self.load_each(self.rules or default))


@dataclass(frozen=True)
class TableFlags:
    column: Annotated[
        list[str] | None,
        _flag("Tables", "HEADING=MEANING", "What a column holds, such as 'Power=power dBm'."),
    ] = None
    sheet: Annotated[str | None, _flag("Tables", "NAME", "The workbook's sheet to read.")] = None
    fill_down: Annotated[
        bool,
        Option("--fill-down", help="Fill blank cells from above.", rich_help_panel="Tables"),
    ] = False

    def table(self) -> TableOptions:
        from rfrules.loading.device import TableOptions

        return TableOptions(tuple(self.column or ()), self.sheet, self.fill_down)


@dataclass(frozen=True)
class SetupFlags(TableFlags):
    distance: Annotated[
        str | None, _flag("Device", "20cm", "The distance of every row, in place of its own.")
    ] = None
    option: Annotated[
        list[str] | None,
        _flag("Device", "KEY=VALUE", "An option, such as population=occupational."),
    ] = None

    def options(self) -> dict[str, str]:
        return read_pairs("--option", self.option or (), "write --option key=value", "values")

    def distance_m(self) -> float | None:
        from rfrules.device.fields import read_length

        try:
            return None if self.distance is None else read_length(self.distance)
        except TextError as error:
            raise TextError(f"--distance: {error.message}", error.hint) from None

    def apply(self, device: Device) -> Device:
        """The device with `--distance` and `--option` in place of its own."""
        distance_m, options = gather(self.distance_m, self.options)
        device = device.with_options(options)
        return device if distance_m is None else device.at_distance(distance_m)


@dataclass(frozen=True)
class OneTableFlags(SetupFlags):
    """What applies to one device's table, and not to a table of many devices."""

    page: Annotated[
        int | None, _flag("Tables", "N", "Read only the tables on this page of a PDF.")
    ] = None
    table_number: Annotated[
        int | None,
        Option(
            "--table",
            metavar="N",
            help="Read only this table of a PDF or Word file.",
            rich_help_panel="Tables",
            show_default=False,
        ),
    ] = None
    radios: Annotated[
        str | None,
        _flag("Tables", "HOW", "With no radio column: each-row, by-technology or one."),
    ] = None

    def table(self) -> TableOptions:
        return replace(super().table(), page=self.page, table=self.table_number, radios=self.radios)


_ROW = "One transmitter in place of DEVICE, or what a table lacks"


@dataclass(frozen=True)
class Source:
    """A device's input as it was given."""

    name: str
    content: bytes
    path: Path | None = None


@dataclass(frozen=True)
class DeviceFlags(OneTableFlags):
    frequency: Annotated[str | None, _flag(_ROW, "902-928MHz", "A frequency or a range.")] = None
    band: Annotated[str | None, _flag(_ROW, "NAME", "A band, such as 'LTE B12'.")] = None
    power: Annotated[str | None, _flag(_ROW, "20dBm", "Conducted power.")] = None
    eirp: Annotated[str | None, _flag(_ROW, "20dBm", "EIRP.")] = None
    erp: Annotated[str | None, _flag(_ROW, "20dBm", "ERP.")] = None
    field_strength: Annotated[str | None, _flag(_ROW, "TEXT", "As '96 dBuV/m at 3 m'.")] = None
    tune_up: Annotated[str | None, _flag(_ROW, "1dB", "Added to the power.")] = None
    gain: Annotated[str | None, _flag(_ROW, "2dBi", "Antenna gain in dBi or dBd.")] = None
    gain_numeric: Annotated[str | None, _flag(_ROW, "1.58", "Linear antenna gain.")] = None
    cable_loss: Annotated[str | None, _flag(_ROW, "1dB", "Loss before the antenna.")] = None
    duty: Annotated[str | None, _flag(_ROW, "25%", "Share of the time on air.")] = None
    reflection: Annotated[str | None, _flag(_ROW, "2.56", "Power factor for reflection.")] = None
    near_field: Annotated[str | None, _flag(_ROW, "estimate", "Estimate inside λ/2π.")] = None
    measured_sar_1g: Annotated[str | None, _flag(_ROW, "1W/kg", "SAR over 1 g.")] = None
    measured_sar_10g: Annotated[str | None, _flag(_ROW, "1W/kg", "SAR over 10 g.")] = None
    measured_power_density: Annotated[str | None, _flag(_ROW, "1W/m2", "Time-averaged.")] = None
    measured_electric_field: Annotated[str | None, _flag(_ROW, "1V/m", "Time-averaged.")] = None
    measured_magnetic_field: Annotated[str | None, _flag(_ROW, "1A/m", "Time-averaged.")] = None

    def row(self) -> dict[str, str]:
        keys = [field.name for field in fields(self)[len(fields(OneTableFlags)) :]]
        return {key: getattr(self, key) for key in keys if getattr(self, key) is not None}

    def table(self) -> TableOptions:
        return replace(super().table(), supplied=tuple(self.row().items()))

    def source(self, file: str | None) -> Source | None:
        """The file's bytes, or None where flags describe the transmitter."""
        return None if file is None else read_source(file)

    def device(self, source: Source | None, optional: Sequence[str] = ()) -> Device:
        from rfrules.loading.device import parse_device
        from rfrules.loading.rules import load_device

        if source is not None:
            optional = optional if self.distance is None else (*optional, "distance")
            read = parse_device(source.content, source.name, optional=optional, table=self.table())
            return self.apply(read)
        if not self.row() and "frequency" not in optional:
            hint = "name a file, or describe one transmitter with --frequency, --power and --gain"
            raise TextError("no device was given", hint)
        return self.apply(load_device(self.document(), optional=optional))

    def document(self) -> dict[str, Any]:
        """The one transmitter that the flags describe, as a device file's data."""
        row = self.row() | ({} if self.distance is None else {"distance": self.distance})
        return {"name": "Transmitter", "transmitters": [row]}

    def load(self, file: str | None, optional: Sequence[str] = ()) -> Device:
        return self.device(self.source(file), optional)


def read_pairs(flag: str, texts: Sequence[str], hint: str, values: str) -> dict[str, str]:
    """A repeated flag of the form `KEY=VALUE`. `values` is what messages call the right sides."""
    pairs: dict[str, str] = {}
    for text in texts:
        key, _, value = (part.strip() for part in text.partition("="))
        if not key or not value:
            raise TextError(f"{flag} {quote(text)} lacks a part", hint)
        if pairs.setdefault(key, value) != value:
            raise TextError(f"{flag} gives {quote(key)} two {values}", "keep one")
    return pairs


def read_source(file: str, largest: int | None = None) -> Source:
    from rfrules.files import read_bytes, too_large
    from rfrules.loading.device import MAX_DEVICE_BYTES

    largest = largest or MAX_DEVICE_BYTES
    if file != "-":
        return Source(file, read_bytes(Path(file), largest), Path(file))
    content = sys.stdin.buffer.read(largest + 1)
    if len(content) > largest:
        raise too_large(STANDARD_INPUT, largest)
    return Source(STANDARD_INPUT, content)


def with_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Let a command take a dataclass of flags as one parameter, which Typer cannot do itself."""
    hints = get_type_hints(command, include_extras=True)
    bundles = {
        n: hint for n, hint in hints.items() if isinstance(hint, type) and is_dataclass(hint)
    }
    parameters = []
    for name, parameter in inspect.signature(command).parameters.items():
        if name not in bundles:
            parameters.append(
                parameter.replace(annotation=hints[name], kind=parameter.KEYWORD_ONLY)
            )
            continue
        types = get_type_hints(bundles[name], include_extras=True)
        parameters += [
            inspect.Parameter(
                f.name, parameter.KEYWORD_ONLY, default=f.default, annotation=types[f.name]
            )
            for f in fields(bundles[name])
        ]

    @wraps(command)
    def run(**given: Any) -> None:
        built = {
            name: bundle(**{field.name: given.pop(field.name) for field in fields(bundle)})
            for name, bundle in bundles.items()
        }
        command(**given, **built)

    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run
