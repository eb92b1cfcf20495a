"""A formula as a sympy tree, and the NumPy function made from that tree."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import IntEnum
from functools import cache, cached_property, reduce
from typing import Any, Protocol, TypeVar

import numpy as np
import sympy
from sympy.parsing.sympy_parser import parse_expr

from rfrules.errors import TextError
from rfrules.ruleset.formula.parser import FUNCTIONS, PI, ParsedFormula, gate
from rfrules.units import TOLERANCE

_T = TypeVar("_T")


class Binding(IntEnum):
    """How tightly a folded part holds together, which tells where it needs brackets."""

    SUM = 0
    PRODUCT = 1
    POWER = 2
    ATOM = 3


class FormulaVisitor(Protocol[_T]):
    """Turns a formula's tree into something else, such as spreadsheet or typeset text."""

    def name(self, name: str) -> _T: ...
    def number(self, printed: str) -> _T: ...
    def sum(self, terms: list[tuple[bool, _T]]) -> _T:
        """Each term comes with whether it is subtracted."""

    def product(self, factors: list[tuple[bool, _T]]) -> _T:
        """Each factor comes with whether it divides."""

    def power(self, base: _T, exponent: _T) -> _T: ...
    def call(self, function: str, arguments: list[_T]) -> _T:
        """One of the gate's functions, or `negative` for a leading minus."""


@dataclass(frozen=True)
class Formula:
    text: str
    """As the law prints it."""
    parsed: ParsedFormula

    @property
    def names(self) -> tuple[str, ...]:
        return self.parsed.names

    @property
    def expression(self) -> sympy.Expr:
        """The unevaluated tree, over the gate's placeholders."""
        return _expression(self.parsed.source)

    def evaluate(self, values: Mapping[str, Any]) -> Any:
        """The result for arrays of plain numbers, each in its symbol's unit."""
        return self._run(self.parsed.source, [values[name] for name in self.names])

    def fold(self, folder: FormulaVisitor[_T]) -> _T:
        leaves = {f"x{i}": folder.name(name) for i, name in enumerate(self.names)}
        leaves |= {f"n{i}": folder.number(text) for i, text in enumerate(self.parsed.numbers)}
        return _fold(self.expression, folder, leaves.__getitem__)

    @cached_property
    def _numbers(self) -> list[np.float64]:
        # NumPy's floats overflow to infinity, where Python's raise and its integers run on.
        return [np.float64(math.pi if text == PI else text) for text in self.parsed.numbers]

    def _run(self, source: str, values: list[Any]) -> Any:
        with np.errstate(all="ignore"):
            return _function(source, len(values), len(self._numbers))(*values, *self._numbers)


def parse_formula(text: str) -> Formula:
    formula = Formula(text, gate(text))
    for source in formula.parsed.constant_parts:
        if not np.isfinite(formula._run(source, [])):
            raise TextError("it has a part that is no finite number", "check powers and divisors")
    return formula


def round_half_up(value: Any, digits: float) -> Any:
    scale = 10.0**digits
    return np.floor(value * (scale * (1 + TOLERANCE)) + 0.5) / scale


_NUMPY = {
    "sqrt": np.sqrt,
    "log10": np.log10,
    "negative": np.negative,
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
    "round": round_half_up,
}
# Undefined functions, so that sympy never simplifies or computes anything by itself.
_CALLS = {f"call_{name}": sympy.Function(name) for name in (*FUNCTIONS, "negative")}


@cache
def _expression(source: str) -> sympy.Expr:
    placeholders = {name: sympy.Symbol(name) for name in re.findall(r"\b[xn][0-9]+", source)}
    return parse_expr(
        re.sub(r"(\w+)\(", r"call_\1(", source),
        local_dict=placeholders | _CALLS,
        global_dict={"__builtins__": {}, "Add": sympy.Add, "Mul": sympy.Mul, "Pow": sympy.Pow},
        transformations=(),
        evaluate=False,
    )


@cache
def _function(source: str, name_count: int, number_count: int) -> Callable[..., Any]:
    names = [f"x{i}" for i in range(name_count)] + [f"n{i}" for i in range(number_count)]
    if source in names:
        index = names.index(source)
        return lambda *values: values[index]
    function: Callable[..., Any] = sympy.lambdify(
        [sympy.Symbol(name) for name in names],
        _expression(source),
        modules=[_NUMPY],
        printer=lambda node: _fold(node, _PythonSource(), lambda name: name),
        use_imps=False,
        docstring_limit=0,
    )
    return function


def _fold(node: sympy.Expr, folder: FormulaVisitor[_T], leaf: Callable[[str], _T]) -> _T:
    def child(part: sympy.Expr) -> _T:
        return _fold(part, folder, leaf)

    # All numbers are placeholders, so a literal -1 is how sympy writes a minus or a division.
    minus_one = sympy.S.NegativeOne
    if node.is_Symbol:
        return leaf(node.name)
    if node.is_Add:
        marks = [term.is_Mul and term.args[0] is minus_one for term in node.args]
        return folder.sum(
            [(m, child(t.args[1] if m else t)) for m, t in zip(marks, node.args, strict=True)]
        )
    if node.is_Mul:
        marks = [factor.is_Pow and factor.args[1] is minus_one for factor in node.args]
        return folder.product(
            [(m, child(f.args[0] if m else f)) for m, f in zip(marks, node.args, strict=True)]
        )
    if node.is_Pow:
        return folder.power(child(node.args[0]), child(node.args[1]))
    return folder.call(node.func.__name__, [child(argument) for argument in node.args])


class _PythonSource:
    """Keeps the law's order of operations, which sympy's own printers rearrange."""

    def name(self, name: str) -> str:
        return name

    def number(self, printed: str) -> str:
        return printed

    def sum(self, terms: list[tuple[bool, str]]) -> str:
        return "(" + "".join("+-"[minus] + term for minus, term in terms)[1:] + ")"

    def product(self, factors: list[tuple[bool, str]]) -> str:
        return "(" + "".join("*/"[divides] + factor for divides, factor in factors)[1:] + ")"

    def power(self, base: str, exponent: str) -> str:
        return f"({base}**{exponent})"

    def call(self, function: str, arguments: list[str]) -> str:
        return f"{function}({', '.join(arguments)})"
