"""Which shipped rule sets a costly test runs on.

Set RFRULES_DRAWS to run every case on every set.
"""

import os

from rfrules.ruleset.catalog import shipped_entries

SHIPPED = sorted(entry.id for entry in shipped_entries())
_ALWAYS = ("fcc", "fcc-services", "ised", "eu", "icnirp")


def spread(cases):
    """(ref, case) pairs: every case for the most used sets, and one in turn for each other."""
    return [
        (ref, case)
        for number, ref in enumerate(SHIPPED)
        for turn, case in enumerate(cases)
        if ref.split("@")[0] in _ALWAYS
        or turn == number % len(cases)
        or "RFRULES_DRAWS" in os.environ
    ]
