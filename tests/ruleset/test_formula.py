import math
import re

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from rfrules.errors import TextError
from rfrules.ruleset.formula.expression import parse_formula
from rfrules.ruleset.formula.parser import substitute

VALUES = {"f": 900.0, "R": 0.5, "λ": 3.0, "E": 2.0, "I": 3.0, "ERP": 7.0, "lambda": 5.0}


def value(text):
    return parse_formula(text).evaluate({name: np.float64(v) for name, v in VALUES.items()})


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("f/1500", 0.6),
        ("3450R²/f²", 3450 * 0.25 / 810000),
        ("1.585 f^0.5", 47.55),
        ("6.67 × 10⁻⁵ f", 0.06003),
        ("4.21e-4 f**0.5", 0.01263),
        ("λ/(2π)", 3 / (2 * math.pi)),
        ("4πR²", math.pi),
        ("E I ERP lambda", 210),
        ("−f^2", -810000),
        ("2^3^2", 512),
        ("87/√f", 2.9),
        ("1.375√(f/9)", 13.75),
        ("3 f^½ + f^-½", 90 + 1 / 30),
        ("f^(1/2)", 30),
        ("f^2/100 + R²/5", 8100.05),
        ("2e-1 (f-50) + 2 f - 1", 1969),
        ("f^-0.5", 1 / 30),
        ("12/3/2", 2),
        ("12/(3/2)", 8),
        ("10 - (4 - 1)", 7),
        ("(E + I)(E - I)", -5),
        ("-log10(f/9)", -2),
        ("min(f, 5, 7) + max(E, I)", 8),
        ("round(2.5, 0)", 3),
        ("round(1.005, 2)", 1.01),
        ("round(0.35 * 3, 1)", 1.1),
        ("round(1249, -2)", 1200),
    ],
)
def test_reads_a_formula_as_the_law_prints_it(text, expected):
    assert value(text) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1,920 R²", "comma inside a number"),
        ("0,5 f", "comma inside a number"),
        ("min(1,920, f)", "comma inside a number"),
        ("E I/4πR²", "bracket the divisor"),
        ("1/2f", "bracket the divisor"),
        ("0.21/f^1/2", "fractional exponent"),
        ("1.585f^-3/4", "fractional exponent"),
        ("f¹/2", "fractional exponent"),
        ("2.18f-1", "exponent that lost its place"),
        ("6.67 × 10-5 f", "exponent that lost its place"),
        ("√f/200", "where the root"),
        ("√2f", "where the root"),
        ("√f²", "where the root"),
        ("87/f½", "f^0.5"),
        ("—", "write 'none'"),
        ("6.67 x 10^-5", "cannot follow an implied product"),
        ("1 920 R²", "cannot follow an implied product"),
        ("9^(9^9)", "no finite number"),
        ("f/9^9^9", "no finite number"),
        ("1e999999999", "out of range"),
        ("sqrt(-1)", "no finite number"),
        ("min(f, 1/0)", "no finite number"),
        ("f.real", "not allowed"),
        ("__import__('os')", "not allowed"),
        ("f; 1", "not allowed"),
        ("f³^2", "unexpected"),
        ("sqrt f", "needs brackets"),
        ("round(f)", "whole number of digits"),
        ("round(f, 0.5)", "whole number of digits"),
        ("max(f)", "two or more"),
        ("(f", "not closed"),
        ("f +", "the formula ends"),
        ("(" * 40 + "f" + ")" * 40, "nested deeper"),
        ("f+" * 500 + "f", "longer than"),
    ],
)
def test_refuses_what_could_be_misread(text, words):
    with pytest.raises(TextError, match=re.escape(words)):
        parse_formula(text)


def test_puts_the_numbers_in():
    worked = substitute("0.0128 R² f (f-1)^x", {"R": "0.2", "f": "902", "x": "-1"})
    assert worked == "0.0128 × 0.2² × 902 × (902 - 1)^(-1)"


PIECES = [*"fRE120+-*/^(),²π.'[_", "x0", "n0", "eval", "2.5", "1e9", "sqrt(", "min(", "round("]


@settings(max_examples=400)
@given(st.lists(st.sampled_from([*PIECES, " "]), max_size=12).map("".join) | st.text(max_size=20))
@example("+".join(["f"] * 75))
@example("/".join(["f"] * 75))
@example("^".join(["f"] * 20))
def test_only_placeholders_get_past_the_gate(text):
    try:
        formula = parse_formula(text)
    except TextError:
        return
    allowed = r"([xn]\d+|sqrt|log10|min|max|round|negative|[-+*/(),])+"
    assert re.fullmatch(allowed, formula.parsed.source)
    assert isinstance(formula.evaluate(dict.fromkeys(formula.names, np.float64(2))), np.float64)


def _combine(parts):
    operations = {
        "+": lambda a, b: a + b,
        "-": lambda a, b: a - b,
        "*": lambda a, b: a * b,
        "/": lambda a, b: a / b if b else math.nan,
    }
    return st.builds(
        lambda a, mark, b: (f"({a[0]}{mark}{b[0]})", operations[mark](a[1], b[1])),
        parts,
        st.sampled_from(list(operations)),
        parts,
    ) | parts.map(lambda a: (f"(-{a[0]})", -a[1]))


LEAVES = st.sampled_from([("f", 900.0), ("R", 0.5), ("1", 1.0), ("3", 3.0), ("R²", 0.25)])


@settings(max_examples=300)
@given(st.recursive(LEAVES, _combine, max_leaves=8).filter(lambda pair: math.isfinite(pair[1])))
def test_sympy_keeps_the_order_of_operations(pair):
    text, expected = pair
    assert value(text) == pytest.approx(expected, rel=1e-9, abs=1e-6)
