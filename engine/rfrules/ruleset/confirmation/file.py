"""Confirmation format 1: who compared which figures with what, and when."""

from __future__ import annotations

import hashlib
import json
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache
from pathlib import Path, PurePath
from typing import Any

import yaml

from rfrules.errors import RfrulesError, TextError, quote
from rfrules.ruleset.header import parse_date
from rfrules.ruleset.model import RuleSet
from rfrules.yamlfile import MAX_BYTES, Entries, Text, parse_yaml, to_plain

SUFFIXES = (".yaml", ".yml", ".json")
MAX_TEXT_LENGTH = 300
_FORMAT_KEY = "confirmation_format"
_MARK = re.compile(
    rb"""(?:^|[{,\r])[^\w\n\\#]{0,16}confirmation_format["']?[ \t]*:""", re.MULTILINE
)
_COMMENT = "# Written by 'rfrules rules confirm'. An edit makes it void: confirm again instead.\n"
_HINT = "restore it, or run 'rfrules rules confirm' again"


@dataclass(frozen=True)
class ConfirmedItem:
    """One line of the checklist. Only its digests are applied; the rest is for people."""

    what: str
    cite: str
    figures: str
    digests: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Confirmation:
    by: str
    day: date
    source: str
    rules_id: str
    rules_sha256: str
    items: tuple[ConfirmedItem, ...] = field(repr=False)
    file: str
    """Without its folder, which differs between machines and may name a client."""
    content: bytes = field(repr=False)

    @property
    def digests(self) -> frozenset[str]:
        return frozenset(digest for item in self.items for digest in item.digests)


def is_confirmation(content: bytes) -> bool:
    """Whether these bytes are meant as a confirmation, sound or not."""
    return bool(_MARK.search(content.replace(b"\0", b"")))


def confirmation_files(folders: Iterable[Path]) -> dict[bytes, Path]:
    """Those in these folders and below, by content. Hidden files and folders are left out."""
    files: dict[bytes, Path] = {}
    for folder in folders:
        for path in sorted(folder.rglob("*")):
            hidden = any(part.startswith(".") for part in path.relative_to(folder).parts)
            if hidden or path.suffix.lower() not in SUFFIXES or not path.is_file():
                continue
            with suppress(OSError), path.open("rb") as stream:
                if is_confirmation(content := stream.read(MAX_BYTES + 1)):
                    files.setdefault(content, path)
    return files


def make_confirmation(
    rules: RuleSet, items: Sequence[ConfirmedItem], by: str, source: str, day: date, file: str
) -> Confirmation:
    """As JSON if the file's name ends so, and else as YAML."""
    document: dict[str, Any] = {
        _FORMAT_KEY: "1",
        "by": _stated(by, "--by", "the name of the person who compared the figures"),
        "date": day.isoformat(),
        "source": _stated(source, "--source", "the document that they were compared with"),
        "rules": {"id": rules.id, "revision": str(rules.header.revision), "sha256": rules.sha256},
        "items": [
            {
                "what": _tidy(item.what),
                "cite": _tidy(item.cite),
                "figures": _tidy(item.figures),
                "digests": " ".join(item.digests),
            }
            for item in items
        ],
    }
    document["seal"] = _seal(document)
    if file.lower().endswith(".json"):
        text = json.dumps(document, indent=2, ensure_ascii=False) + "\n"
    else:
        text = _COMMENT + yaml.safe_dump(document, sort_keys=False, allow_unicode=True, width=1000)
    return read_confirmation(text.encode(), file)


@lru_cache(maxsize=64)
def read_confirmation(content: bytes, file: str) -> Confirmation:
    """Raises for one that is damaged, or was edited after it was written."""
    name = PurePath(file).name
    top = parse_yaml(content, name)
    if not isinstance(top, Entries) or _FORMAT_KEY not in top.entries:
        raise RfrulesError.single("this is not a confirmation", _HINT, file=name)
    if (stated := top.text(_FORMAT_KEY) or "") != "1":
        message = f"this release reads confirmations of format 1, not {quote(stated)}"
        raise RfrulesError.single(message, "upgrade rfrules", file=name)
    if top.text("seal") != _seal(to_plain(top)):
        message = "it was altered after it was written, as its seal does not match"
        raise RfrulesError.single(message, _HINT, file=name)
    try:
        return Confirmation(
            by=_stated(_needed(top, "by"), "'by'", "a name"),
            day=parse_date(_needed(top, "date")),
            source=_stated(_needed(top, "source"), "'source'", "a document"),
            rules_id=_needed(top.section("rules"), "id"),
            rules_sha256=_needed(top.section("rules"), "sha256"),
            items=tuple(_item(node) for node in top.listed("items") or [Text("")]),
            file=name,
            content=content,
        )
    except TextError as error:
        raise RfrulesError.single(f"it is damaged: {error.message}", _HINT, file=name) from None


def _item(node: object) -> ConfirmedItem:
    if not isinstance(node, Entries):
        raise TextError("'items' must list what was confirmed")
    what, digests = _needed(node, "what"), tuple(_needed(node, "digests").split())
    return ConfirmedItem(what, node.text("cite") or "", node.text("figures") or "", digests)


def _needed(node: Entries, key: str) -> str:
    if text := node.text(key):
        return text
    raise TextError(f"'{key}' is missing")


def _stated(text: str, name: str, wanted: str) -> str:
    text = _tidy(text)
    if not text:
        raise TextError(f"{name} is empty", f"give {wanted}")
    if len(text) > MAX_TEXT_LENGTH:
        raise TextError(f"{name} is longer than {MAX_TEXT_LENGTH} characters", "shorten it")
    if not text.isprintable():
        raise TextError(f"{name} has a character that cannot be printed: {quote(text)}")
    return text


def _tidy(text: str) -> str:
    return " ".join(text.split())


def _seal(document: Mapping[str, Any]) -> str:
    """Of the content alone, so that other line ends, layout or encoding change nothing."""
    sealed = {key: value for key, value in document.items() if key != "seal"}
    return hashlib.sha256(json.dumps(sealed, sort_keys=True).encode("ascii")).hexdigest()
