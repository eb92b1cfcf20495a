"""Recognise mistakes of copying from print, such as a dropped exponent or root bar.

Such text is often still a valid formula, but of another value, so the grammar cannot catch it.
"""

from __future__ import annotations

import re

from rfrules.errors import TextError, quote

COMMA = ("a comma inside a number", "write 1920 or 1.92, and ', ' between arguments")

_LETTER = r"[^\W\d]"
_ROOT = re.compile(rf"√ ?({_LETTER}[A-Za-z0-9_]*|[0-9.]+)(?= ?(?:[-+),]|$))")
_FRACTIONS = {"½": "0.5", "¼": "0.25", "¾": "0.75"}
_MISPRINTS = (
    (
        r"(?:\^|\*\*) ?[-+]?(?:1 ?/ ?[0-9]+|[0-9] ?/ ?[0-9](?![0-9.eE]))|(?<![⁰¹²³⁴-⁹])¹ ?/ ?[0-9]",
        "it is unclear whether {} is a fractional exponent",
        "bracket it: f^(1/2) for a root, or (f^2)/4",
    ),
    (
        rf"[0-9] ?(?![eE]-){_LETTER}[A-Za-z_]*-[0-9]|[×*·⋅] ?10-[0-9]",
        "{} may be an exponent that lost its place",
        "write ^ before an exponent, as in 10^-5, or spaces around a minus",
    ),
    (r"√.{0,3}", "it is unclear where the root {} ends", "bracket it: √(f)"),
    (r".?[½¼¾⁄]", "{} is not allowed in a formula", "write an exponent as f^0.5"),
)


def spelt_out(text: str) -> str:
    """The text with roots and fractions in plain spelling. What could be misread is refused."""
    if text == "-":
        raise TextError("a dash is no formula", "write 'none' where the table gives no value")
    if re.search(r"[0-9],[0-9]{3}(?![0-9])", text):
        raise TextError(*COMMA)
    text = re.sub(r"√ ?\(", " sqrt(", _ROOT.sub(r" sqrt(\1)", text))
    text = re.sub(r"\^ ?(-?)([½¼¾])", lambda found: f"^{found[1]}{_FRACTIONS[found[2]]}", text)
    for pattern, message, hint in _MISPRINTS:
        if match := re.search(pattern, text):
            raise TextError(message.format(quote(match[0])), hint)
    return text
