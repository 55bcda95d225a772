"""The page's text: progress, headline figures and the table of sales."""

from collections.abc import Sequence
from html import escape

from ....scenarios.display import Cell, Table
from ...report.grid import columns_of
from ...report.metric_text import metric_words
from .playback import Recording

_MOST_ROWS = 200
_MOST_FIGURES = 8


def progress_of(recording: Recording) -> str:
    """The current period or replication."""
    last = recording.snapshots[-1] if recording.snapshots else None
    if recording.periods > 1:
        return f"Period {last.period if last else 0:,} of {recording.periods:,}"
    return f"Replication {last.replication if last else 0:,}"


def figures_of(
    recording: Recording, headlines: Sequence[str], firms: Sequence[str] = ()
) -> dict[str, float]:
    """The replication's main results once it has ended, and until then each seller's profit."""
    if not recording.snapshots:
        return {}
    last = recording.snapshots[-1]
    if last.metrics:
        return {metric_words(x, firms): last.metrics[x] for x in headlines if x in last.metrics}
    if len(last.profit) > _MOST_FIGURES:
        return {f"profit so far, all {len(last.profit):,} sellers": sum(last.profit.values())}
    return {f"profit so far, {seller}": profit for seller, profit in last.profit.items()}


def trade_table(recording: Recording) -> Table:
    """The latest period's sales of each offer that had a price or a customer."""
    left = recording.snapshots[-1].shelves if recording.snapshots else {}
    rows: list[list[Cell]] = [
        [*line, trade.price, trade.demand, trade.sales, trade.turned_away, left.get(line)]
        for snapshot in recording.snapshots[-1:]
        for line, trade in snapshot.trade.items()
        if trade.price is not None or trade.demand or trade.sales
    ]
    columns = ["seller", "offer", "price", "first choice of", "sold", "turned away", "left"]
    return Table("This period", columns, rows)


def table_html(table: Table) -> str:
    """A table's first rows as HTML, in which names are only text."""
    columns = columns_of(table, _MOST_ROWS)
    head = "".join(f"<th>{escape(column.heading)}</th>" for column in columns)
    cells = ([f"<td>{escape(text)}</td>" for text in column.texts] for column in columns)
    body = "".join(f"<tr>{''.join(row)}</tr>" for row in zip(*cells, strict=True))
    cut = f" (the first {_MOST_ROWS} of {len(table.rows):,})" if table.rows[_MOST_ROWS:] else ""
    title = f"<caption>{escape(table.title)}{cut}</caption>"
    return f"<table>{title}<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
