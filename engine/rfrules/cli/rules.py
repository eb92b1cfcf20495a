"""The `rules` commands."""

from __future__ import annotations

import sys
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Argument, Option

from rfrules.cli.flags import AsJson, CatalogFlags, SetupFlags, read_source, with_flags
from rfrules.cli.output import BAD_INPUT, finish, print_json, print_page
from rfrules.errors import TextError, did_you_mean, gather, quote

if TYPE_CHECKING:
    from rfrules.limit_curves.limit import Situation
    from rfrules.ruleset.model import RuleSet

app = typer.Typer(help="Work on rule files.", no_args_is_help=True)

_REF = "An id such as ised@5, a jurisdiction or a file."
Ref = Annotated[str, Argument(metavar="REF", help=_REF, show_default=False)]


@dataclass(frozen=True)
class SituationFlags:
    distance: Annotated[
        str | None, Option(metavar="20cm", help="The distance at which limits are read.")
    ] = None
    option: Annotated[
        list[str] | None,
        Option(metavar="KEY=VALUE", help="An option, such as population=occupational."),
    ] = None

    def situation(self, rule_sets: list[RuleSet]) -> Situation:
        from rfrules.limit_curves.limit import situation_for

        setup = SetupFlags(distance=self.distance, option=self.option)
        distance_m, options = gather(setup.distance_m, setup.options)
        return situation_for(rule_sets, distance_m, options)


@app.command("list")
@with_flags
def list_rules(flags: CatalogFlags, as_json: AsJson = False) -> None:
    """List the known rule sets."""
    from rfrules.assessment.results import envelope, rules_stamp
    from rfrules.authoring.describe import summary
    from rfrules.terminal.rules import list_page

    day = flags.day()
    rule_sets = gather(*(entry.load for entry in flags.catalog().entries.values()))
    if not as_json:
        print_page(list_page(rule_sets, day))
        return
    listed = [
        rules_stamp(rules)
        | summary(rules)
        | {"in_force": rules.header.in_force(day), "file": rules.file}
        for rules in rule_sets
    ]
    print_json(envelope(rules=listed))


@app.command()
@with_flags
def show(
    flags: CatalogFlags,
    ref: Ref,
    unconfirmed: Annotated[
        bool, Option("--unconfirmed", help="Print a checklist of what is unconfirmed instead.")
    ] = False,
    secondary: Annotated[
        bool, Option("--secondary", help="The same for what was compared only with a copy.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Print a rule set's tables, checks and routes, with clauses and evidence."""
    from rfrules.assessment.results import envelope, rules_stamp
    from rfrules.authoring.describe import figures, outline
    from rfrules.ruleset.header import Evidence
    from rfrules.terminal.rules import checklist_page, show_page

    (rules,) = flags.load_each([ref])
    levels = ([Evidence.UNCONFIRMED] if unconfirmed else []) + (
        [Evidence.SECONDARY] if secondary else []
    )
    listed = [figure for figure in figures(rules) if figure.evidence in levels]
    if not as_json:
        print_page(checklist_page(rules, levels, listed) if levels else show_page(outline(rules)))
    elif levels:
        print_json(envelope(rules=rules_stamp(rules), checklist=[f.to_dict() for f in listed]))
    else:
        print_json(envelope(**outline(rules)))


@app.command()
@with_flags
def lint(
    flags: CatalogFlags,
    refs: Annotated[
        list[str] | None,
        Argument(metavar="[REF]...", help="Ids, files or folders; by default every known set."),
    ] = None,
    strict: Annotated[bool, Option("--strict", help="Exit 1 if there is a warning.")] = False,
    as_json: AsJson = False,
) -> None:
    """Report every mistake in rule files. Exits 2 for errors, and 0 for warnings alone."""
    from rfrules.assessment.results import envelope
    from rfrules.authoring.lint import lint_each
    from rfrules.terminal.page import printable
    from rfrules.terminal.rules import lint_lines, lint_page

    results = lint_each(refs or (), flags.catalog(), flags.day())
    for lint in results:
        if lint.errors or not as_json:
            sys.stderr.writelines(printable(line) + "\n" for line in lint_lines(lint))
    if as_json:
        print_json(envelope(results=[lint.to_dict() for lint in results]))
    else:
        print_page(lint_page(results))
    if any(lint.errors for lint in results):
        raise typer.Exit(BAD_INPUT)
    finish(objection=strict and any(lint.warnings for lint in results))


@app.command()
@with_flags
def new(
    flags: CatalogFlags,
    new_id: Annotated[str, Argument(metavar="ID", help="Such as nz@1999.", show_default=False)],
    source: Annotated[
        str | None, Option("--from", metavar="REF", help="Start from a copy of this rule set.")
    ] = None,
    out: Annotated[
        Path | None, Option(metavar="FILE", help="Where to write; for nz@1999, nz-1999.yaml.")
    ] = None,
) -> None:
    """Write a short, commented rule file to start from."""
    from rfrules.authoring.new import write_new

    copied = flags.load_each([source])[0] if source else None
    path, schema = write_new(new_id, flags.day(), flags.catalog(), copied, out)
    print(f"Wrote {path}" + (f", and {schema.name} for your editor" if schema else ""))
    print(f"Edit it, then run: rfrules rules lint {path}")


@app.command()
@with_flags
def diff(
    flags: CatalogFlags,
    where: SituationFlags,
    first: Annotated[str, Argument(metavar="A", help=_REF, show_default=False)],
    second: Annotated[str, Argument(metavar="B", help="The set to hold against A.")],
    as_json: AsJson = False,
) -> None:
    """Tell where B is stricter or looser than A, and which routes and conditions differ."""
    from rfrules.assessment.results import envelope
    from rfrules.authoring.diff.rule_sets import diff_rules
    from rfrules.terminal.diff import diff_page

    rule_sets = flags.load_each([first, second])
    diff = diff_rules(rule_sets[0], rule_sets[1], where.situation(rule_sets))
    if as_json:
        print_json(envelope(**diff.to_dict()))
    else:
        print_page(diff_page(diff))


@app.command()
@with_flags
def plot(
    flags: CatalogFlags,
    setup: SetupFlags,
    refs: Annotated[list[str], Argument(metavar="REF...", help=_REF, show_default=False)],
    out: Annotated[Path, Option(metavar="FILE", help="A .png, .svg or .pdf file.")],
    device: Annotated[
        str | None, Option(metavar="FILE", help="Mark this device's transmitters.")
    ] = None,
    quantity: Annotated[
        list[str] | None,
        Option(
            metavar="NAME",
            help="power_density, power (the thresholds), electric_field, magnetic_field, sar or "
            "number; by default the first of these that can be calculated. May be repeated.",
        ),
    ] = None,
    route: Annotated[
        list[str] | None, Option(metavar="ID", help="Draw only this route. May be repeated.")
    ] = None,
) -> None:
    """Draw limits or thresholds against frequency, by default at 20 cm."""
    from rfrules.files import write_whole
    from rfrules.limit_curves.charts import choose_charts, result_charts, rule_charts
    from rfrules.loading.device import parse_device
    from rfrules.loading.rules import assess_each
    from rfrules.presentation.plots import draw, format_of

    file_format, rule_sets, source = gather(
        lambda: format_of(out),
        lambda: flags.load_each(refs),
        lambda: read_source(device) if device else None,
    )
    routes = dict.fromkeys(name for rules in rule_sets for name in rules.routes)
    for name in route or ():
        if name not in routes:
            raise TextError(f"unknown route {quote(name)}", did_you_mean(name, routes))
    inputs, title = [Path(rules.file) for rules in rule_sets], None
    if source is None:
        situation = SituationFlags(setup.distance, setup.option).situation(rule_sets)
        charts = rule_charts(rule_sets, situation, route or ())
    else:
        given = setup.apply(parse_device(source.content, source.name, table=setup.table()))
        charts = result_charts(assess_each(given, rule_sets, flags.catalog()), route or ())
        inputs, title = [*inputs, Path(source.name)], given.name
    charts = choose_charts(charts, quantity or ())
    write_whole(out, draw(charts, file_format, title=title), inputs)
    print(f"Wrote {out}: {', '.join(chart.quantity for chart in charts)}")


@app.command()
def schema() -> None:
    """Print the JSON Schema of rule files."""
    from rfrules.ruleset.loader.schema import schema_text

    sys.stdout.write(schema_text())
