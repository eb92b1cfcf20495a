"""From a table's headings, and the user's `--column`, to the meaning of each column."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any

from rfrules.errors import Problem, RfrulesError, TextError, did_you_mean, quote
from rfrules.radio_table.columns.headings import read_heading, unit_symbol, vocabulary
from rfrules.radio_table.columns.keys import (
    NUMERIC,
    POWER_KEYS,
    PRINTED_KEYS,
    STAGES,
    UNITLESS_KEYS,
    UNITS_OF,
    quantity_of,
)
from rfrules.radio_table.grid import clean, column_letters

_EXAMPLE = 'write it like --column "Power=power dBm"'
_MAX_HINTED = 3


class Use(StrEnum):
    READ = "read"
    PRINTED = "printed"
    """Someone's result: `review` recomputes it, and no verdict rests on it."""
    IGNORED = "ignored"
    AMBIGUOUS = "ambiguous"


@dataclass(frozen=True)
class Column:
    index: int
    heading: str
    name: str
    """What selects it in `--column`: its heading, or its letter if that is missing or repeated."""
    use: Use = Use.IGNORED
    key: str = ""
    """A key of `sheet_keys.UNITS_OF`; for an ambiguous column, the likeliest or none."""
    unit: str | None = None
    """The unit of a bare number. With None, each cell must bring its own."""
    option: str | None = None
    at_distance: str | None = None
    chosen: bool = False
    """Whether `--column` gave the meaning."""
    doubt: str | None = None
    offers: tuple[str, ...] = ()
    """The meanings that would settle the doubt."""

    @property
    def meaning(self) -> str:
        """As it would be written after the `=` of `--column`."""
        if self.use in (Use.IGNORED, Use.AMBIGUOUS):
            return "ignore" if self.use is Use.IGNORED else ""
        unit = None if self.key == "gain_numeric" else self.unit
        at = f"at {self.at_distance}" if self.at_distance and self.key == "field_strength" else None
        return " ".join(part for part in (self.key, self.option, unit, at) if part)

    @property
    def candidates(self) -> tuple[str, ...]:
        """Whole values for `--column`."""
        return tuple(f"{self.name}={offer}" for offer in self.offers)

    @property
    def label(self) -> str:
        if self.name == self.heading:
            return f"column {quote(self.heading)}"
        return f"column {self.name} ({quote(self.heading) if self.heading else 'no heading'})"

    def flag(self, meaning: str) -> str:
        return f'--column "{self.name}={meaning}"'

    def doubted(self, doubt: str, offers: Iterable[str]) -> Column:
        return replace(self, use=Use.AMBIGUOUS, doubt=doubt, offers=tuple(dict.fromkeys(offers)))

    def problem(self, file: str | None, line: int | None) -> Problem:
        """Why an ambiguous column cannot be read, and how to settle it."""
        others = self.offers[1:]
        if len(others) > _MAX_HINTED + 1:
            others = (*others[:_MAX_HINTED], others[-1])
        hint = f"say what it holds with {self.flag(self.offers[0])}"
        hint += f" (or {', '.join(map(quote, others))})" if others else ""
        return Problem(file, line, f"{self.label} {self.doubt}", hint)

    def to_dict(self) -> dict[str, Any]:
        return {
            "column": column_letters(self.index),
            "heading": self.heading,
            "name": self.name,
            "use": self.use.value,
            "meaning": self.meaning or None,
            "doubt": self.doubt,
            "candidates": list(self.candidates),
        }


def interpret(headings: Sequence[str], choices: Sequence[str] = ()) -> tuple[Column, ...]:
    """The meaning of each column. `choices` are the values of `--column`; a bad one raises."""
    texts = [clean(heading) for heading in headings]
    folded = [_folded(text) for text in texts]
    columns = []
    for index, text in enumerate(texts):
        plain = re.search(r"\w", text) and folded.count(folded[index]) == 1 and '"' not in text
        columns.append(_by_heading(Column(index, text, text if plain else column_letters(index))))
    problems = []
    for choice in choices:
        name, equals, meaning = choice.rpartition("=")
        try:
            if not equals:
                raise TextError("it has no '='", _EXAMPLE)
            index = _selected(clean(name), texts)
            columns[index] = with_choice(columns[index], clean(meaning))
        except TextError as error:
            message = f"--column {quote(choice)}: {error.message}"
            problems.append(Problem(None, None, message, error.hint))
    if problems:
        raise RfrulesError(problems)
    return tuple(column if column.chosen else _beside(column, columns) for column in columns)


def is_chosen(heading: str, choices: Sequence[str]) -> bool:
    return any(_folded(heading) == _folded(clean(c.rpartition("=")[0])) != "" for c in choices)


def unit_offers(key: str, units: Sequence[str] = ()) -> list[str]:
    """The key with the unit that fits it, or else with its commonest units."""
    fitting = [unit for unit in units if unit in UNITS_OF[key]] or UNITS_OF[key][:3]
    at = " at 3 m" if key == "field_strength" else ""
    return [f"{key} {unit}{at}" for unit in fitting] or [key]


def says_ceiling(column: Column) -> bool:
    """Whether a tune-up power is plainly the top of its tolerance, not the middle."""
    return column.chosen or not {"max", "including"}.isdisjoint(read_heading(column.heading).words)


def is_average(column: Column) -> bool:
    """Whether a power may have the duty in it. The average over a burst does not."""
    words = read_heading(column.heading).words
    return "average" in words and "burst" not in words and column.key in POWER_KEYS


def _is_one_chain(column: Column) -> bool:
    words = " ".join(read_heading(column.heading).words)
    return bool(re.search(r"\b(antenna|chain|port) ?(\d|[a-d])\b", words))


def _folded(text: str) -> str:
    return re.sub(r"[\s:]", "", text).casefold()


def _with_meaning(column: Column, key: str, unit: str | None) -> Column:
    if (key, unit) == ("gain", NUMERIC):
        key = "gain_numeric"
    use = Use.PRINTED if key in PRINTED_KEYS else Use.READ
    return replace(column, use=use, key=key, unit=unit, doubt=None, offers=())


def _by_heading(column: Column) -> Column:
    heading = read_heading(column.heading)
    key, units = heading.key, heading.units
    if key is None and heading.might_be is not None:
        keys = [k for k in heading.might_be if set(units) & set(UNITS_OF[k])] or heading.might_be
        offers = [offer for key in keys for offer in unit_offers(key, units)]
        doubt = "is not a known heading, and may matter"
        if heading.per_antenna:
            doubt = (
                "is for each antenna, and the table does not say how many there are: add a "
                "column 'Antennas' with their number. Only for a single antenna"
            )
            return column.doubted(doubt, offers)
        if _is_one_chain(column):
            doubt = (
                "is for one of several antennas, but a row takes their total power and their "
                "directional gain, each in a column so headed"
            )
            return column.doubted(doubt, ["ignore", *offers])
        return column.doubted(doubt, [*offers, "ignore"])
    if key is None or key == "ignore":
        return column
    column = replace(column, option=heading.option, at_distance=heading.at_distance)
    fitting = [unit for unit in units if unit in UNITS_OF[key] or key == "option"]
    if key in PRINTED_KEYS:
        return _with_meaning(column, key, fitting[0] if len(fitting) == 1 else None)
    if len(units) > 1 or len(fitting) < len(units):
        doubt = f"is in {units[0]}, which does not settle its meaning"
        doubt = f"names two units, {units[0]} and {units[1]}" if len(units) > 1 else doubt
        if key in POWER_KEYS and units == ("dBuV/m",):
            key = "field_strength"
        return replace(column, key=key).doubted(doubt, [*unit_offers(key, units), "ignore"])
    return _with_meaning(column, key, units[0] if units else None)


def _selected(name: str, headings: list[str]) -> int:
    """A column by its heading, by its heading without the unit, or by its letter."""
    bare = [re.sub(r"[(\[].*?[)\]]", "", heading) for heading in headings]
    letters = [column_letters(index) for index in range(len(headings))]
    for names in (headings, bare, letters):
        numbers = [i for i, other in enumerate(names) if _folded(other) == _folded(name) != ""]
        if len(numbers) == 1:
            return numbers[0]
        if numbers:
            hint = "name one by its letter: " + ", ".join(letters[index] for index in numbers)
            raise TextError(f"{len(numbers)} columns are headed {quote(name)}", hint)
    known = [heading for heading in headings if heading]
    raise TextError(f"the table has no column {quote(name)}", did_you_mean(name, known))


def with_choice(column: Column, meaning: str) -> Column:
    """The column with a meaning as `--column` writes it."""
    key, _, rest = meaning.partition(" ")
    key = key.casefold().replace("-", "_")
    column = Column(column.index, column.heading, column.name, chosen=True)
    if key == "ignore":
        return column
    heading = read_heading(column.heading)
    options = [meaning.option for meaning in vocabulary().meanings if meaning.option]
    if key == "option" or key in options:
        option, _, unit = (rest if key == "option" else f"{key} {rest}").strip().partition(" ")
        if not option:
            raise TextError("the option has no name", "write it like 'option population'")
        stated = unit_symbol(unit) if unit else next(iter(heading.units), None)
        return _with_meaning(replace(column, option=option), "option", stated)
    if key not in UNITS_OF:
        hint = did_you_mean(key, [*UNITS_OF, *options, "ignore"]) or _EXAMPLE
        raise TextError(f"unknown meaning {quote(key)}", hint)
    unit, *at = re.split(r" ?(?:\bat\b|@) ?", rest, maxsplit=1)
    column = replace(column, at_distance=at[0] if at else heading.at_distance)
    if not unit:
        inherited = len(heading.units) == 1 and heading.units[0] in UNITS_OF[key]
        return _with_meaning(column, key, heading.units[0] if inherited else None)
    if unit_symbol(unit) not in UNITS_OF[key]:
        hint = "use one of: " + ", ".join(UNITS_OF[key]) if UNITS_OF[key] else "leave it out"
        raise TextError(f"{quote(unit)} is not a unit of '{key}'", hint)
    return _with_meaning(column, key, unit_symbol(unit))


def _beside(column: Column, columns: Sequence[Column]) -> Column:
    """A heading that is clear alone may not be beside another: nothing may be applied twice."""
    if column.use is Use.AMBIGUOUS and _is_one_chain(column) and _is_combined(column, columns):
        return Column(column.index, column.heading, column.name)
    if (column.key, column.unit) == ("limit", None) and any(c.key == "score" for c in columns):
        return replace(column, unit=NUMERIC)
    if column.key == "allowed_gain" and not any(quantity_of(c.key) == "gain" for c in columns):
        return _with_meaning(column, "gain", column.unit)
    if column.use is not Use.READ:
        return column
    if column.key == "unit":
        return _unit_column(column, columns)
    if column.key == "duty" and "factor" in read_heading(column.heading).words and not column.unit:
        doubt = "may be a share of the time, or a correction in dB"
        return column.doubted(doubt, ["duty numeric", "ignore"])
    others = {c.key for c in columns if c.use is Use.READ and c is not column}
    words = read_heading(column.heading).words
    unit = f" {column.unit}" if column.unit else ""
    read = [other for other in columns if other.use is Use.READ and other is not column]
    twins = (c for c in read if (c.key, c.unit) == (column.key, column.unit) and not c.chosen)
    if quantity_of(column.key) in ("power", "gain", "frequency") and any(
        read_heading(twin.heading).words == words for twin in twins
    ):
        doubt = "is there twice, but a row is one transmitter, with all its antennas together"
        return column.doubted(doubt, ["ignore", column.meaning])
    if column.key in ("measured_sar_1g", "measured_sar_10g") and "measured" in words:
        same = (read_heading(other.heading).words for other in read if other.key == column.key)
        if any("measured" not in other for other in same):
            return Column(column.index, column.heading, column.name)
        if "_" not in column.heading and any(key.startswith("tune_up") for key in others):
            doubt = "may not yet be scaled to the tune-up power, as a reported SAR is"
            return column.doubted(doubt, [column.meaning, "ignore"])
    if column.key == "cable_loss" and "measured_power" in others:
        doubt = "may be that of the test setup, which a measured power already allows for"
        return column.doubted(doubt, ["ignore", column.meaning])
    calculated = "measured" not in words and not column.at_distance and column.unit == "V/m"
    beside_power = "field_distance" not in others and not others.isdisjoint(POWER_KEYS)
    if column.key == "field_strength" and calculated and beside_power:
        return _with_meaning(column, "electric_field", column.unit)
    if column.key in POWER_KEYS:
        kind, stage = POWER_KEYS[column.key]
        powers = [c for c in columns if c.key in POWER_KEYS and c.use is not Use.IGNORED]
        if is_average(column) and "duty" in others:
            peaks = [POWER_KEYS[c.key][1] for c in powers if not is_average(c)]
            if any(STAGES.index(peak) <= STAGES.index(stage) for peak in peaks):
                return _with_meaning(column, f"average_{kind}", column.unit)
            doubt = "is an average, so it may already include the duty; if so, ignore the duty"
            return column.doubted(doubt, [column.meaning])
        if kind == "power" and "antenna" in words and "cable_loss" in others:
            doubt = "may be the power after the cable; if so, ignore the cable loss"
            return column.doubted(doubt, [column.meaning])
        capped = any(c.key == column.key and says_ceiling(c) for c in powers)
        if stage == "tune_up_" and "tune_up" in others and capped and not says_ceiling(column):
            return _with_meaning(column, f"target_{kind}", column.unit)
    if column.key == "field_distance" and "field_strength" not in others:
        doubt = "may or may not be the separation from people"
        return column.doubted(doubt, [f"distance{unit}", "ignore"])
    on_a_range = "field_strength" in others or column.unit not in ("mm", "cm")
    if column.key == "distance" and "test" in words and "separation" not in words and on_a_range:
        doubt = "may be the separation from people, or the distance of a measurement"
        other = f"field_distance{unit}" if "field_strength" in others else "ignore"
        return column.doubted(doubt, [f"distance{unit}", other])
    return column


def _is_combined(chain: Column, columns: Sequence[Column]) -> bool:
    """Whether another column plainly gives the figure for all the antennas together."""
    offered = {quantity_of(offer.split()[0]) for offer in chain.offers}
    radiated = {"eirp", "erp", "radiated"}.intersection(read_heading(chain.heading).words)
    return any(
        column.use is Use.READ
        and quantity_of(column.key) in offered
        and radiated.issubset(read_heading(column.heading).words)
        and not {"total", "directional", "dg"}.isdisjoint(read_heading(column.heading).words)
        for column in columns
    )


def _unit_column(column: Column, columns: Sequence[Column]) -> Column:
    left = columns[column.index - 1] if column.index else column
    if left.use is Use.IGNORED:
        return Column(column.index, column.heading, column.name)
    if not UNITS_OF.get(left.key):
        return column.doubted("does not stand to the right of the figures it is for", ["ignore"])
    if left.unit and not left.chosen:
        return column.doubted(f"gives a second unit for {left.label}", ["ignore"])
    return column


def with_cells(column: Column, texts: Iterable[str]) -> Column:
    """What only the cells can tell: whether a missing unit matters, and what a tolerance is."""
    if column.use not in (Use.READ, Use.AMBIGUOUS):
        return column
    filled = [text for text in set(texts) if text and text.casefold() not in vocabulary().empty]
    if not filled:
        return replace(column, use=Use.IGNORED, doubt=None, offers=()) if column.doubt else column
    heading = read_heading(column.heading)
    words = heading.words
    if column.key == "duty" and not column.unit and all(re.search("[%/:]", t) for t in filled):
        return _with_meaning(column, "duty", None) if not heading.units else column
    tuning = column.key in ("tune_up", "tune_up_power") and "including" not in words
    if tuning and not column.chosen:
        # Labs head both "±1" and "17±1" with "Tune-up tolerance (dBm)".
        signed = all(re.match(r"±|\+/?-", text) for text in filled)
        if signed and heading.units in (("dBm",), ("dB",)):
            return _with_meaning(column, "tune_up", "dB")
        if column.unit is None and all(text.lower().endswith("db") for text in filled):
            return _with_meaning(column, "tune_up", None)
        stated = all(re.match(r"-?[\d.,]+ ?(?:dBm ?)?(?:±|\+/?-)", text) for text in filled)
        if column.key == "tune_up_power" and "tolerance" in words and not stated:
            offers = ["tune_up dB", *unit_offers("tune_up_power", [column.unit or ""]), "ignore"]
            return column.doubted("may hold a tolerance or the power that includes it", offers)
    if column.use is Use.READ and column.unit is None and column.key not in UNITLESS_KEYS:
        bare = sorted(text for text in filled if not re.search(r"[^\W\d_eE]|%", text))
        if bare and column.key != "band":
            doubt = f"has no unit, so {quote(bare[0])} is ambiguous"
            first = ["tune_up dB"] if tuning else []
            return column.doubted(doubt, [*first, *unit_offers(column.key), "ignore"])
    return column
