"""`report`."""

from __future__ import annotations

import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Option

from rfrules.cli.assessing import RecordFile, assess_given
from rfrules.cli.flags import (
    DEFAULT_RULES,
    DeviceFile,
    DeviceFlags,
    RequireEvidence,
    RuleFlags,
    read_pairs,
)
from rfrules.cli.output import finish, needs_extra, print_page
from rfrules.cli.solve import Reserve, Share, read_shares
from rfrules.errors import RfrulesError, gather


class PaperSize(StrEnum):
    A4 = "a4"
    LETTER = "letter"


def report(
    rule_flags: RuleFlags,
    device_flags: DeviceFlags,
    out: Annotated[Path, Option(metavar="FILE", help="The exhibit: .pdf, .docx, .html or .xlsx.")],
    device: DeviceFile = None,
    route: Annotated[
        list[str] | None,
        Option(metavar="RULES=ROUTE", help="Argue from this met route, such as fcc=limits."),
    ] = None,
    radio: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="Add this radio's greatest antenna gains. May be repeated."),
    ] = None,
    share: Share = None,
    reserve: Reserve = "0",
    paper: Annotated[PaperSize, Option(case_sensitive=False, help="The page size.")] = PaperSize.A4,
    template: Annotated[
        Path | None, Option(metavar="FILE", help="A Word file whose letterhead a DOCX keeps.")
    ] = None,
    require_evidence: RequireEvidence = None,
    record: RecordFile = None,
) -> None:
    """Write the RF exposure exhibit, whatever the verdict. By default under fcc."""
    from rfrules.exhibit.build import render_exhibit
    from rfrules.exhibit.model import MAX_TEMPLATE_BYTES, ExhibitOptions, Paper
    from rfrules.files import read_bytes, replacing
    from rfrules.presentation.assessment import headline
    from rfrules.solve.solvers import read_reserve
    from rfrules.terminal.page import Page

    file_format, routes, letterhead, assessed = gather(
        lambda: _format_of(out),
        lambda: read_pairs("--route", route or (), "write it like fcc=limits", "routes"),
        lambda: template and read_bytes(template, MAX_TEMPLATE_BYTES),
        lambda: assess_given(device, device_flags, rule_flags, DEFAULT_RULES, require_evidence),
    )
    results, warnings = assessed.results, list[str]()
    choices = ExhibitOptions(
        routes,
        radio,
        Paper(paper),
        letterhead,
        shares=read_shares(share),
        reserve=read_reserve(reserve),
    )
    templates = [template] if template else []
    # The exhibit takes its place last, so a record that cannot be written leaves neither.
    with replacing(out, [*assessed.inputs(), *templates]) as scratch, needs_extra("report"):
        scratch.write_bytes(
            render_exhibit(results[0].device, results, file_format, choices, warn=warnings.append)
        )
        assessed.write_record(record, [out, *templates])
    for warning in warnings:
        print(warning, file=sys.stderr)
    page = Page()
    for result in results:
        page.say(headline(result), hang=2, style="bold")
        if result.unconfirmed:
            page.say("This verdict rests on UNCONFIRMED figures, listed in the exhibit.", indent=2)
    page.say(f"Wrote {out}")
    print_page(page)
    finish(objection=not all(result.verdict.passes for result in results))


def _format_of(path: Path) -> str:
    from rfrules.exhibit.build import MEDIA_TYPES

    file_format = path.suffix.lower().removeprefix(".")
    if file_format not in MEDIA_TYPES:
        hint = "end its name in one of: " + ", ".join(f".{name}" for name in MEDIA_TYPES)
        raise RfrulesError.single(
            "an exhibit cannot be written in this format", hint, file=str(path)
        )
    return file_format
