"""The tables on a PDF's page: those with ruled cells, and those that are only aligned."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from pdfplumber import table as ruling

from rfrules.errors import TextError
from rfrules.radio_table.columns.headings import read_heading
from rfrules.radio_table.columns.keys import TEXT_KEYS
from rfrules.radio_table.formats.documents.blocks import Box
from rfrules.radio_table.formats.documents.pdf_text import Glyph, TextLine, cell_text
from rfrules.radio_table.formats.styled_text import read_runs
from rfrules.radio_table.grid import is_value

MAX_RULES_OF_PAGE = 1000
MAX_CELLS_OF_PAGE = 5000

_TOLERANCE = 3.0
"""In points. Lines that are closer than this are one line."""
_COLUMN_GAP = 0.7
_MAX_ROW_PITCH = 3.2
"""This and the gap are shares of the font's size."""
_MAX_HEADING_LINES = 5

Bounds = tuple[float, float, float, float]
"""Left, top, right and bottom, in points from the top left of the page."""
Rows = tuple[tuple[Box, ...], ...]


@dataclass(frozen=True)
class PlacedTable:
    top: float
    rows: Rows


def ruled_tables(
    rules: Iterable[Bounds], glyphs: Sequence[Glyph]
) -> tuple[list[PlacedTable], list[Glyph]]:
    """The tables that these lines draw, and the characters outside them."""
    edges = ruling.merge_edges([_edge(rule) for rule in rules], *[_TOLERANCE] * 4)
    edges = [edge for edge in edges if max(edge["width"], edge["height"]) > _TOLERANCE]
    if len(edges) > MAX_RULES_OF_PAGE:
        raise TextError(f"more than {MAX_RULES_OF_PAGE} ruled lines")
    edges += _open_sides(edges)
    crossings = ruling.edges_to_intersections(edges, _TOLERANCE, _TOLERANCE)
    if len(crossings) > MAX_CELLS_OF_PAGE:
        raise TextError(f"more than {MAX_CELLS_OF_PAGE} ruled cells")
    groups = ruling.cells_to_tables(ruling.intersections_to_cells(crossings))
    tables, outside = [], list(glyphs)
    # A table inside another's cell takes its characters first.
    for cells in sorted(groups, key=lambda cells: sum(map(_area, cells))):
        rows, rest = _ruled_rows(cells, outside)
        if rows and not _is_frame(rows):
            tables.append(PlacedTable(min(cell[1] for cell in cells), rows))
            outside = rest
    return tables, outside


def _edge(rule: Bounds) -> dict[str, float | str]:
    left, top, right, bottom = rule
    horizontal = right - left > bottom - top
    if horizontal:
        top = bottom = (top + bottom) / 2
    else:
        left = right = (left + right) / 2
    return {
        **{"x0": left, "x1": right, "top": top, "bottom": bottom, "doctop": top},
        **{"width": right - left, "height": bottom - top},
        **{"object_type": "line", "orientation": "h" if horizontal else "v"},
    }


def _open_sides(edges: Sequence[dict[str, float]]) -> list[dict[str, float | str]]:
    """The left and right borders of tables that have only inner ones."""
    across = [edge for edge in edges if edge["width"]]
    sides = set()
    for upright in (edge for edge in edges if edge["height"]):
        crossed = [
            edge
            for edge in across
            if upright["top"] - _TOLERANCE <= edge["top"] <= upright["bottom"] + _TOLERANCE
            and edge["x0"] + _TOLERANCE < upright["x0"] < edge["x1"] - _TOLERANCE
        ]
        if len(crossed) > 1:
            top, bottom = min(e["top"] for e in crossed), max(e["top"] for e in crossed)
            for x in (min(e["x0"] for e in crossed), max(e["x1"] for e in crossed)):
                sides.add((x, top, x, bottom))
    return [
        _edge(side)
        for side in sorted(sides)
        if not any(
            edge["height"]
            and abs(edge["x0"] - side[0]) <= 2 * _TOLERANCE
            and edge["top"] < side[3]
            and edge["bottom"] > side[1]
            for edge in edges
        )
    ]


def _area(cell: Bounds) -> float:
    return (cell[2] - cell[0]) * (cell[3] - cell[1])


def _ruled_rows(cells: Sequence[Bounds], glyphs: Sequence[Glyph]) -> tuple[Rows, list[Glyph]]:
    xs = sorted({x for cell in cells for x in (cell[0], cell[2])})
    ys = sorted({y for cell in cells for y in (cell[1], cell[3])})
    owner: dict[tuple[int, int], Bounds] = {}
    for cell in sorted(cells, key=_area, reverse=True):
        for row in range(ys.index(cell[1]), ys.index(cell[3])):
            for column in range(xs.index(cell[0]), xs.index(cell[2])):
                owner[row, column] = cell
    # Where a border is missing, the place is still a cell of the table.
    for row, (top, bottom) in enumerate(pairwise(ys)):
        for column, (left, right) in enumerate(pairwise(xs)):
            owner.setdefault((row, column), (left, top, right, bottom))
    inside: dict[Bounds, list[Glyph]] = {cell: [] for cell in owner.values()}
    outside: list[Glyph] = []
    for glyph in glyphs:
        holder = owner.get((bisect(ys, glyph.y) - 1, bisect(xs, glyph.x) - 1))
        (inside[holder] if holder else outside).append(glyph)
    boxes = {cell: Box(*cell_text(own, cell[2] - cell[0])) for cell, own in inside.items()}
    columns = range(len(xs) - 1)
    rows = (tuple(boxes[owner[row, column]] for column in columns) for row in range(len(ys) - 1))
    return tuple(row for row in rows if any(box.text for box in row)), outside


def _is_frame(rows: Rows) -> bool:
    """Lines round text, or between a table's rows alone, which divide no row into cells."""
    return all(len({box for box in row if box.text}) < 2 for row in rows)


def aligned_tables(lines: Sequence[TextLine]) -> Iterator[PlacedTable | TextLine]:
    """The lines in order, with each run of rows of figures and its headings made a table."""
    pieces = [line.split(_COLUMN_GAP) for line in lines]
    is_data = [_is_data(own) for own in pieces]
    done = index = 0
    while index < len(lines):
        if not is_data[index]:
            index += 1
            continue
        end = index + 1
        for later in range(index + 1, len(lines)):
            # A spanning name or a wrapped cell may stand between two rows.
            if later - end > 2 or not _is_close(lines[later - 1], lines[later]):
                break
            if is_data[later]:
                end = later + 1
            elif len(pieces[later]) > 2 and _count_values(pieces[later]) == 0:
                break
        columns = _columns([own for own in pieces[index:end] if _is_data(own)])
        start = index
        while start > max(done, index - _MAX_HEADING_LINES):
            above = pieces[start - 1]
            is_name = start == index and start - 1 > done and len(pieces[start - 2]) > 2
            is_heading = len(above) > 1 or not _spans(above[0], columns, first=True)
            if not (_is_close(lines[start - 1], lines[start]) and (is_heading or is_name)):
                break
            start -= 1
        first_row = (
            index - 1 if start < index - 1 and _is_name(pieces[index - 1], columns) else index
        )
        rows = [_headings(pieces[start:first_row], columns)] if start < first_row else []
        rows += [_aligned_row(own, columns) for own in pieces[first_row:end]]
        yield from lines[done:start]
        yield PlacedTable(lines[start].baseline, tuple(rows))
        done = index = end
    yield from lines[done:]


_Extent = tuple[float, float]


def _extent(piece: TextLine) -> _Extent:
    return piece.glyphs[0].left, piece.glyphs[-1].right


def _count_values(pieces: Sequence[TextLine]) -> int:
    return sum(is_value(read_runs(piece.runs())[0]) for piece in pieces)


def _is_data(pieces: Sequence[TextLine]) -> bool:
    """A line that starts with a label, such as "Power (dBm)", belongs to a list instead."""
    if len(pieces) < 3 or _count_values(pieces) < 2:
        return False
    first = read_runs(pieces[0].runs())[0]
    return is_value(first) or read_heading(first).key in (None, "ignore", *TEXT_KEYS, "band")


def _is_close(above: TextLine, below: TextLine) -> bool:
    return below.baseline - above.baseline <= _MAX_ROW_PITCH * max(above.size, below.size)


def _columns(rows: Sequence[Sequence[TextLine]]) -> list[_Extent]:
    columns: list[_Extent] = []
    for left, right in sorted(_extent(piece) for row in rows for piece in row):
        if columns and left <= columns[-1][1]:
            columns[-1] = (columns[-1][0], max(right, columns[-1][1]))
        else:
            columns.append((left, right))
    return columns


def _covered(piece: TextLine, columns: Sequence[_Extent]) -> list[int]:
    """The columns that a piece stands over, or else the nearest."""
    left, right = _extent(piece)
    gaps = [max(start - right, left - end) for start, end in columns]
    return [index for index, gap in enumerate(gaps) if gap < 0] or [gaps.index(min(gaps))]


def _spans(piece: TextLine, columns: Sequence[_Extent], *, first: bool) -> bool:
    covered = _covered(piece, columns)
    return len(covered) > 1 or (first and covered == [0])


def _is_name(pieces: Sequence[TextLine], columns: Sequence[_Extent]) -> bool:
    """A row that names those below it, and is not the last line of a heading."""
    text = read_runs(pieces[0].runs())[0]
    return len(pieces) == 1 and not text.startswith("(") and _spans(pieces[0], columns, first=True)


def _headings(lines: Sequence[Sequence[TextLine]], columns: Sequence[_Extent]) -> tuple[Box, ...]:
    words: list[list[Glyph]] = [[] for _ in columns]
    for piece in (piece for line in lines for piece in line):
        for index in _covered(piece, columns):
            words[index] += piece.glyphs
    return tuple(Box(*cell_text(own, float("inf"))) for own in words)


def _aligned_row(pieces: Sequence[TextLine], columns: Sequence[_Extent]) -> tuple[Box, ...]:
    if len(pieces) == 1 and not _count_values(pieces):
        return (Box(*read_runs(pieces[0].runs())),) * len(columns)
    cells: list[list[Glyph]] = [[] for _ in columns]
    for piece in pieces:
        cells[_covered(piece, columns)[0]] += piece.glyphs
    return tuple(Box(*cell_text(own, float("inf"))) for own in cells)
