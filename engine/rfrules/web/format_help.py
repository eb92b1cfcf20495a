"""The keys of a rule file and what each means, from the schema's own descriptions."""

from __future__ import annotations

import json
from typing import Any

from rfrules.ruleset.loader.schema import schema_text
from rfrules.web.verdict_view import View

_Node = dict[str, Any]


def format_help() -> View:
    schema = json.loads(schema_text())

    def resolved(node: _Node) -> _Node:
        name = node.get("$ref", "").rpartition("/")[2]
        return {**schema["definitions"].get(name, {}), **node}

    def keys(node: _Node) -> list[View]:
        # The keys of a section are those of each of its named entries, or of each item.
        holders = [node, node.get("additionalProperties"), node.get("items")]
        holder = next((h for h in holders if isinstance(h, dict) and "properties" in h), {})
        return [
            key(name, resolved(child), name in holder.get("required", ()))
            for name, child in holder.get("properties", {}).items()
        ]

    def key(name: str, node: _Node, required: bool) -> View:
        return {
            "name": name,
            "required": required,
            "text": node.get("description", ""),
            "values": [value for value in node.get("enum", ()) if isinstance(value, str)],
            "keys": keys(node),
        }

    return {"keys": keys(schema)}
