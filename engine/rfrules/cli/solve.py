"""`solve distance`, `solve gain` and `solve power`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

from typer import Option, Typer

from rfrules.cli.flags import (
    AsJson,
    DeviceFile,
    DeviceFlags,
    RequireEvidence,
    RuleFlags,
    read_pairs,
    with_flags,
)
from rfrules.cli.output import finish, print_json, print_page
from rfrules.errors import gather

if TYPE_CHECKING:
    from rfrules.device.model import Device
    from rfrules.ruleset.model import RuleSet
    from rfrules.solve.results import DistanceSolution, RadioSolution

app = Typer(no_args_is_help=True, help="Find the least distance, or the greatest gain or power.")

Radio = Annotated[
    list[str] | None,
    Option(metavar="NAME", help="The radio to solve for. Repeat it to solve several together."),
]
Share = Annotated[
    list[str] | None,
    Option(metavar="RADIO=SHARE", help="A solved radio's part of each sum, such as lte=0.7."),
]
Reserve = Annotated[
    str, Option(metavar="SHARE", help="Keep this share of each sum free, as 0.2 or 20%.")
]


@app.command()
@with_flags
def distance(
    rule_flags: RuleFlags,
    device_flags: DeviceFlags,
    device: DeviceFile = None,
    reserve: Reserve = "0",
    require_evidence: RequireEvidence = None,
    as_json: AsJson = False,
) -> None:
    """The distance from which the device passes, and the one at which it meets the limits."""
    from rfrules.solve.solvers import solve_distance

    given, rule_sets, kept = _read("distance", device, device_flags, rule_flags, reserve)
    _tell(
        solve_distance(given, rule_sets, reserve=kept, require_evidence=require_evidence), as_json
    )


@app.command()
@with_flags
def gain(
    rule_flags: RuleFlags,
    device_flags: DeviceFlags,
    device: DeviceFile = None,
    radio: Radio = None,
    share: Share = None,
    reserve: Reserve = "0",
    require_evidence: RequireEvidence = None,
    as_json: AsJson = False,
) -> None:
    """The greatest antenna gain for each mode of one radio."""
    from rfrules.solve.solvers import solve_gain

    given, rule_sets, kept = _read("gain", device, device_flags, rule_flags, reserve)
    _tell(
        solve_gain(
            given,
            rule_sets,
            radio,
            shares=read_shares(share),
            reserve=kept,
            require_evidence=require_evidence,
        ),
        as_json,
    )


@app.command()
@with_flags
def power(
    rule_flags: RuleFlags,
    device_flags: DeviceFlags,
    device: DeviceFile = None,
    radio: Radio = None,
    share: Share = None,
    reserve: Reserve = "0",
    require_evidence: RequireEvidence = None,
    as_json: AsJson = False,
) -> None:
    """The greatest power, before tune-up, for each mode of one radio."""
    from rfrules.solve.solvers import solve_power

    given, rule_sets, kept = _read("power", device, device_flags, rule_flags, reserve)
    _tell(
        solve_power(
            given,
            rule_sets,
            radio,
            shares=read_shares(share),
            reserve=kept,
            require_evidence=require_evidence,
        ),
        as_json,
    )


def read_shares(texts: list[str] | None) -> dict[str, float]:
    from rfrules.solve.solvers import read_share

    pairs = read_pairs("--share", texts or (), "write it like lte=0.7", "shares")
    return {radio: read_share(text) for radio, text in pairs.items()}


def _read(
    solved: str, file: str | None, device_flags: DeviceFlags, rule_flags: RuleFlags, reserve: str
) -> tuple[Device, list[RuleSet], float]:
    from rfrules.loading.rules import check_names
    from rfrules.solve.solvers import read_reserve

    device, rule_sets, share = gather(
        lambda: device_flags.load(file, (solved,)), rule_flags.load, lambda: read_reserve(reserve)
    )
    check_names(device, rule_sets, rule_flags.catalog())
    return device, rule_sets, share


def _tell(solution: DistanceSolution | RadioSolution, as_json: bool) -> None:
    from rfrules.presentation.solve import solve_page

    if as_json:
        print_json(solution.to_dict())
    else:
        print_page(solve_page(solution))
    finish(objection=solution.blocked)
