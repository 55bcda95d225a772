"""A result as text."""

from collections.abc import Iterator

from rich import box
from rich.console import RenderableType
from rich.table import Table as RichTable
from rich.text import Text

from ...scenarios.display import Table
from .document import Document
from .wording import cell_text, printable

_MOST_ROWS = 60
_STYLES = {"agrees": "green", "mismatch": "bold red", "inconclusive": "yellow", "bias": "cyan"}


def renderables(document: Document) -> Iterator[RenderableType]:
    """The title, the answer, the tables and the notes. Users' text is never read as markup."""
    yield Text(printable(document.title), style="bold")
    yield Text(printable(document.answer))
    for table in document.tables:
        if table.rows:
            yield Text()
            yield from table_renderables(table)
    for note in document.notes:
        yield Text(printable(f"\nNote: {note}"), style="yellow")


def table_renderables(table: Table) -> Iterator[RenderableType]:
    """A table under its title."""
    grid = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for index, column in enumerate(table.columns):
        numeric = any(isinstance(row[index], int | float) for row in table.rows)
        grid.add_column(
            Text(printable(column)), justify="right" if numeric else "left", overflow="fold"
        )
    for row in table.rows[:_MOST_ROWS]:
        grid.add_row(*(Text(text, style=_STYLES.get(text, "")) for text in map(cell_text, row)))
    yield Text(printable(table.title), style="bold")
    yield grid
    if len(table.rows) > _MOST_ROWS:
        yield Text(
            f"... and {len(table.rows) - _MOST_ROWS:,} more rows, which --out writes.", "dim"
        )
    if table.caption:
        yield Text(printable(table.caption), style="dim")
