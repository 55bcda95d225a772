"""A result as text."""

from collections.abc import Iterator, Sequence

from rich import box
from rich.cells import cell_len
from rich.console import RenderableType
from rich.table import Table as RichTable
from rich.text import Text

from ...scenarios.display import Table, counted
from .document import Document
from .grid import Column, columns_of
from .wording import in_words, printable

_MOST_ROWS = 30
_FIRST_ROWS = 20
_MOST_COLUMNS = 10
_STYLES = {
    "agrees": "green",
    "bias": "cyan",
    "fails": "bold red",
    "inconclusive": "yellow",
    "mismatch": "bold red",
}


def renderables(document: Document, width: int) -> Iterator[RenderableType]:
    """The title, the answer, the tables and the notes. Users' text is never read as markup."""
    yield Text(printable(document.title), style="bold")
    yield from answer_renderables(document)
    for table in document.tables:
        if table.rows and table.title not in document.details:
            yield Text()
            yield from _abridged(table, width)
    if document.details:
        yield Text(f"\nThe report also has: {in_words(document.details)}.", style="dim")
    for note in document.notes:
        yield Text(printable(f"\nNote: {note}"), style="yellow")


def answer_renderables(document: Document) -> Iterator[RenderableType]:
    """The answer, with each further finding as an item below it."""
    answer, *findings = map(printable, document.answer.split("\n"))
    yield Text(answer)
    if findings:
        items = RichTable.grid(padding=(0, 1))
        items.add_column()
        items.add_column(overflow="fold")
        for finding in findings:
            items.add_row("-", Text(finding))
        yield items


def table_renderables(table: Table) -> Iterator[RenderableType]:
    """A whole table under its title."""
    return _titled(table, columns_of(table, len(table.rows)), "")


def _abridged(table: Table, width: int) -> Iterator[RenderableType]:
    """A table without the rows that would bury the answer, or the columns that cannot fit."""
    rows = len(table.rows) if len(table.rows) <= _MOST_ROWS else _FIRST_ROWS
    every = columns_of(table, rows)
    columns = every if len(every) <= _MOST_COLUMNS else _fitting(every, width)
    more = {"more row": len(table.rows) - rows, "more column": len(every) - len(columns)}
    rest = in_words([counted(count, noun) for noun, count in more.items() if count])
    return _titled(table, columns, rest and f"... and {rest}, which --out writes.")


def _fitting(columns: Sequence[Column], width: int) -> list[Column]:
    for count, column in enumerate(columns):
        width -= max(map(cell_len, [*column.heading.split(), *column.texts])) + 2
        if width < 0:
            return list(columns[: max(count, 2)])
    return list(columns)


def _titled(table: Table, columns: Sequence[Column], rest: str) -> Iterator[RenderableType]:
    grid = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for column in columns:
        grid.add_column(
            Text(column.heading), justify="right" if column.is_numeric else "left", overflow="fold"
        )
    for row in zip(*map(_cells, columns), strict=True):
        grid.add_row(*row)
    yield Text(printable(table.title), style="bold")
    yield grid
    yield from (Text(printable(line), style="dim") for line in (rest, table.caption) if line)


def _cells(column: Column) -> list[Text]:
    if column.is_numeric and any(text.strip() and text.endswith(" ") for text in column.texts):
        # Set flush right here, as Rich would strip the padding that lines the points up.
        width = max(map(cell_len, [column.heading, *column.texts]))
        return [Text(text.rjust(width), justify="left") for text in column.texts]
    styles = _STYLES if column.is_verdict else {}
    return [Text(text, style=styles.get(text.partition(" ")[0], "")) for text in column.texts]
