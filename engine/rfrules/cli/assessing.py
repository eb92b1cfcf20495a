"""A device assessed from the command line: its results, the files read, and its audit record."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from rfrules.cli.flags import DeviceFlags, RuleFlags, Source
from rfrules.errors import RfrulesError, gather

if TYPE_CHECKING:
    from rfrules.assessment.results import Result
    from rfrules.device.model import Device
    from rfrules.ruleset.catalog import Catalog

RecordFile = Annotated[
    Path | None,
    Option("--record", metavar="FILE", help="Write an audit record, which 'verify' can replay."),
]


@dataclass(frozen=True)
class Assessed:
    results: list[Result]
    source: Source | None
    flags: DeviceFlags
    catalog: Catalog
    require_evidence: str | None

    def inputs(self) -> list[Path]:
        """The files that no output may replace: the device's, and every known rule file."""
        from rfrules.ruleset.catalog import SHIPPED

        device = [self.source.path] if self.source and self.source.path else []
        used = [Path(result.rules.file) for result in self.results]
        known = [entry.path for entry in self.catalog.entries.values()]
        return [*device, *used, *known, *SHIPPED.glob("*.*")]

    def write_record(self, path: Path | None, others: Sequence[Path] = ()) -> None:
        """`others` are the command's other inputs and outputs, which the record may not replace."""
        if path is None:
            return
        from rfrules.audit.record import make_record
        from rfrules.audit.recorded_input import RecordedInput
        from rfrules.files import write_whole
        from rfrules.radio_table.options import AS_SAVED

        if os.path.realpath(path) in map(os.path.realpath, others):
            message = "--record names a file that this command uses for something else"
            raise RfrulesError.single(message, "choose another name", file=str(path))
        flags, source = self.flags, self.source
        given = RecordedInput(
            source.content if source else flags.document(),
            source.name if source else "",
            flags.table() if source else AS_SAVED,
            flags.distance,
            flags.options(),
        )
        record = make_record(given, self.results, require_evidence=self.require_evidence)
        write_whole(path, record, [*self.inputs(), *others])


def assess_given(
    file: str | None,
    device_flags: DeviceFlags,
    rule_flags: RuleFlags,
    default: Sequence[str],
    require_evidence: str | None,
) -> Assessed:
    from rfrules.loading.rules import assess_each

    def read() -> tuple[Source | None, Device]:
        # Read once, so that the record holds the very bytes that were assessed.
        source = device_flags.source(file)
        return source, device_flags.device(source)

    (source, device), rule_sets = gather(read, lambda: rule_flags.load(default))
    catalog = rule_flags.catalog()
    results = assess_each(device, rule_sets, catalog, require_evidence=require_evidence)
    return Assessed(results, source, device_flags, catalog, require_evidence)
