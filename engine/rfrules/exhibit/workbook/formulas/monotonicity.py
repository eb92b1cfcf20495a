"""How a value moves with frequency inside one piece of a band, whatever the inputs become.

A workbook reads a piece at its ends. That finds the worst only if the ratio is monotonic there,
which these rules prove from the form of the formulas. What they cannot prove is flagged.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

from rfrules.exhibit.workbook.formulas.expressions import Test, all_of, any_of


class Shape(Enum):
    FLAT = auto()
    POWER = auto()
    """a f^b"""
    LOG = auto()
    """a + b log f"""
    MONOTONIC = auto()


@dataclass(frozen=True)
class Trend:
    shape: Shape = Shape.FLAT
    signed: bool = False
    """Whether the value can be negative."""
    unless: Test = False
    """When the shape is not proven."""

    @property
    def moves(self) -> bool:
        return self.shape is not Shape.FLAT or self.unless is not False


def derived(shape: Shape | None, parts: Sequence[Trend], *, signed: bool | None = None) -> Trend:
    """The trend of something made from these parts. No shape means no proof."""
    signed = any(part.signed for part in parts) if signed is None else signed
    if shape is None:
        return Trend(Shape.FLAT, signed, True)
    return Trend(shape, signed, any_of(part.unless for part in parts))


def of_sum(terms: Sequence[tuple[bool, Trend]]) -> Trend:
    parts = [term for _, term in terms]
    moving = _moving(parts)
    shape = Shape.LOG if set(moving) == {Shape.LOG} else _of_one(moving)
    return derived(shape, parts, signed=any(minus or term.signed for minus, term in terms))


def of_product(factors: Sequence[tuple[bool, Trend]]) -> Trend:
    parts = [factor for _, factor in factors]
    moving = [(divides, trend) for divides, trend in factors if trend.shape is not Shape.FLAT]
    if {trend.shape for _, trend in moving} == {Shape.POWER}:
        return derived(Shape.POWER, parts)
    if len(moving) != 1:
        return derived(None if moving else Shape.FLAT, parts)
    divides, factor = moving[0]
    if not divides:
        return derived(factor.shape, parts)
    # A divisor that may cross zero has a pole.
    return derived(None if factor.signed else Shape.MONOTONIC, parts)


def of_power(base: Trend, exponent: Trend) -> Trend:
    shape: Shape | None = None
    if exponent.shape is Shape.FLAT and base.shape in (Shape.FLAT, Shape.POWER):
        shape = base.shape
    elif not base.signed and Shape.FLAT in (base.shape, exponent.shape):
        shape = Shape.POWER if exponent.shape is Shape.LOG else Shape.MONOTONIC
    return derived(shape, (base, exponent), signed=base.signed)


def of_call(function: str, arguments: Sequence[Trend]) -> Trend:
    moving = _moving(arguments)
    shape, signed = _of_one(moving), any(argument.signed for argument in arguments)
    if function == "negative":
        shape, signed = arguments[0].shape, True
    elif function == "sqrt":
        shape, signed = Shape.POWER if moving == [Shape.POWER] else shape, False
    elif function == "log10":
        shape, signed = Shape.LOG if moving == [Shape.POWER] else shape, True
    elif function == "max":
        signed = all(argument.signed for argument in arguments)
    return derived(shape, arguments, signed=signed)


def of_comparison(left: Trend, operator: str, right: Trend) -> Trend:
    """A trend that is proven if the comparison turns at most once in a piece."""
    moving = _moving((left, right))
    if operator == "=" and moving:
        return derived(None, ())
    if set(moving) == {Shape.POWER}:
        return of_product([(False, left), (True, right)])
    return of_sum([(False, left), (True, right)])


def of_cases(cases: Sequence[tuple[Test, Trend]]) -> Trend:
    """The trend of a table, from that of each row and the condition under which it is read."""
    cases = [(test, trend) for test, trend in cases if test is not False]
    shapes = set(_moving([trend for _, trend in cases])) or {Shape.FLAT}
    return Trend(
        shapes.pop() if len(shapes) == 1 else Shape.MONOTONIC,
        any(trend.signed for _, trend in cases),
        any_of(all_of([test, trend.unless]) for test, trend in cases),
    )


def _moving(parts: Sequence[Trend]) -> list[Shape]:
    return [part.shape for part in parts if part.shape is not Shape.FLAT]


def _of_one(moving: Sequence[Shape]) -> Shape | None:
    """The shape of a function that is monotonic in each argument."""
    return {0: Shape.FLAT, 1: Shape.MONOTONIC}.get(len(moving))
