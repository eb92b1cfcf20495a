"""Checking a rule file's shape against the JSON Schema, with a line for each mistake."""

from __future__ import annotations

import json
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from typing import Any

from jsonschema import Draft7Validator, ValidationError

from rfrules.errors import Problem, did_you_mean, quote
from rfrules.yamlfile import Entries, Items, Node, to_plain

_KINDS = {"object": "keys and values", "array": "a list", "string": "one value"}


def schema_text() -> str:
    return files("rfrules_rules").joinpath("schema.json").read_text(encoding="utf-8")


@cache
def _validator() -> Draft7Validator:
    return Draft7Validator(json.loads(schema_text()))


def shape_problems(top: Node, file: str) -> Iterator[Problem]:
    for error in _validator().iter_errors(to_plain(top)):
        node, line = top, top.line
        for step in error.absolute_path:
            if isinstance(node, Entries):
                line, node = node.line_of(str(step)), node.entries[str(step)]
            elif isinstance(node, Items):
                node = node.items[int(step)]
                line = node.line
        place = ".".join(step for step in error.absolute_path if isinstance(step, str))
        for message, hint, key in _describe(error):
            at = node.line_of(key) if key is not None and isinstance(node, Entries) else line
            yield Problem(file, at, f"{place}: {message}" if place else message, hint)


def _describe(error: ValidationError) -> Iterator[tuple[str, str | None, str | None]]:
    """A message, a hint, and the key whose line to name. jsonschema's own quote whole sections."""
    schema: Any = error.schema
    expected: Any = error.validator_value
    text: Any = error.instance
    advice = schema.get("description")
    if error.validator == "additionalProperties":
        for key in text:
            if key not in schema["properties"]:
                hint = did_you_mean(key, schema["properties"])
                if not text[key]:
                    hint = "inside {...} a comma ends the value, so put the whole value in quotes"
                yield f"unknown key {quote(key)}", hint, key
    elif error.validator == "required":
        for key in expected:
            if key not in text:
                root: Any = _validator().schema
                about = schema.get("properties", root["properties"])[key]
                if "$ref" in about:
                    about = root["definitions"][about["$ref"].rpartition("/")[2]]
                yield f"'{key}' is missing", _as_hint(about.get("description")), None
    elif error.validator == "type":
        kinds = [expected] if isinstance(expected, str) else expected
        wanted = " or ".join(_KINDS[kind] for kind in kinds if kind in _KINDS)
        yield f"expected {wanted}", _as_hint(advice), None
    elif error.validator == "enum" and isinstance(text, str):
        known = [value for value in expected if isinstance(value, str)]
        hint = did_you_mean(text, known) or "use one of: " + ", ".join(known)
        yield f"unknown value {quote(text)}", hint, None
    elif error.validator == "pattern":
        yield f"{quote(text)} is not allowed here", _as_hint(advice), None
    elif error.validator in ("minLength", "minItems", "minProperties"):
        yield "it is empty", _as_hint(advice), None
    else:
        message = error.message if len(error.message) < 120 else "this is not allowed here"
        yield message, _as_hint(advice), None


def _as_hint(description: str | None) -> str:
    if not description:
        return "see 'rfrules rules schema'"
    return "give " + description[0].lower() + description[1:].rstrip(".")
