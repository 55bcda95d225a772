"""A result as text, cut to about one screen."""

import io
from collections.abc import Iterable, Iterator, Sequence

from rich import box
from rich.cells import cell_len
from rich.console import Console, RenderableType
from rich.table import Table as RichTable
from rich.text import Text

from ...scenarios.display import Table, counted
from .document import Document
from .grid import Column, columns_of
from .wording import in_words, printable

SCREEN = 40
"""The lines that a result aims for, unless the terminal has more."""

_FEWEST_ROWS = 6
_MOST_COLUMNS = 10
_MOST_NAMED = 6
_STYLES = {
    "agrees": "green",
    "bias": "cyan",
    "fails": "bold red",
    "inconclusive": "yellow",
    "mismatch": "bold red",
}


def renderables(document: Document, width: int, height: int = SCREEN) -> Iterator[RenderableType]:
    """The title, the answer, the tables that fit, and the notes. Users' text is never markup."""
    head = [Text(printable(document.title), style="bold"), *answer_renderables(document)]
    notes = [Text(printable(f"Note: {note}"), style="yellow") for note in document.notes]
    tables = [each for each in document.in_reading_order() if isinstance(each, Table)]
    main = [table for table in tables if table.title not in document.details]
    rows = _rows_that_fit(main, width, height - _height([*head, *notes], width) - 3)
    yield from head
    for table in main:
        if id(table) in rows:
            yield from _abridged(table, rows[id(table)], width)
    left_out = [printable(table.title) for table in tables if id(table) not in rows]
    if left_out or notes:
        yield Text()
    if left_out:
        rest = [f"{len(left_out) - _MOST_NAMED} more"] * (len(left_out) > _MOST_NAMED)
        titles = in_words([*(f'"{title}"' for title in left_out[:_MOST_NAMED]), *rest])
        yield Text(f"The report, which --out writes, also has {titles}.", style="dim")
    yield from notes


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


def _rows_that_fit(tables: Sequence[Table], width: int, lines: int) -> dict[int, int]:
    """By a table's id, how many of its rows to show.

    Tables get a few rows each while there is room, and the first always does. What is then left
    goes to them in the same order.
    """
    rows: dict[int, int] = {}
    for table in tables:
        # A line that says "1 more row" would save nothing.
        count = len(table.rows) if len(table.rows) <= _FEWEST_ROWS + 2 else _FEWEST_ROWS
        needed = _height(_abridged(table, count, width), width)
        if rows and needed > lines:
            break
        rows[id(table)], lines = count, lines - needed
    for table in tables[: len(rows)]:
        hidden = len(table.rows) - rows[id(table)]
        more = hidden if hidden <= lines + 1 else max(lines, 0)
        rows[id(table)] += more
        lines -= more
    return rows


def _height(parts: Iterable[RenderableType], width: int) -> int:
    console = Console(file=io.StringIO(), width=width, force_jupyter=False)
    return sum(len(console.render_lines(part, pad=False)) for part in parts)


def _abridged(table: Table, rows: int, width: int) -> Iterator[RenderableType]:
    """The first rows of a table after an empty line, without the columns that cannot fit."""
    every = columns_of(table, rows)
    columns = every if len(every) <= _MOST_COLUMNS else _fitting(every, width)
    more = {"more row": len(table.rows) - rows, "more column": len(every) - len(columns)}
    rest = in_words([counted(count, noun) for noun, count in more.items() if count])
    yield Text()
    yield from _titled(table, columns, rest and f"... and {rest}, which --out writes.")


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
