"""Reading untrusted JSON, with no repeated keys, NaN or deep nesting, and hashing its content."""

from __future__ import annotations

import hashlib
import json
import math
from typing import Any

from rfrules.errors import RfrulesError, TextError, quote
from rfrules.files import decode
from rfrules.yamlfile import DEEPEST_NESTING

_MAX_INTEGER_LENGTH = 15
_RECORD_HINT = "give an audit record, whole and unedited"
_TOO_DEEP = f"it is nested deeper than {DEEPEST_NESTING} levels"


def parse_json(
    content: bytes, file: str, what: str = "the record", hint: str = _RECORD_HINT
) -> Any:
    line = None
    try:
        document = json.loads(
            decode(content, file),
            object_pairs_hook=_unique,
            parse_constant=_finite,
            parse_float=_finite,
            parse_int=lambda text: int(text) if len(text) <= _MAX_INTEGER_LENGTH else _finite(text),
        )
        _refuse_depth(document)
    except json.JSONDecodeError as error:
        cause, line = (
            f"it is not valid JSON ({error.msg.lower().removesuffix(' at')})",
            error.lineno,
        )
    except RecursionError:
        cause = _TOO_DEEP
    except TextError as error:
        cause = error.message
    else:
        return document
    raise RfrulesError.single(f"cannot read {what}: {cause}", hint, file=file, line=line)


def digest(value: Any) -> str:
    """Of the content alone: layout, key order and `1` for `1.0` change nothing."""
    text = json.dumps(_with_floats(value), sort_keys=True, separators=(",", ":"), allow_nan=False)
    return hashlib.sha256(text.encode("ascii")).hexdigest()


def is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _with_floats(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _with_floats(member) for key, member in value.items()}
    if isinstance(value, list):
        return [_with_floats(member) for member in value]
    return value + 0.0 if is_number(value) else value


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Readers differ on which of two values counts, so an auditor might see the unchecked one."""
    document: dict[str, Any] = {}
    for key, value in pairs:
        if key in document:
            raise TextError(f"the key {quote(key)} is repeated")
        document[key] = value
    return document


def _finite(text: str) -> float:
    if not math.isfinite(number := float(text)):
        raise TextError(f"{quote(text)} is not a finite number")
    return number


def _refuse_depth(document: Any) -> None:
    level = [document]
    for _ in range(DEEPEST_NESTING):
        level = [
            child
            for parent in level
            if isinstance(parent, dict | list)
            for child in (parent.values() if isinstance(parent, dict) else parent)
            if isinstance(child, dict | list)
        ]
    if level:
        raise TextError(_TOO_DEEP)
