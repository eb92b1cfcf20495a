"""Standard input and output as a Windows PC, a pipe or a scheduler leaves them."""

from __future__ import annotations

import codecs
import io
import os
import sys
import unicodedata

_SPELT_OUT = "rfrules.spelt_out"
_SPELLINGS = {
    **{"λ": "lambda", "π": "pi", "Ω": "ohm", "Σ": "sum", "√": "sqrt", "µ": "u", "μ": "u"},
    **{"≥": ">=", "≤": "<=", "−": "-", "–": "-", "×": "x", "·": "*", "±": "+/-", "§": "s."},
    **{"²": "^2", "…": "...", "→": "->"},
}


def prepare_streams() -> None:
    """Let no closed stream and no code page cost a verdict."""
    codecs.register_error(_SPELT_OUT, _spell_out)
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, mode, encoding="utf-8"))  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows gives a file or a pipe a legacy code page, unless the user chose one.
            keep = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=stream.encoding if keep else "utf-8", errors=_SPELT_OUT)


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_spelling, error.object[error.start : error.end])), error.end


def _spelling(character: str) -> str:
    unaccented = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return _SPELLINGS.get(character) or unaccented or "?"
