"""What a measured value is expected to satisfy, with its tolerance in words."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from nlcore.studies import digits

ROUNDING_LEVEL = 1e-6  # digits of a residual below such a bound depend on the processor


@dataclass(frozen=True)
class Criterion:
    """A test of a measured value. NaN passes none of them."""

    text: str
    accepts: Callable[[Any], Any]
    report: Callable[[Any], str] = digits


def near(value: float, within: float) -> Criterion:
    """No further than ``within`` from ``value``."""
    value = float(value)

    def accepts(measured: float) -> bool:
        return abs(measured - value) <= within

    def report(measured: float) -> str:
        return digits(round(float(measured), 6) if value == 0 else measured)

    return Criterion(f"{digits(value, 6)} ± {digits(float(within), 2)}", accepts, report)


def below(bound: float) -> Criterion:
    """Less than ``bound``. Under a bound of 1e-6 or less, the bound is reported for the value."""
    text = f"< {digits(float(bound))}"

    def report(measured: float) -> str:
        return text if measured < bound and 0 < bound <= ROUNDING_LEVEL else digits(measured)

    return Criterion(text, lambda measured: measured < bound, report)


def above(bound: float) -> Criterion:
    """More than ``bound``."""
    return Criterion(f"> {digits(float(bound), 12)}", lambda measured: measured > bound)


def between(low: float, high: float) -> Criterion:
    """From ``low`` to ``high``."""
    text = f"{digits(float(low))} to {digits(float(high))}"
    return Criterion(text, lambda measured: low <= measured <= high)


def equal(value: Any) -> Criterion:
    """Exactly ``value``: for counts and SymPy results."""
    return Criterion(f"exactly {value}", lambda measured: measured == value)
