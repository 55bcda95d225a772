"""From a table's rows to the arrays that planners take."""

from collections.abc import Hashable, Iterable, Sequence
from typing import TypeVar

import numpy as np

from ...models.arrays import Floats, Ints
from ..keys import Row

Array = TypeVar("Array", Floats, Ints)


def column(rows: Iterable[Row], key: str, blank: float = np.nan) -> Floats:
    """One column of a table, with `blank` for a cell that is left out."""
    return np.array(_cells(rows, key, blank), dtype=np.float64)


def whole_column(rows: Iterable[Row], key: str, blank: int = 0) -> Ints:
    """One column of whole numbers, with `blank` for a cell that is left out."""
    return np.array(_cells(rows, key, blank), dtype=np.int64)


def _cells(rows: Iterable[Row], key: str, blank: float) -> list[float]:
    return [blank if (value := getattr(row, key)) is None else value for row in rows]


def overlay(base: Array, top: Array, *axes: tuple[Sequence[Hashable], Sequence[Hashable]]) -> Array:
    """A copy of `base`, with the entries of `top` wherever the two have the same labels.

    Each of `axes` has the labels along one axis: those of `base`, and those of `top`.
    """
    here, there = [], []
    for own, other in axes:
        place = {label: k for k, label in enumerate(other)}
        here.append([k for k, label in enumerate(own) if label in place])
        there.append([place[label] for label in own if label in place])
    merged = base.copy()
    merged[np.ix_(*here)] = top[np.ix_(*there)]
    return merged


def per_name(names: Sequence[str], **metrics: Iterable[float]) -> dict[str, float]:
    """Predictions such as `sales.NAME`, from each metric's values in the order of the names."""
    return {
        f"{metric}.{name}": float(value)
        for metric, values in metrics.items()
        for name, value in zip(names, values, strict=True)
    }
