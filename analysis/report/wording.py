"""Formatting numbers and text."""

import math
import re
from collections.abc import Iterable, Sequence

from ..statistics.estimates import Estimate

LARGE = 100_000
"""From here up, a sum of money needs no cents."""

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_NOISE = 1e-8
_MOST_TYPED_DECIMALS = 4


def decimals_for(values: Iterable[float], digits: int = 3) -> int:
    """How many decimals suit numbers that are read together.

    Counts have none, and nor do large sums. Other amounts have two, as money does, or enough to
    give the largest its `digits`. Up to two more go to the smallest, and to telling them apart.
    """
    finite = [value for value in values if math.isfinite(value)]
    largest = max(map(abs, finite), default=0.0)
    noise = _NOISE * max(largest, 1.0)
    sizes = [abs(value) for value in finite if abs(value) > noise]
    if _end_within(sizes, 0):
        return 0
    spread = max(finite) - min(finite)
    finest = min(*sizes, spread if spread > noise else largest)
    if largest >= LARGE and finest >= 10:
        return 0
    fewest = max(2, _decimals_of(largest, digits))
    decimals = min(max(fewest, _decimals_of(finest, digits - 1)), fewest + 2)
    # What a user typed, such as 0.5 or 0.125, is shown in full and without idle zeros.
    most = max(decimals, _MOST_TYPED_DECIMALS) if min(sizes) < 1 else decimals
    return next((k for k in range(2, most + 1) if _end_within(sizes, k)), decimals)


def _end_within(sizes: Sequence[float], decimals: int) -> bool:
    return all(abs(size - round(size, decimals)) <= _NOISE * min(size, 1.0) for size in sizes)


def _decimals_of(size: float, digits: int) -> int:
    return digits - 1 - math.floor(math.log10(size))


def number(value: float, decimals: int | None = None) -> str:
    """A number with thousands set apart, and by default the decimals that suit it alone."""
    if not math.isfinite(value):
        return "n/a" if math.isnan(value) else "∞" if value > 0 else "-∞"
    if abs(value) >= 1e15:
        return f"{value:.4g}"
    return f"{value:z,.{decimals_for([value]) if decimals is None else decimals}f}"


def percent(share: float) -> str:
    """A share as a percentage, to two digits if it is small."""
    return f"{share:,.0%}" if abs(share) >= 0.1 else f"{round(100 * share, 4):.2g}%"


def interval(low: float, high: float, decimals: int | None = None) -> str:
    """An interval, or its one value."""
    decimals = decimals_for([low, high]) if decimals is None else decimals
    return " to ".join(dict.fromkeys([number(low, decimals), number(high, decimals)]))


def known_decimals(estimate: Estimate) -> int:
    """The decimals that mean something in an estimate: those of its margin, to two digits."""
    margin = estimate.ci_high - estimate.mean
    if not _NOISE * max(abs(estimate.mean), 1.0) < margin < math.inf:
        return decimals_for([estimate.mean])
    decimals = max(_decimals_of(margin, digits=2), 0)
    if decimals == 1:  # money is never written so
        return 0 if abs(estimate.mean) >= 100 else 2
    return decimals


def estimated(estimate: Estimate, confidence: str = "") -> str:
    """A mean with its interval if it has one, as in "2,159 (95% interval 2,149 to 2,169)"."""
    decimals = known_decimals(estimate)
    mean, span = number(estimate.mean, decimals), interval(*estimate[2:], decimals)
    if span == mean or not math.isfinite(estimate.se):
        return mean
    return f"{mean} ({confidence} interval {span})" if confidence else f"{mean} ({span})"


def in_words(parts: Sequence[str]) -> str:
    """A list as in "a, b and c"."""
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def printable(text: str) -> str:
    """Text whose control characters are spelt out, so that it cannot command a terminal."""
    return _CONTROL.sub(lambda match: ascii(match.group())[1:-1], text)
