"""The terminal text of `compare --rules all`: one line for each market."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from rich.cells import cell_len, set_cell_size

from rfrules.formatting import printable, show_count, show_margin
from rfrules.presentation.assessment import warnings_of
from rfrules.presentation.markets import missing_text, need_texts
from rfrules.solve.markets import Market
from rfrules.solve.results import BoundStatus
from rfrules.terminal.check import VERDICT_STYLES, write_explanation
from rfrules.terminal.page import WIDTH, Page

_HEADINGS = ("Market", "Verdict", "Margin/needs", "Min. cm", "Evidence")
_GAP = "  "
_WIDEST_NEED = 14
_STATIONS, _IN_PART = "*", "†"
_FOOTNOTES = {
    _STATIONS: "A law for stations, not for products: it binds whoever operates one.",
    _IN_PART: "Without the transmitters that are kept to other markets.",
}


def markets_page(markets: Sequence[Market], *, explain: bool = False) -> Page:
    page, device = Page(), markets[0].result.device
    passing = sum(market.result.verdict.passes for market in markets)
    count = show_count(len(markets), "rule set")
    page.say(f"{device.name} passes under {passing} of {count}, strictest first", style="bold")
    page.gap()
    _write_table(page, markets)
    page.gap()
    for mark, text in _FOOTNOTES.items():
        if any(mark in _marks(market) for market in markets):
            page.say(f"{mark} {text}", hang=2)
    measured = any(row.measured for row in device.transmitters)
    basis = ", by calculation alone" if measured else ""
    page.say(f"Min. cm is the distance from which the device passes{basis}.")
    page.say("For one market in full, run 'check' with its short name after --rules.")
    _write_shared(page, "What is missing", markets, need_texts)
    _write_shared(page, "Why no distance passes", markets, _distance_reasons)
    _write_shared(page, "Confirmed", markets, lambda market: map(str, market.result.confirmed_by))
    _write_shared(page, "Warnings", markets, _warnings)
    for market in markets if explain else ():
        write_explanation(page, market.result)
    return page


def _write_table(page: Page, markets: Sequence[Market]) -> None:
    """No cell is wrapped. A name that is too long is cut short."""
    rows = [_HEADINGS[1:], *map(_cells, markets)]
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    widths[1] = min(widths[1], _WIDEST_NEED)
    room = WIDTH - sum(width + len(_GAP) for width in widths)
    names = [_HEADINGS[0], *(_name(market, markets, room) for market in markets)]
    styles = ["underline", *(VERDICT_STYLES[market.result.verdict] for market in markets)]
    for name, (verdict, margin, distance, evidence), style in zip(names, rows, styles, strict=True):
        cells = (
            _fitted(name, max(map(cell_len, names))),
            verdict.ljust(widths[0]),
            _fitted(margin, widths[1]),
            distance.rjust(widths[2]),
            evidence,
        )
        page.line(_GAP.join(cells), style=style.removeprefix("bold "))


def _cells(market: Market) -> tuple[str, ...]:
    result, distance = market.result, market.distance
    margin = missing_text(market) if result.margin_db is None else show_margin(result.margin_db)
    absent = "none" if distance.status is BoundStatus.NO_PASS and result.transmitters else "-"
    return result.verdict.words, margin or "-", distance.shown or absent, result.evidence


def _name(market: Market, markets: Sequence[Market], room: int) -> str:
    name, ref, marks = printable(market.name), _ref(market, markets), _marks(market)
    if name == market.result.rules.header.jurisdiction:
        return _fitted(ref, room - len(marks)).rstrip() + marks
    ending = _fitted(f" ({ref})", room - len(marks) - 2).rstrip() + marks
    return _fitted(name, room - cell_len(ending)).rstrip() + ending


def _ref(market: Market, markets: Sequence[Market]) -> str:
    """The jurisdiction, or the whole id where that would not pick this edition."""
    rules = market.result.rules
    jurisdictions = [other.result.rules.header.jurisdiction for other in markets]
    plain = jurisdictions.count(rules.header.jurisdiction) == 1 and not rules.out_of_force
    return rules.header.jurisdiction if plain else printable(rules.id)


def _marks(market: Market) -> str:
    in_part = market.result.left_out and market.result.transmitters
    return (_STATIONS if market.for_stations else "") + (_IN_PART if in_part else "")


def _fitted(text: str, width: int) -> str:
    return (
        set_cell_size(text, width - 1) + "…"
        if cell_len(text) > width
        else set_cell_size(text, width)
    )


def _warnings(market: Market) -> list[str]:
    """Without the rule set's id, so that markets can share them."""
    texts = (
        text.replace(market.result.rules.id, "the rule set") for text in warnings_of(market.result)
    )
    return [f"T{text[1:]}" if text.startswith("the rule set") else text for text in texts]


def _distance_reasons(market: Market) -> list[str]:
    reason = market.distance.reason
    return [f"{reason[0].upper()}{reason[1:]}."] if reason and market.result.transmitters else []


def _write_shared(
    page: Page, heading: str, markets: Sequence[Market], texts_of: Callable[[Market], Iterable[str]]
) -> None:
    """Each sentence once, under the markets that it holds for."""
    holders: dict[str, list[str]] = {}
    for market in markets:
        for text in dict.fromkeys(texts_of(market)):
            holders.setdefault(text, []).append(_ref(market, markets))
    by_holders: dict[str, list[str]] = {}
    for text, refs in holders.items():
        everywhere = len(refs) == len(markets)
        by_holders.setdefault("Everywhere" if everywhere else ", ".join(refs), []).append(text)
    if by_holders:
        page.heading(heading)
    for where, texts in by_holders.items():
        page.say(where, indent=2, hang=2)
        page.bullets(texts, indent=4)
