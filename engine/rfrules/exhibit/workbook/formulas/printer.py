"""The trees of the rule files and of the physics, printed as spreadsheet formulas."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

import sympy

from rfrules.device.physics import LAWS
from rfrules.exhibit.workbook.formulas import monotonicity as trends
from rfrules.exhibit.workbook.formulas.expressions import TOLERANCE_NAME, Expr, guarded
from rfrules.exhibit.workbook.formulas.monotonicity import Trend
from rfrules.facts import Fact
from rfrules.ruleset.formula.expression import Binding, Formula
from rfrules.ruleset.formula.parser import PI


@dataclass(frozen=True)
class CellValue:
    """A value inside one piece of a band."""

    expr: Expr
    trend: Trend = Trend()  # noqa: RUF009


def print_formula(formula: Formula, symbols: Mapping[str, CellValue]) -> CellValue:
    printed = formula.fold(_Printer(symbols))
    operands = [symbols[name].expr for name in formula.names]
    return CellValue(guarded(operands, Expr(printed.text)), printed.trend)


def print_law(fact: Fact, facts: Mapping[str, Expr]) -> Expr:
    operands = {name: facts[name] for name in LAWS[fact].names}
    return guarded(list(operands.values()), Expr(_law_template(fact).format_map(operands)))


@dataclass(frozen=True)
class _Printed:
    text: str
    binding: Binding
    trend: Trend

    def above(self, binding: Binding) -> str:
        return self.text if self.binding > binding else f"({self.text})"


class _Printer:
    """Keeps the law's order of operations. A spreadsheet reads -2^2 and 2^3^2 in its own way."""

    def __init__(self, symbols: Mapping[str, CellValue]) -> None:
        self._symbols = symbols

    def name(self, name: str) -> _Printed:
        return _Printed(self._symbols[name].expr.text, Binding.ATOM, self._symbols[name].trend)

    def number(self, printed: str) -> _Printed:
        text = "PI()" if printed == PI else repr(float(printed)).removesuffix(".0").upper()
        return _Printed(text, Binding.SUM if text[0] == "-" else Binding.ATOM, Trend())

    def sum(self, terms: list[tuple[bool, _Printed]]) -> _Printed:
        text = "".join("+-"[minus] + term.above(Binding.SUM) for minus, term in terms)
        trend = trends.of_sum([(minus, term.trend) for minus, term in terms])
        return _Printed(text.removeprefix("+"), Binding.SUM, trend)

    def product(self, factors: list[tuple[bool, _Printed]]) -> _Printed:
        text = "".join(
            "*/"[divides] + printed.above(Binding.PRODUCT) for divides, printed in factors
        )
        trend = trends.of_product([(divides, printed.trend) for divides, printed in factors])
        return _Printed(f"1{text}".removeprefix("1*"), Binding.PRODUCT, trend)

    def power(self, base: _Printed, exponent: _Printed) -> _Printed:
        raised = exponent.above(Binding.POWER)
        text = f"{base.above(Binding.POWER)}^{raised}"
        if base.trend.signed and not re.fullmatch(r"[(-]*\d+\)*", raised):
            # Spreadsheets take odd roots of negative numbers, where the engine reports a fault.
            text = f"SQRT({base.text})^(2*{raised})"
        return _Printed(text, Binding.POWER, trends.of_power(base.trend, exponent.trend))

    def call(self, function: str, arguments: list[_Printed]) -> _Printed:
        trend = trends.of_call(function, [argument.trend for argument in arguments])
        if function == "negative":
            return _Printed(f"-{arguments[0].above(Binding.POWER)}", Binding.SUM, trend)
        texts = [argument.text for argument in arguments]
        if function == "round":
            texts[0] = f"{arguments[0].above(Binding.SUM)}*(1+{TOLERANCE_NAME})"
        return _Printed(f"{function.upper()}({','.join(texts)})", Binding.ATOM, trend)


@cache
def _law_template(fact: Fact) -> str:
    law = LAWS[fact]
    printer = _Printer({name: CellValue(Expr(f"{{{name}}}")) for name in law.names})
    return _fold_law(law.expression, printer).text


def _fold_law(node: sympy.Expr, printer: _Printer) -> _Printed:
    if node.is_Symbol:
        return printer.name(node.name)
    if node is sympy.pi or node.is_Integer or node.is_Float:
        return printer.number(PI if node is sympy.pi else str(node))
    if node.is_Add:
        return printer.sum([(False, _fold_law(term, printer)) for term in node.args])
    above, below = sympy.fraction(node)
    if node.is_Mul or below != 1:
        factors = [(False, operand) for operand in sympy.Mul.make_args(above)]
        factors += [(True, below)] * (below != 1)
        return printer.product(
            [(divides, _fold_law(operand, printer)) for divides, operand in factors]
        )
    base, exponent = node.args
    if exponent == sympy.S.Half:
        return printer.call("sqrt", [_fold_law(base, printer)])
    return printer.power(_fold_law(base, printer), _fold_law(exponent, printer))
