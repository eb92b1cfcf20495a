"""Writes rule-sets.md from the shipped rule files: `python docs/rule_sets.py`."""

import re
import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from rfrules.authoring.describe import figures
from rfrules.formatting import show_band
from rfrules.limit_curves.limit import fixed_edges_hz
from rfrules.ruleset.catalog import SHIPPED, shipped_entries
from rfrules.ruleset.header import Evidence
from rfrules.ruleset.model import Choice, RuleSet

PAGE = Path(__file__).with_name("rule-sets.md")
INTRODUCTION = """\
<!-- Generated from rules/ by `python docs/rule_sets.py`. Edit the rule files, not this page. -->

# Rule sets

The scope, dates and evidence of each shipped rule set. To pick one, see
[Choosing a rule set](choosing-rules.md).

The last three columns count a file's rows, formulas, checks and routes by their
[evidence](rule-format.md#evidence). `rfrules rules show REF --unconfirmed` lists the weakest as a
checklist. The frequencies run from the lowest to the highest edge that the file names; a route may
cover less.
"""


def page() -> str:
    rule_sets = [entry.load() for entry in shipped_entries()]
    headings = ["Rule set", "In force", "Frequencies", *(level.title() for level in Evidence)]
    blocks = [INTRODUCTION.strip(), table(headings, map(overview, rule_sets))]
    blocks += [block for rules in rule_sets for block in section(rules)]
    return "\n\n".join(blocks) + "\n"


def overview(rules: RuleSet) -> list[str]:
    edges, counts = fixed_edges_hz(rules), Counter(each.evidence for each in figures(rules))
    return [
        f"[`{rules.id}`](#{rules.id.replace('@', '')})",
        rules.header.period,
        f"{show_band(edges[0])} to {show_band(edges[-1])}",
        *(str(counts[level]) for level in Evidence),
    ]


def section(rules: RuleSet) -> Iterator[str]:
    header, path = rules.header, Path(rules.file).relative_to(SHIPPED).as_posix()
    extends = f"Extends `{rules.parent.id}`. " if rules.parent else ""
    yield f"## {rules.id}"
    yield paragraph(
        f"{plain(header.description)}. {extends}In force {header.period}. "
        f"{plain(header.in_force_note or '')} "
        f"Revision {header.revision}, in [rules/{path}](../rules/{path})."
    )
    yield table(
        ["Route", "Kind", "Title", "Clause"],
        ([f"`{r.name}`", r.kind, plain(r.label), plain(r.cite)] for r in rules.routes.values()),
    )
    options = [
        f"`{name}`" + (f" ({', '.join(option.values)})" if isinstance(option, Choice) else "")
        for name, option in rules.options.items()
    ]
    if options:
        yield paragraph(f"Options: {', '.join(options)}.")
    yield "\n".join(paragraph(f"- {plain(note)}", "  ") for note in header.notes)
    documents = [
        f"[{plain(d.title)}]({d.url})" if d.url else plain(d.title) for d in header.documents
    ]
    yield paragraph(f"Documents: {'; '.join(documents)}.")


def table(headings: list[str], rows: Iterable[list[str]]) -> str:
    lines = [f"| {' | '.join(row)} |" for row in (headings, *rows)]
    return "\n".join([lines[0], "|---" * len(headings) + "|", *lines[1:]])


def paragraph(text: str, indent: str = "") -> str:
    words = " ".join(text.split())
    return textwrap.fill(
        words, 100, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )


def plain(text: str) -> str:
    return re.sub(r"([*|<\[\]])", r"\\\1", text)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
