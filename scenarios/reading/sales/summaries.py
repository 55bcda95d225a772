"""Leaving out the totals of a week, a category or a store, which would count as sales again."""

import numpy as np
import pandas as pd

from ....models.arrays import Bools, Floats, Ints
from ..tables import Columns
from ..tables.grid import is_empty
from ..tables.totals import Label, agree, label_of, note_summaries
from .lines import FIGURES
from .records import Records
from .summing import combined

_MOSTLY = 0.9
_FEWEST_UNITS = 20
"""A product such as `Colgate Total` that sold fewer may equal its neighbours by chance."""


def drop_summaries(table: Columns) -> None:
    """Drop the rows that are labelled as summaries, and either add up or lack a period or name."""
    keys: list[str] = [
        key for key in ("date", "period", "year", "store", "product") if key in table.headings
    ]
    labelled = {key: table.cells[key].where(_label) for key in keys}
    if not any(rows.any() for rows in labelled.values()):
        return
    any_label = np.logical_or.reduce(list(labelled.values()))
    dropped = any_label & np.logical_or.reduce([table.cells[key].where(is_empty) for key in keys])
    doubtful = np.zeros_like(dropped)
    for key in keys:
        if key not in ("store", "product"):
            dropped |= labelled[key]
        elif "units" in table.headings and (labelled[key] & ~dropped).any():
            adds_up = _adds_up(table, key, keys, labelled[key], ~dropped)
            dropped |= adds_up
            doubtful |= table.cells[key].where(_is_bare)
    note_summaries(table, np.flatnonzero(dropped), np.flatnonzero(doubtful & ~dropped))
    table.keep(~dropped)


def _label(cell: object) -> Label | None:
    is_all = isinstance(cell, str) and cell.strip().casefold() == "all"
    label = Label("sum", is_bare=True) if is_all else label_of(cell)
    return label if label and label.statistic in ("sum", "mean") else None


def _is_bare(cell: object) -> bool:
    label = _label(cell)
    return label is not None and label.is_bare


def _adds_up(table: Columns, key: str, keys: list[str], labelled: Bools, kept: Bools) -> Bools:
    """The rows of each name that is nearly always the sum, or the mean, of the rows beside it."""
    group = np.zeros(len(kept), dtype=np.int64)
    for other in [each for each in keys if each != key]:
        group = combined(group, _codes(table, other))
    units = (
        np.nan_to_num(
            Records(table, [key for key in FIGURES if key in table.headings]).numbers("units")
        )
        * kept
    )
    name, is_bare = _codes(table, key), table.cells[key].where(_is_bare)
    found = np.zeros_like(kept)
    # Bare labels come last, since a grand total includes a product such as `Colgate Total`.
    for rows in labelled & ~is_bare & kept, is_bare & kept:
        is_data = kept & ~found & ~rows & ~is_bare
        is_mean = table.cells[key].where(lambda cell: (_label(cell) or ("",))[0] == "mean")
        fits = np.zeros_like(kept)
        for parts in (
            group,
            _runs(group, labelled, is_last=True),
            _runs(group, labelled, is_last=False),
        ):
            count = np.bincount(parts, is_data)[parts]
            total = np.bincount(parts, units * is_data)[parts]
            fits |= (count > 0) & agree(units, total / np.where(is_mean, np.maximum(count, 1), 1))
        is_telling = is_bare | (np.bincount(name, units * fits)[name] >= _FEWEST_UNITS)
        found |= rows & is_telling & (_share(fits, rows & (units != 0), name) >= _MOSTLY)
    return found


def _codes(table: Columns, key: str) -> Ints:
    texts = table.texts(key)
    return pd.factorize(np.array(list(map(str, texts.values)), dtype=object))[0][texts.codes]


def _runs(group: Ints, labelled: Bools, *, is_last: bool) -> Ints:
    """A code for each run of a group's rows that ends, or else starts, with a labelled row."""
    passed = pd.Series(labelled).groupby(group).cumsum().to_numpy(dtype=np.int64)
    return combined(group, passed - labelled * is_last)


def _share(fits: Bools, rows: Bools, name: Ints) -> Floats:
    """For each row, the share of its name's `rows` that fit."""
    return np.asarray(np.bincount(name, fits & rows) / np.maximum(np.bincount(name, rows), 1))[name]
