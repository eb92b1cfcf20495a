"""A team's rule file that cannot be used, and which references it puts in doubt."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rfrules.errors import Problem, RfrulesError
from rfrules.files import decode, read_bytes
from rfrules.yamlfile import MAX_BYTES


@dataclass(frozen=True)
class BrokenFile:
    path: Path
    problems: tuple[Problem, ...]
    jurisdiction: str | None = None
    """None where the file does not say, so that it might be of any."""
    edition: str | None = None
    harmless: bool = False
    """Whether it only repeats another file byte for byte, and so can change no answer."""

    @property
    def id(self) -> str | None:
        return f"{self.jurisdiction}@{self.edition}" if self.jurisdiction and self.edition else None

    def claims(self, rules_id: str) -> bool:
        return not self.harmless and (self.id or "").casefold() == rules_id.casefold()

    def might_be_of(self, jurisdiction: str) -> bool:
        own = (self.jurisdiction or jurisdiction).casefold()
        return not self.harmless and own == jurisdiction.casefold()

    def to_dict(self, *, files: bool = True) -> dict[str, Any]:
        """Without `files`, each file is given by its name alone."""
        problems = [problem.to_dict() for problem in self.problems]
        if not files:
            problems = [p | {"file": p["file"] and Path(p["file"]).name} for p in problems]
        file = str(self.path) if files else self.path.name
        return {"id": self.id, "file": file, "problems": problems}


def broken_file(path: Path, error: RfrulesError) -> BrokenFile:
    """The file may not be YAML at all, so its id is taken from its lines as text."""
    text = ""
    with suppress(RfrulesError):
        text = decode(read_bytes(path, MAX_BYTES), str(path))
    return BrokenFile(path, error.problems, _stated("jurisdiction", text), _stated("edition", text))


def _stated(key: str, text: str) -> str | None:
    """The value of a top-level key, if it is there once and is one plain word."""
    lines = [line for line in text.splitlines() if line.startswith(f"{key}:")]
    pattern = rf"""{key}: +(["']?)(?P<word>[\w.-]+)\1(\s+#.*)?\s*"""
    match = re.fullmatch(pattern, lines[0]) if len(lines) == 1 else None
    return match["word"] if match else None
