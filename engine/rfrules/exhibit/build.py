"""From results to the exhibit's bytes. Nothing here opens a user's file or reads the clock."""

from __future__ import annotations

import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from rfrules.assessment.results import Result
from rfrules.device.model import Device
from rfrules.errors import Problem, RfrulesError, TextError, did_you_mean, gather, quote
from rfrules.exhibit.claimed_routes import choose_routes
from rfrules.exhibit.conditions import condition_parts
from rfrules.exhibit.document.blocks import Block, FigureBlock, Heading, Signatures, TableBlock
from rfrules.exhibit.document.layout import plain
from rfrules.exhibit.model import Exhibit, ExhibitOptions
from rfrules.exhibit.sections import conclusion as front
from rfrules.exhibit.sections.advisory_checks import advisory_blocks
from rfrules.exhibit.sections.antenna_gain import gain_blocks, greatest_gains
from rfrules.exhibit.sections.assumptions import caveat_blocks
from rfrules.exhibit.sections.conditions import condition_blocks
from rfrules.exhibit.sections.dishes import dish_blocks
from rfrules.exhibit.sections.limit_plots import plot_blocks
from rfrules.exhibit.sections.manual_statements import statement_blocks
from rfrules.exhibit.sections.results import other_route_blocks, rule_set_blocks
from rfrules.exhibit.sections.separation_distance import distance_blocks, strictest_minimum
from rfrules.exhibit.sections.transmitters import device_blocks

MEDIA_TYPES = {
    "pdf": "application/pdf",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "html": "text/html; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
MAX_ROWS, MAX_GROUPS = 500, 200
MAX_NAME_LENGTH, MAX_DETAIL_LENGTH = 200, 2000
_TITLE = "RF exposure assessment"


def format_of(path: Path) -> str:
    file_format = path.suffix.lower().removeprefix(".")
    if file_format not in MEDIA_TYPES:
        hint = "end its name in one of: " + ", ".join(f".{name}" for name in MEDIA_TYPES)
        message = "an exhibit cannot be written in this format"
        raise RfrulesError.single(message, hint, file=str(path))
    return file_format


def render_exhibit(
    device: Device,
    results: Sequence[Result],
    format: str,
    choices: ExhibitOptions | None = None,
    *,
    warn: Callable[[str], None] = warnings.warn,
) -> bytes:
    """The exhibit as a key of `MEDIA_TYPES`. `warn` hears of what the file cannot show."""
    if format not in MEDIA_TYPES:
        raise TextError(f"unknown format {quote(format)}", did_you_mean(format, MEDIA_TYPES))
    if choices and choices.template is not None and format != "docx":
        raise TextError("a template is only for a DOCX exhibit", "write DOCX, or leave it out")
    exhibit = build_exhibit(device, results, choices)
    # Each format needs a library that the others can do without.
    if format == "pdf":
        from rfrules.exhibit.formats.pdf import render_pdf

        return render_pdf(exhibit, warn)
    if format == "docx":
        from rfrules.exhibit.formats.docx.writer import render_docx

        return render_docx(exhibit, warn)
    if format == "html":
        from rfrules.exhibit.formats.html import render_html

        return render_html(exhibit)
    from rfrules.exhibit.workbook.build import render_workbook

    return render_workbook(exhibit)


def build_exhibit(
    device: Device, results: Sequence[Result], choices: ExhibitOptions | None = None
) -> Exhibit:
    choices = choices or ExhibitOptions()
    _check_size(device, results)
    arguments, gains = gather(
        lambda: choose_routes(results, choices.routes),
        lambda: greatest_gains(device, results, choices),
    )
    parts = tuple(condition_parts(device, argument) for argument in arguments)
    every_part = [part for own in parts for part in own]
    distances = [strictest_minimum([part.distances for part in own]) for own in parts]
    passes = all(result.verdict.passes for result in results)
    details = front.details_of(device, results)
    conclusion = front.conclusion(device, arguments, distances, parts)
    fields = front.detail_fields(details)
    blocks: list[Block] = [fields, conclusion] if passes else [conclusion, fields]
    blocks += front.summary_blocks(arguments, distances)
    blocks += condition_blocks(device, parts)
    blocks += device_blocks(device)
    blocks += plot_blocks(arguments)
    blocks += dish_blocks(results)
    for part in every_part:
        blocks += rule_set_blocks(
            part.argument, part.titled(part.argument.result.rules.header.title)
        )
        blocks += advisory_blocks(part.argument.result)
        blocks += distance_blocks(part.argument.result, part.distances)
        blocks += other_route_blocks(part.argument)
    blocks += gain_blocks(gains)
    if passes:
        blocks += statement_blocks(parts, gains)
    blocks += caveat_blocks(arguments, distances, gains)
    blocks += [
        Heading("Signatures"),
        Signatures(("Prepared by", "Approved by"), ("Name and position", "Signature", "Date")),
    ]
    worst = max((result.verdict for result in results), key=lambda verdict: verdict.code)
    return Exhibit(
        device=device,
        arguments=arguments,
        parts=parts,
        choices=choices,
        title=_TITLE,
        details=details,
        reference=front.reference_of(device),
        verdict=worst.words.capitalize(),
        conclusion=plain(conclusion.line),
        blocks=tuple(_numbered(blocks)),
    )


def _check_size(device: Device, results: Sequence[Result]) -> None:
    if not results:
        raise TextError("no rule set was given")
    if len(device.transmitters) > MAX_ROWS or len(device.groups) > MAX_GROUPS:
        message = f"an exhibit takes at most {MAX_ROWS} rows and {MAX_GROUPS} groups"
        raise RfrulesError.single(message, "keep each band's strongest mode", file=device.file)
    names: list[tuple[str | None, int | None]] = [(n, None) for n in (device.name, *device.details)]
    names += [(text, row.line) for row in device.transmitters for text in (row.radio, row.mode)]
    names += [(text, None) for c in device.conditions for text in (c.name, c.title)]
    texts = [(text or "", line, MAX_NAME_LENGTH) for text, line in names]
    texts += [(text, None, MAX_DETAIL_LENGTH) for text in device.details.values()]
    if problems := [
        Problem(device.file, line, f"{quote(text)} is longer than {most} characters", "shorten it")
        for text, line, most in texts
        if len(text) > most
    ]:
        raise RfrulesError(problems)


def _numbered(blocks: Iterable[Block]) -> Iterator[Block]:
    section = subsection = 0
    counts: Counter[type] = Counter()
    for block in blocks:
        if isinstance(block, Heading):
            section, subsection = (
                (section + 1, 0) if block.level == 1 else (section, subsection + 1)
            )
            yield replace(block, number=f"{section}.{subsection}".removesuffix(".0"))
        elif isinstance(block, TableBlock | FigureBlock):
            counts[type(block)] += 1
            yield replace(block, number=counts[type(block)])
        else:
            yield block
