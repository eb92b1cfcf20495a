"""Bounds on a formula's value and slope over a range of frequencies.

A `Interval` goes through the same NumPy functions as an array does. Where the slope's bounds have
one sign, the formula is proven monotonic there, so its ends are its extremes. NaN is "unknown".
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

_Range = tuple[Any, Any]
_STEEP = 1e100  # the slope of a step; infinity would give NaN when multiplied by zero


class Interval(NDArrayOperatorsMixin):
    def __init__(self, value: _Range, slope: _Range) -> None:
        self.value = value
        self.slope = slope

    @classmethod
    def of(cls, number: Any) -> Interval:
        return number if isinstance(number, Interval) else cls((number, number), (0.0, 0.0))

    @classmethod
    def unknown(cls, count: int) -> Interval:
        low, high, falling, rising = np.full((4, count), math.nan)
        return cls((low, high), (falling, rising))

    def __getitem__(self, index: Any) -> Interval:
        parts = [part[index] if np.ndim(part) else part for part in self.value + self.slope]
        return Interval((parts[0], parts[1]), (parts[2], parts[3]))

    def __setitem__(self, index: Any, number: Any) -> None:
        other = Interval.of(number)
        for mine, theirs in zip(self.value + self.slope, other.value + other.slope, strict=True):
            mine[index] = theirs

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **_: Any) -> Interval:
        return _RULES[ufunc](*inputs)


def _times(a: _Range, b: _Range) -> _Range:
    corners = [x * y for x in _ends(a) for y in _ends(b)]
    low = high = corners[0]
    for corner in corners[1:]:
        low, high = np.minimum(low, corner), np.maximum(high, corner)
    return low, high


def _ends(a: _Range) -> tuple[Any, ...]:
    return a[:1] if a[0] is a[1] else a


def _plus(a: _Range, b: _Range) -> _Range:
    return a[0] + b[0], a[1] + b[1]


def _raised(a: _Range, exponent: Any) -> _Range:
    first, second = a[0] ** exponent, a[1] ** exponent
    low, high = np.minimum(first, second), np.maximum(first, second)
    crosses = (a[0] < 0) & (a[1] > 0)
    if not np.any(crosses):
        return low, high
    low = np.where(crosses & (exponent > 0), np.minimum(low, 0), low)
    pole = crosses & (exponent < 0)
    return np.where(pole, math.nan, low), np.where(pole, math.nan, high)


def _add(left: Any, right: Any) -> Interval:
    a, b = Interval.of(left), Interval.of(right)
    return Interval(_plus(a.value, b.value), _plus(a.slope, b.slope))


def _negative(a: Interval) -> Interval:
    return Interval((-a.value[1], -a.value[0]), (-a.slope[1], -a.slope[0]))


def _multiply(a: Any, b: Any) -> Interval:
    if not isinstance(a, Interval):
        a, b = b, a
    if not isinstance(b, Interval):
        return Interval(_times(a.value, (b, b)), _times(a.slope, (b, b)))
    slope = _plus(_times(a.slope, b.value), _times(a.value, b.slope))
    return Interval(_times(a.value, b.value), slope)


def _log(a: Any) -> Any:
    if not isinstance(a, Interval):
        return np.log(a)
    return Interval(
        (np.log(a.value[0]), np.log(a.value[1])), _times(a.slope, _raised(a.value, -1.0))
    )


def _power(base: Any, exponent: Any) -> Interval:
    if isinstance(exponent, Interval):
        logarithm = _multiply(exponent, _log(base))
        value = np.exp(logarithm.value[0]), np.exp(logarithm.value[1])
        return Interval(value, _times(value, logarithm.slope))
    outer = _times(_raised(base.value, exponent - 1), (exponent, exponent))
    return Interval(_raised(base.value, exponent), _times(outer, base.slope))


def _minimum(left: Any, right: Any) -> Interval:
    a, b = Interval.of(left), Interval.of(right)
    only_a, only_b = a.value[1] < b.value[0], b.value[1] < a.value[0]
    falling, rising = (
        np.where(only_a, mine, np.where(only_b, theirs, either(mine, theirs)))
        for mine, theirs, either in zip(a.slope, b.slope, (np.minimum, np.maximum), strict=True)
    )
    value = np.minimum(a.value[0], b.value[0]), np.minimum(a.value[1], b.value[1])
    return Interval(value, (falling, rising))


def _floor(a: Interval) -> Interval:
    low, high = np.floor(a.value[0]), np.floor(a.value[1])
    step = _STEEP * (low != high)
    falling, rising = np.minimum(np.sign(a.slope[0]), 0), np.maximum(np.sign(a.slope[1]), 0)
    return Interval((low, high), (step * falling, step * rising))


_RULES: dict[np.ufunc, Callable[..., Interval]] = {
    np.add: _add,
    np.negative: _negative,
    np.subtract: lambda a, b: _add(a, -b),
    np.multiply: _multiply,
    np.divide: lambda a, b: _multiply(a, b**-1.0),
    np.power: _power,
    np.sqrt: lambda a: _power(a, 0.5),
    np.log10: lambda a: _log(a) / math.log(10),
    np.minimum: _minimum,
    np.maximum: lambda a, b: -_minimum(-a, -b),
    np.floor: _floor,
}
