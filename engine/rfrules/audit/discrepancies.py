"""Where a record and its replay differ, and which differences count."""

from __future__ import annotations

import json
import math
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum
from typing import Any

from rfrules.audit.strict_json import is_number
from rfrules.errors import quote

RELATIVE_TOLERANCE = 1e-6
MARGIN_TOLERANCE_DB = 1e-5
Path = tuple[str | int, ...]


class Absent(Enum):
    KEY = "nothing"


def _keys(names: str, **nested: Any) -> dict[str, Any]:
    return {**dict.fromkeys(names.split()), **nested}


# What every release must compute alike. `None` is all that lies below a key, and `*` every
# item or name. The rest is advice in words, or was added later, and only the digests guard it.
# A key may join this list only with a new record format, since older records lack it.
_TERM = _keys("radio mode check ratio")
_ROUTE = _keys("status total kind margin_db cite evidence", terms={"*": _TERM})
_GROUP = _keys("radios verdict route margin_db", routes={"*": _ROUTE})
_CHECK = _keys("status ratio frequency_mhz quantity limit unit cite evidence")
_TRANSMITTER = _keys(
    "radio mode low_mhz high_mhz distance_m options "
    "power_w eirp_w erp_w average_power_w average_eirp_w average_erp_w",
    checks={"*": _CHECK},
)
_RESULT = _keys(
    "verdict route margin_db evidence options",
    rules=_keys("id revision sha256"),
    left_out={"*": _keys("radio mode")},
    groups={"*": _GROUP},
    transmitters={"*": _TRANSMITTER},
)
_ROW = _keys(
    "radio mode band low_hz high_hz power_kind stated_power_w tune_up_db gain_numeric "
    "cable_loss_db duty distance_m reflection estimate_near_field measured_si options markets"
)
_DEVICE = _keys(
    "name details options antenna_spacing_m simultaneous conditions", transmitters={"*": _ROW}
)
_BINDING = _keys("device", understood=_DEVICE, results={"*": _RESULT})


@dataclass(frozen=True)
class Discrepancy:
    path: Path
    recorded: Any
    replayed: Any

    @property
    def binding(self) -> bool:
        """Whether it is in a figure, a verdict or a status, and beyond the tolerance."""
        shape: Any = _BINDING
        for key in self.path:
            if shape is None:
                break
            if key not in shape and "*" not in shape:
                return False
            shape = shape.get(key, shape.get("*"))
        if not (is_number(self.recorded) and is_number(self.replayed)):
            return True
        near_zero = MARGIN_TOLERANCE_DB if self.path[-1] == "margin_db" else 0.0
        return not math.isclose(
            self.recorded, self.replayed, rel_tol=RELATIVE_TOLERANCE, abs_tol=near_zero
        )

    def __str__(self) -> str:
        return f"the record has {_shown(self.recorded)}; the replay gives {_shown(self.replayed)}"


def discrepancies(recorded: Any, replayed: Any, path: Path) -> Iterator[Discrepancy]:
    """Every difference, however slight."""
    if isinstance(recorded, list) and isinstance(replayed, list):
        recorded, replayed = dict(enumerate(recorded)), dict(enumerate(replayed))
    elif not (isinstance(recorded, dict) and isinstance(replayed, dict)):
        if recorded != replayed or isinstance(recorded, bool) != isinstance(replayed, bool):
            yield Discrepancy(path, recorded, replayed)
        return
    for key in {**replayed, **recorded}:
        sides = recorded.get(key, Absent.KEY), replayed.get(key, Absent.KEY)
        yield from discrepancies(*sides, (*path, key))


def place(path: Path) -> str:
    """`results[0].groups[1].verdict`, as jq writes it."""
    steps = (
        f"[{key}]" if isinstance(key, int) else f".{key}" if _is_plain(key) else f"[{quote(key)}]"
        for key in path
    )
    return "".join(steps).removeprefix(".")


def _is_plain(key: str) -> bool:
    return key.isidentifier() and len(key) < 60


def _shown(value: Any) -> str:
    if isinstance(value, Absent):
        return value.value
    if isinstance(value, dict | list):
        return "an entry" if isinstance(value, dict) else f"a list of {len(value)}"
    return quote(value) if isinstance(value, str) else json.dumps(value)
