"""`extends`, `fix` and `remove`: one document from a child's text and its parent's.

The result is an ordinary rule document, which the other readers compile without knowing of parents.
Each inherited node keeps its file and line, as an `InheritedLine`.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import replace

from rfrules.errors import InheritedLine, did_you_mean, quote
from rfrules.ruleset.header import Evidence, Header, stated_evidence, weakest
from rfrules.ruleset.loader.context import LoadContext, entries_of
from rfrules.ruleset.model import Choice, RouteKind, RuleSet
from rfrules.ruleset.statements import LAW
from rfrules.yamlfile import Entries, Items, Node, Text

SYMBOL_SECTIONS = ("inputs", "choices", "definitions", "grids", "formulas")
SECTIONS = ("inputs", "choices", "definitions", "tables", "grids", "formulas", "checks", "routes")
_UNCITED = ("inputs", "choices")


def inherit(reading: LoadContext, child: Entries, header: Header, parent: RuleSet) -> Entries:
    """The child's document, with all that it takes from its parent written into it."""
    estate = _Estate(reading, parent, header)
    estate.remove(child)
    estate.give_way_to(child)
    estate.fix(child)
    estate.drop_dead_references(child)
    merged = {
        key: node for key, node in child.entries.items() if key not in ("extends", "fix", "remove")
    }
    for key in SECTIONS:
        own, inherited = child.section(key), estate.sections[key]
        names = [*inherited, *own.entries]
        if key in ("checks", "routes"):
            # The child's additions are the law's own, and so are listed first.
            names = [name for name in own.entries if name not in inherited] + names
        nodes = {**inherited, **own.entries}
        lines = {**estate.lines[key], **own.key_lines}
        merged[key] = Entries({name: nodes[name] for name in names}, own.line, lines)
    merged["exhibit"] = _exhibit(estate.exhibit, child.section("exhibit"))
    document = replace(child, entries=merged)
    if not document.section("routes").entries:
        reading.report(child.line_of("extends"), "no route is left", "add one under 'routes'")
    return document


class _Estate:
    """What the parent leaves to the child, by section and name. Each step takes some away."""

    def __init__(self, reading: LoadContext, parent: RuleSet, header: Header) -> None:
        self._reading, self._parent = reading, parent
        document = _marked(parent.document, parent, header.evidence)
        assert isinstance(document, Entries)
        self.sections = {key: dict(document.section(key).entries) for key in SECTIONS}
        self.lines = {key: document.section(key).key_lines for key in SECTIONS}
        self._causes: dict[tuple[str, str], int | None] = {}
        """For each dropped entry, the child's line that dropped it."""
        self._state_defaults(weakest([parent.header.evidence, header.evidence]))
        self.exhibit = _without(document.section("exhibit"), ["name"])
        if not header.is_same_law(parent.header):
            self.exhibit = _without(self.exhibit, ("standards", "requirement", "out_of_force"))
        if not header.is_same_market(parent.header):
            self.exhibit = _for_another_law(self.exhibit)

    def remove(self, child: Entries) -> None:
        removals = child.section("remove")
        for key in (key for key in SECTIONS if key in removals.entries):
            known = self._parent.document.section(key).entries
            for item in removals.listed(key):
                if not isinstance(item, Text) or item.text in child.section(key).entries:
                    continue
                if item.text not in known:
                    message = f"{self._parent.id} has no {quote(item.text)} among its {key}"
                    self._reading.report(item.line, message, did_you_mean(item.text, known))
                    continue
                for name in self._symbols_of(key, item.text):
                    self._reading.removed[name] = item.line, f"'{name}' is removed"
                self._drop(key, item.text, item.line)

    def give_way_to(self, child: Entries) -> None:
        """Drop each symbol that the child defines anew, in whichever section."""
        own = {name for key in SYMBOL_SECTIONS for name in child.section(key).entries}
        for name, line, table in entries_of(child, "tables"):
            own.update(table.section("columns").entries)
            for column in self._symbols_of("tables", name):
                self._reading.removed[column] = line, f"'{column}' is left out of '{name}'"
        for key in SYMBOL_SECTIONS:
            for name in own - child.section(key).entries.keys():
                self.sections[key].pop(name, None)
        for name, table in self._entries("tables"):
            columns = table.section("columns").entries
            if own.issuperset(columns) and name not in child.section("tables").entries:
                del self.sections["tables"][name]
            elif not own.isdisjoint(columns):
                self.sections["tables"][name] = _without_columns(table, own)

    def fix(self, child: Entries) -> None:
        fixes = child.section("fix")
        for name in fixes.entries:
            value, line = fixes.text(name), fixes.line_of(name)
            choice, known = self._parent.symbols.get(name), self.sections["choices"]
            if name in child.section("choices").entries:
                self._reading.report(line, f"'{name}' is both fixed and declared", "keep one")
            elif not isinstance(choice, Choice) or name not in known:
                message = f"{quote(name)} is not a choice inherited from {self._parent.id}"
                self._reading.report(line, message, did_you_mean(name, known))
            elif value in choice.values:
                self._fix(choice, value, line)
            elif value is not None:
                message = f"{quote(value)} is not an option of '{name}'"
                self._reading.report(line, message, did_you_mean(value, choice.values))

    def drop_dead_references(self, child: Entries) -> None:
        """Take dropped checks out of each `use`, and dropped limits out of each `replaces`."""
        checks = {*self.sections["checks"], *child.section("checks").entries}
        own_routes = child.section("routes").entries
        for name, route in self._entries("routes"):
            used = _texts(route, "use")
            if name in own_routes or not used or not checks.isdisjoint(used):
                continue
            line = self._causes["checks", used[0]]
            removed = used[0] in _texts(child.section("remove"), "checks")
            # A limit without a check could never be met, and dropping it could give a false pass.
            if removed or route.text("kind") == RouteKind.LIMIT:
                message = f"the route '{name}' is left with no check, as it uses '{used[0]}'"
                self._reading.report(line, message, "remove the route too, or replace it")
            self._drop("routes", name, line)
        routes = {**self.sections["routes"], **own_routes}
        limits = [
            name
            for name, route in routes.items()
            if isinstance(route, Entries) and route.text("kind") == RouteKind.LIMIT
        ]
        for name, route in self._entries("routes"):
            self.sections["routes"][name] = _only(_only(route, "use", checks), "replaces", limits)

    def _state_defaults(self, evidence: Evidence) -> None:
        """Write out what the parent left to its context, which is about to change."""
        for key in (key for key in SECTIONS if key not in _UNCITED):
            for name, node in self._entries(key):
                stated: dict[str, Node] = {}
                if stated_evidence(node) is None:
                    stated["evidence"] = Text(evidence.value, node.line)
                if key == "routes" and self._parent.routes[name].kind is not RouteKind.LIMIT:
                    limits = self._parent.routes[name].replaces
                    stated["replaces"] = Items(tuple(Text(n, node.line) for n in limits), node.line)
                self.sections[key][name] = node.with_entries(stated)

    def _fix(self, choice: Choice, value: str, line: int | None) -> None:
        """Keep one value, and drop whatever holds only for the others."""
        self.sections["choices"][choice.name] = Items((Text(value, line),), line)
        never = {_squeezed(f"{choice.name}={other}") for other in choice.values if other != value}
        for name, table in self._entries("tables"):
            rows = _without_branches(table.section("rows"), never)
            self.sections["tables"][name] = table.with_entries({"rows": rows})
        for key in ("checks", "routes"):
            for name, node in self._entries(key):
                if _never_holds(node, never):
                    self._drop(key, name, line)
        self.exhibit = _without_statements(self.exhibit, never)
        for name, node in self._entries("definitions"):
            self.sections["definitions"][name] = _without_alternatives(node, choice, value, never)

    def _drop(self, key: str, name: str, line: int | None) -> None:
        self.sections[key].pop(name, None)
        self._causes[key, name] = line

    def _entries(self, key: str) -> Iterator[tuple[str, Entries]]:
        nodes = list(self.sections[key].items())
        return ((name, node) for name, node in nodes if isinstance(node, Entries))

    def _symbols_of(self, key: str, name: str) -> tuple[str, ...]:
        if key == "tables":
            table = self._parent.document.section(key).section(name)
            return tuple(table.section("columns").entries)
        return (name,) if key in SYMBOL_SECTIONS else ()


def _marked(node: Node, parent: RuleSet, evidence: Evidence) -> Node:
    """A copy whose lines name their file, and whose evidence is no better than the child's."""

    def mark(line: int | None) -> int | None:
        if line is None or isinstance(line, InheritedLine):
            return line
        return InheritedLine(line, parent.file, parent.id)

    if isinstance(node, Text):
        return Text(node.text, mark(node.line))
    if isinstance(node, Items):
        return Items(tuple(_marked(item, parent, evidence) for item in node.items), mark(node.line))
    entries = {key: _marked(value, parent, evidence) for key, value in node.entries.items()}
    if stated := stated_evidence(node):
        entries["evidence"] = Text(weakest([stated, evidence]).value, entries["evidence"].line)
    return Entries(entries, mark(node.line), {key: mark(node.line_of(key)) for key in entries})


def _for_another_law(exhibit: Entries) -> Entries:
    """Without the wording that claims compliance with the parent's law."""
    manual = [item for item in exhibit.listed("manual") if isinstance(item, Entries)]
    texts = [item.section("text") for item in manual]
    if any(LAW in (text.text(language) or "") for text in texts for language in text.entries):
        return _without(exhibit, ("law", "cover_sheet"))
    return _without(exhibit, exhibit.entries.keys() - {"categories", "terms", "symbols", "beside"})


def _exhibit(inherited: Entries, own: Entries) -> Entries:
    if "manual" in own.entries:
        inherited = _without(inherited, ("decimal_comma", "in_table"))
    for key in own.entries.keys() & {"terms", "symbols"}:
        own = own.with_entries({key: inherited.section(key).with_entries(own.section(key).entries)})
    lines = {**inherited.key_lines, **own.key_lines}
    return Entries({**inherited.entries, **own.entries}, own.line, lines)


def _without(node: Entries, keys: Collection[str]) -> Entries:
    return replace(node, entries={k: v for k, v in node.entries.items() if k not in keys})


def _texts(node: Entries, key: str) -> list[str]:
    return [item.text for item in node.listed(key) if isinstance(item, Text)]


def _only(node: Entries, key: str, names: Collection[str]) -> Entries:
    if key not in node.entries:
        return node
    kept = (item for item in node.listed(key) if isinstance(item, Text) and item.text in names)
    return node.with_entries({key: Items(tuple(kept), node.line_of(key))})


def _without_columns(table: Entries, names: Collection[str]) -> Entries:
    kept = [name not in names for name in table.section("columns").entries]

    def narrowed(node: Node) -> Node:
        if isinstance(node, Items):
            cells = (cell for cell, keep in zip(node.items, kept, strict=True) if keep)
            return replace(node, items=tuple(cells))
        if isinstance(node, Entries):
            return node.with_entries({key: narrowed(value) for key, value in node.entries.items()})
        return node

    columns = _without(table.section("columns"), names)
    return table.with_entries({"columns": columns, "rows": narrowed(table.section("rows"))})


def _squeezed(condition: str) -> str:
    return "".join(condition.split())


def _never_holds(node: Entries, never: Collection[str]) -> bool:
    conditions = _texts(node, "when") + _texts(node, "scope")
    return any(_squeezed(condition) in never for condition in conditions)


def _without_branches(level: Entries, never: Collection[str]) -> Entries:
    kept = {
        key: _without_branches(node, never) if isinstance(node, Entries) else node
        for key, node in level.entries.items()
        if _squeezed(key) not in never
    }
    return replace(level, entries=kept)


def _without_alternatives(
    definition: Entries, choice: Choice, value: str, never: Collection[str]
) -> Entries:
    """With no alternative left, it holds only for another value, of which there is none."""
    entries = definition.listed("any") or (definition.entries.get("when", Items(())),)
    kept = tuple(entry for entry in entries if not _never_holds(Entries({"when": entry}), never))
    if len(kept) == len(entries):
        return definition
    never_true = Items((Text(f"{choice.name} != {value}", definition.line),), definition.line)
    return _without(definition, ["when"]).with_entries({"any": Items(kept or (never_true,))})


def _without_statements(section: Entries, never: Collection[str]) -> Entries:
    kept: dict[str, Node] = {}
    for key, node in section.entries.items():
        if isinstance(node, Items):
            dead = [i for i in node.items if isinstance(i, Entries) and _never_holds(i, never)]
            kept[key] = replace(node, items=tuple(i for i in node.items if i not in dead))
        elif isinstance(node, Entries):
            kept[key] = _without_statements(node, never)
    return section.with_entries(kept)
