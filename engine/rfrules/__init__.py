"""RF exposure compliance from versioned, cited rule files.

The public names load on first use, so that `rfrules --help` needs neither sympy nor NumPy.
"""

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

_HOMES = {
    "load_rules": "loading.rules",
    "load_device": "loading.rules",
    "assess": "loading.rules",
    "lookup": "loading.rules",
    "assess_table": "portfolio.batch.run",
    "Device": "device.model",
    "RuleSet": "ruleset.model",
    "Result": "assessment.results",
    "Verdict": "evaluator.outcomes",
    "Problem": "errors",
    "RfrulesError": "errors",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'rfrules' has no attribute {name!r}")
    return getattr(import_module(f"rfrules.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
