"""Leaving out the rows of totals and averages that a spreadsheet has among its data."""

import re
from typing import Any, NamedTuple

import numpy as np

from ....models.arrays import Bools, Floats, Ints
from ...numerals import readings
from .columns import Columns

_SUM = (
    "(?:grand |sub[- ]?)?total[es]?|totaal|totalt|sum|summe|suma|gesamt(?:summe|ergebnis)?|razem"
    "|合計|合计|总计|小計|小计|итого|всего|overall|all (?:product|item|store|shop|sku)s"
)
_MEAN = r"average|avg\.?|mean|durchschnitt|mittelwert|moyenne|promedio|平均"
_LABEL = re.compile(
    rf"(?P<before>.+ )??(?:(?P<sum>{_SUM})|(?P<mean>{_MEAN})|(?P<other>min|max|median|count)"
    r"(?:imum)?):?(?P<after> .+)?",
    re.IGNORECASE,
)
_OTHERS = {"min": np.min, "max": np.max, "median": np.median, "count": len}
_MOST_LABELLED = 2_000


class Label(NamedTuple):
    """What a cell's text says that its row is."""

    statistic: str
    is_bare: bool
    """Whether it says no more. `Bread total` and `Colgate Total` do."""


def label_of(cell: Any) -> Label | None:
    """The label in a cell, if it could be that of a summary."""
    parts = _LABEL.fullmatch(cell.strip()) if isinstance(cell, str) and len(cell) < 100 else None
    if parts is None:
        return None
    statistic = "sum" if parts["sum"] else "mean" if parts["mean"] else parts["other"].lower()
    return Label(statistic, not (parts["before"] or parts["after"]))


def agree(stated: Any, computed: Any) -> Any:
    """Whether figures are the same, but for a spreadsheet's rounding."""
    return np.isclose(stated, computed, rtol=1e-3, atol=0.005)


def drop_totals(table: Columns) -> None:
    """Drop each row that is labelled as a summary, and works out. `Total` may be a product."""
    labels = _labels(table)
    if not 0 < len(labels) < len(table.row_numbers):
        return
    figures = np.stack([_both_ways(table, key) for key in table.cells], axis=1)
    is_data = np.ones(len(figures), dtype=np.bool_)
    is_data[list(labels)] = False
    dropped = np.zeros_like(is_data)
    announced = {label.statistic for label in labels.values() if label.is_bare}
    # Bare labels come last, since a grand total includes a product such as `Colgate Total`.
    for are_bare in False, True:
        rows = [row for row, label in labels.items() if label.is_bare == are_bare]
        dropped[rows] = [_is_summary(figures, row, labels[row], is_data, announced) for row in rows]
        is_data[rows] = ~dropped[rows]
    doubtful = [row for row, label in labels.items() if label.is_bare and not dropped[row]]
    note_summaries(table, np.flatnonzero(dropped), np.array(doubtful, dtype=np.int64))
    table.keep(~dropped)


def note_summaries(table: Columns, dropped: Ints, doubtful: Ints) -> None:
    """Say which rows are left out as summaries, and which only look like them."""
    for rows, one, many in (
        (dropped, "holds a total or the like, and is", "hold totals or the like, and are"),
        (doubtful, "is", "are"),
    ):
        if numbers := np.unique(table.row_numbers[rows]).tolist():
            more = f" and {len(numbers) - 5:,} more" if numbers[5:] else ""
            which = f"{', '.join(map(str, numbers[:5]))}{more}"
            subject = f"rows {which} {many}" if numbers[1:] else f"row {which} {one}"
            fate = "ignored." if rows is dropped else "read as data. Remove any row of totals."
            table.notes.append(f"{table.source}, {subject} {fate}")


def _labels(table: Columns) -> dict[int, Label]:
    """The rows whose name is a label, or where they have no name, any other cell."""
    labels: dict[int, Label] = {}
    names = table.cells.get("name")
    for key, cells in table.cells.items():
        for row in np.flatnonzero(cells.where(label_of)).tolist()[-_MOST_LABELLED:]:
            if (label := label_of(cells[row])) and (key == "name" or not (names and names[row])):
                labels[row] = label
    return labels


def _both_ways(table: Columns, key: str) -> Floats:
    """Each cell's number with a decimal point, and with a decimal comma; NaN if it has none."""
    cells = table.cells[key]
    values = [readings(str(cell))[:2] for cell in cells.values]
    return np.array(values, dtype=np.float64)[cells.codes]


def _is_summary(
    figures: Floats, row: int, label: Label, is_data: Bools, announced: set[str]
) -> bool:
    """Whether a row sums up all the data, or the run of rows just above or below it.

    `Pepsi Max` may well have the numbers of `Pepsi`. So unless the table has a bare label for the
    same statistic, which is then `announced`, only a sum of several rows counts.
    """
    if label.statistic not in {"sum", *announced}:
        return False
    fewest = 1 if label.statistic in announced else 2
    breaks = np.r_[-1, np.flatnonzero(~is_data), len(is_data)]
    above, below = breaks[breaks < row].max() + 1, breaks[breaks > row].min()
    if label.statistic != "sum" and is_data[:row].any() and is_data[row:].any() and label.is_bare:
        return False  # as in Low, Average, High
    groups = [figures[above:row], figures[row + 1 : below]]
    if label.is_bare or not is_data[row:].any():
        groups.append(figures[is_data])
    return any(len(each) >= fewest and _works_out(figures[row], each, label) for each in groups)


def _works_out(stated: Floats, parts: Floats, label: Label) -> bool:
    """Whether most of a row's numbers follow from the parts. A total may average some columns."""
    columns = [c for c in range(len(stated)) if np.nan_to_num(stated[c]).any()]
    exact = [_follows(stated[c], parts[:, c], label.statistic) for c in columns]
    if len(parts) == 1:  # a like product has the same numbers too
        return all(exact) and len(exact) >= (1 if label.is_bare else 2)
    near = [
        is_exact or _follows(stated[c], parts[:, c], "mean")
        for c, is_exact in zip(columns, exact, strict=True)
    ]
    return any(exact) and sum(near) > len(columns) / 2


def _follows(stated: Floats, parts: Floats, statistic: str) -> bool:
    compute: Any = {"sum": np.sum, "mean": np.mean, **_OTHERS}[statistic]
    known = (column[~np.isnan(column)] for column in parts.T)
    return any(len(v) and agree(s, compute(v)) for s, v in zip(stated, known, strict=True))
