"""Helpers for NumPy columns, such as numbering distinct rows so that each is worked on once."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]
Codes = NDArray[np.uint8]
Floats = NDArray[np.float64]

_MIXER = 0x9E3779B97F4A7C15
_FEW_BITS = 16
"""The first hash table fits the processor's cache, since most columns hold few values."""


def constant(value: Any, count: int, dtype: Any = np.float64) -> NDArray[Any]:
    """A column of one value, which takes no memory and which the evaluator can skip."""
    column: NDArray[Any] = np.ndarray((count,), dtype, np.array(value, dtype), strides=(0,))
    column.flags.writeable = False
    return column


def is_constant(column: NDArray[Any]) -> bool:
    return column.strides == (0,) and len(column) > 0


def take(column: NDArray[Any], index: Indices | None) -> NDArray[Any]:
    if index is None:
        return column
    if is_constant(column):
        return constant(column[0], len(index), column.dtype)
    return column.take(index)


def choose(mask: Mask, chosen: Any, other: Any) -> Codes:
    """`np.where` for codes, without the branches that make that slow on an uneven mask."""
    chosen, other = np.asarray(chosen, np.uint8), np.asarray(other, np.uint8)
    codes: Codes = other ^ (chosen ^ other) * mask
    return codes


def floats(values: Iterable[float | None]) -> Floats:
    return np.array([math.nan if value is None else value for value in values], np.float64)


@dataclass(frozen=True)
class Distinct:
    first_row: Indices
    """Where each value first appears, in rising order."""
    of_row: Indices

    def __len__(self) -> int:
        return len(self.first_row)

    @classmethod
    def from_leaders(cls, leader: Indices) -> Distinct:
        """`leader` gives each row the row that stands for it; a leader stands for itself."""
        first_row = np.flatnonzero(leader == np.arange(len(leader)))
        numbers = np.empty(len(leader), np.intp)
        numbers[first_row] = np.arange(len(first_row))
        return cls(first_row, numbers.take(leader))


def distinct(columns: Sequence[NDArray[Any]], count: int) -> Distinct:
    """Rows are equal if their bits are, so NaN equals NaN."""
    keys = [c.view(np.uint64) if c.itemsize == 8 else c.astype(np.uint64) for c in columns]
    if not keys:
        return Distinct(np.arange(min(count, 1)), np.zeros(count, np.intp))
    leader, unled = _leaders(keys, min(count.bit_length() + 4, _FEW_BITS), 1)
    attempt = 1
    while len(unled):
        attempt += 2
        bits = len(unled).bit_length() + 1
        indices, again = _leaders([key.take(unled) for key in keys], bits, attempt)
        leader[unled] = unled.take(indices)
        unled = unled.take(again)
    return Distinct.from_leaders(leader)


def run_starts(values: NDArray[Any]) -> Mask:
    """Where a value differs from the one before it."""
    starts = np.ones(len(values), bool)
    np.not_equal(values[1:], values[:-1], out=starts[1:])
    return starts


def _leaders(keys: list[NDArray[np.uint64]], bits: int, attempt: int) -> tuple[Indices, Indices]:
    """The first row in each row's bucket of a hash table, and the rows that differ from it."""
    mixer = np.uint64(_MIXER * attempt % 2**64)
    digest = keys[0] * mixer
    for key in keys[1:]:
        digest ^= digest >> np.uint64(32)
        digest += key
        digest *= mixer
    digest >>= np.uint64(64 - bits)
    bucket = digest.view(np.int64)
    table = np.full(1 << bits, len(bucket))
    np.minimum.at(table, bucket, np.arange(len(bucket)))
    leader = table.take(bucket)
    differs = keys[0].take(leader) != keys[0]
    for key in keys[1:]:
        differs |= key.take(leader) != key
    return leader, np.flatnonzero(differs)
