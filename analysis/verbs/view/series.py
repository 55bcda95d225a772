"""From figures by seller and product to the few series that a chart can hold."""

import math
from collections.abc import Callable, Mapping, Sequence

from .snapshots import Line

MOST_SERIES = 7
_MOST_APART = 20

Series = dict[str, list[float]]
"""For each label, a value in each snapshot; NaN where there is none."""


def grouped(lines: Sequence[Line]) -> dict[str, list[Line]]:
    """The lines under each label: one each if they are few, else by seller, else the first few.

    Very many are one group, since a few of them could not be seen beside the sum of the rest.
    """
    sellers: dict[str, list[Line]] = {}
    for line in lines:
        sellers.setdefault(line[0], []).append(line)
    if len(sellers) == 1:
        groups = {name: [(seller, name)] for seller, name in lines}
    elif len(lines) <= MOST_SERIES:
        groups = {f"{seller}: {name}": [(seller, name)] for seller, name in lines}
    else:
        groups = sellers
    if len(groups) <= MOST_SERIES:
        return groups
    if len(groups) > _MOST_APART:
        return {f"(all {len(groups):,})": list(lines)}
    labels, kept = list(groups), MOST_SERIES - 1
    rest = [line for label in labels[kept:] for line in groups[label]]
    return {label: groups[label] for label in labels[:kept]} | {
        f"({len(labels) - kept} more)": rest
    }


def series_of(
    groups: Mapping[str, Sequence[Line]],
    figures: Sequence[Mapping[Line, float]],
    combine: Callable[[list[float]], float] = math.fsum,
) -> Series:
    """Combine each group's figures in each snapshot."""

    def combined(lines: Sequence[Line], snapshot: Mapping[Line, float]) -> float:
        values = [snapshot[line] for line in lines if line in snapshot]
        return combine(values) if values else math.nan

    return {label: [combined(lines, each) for each in figures] for label, lines in groups.items()}
