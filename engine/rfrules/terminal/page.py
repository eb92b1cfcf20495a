"""Text for a terminal of 80 columns. Users' text stays text, and colour only repeats the words."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterable, Sequence
from typing import TextIO

from rich.console import Console, RenderableType
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from rfrules.formatting import printable

WIDTH = 80
_UNIT_SPACE = re.compile(r"(?<=\d) (?=(?:dB\w?|[kMG]Hz|[mck]?m|[µmk]?W|[VA]/m)\b)")


class Page:
    """Paragraphs and tables, collected and then written in one go."""

    def __init__(self) -> None:
        self._parts: list[RenderableType] = []

    def say(self, text: str, *, indent: int = 0, hang: int = 0, style: str = "") -> None:
        # A number is kept on one line with its unit.
        lines = textwrap.wrap(
            _UNIT_SPACE.sub("\0", printable(text)),
            WIDTH,
            initial_indent=" " * indent,
            subsequent_indent=" " * (indent + hang),
            break_on_hyphens=False,
        )
        self._parts.append(Text("\n".join(lines).replace("\0", " "), style=style))

    def line(self, text: str, *, style: str = "") -> None:
        """Text that is laid out already, and fits the width."""
        self._parts.append(Text(printable(text), style=style, no_wrap=True))

    def heading(self, text: str, *, indent: int = 0) -> None:
        self.gap()
        self.say(text, indent=indent, style="bold")

    def bullets(self, texts: Iterable[str], *, indent: int = 2) -> None:
        for text in texts:
            self.say(f"- {text}", indent=indent, hang=2)

    def gap(self) -> None:
        if self._parts and self._parts[-1] != "":
            self._parts.append("")

    def table(
        self, headings: Sequence[str], rows: Iterable[Sequence[str]], *, indent: int = 2
    ) -> None:
        """A heading that starts with `>` is of a column of numbers, which is never wrapped."""
        table = Table(box=None, padding=(0, 2, 0, 0), pad_edge=False, header_style="underline")
        for heading in headings:
            numeric = heading.startswith(">")
            table.add_column(
                Text(printable(heading.removeprefix(">"))),
                justify="right" if numeric else "left",
                no_wrap=numeric,
                overflow="fold",
            )
        for row in rows:
            table.add_row(*(Text(printable(cell)) for cell in row))
        self._parts.append(Padding(table, (0, 0, 0, indent), expand=False))

    def text(self, stream: TextIO | None = None) -> str:
        """The page, with colour only if `stream` is a terminal."""
        colour = stream is not None and Console(file=stream).is_terminal
        console = Console(width=WIDTH, force_terminal=colour, highlight=False)
        with console.capture() as captured:
            for part in self._parts:
                console.print(part)
        return "\n".join(line.rstrip() for line in captured.get().splitlines()).rstrip() + "\n"
