"""One-at-a-time sensitivity: a key's effect, and the values at which the plan starts to fail."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any, NamedTuple

from ...worlds.axes import Axis
from ...worlds.designs import world_at
from ...worlds.points import DesignPoint
from .trials import StressRunner

_HALVINGS = 12


class Effect(NamedTuple):
    """One bar of a tornado chart: the mean metric at a key's lowest and highest values."""

    key: str
    low: Any
    high: Any
    mean_at_low: float
    mean_at_high: float
    swing: float
    """The highest mean less the lowest, over all the values tried."""


class BreakEven(NamedTuple):
    """A value at which the plan starts to fail."""

    key: str
    value: float
    se: float | None
    fails: str
    """On which side: `below` or `above`. For a whole number, the value itself fails too."""
    cause: str
    """`threshold`, or the plan's status where it cannot be carried out."""


class FailingRange(NamedTuple):
    """Values over which the plan fails."""

    key: str
    low: float
    high: float


@dataclass(frozen=True)
class Scan:
    """What one key does alone."""

    effect: Effect | None
    break_evens: Sequence[BreakEven] = ()
    failing: Sequence[FailingRange] = ()


def scan(axis: Axis, levels: Sequence[Any], runner: StressRunner) -> Scan:
    """Try each level, and bisect each change between holding and failing."""
    if not axis.is_numeric:
        return Scan(_effect(axis, levels, runner))
    ordered = sorted(set(levels))
    verdicts = [(each, runner.criterion.fails(_at(axis, each, runner))) for each in ordered]
    known = [(level, fails) for level, fails in verdicts if fails is not None]
    runs = [(fails, [x for x, _ in run]) for fails, run in groupby(known, lambda pair: pair[1])]
    break_evens, failing = [], []
    for index, (fails, run) in enumerate(runs):
        if not fails:
            continue
        low, high = run[0], run[-1]
        if index > 0:
            break_evens.append(_break_even(axis, runs[index - 1][1][-1], low, runner))
            low = break_evens[-1].value
        if index + 1 < len(runs):
            break_evens.append(_break_even(axis, runs[index + 1][1][0], high, runner))
            high = break_evens[-1].value
        failing.append(FailingRange(axis.key, low, high))
    return Scan(_effect(axis, ordered, runner), break_evens, failing)


def _at(axis: Axis, value: Any, runner: StressRunner) -> DesignPoint:
    return runner.point(world_at([axis], [value]))


def _effect(axis: Axis, levels: Sequence[Any], runner: StressRunner) -> Effect | None:
    results = [(level, _at(axis, level, runner).result) for level in levels]
    tried = [(level, result.mean) for level, result in results if result is not None]
    if not tried:
        return None
    if not axis.is_numeric:  # values without an order take that of their results
        tried.sort(key=lambda pair: pair[1])
    (low, at_low), (high, at_high), means = tried[0], tried[-1], [mean for _, mean in tried]
    return Effect(axis.key, low, high, at_low, at_high, max(means) - min(means))


def _break_even(axis: Axis, holds: float, fails: float, runner: StressRunner) -> BreakEven:
    """Bisect, which common random numbers allow: the mean is then a fixed function of the key."""
    side = "below" if fails < holds else "above"
    width, outer = abs(fails - holds), [_at(axis, each, runner).result for each in (holds, fails)]
    for _ in range(64 if axis.is_whole else _HALVINGS):
        middle = axis.tidy((holds + fails) / 2)
        verdict = runner.criterion.fails(_at(axis, middle, runner))
        if middle in (holds, fails) or verdict is None:
            break
        holds, fails = (holds, middle) if verdict else (middle, fails)
    good, bad = _at(axis, holds, runner).result, _at(axis, fails, runner)
    threshold = runner.criterion.threshold
    if good is None or bad.result is None or threshold is None:
        return BreakEven(axis.key, fails, None, side, bad.status)
    share = (good.mean - threshold) / (good.mean - bad.result.mean)
    value = fails if axis.is_whole else axis.tidy(holds + share * (fails - holds))
    se = None
    if outer[0] is not None and outer[1] is not None:  # the mean's error, over its slope
        se = good.se * width / abs(outer[0].mean - outer[1].mean)
    return BreakEven(axis.key, value, se, side, "threshold")
