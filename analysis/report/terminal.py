"""A result as text."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from rich import box
from rich.console import RenderableType
from rich.table import Table as RichTable
from rich.text import Text

from ...scenarios.display import Table
from .wording import cell_text, printable

if TYPE_CHECKING:
    from ..results.result import Result

_MOST_ROWS = 60
_STYLES = {"agrees": "green", "mismatch": "bold red", "inconclusive": "yellow", "bias": "cyan"}


def renderables(result: "Result") -> Iterator[RenderableType]:
    """The title, the answer, the tables and the notes. Users' text is never read as markup."""
    yield Text(printable(result._title()), style="bold")
    yield Text(printable(result._answer()))
    for section in result._sections():
        if isinstance(section, Table) and section.rows:
            yield Text()
            yield from table_renderables(section)
    for note in result._notes():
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
