"""The words that a workbook's formulas give, beside those for a value that is no number."""

from __future__ import annotations

from enum import StrEnum

from rfrules.evaluator.outcomes import CheckStatus, RouteStatus

AS_WRITTEN, EDITED, BAD_INPUT = "as written", "edited", "bad input"

NOT_APPLICABLE = CheckStatus.NOT_APPLICABLE.words
NEEDS_INPUT = CheckStatus.NEEDS_INPUT.words
PARTIAL = CheckStatus.PARTIAL.words
NOT_COVERED = RouteStatus.NOT_COVERED.words
OUT_OF_SCOPE = "out of scope"
SEE_FLAG = "see flag"

OUT_OF_RANGE = "Out of range"
PEAK_AS_WRITTEN = "A ratio peaks inside the band."


class Flag(StrEnum):
    """Why the workbook cannot vouch for a verdict, the gravest first."""

    BAD_INPUT = "An input is not a valid number, or a fixed cell was changed."
    FAULT = "A formula gives no usable number."
    MEASUREMENT = "A measurement is left out: it holds only for its row as written."
    GROUP_POWER = "The total power of the radios may change which routes apply."
    EDGE = "A condition may turn inside the band."
    PEAK = "A ratio may peak inside the band, above the one shown."


MEASURED_AS_WRITTEN = "Values that rest on its measurements are fixed, as rfrules computed them."
