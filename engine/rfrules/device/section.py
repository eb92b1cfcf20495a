"""One mapping of a device file, which reads its values and collects its mistakes."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import TypeVar

from rfrules.device.model import Setting
from rfrules.errors import Problem, TextError, did_you_mean, quote
from rfrules.yamlfile import Entries, Node, Text, to_plain

_T = TypeVar("_T")


@dataclass(frozen=True)
class Section:
    """A mapping in the file, with the list that collects the file's mistakes."""

    node: Entries
    file: str | None
    path: tuple[str | int, ...]
    problems: list[Problem]

    def __contains__(self, key: str) -> bool:
        return key in self.node.entries

    def report(
        self,
        key: str | None,
        message: str,
        hint: str | None = None,
        line: int | None = None,
        kind: str | None = None,
    ) -> None:
        line = line or (self.node.line_of(key) if key and key in self else self.node.line)
        path = (*self.path, key) if key else self.path
        self.problems.append(Problem(self.file, line, message, hint, path, kind))

    def refuse_unknown(self, known: Collection[str], elsewhere: Mapping[str, str]) -> None:
        """`elsewhere` has a hint for each key that belongs in another part of the file."""
        for key in self.node.entries:
            if key not in known:
                hint = elsewhere.get(key) or did_you_mean(key, known)
                self.report(key, f"unknown key {quote(key)}", hint)

    def read(self, key: str, reader: Callable[[str], _T]) -> _T | None:
        return self._value(key, self.node.entries[key], reader) if key in self else None

    def read_each(self, key: str, reader: Callable[[str], _T]) -> list[_T]:
        """A value or a list of them; empty if any is wrong."""
        if key in self and not self.node.listed(key):
            self.report(key, f"'{key}' is an empty list", "give a value or remove the key")
        values = [self._value(key, item, reader) for item in self.node.listed(key)]
        return [] if None in values else [value for value in values if value is not None]

    def settings(self, key: str, *, blank: bool = False) -> dict[str, Setting]:
        node = self.node.entries.get(key)
        if not isinstance(node, Entries):
            if node is not None and to_plain(node):
                self.report(key, f"'{key}' must hold keys and values", "write {key: value}")
            return {}
        inner = Section(node, self.file, (*self.path, key), self.problems)
        names = [name for name, value in node.entries.items() if to_plain(value) or not blank]
        texts = {name: inner.read(name, str) for name in names}
        return {
            name: Setting(text, node.line_of(name), (*inner.path, name))
            for name, text in texts.items()
            if text
        }

    def _value(self, key: str, node: Node, reader: Callable[[str], _T]) -> _T | None:
        if not isinstance(node, Text):
            self.report(key, f"{quote(key)} takes one value, not a list or mapping")
        elif not node.text:
            self.report(key, f"{quote(key)} has no value", "give one or remove the key")
        else:
            try:
                return reader(node.text)
            except TextError as error:
                self.report(key, f"{key}: {error.message}", error.hint, node.line)
        return None
