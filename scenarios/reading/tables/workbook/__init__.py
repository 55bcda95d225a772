"""Reading a sheet of a workbook as its user sees it: xlsx, xls or ods."""

import io
import warnings
import zipfile
from itertools import product

from ....display import counted
from ....errors import ScenarioError, shown, suggest
from ....limits import MOST_ROWS, MOST_TABLE_BYTES
from ...files import require_size
from ..grid import AMONG_SETTINGS, Grid, is_empty, require_shape
from ..header import ROWS_SEARCHED, Wanted, find_header, listed, plain
from .sheet import Book, Sheet

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    """Whether a file starts as a workbook does."""
    return data.startswith((_ZIP, _OLD_EXCEL))


def read_workbook(data: bytes, source: str, wanted: Wanted, sheet: str | None, key: str) -> Grid:
    """The cells of the named sheet, or else of the one that holds the table of that key."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # they concern styles and extensions, never values
            return _read(_open(data, source), source, wanted, sheet, key)
    except (ScenarioError, ImportError):
        raise
    except Exception as error:  # damage surfaces as almost any exception, from zip, XML or a reader
        raise ScenarioError(
            f"{source}: this is not a readable workbook (xlsx, xls or ods), or it is "
            "password-protected. Save it again, as plain xlsx or CSV."
        ) from error


def _open(data: bytes, source: str) -> Book:
    if data.startswith(_OLD_EXCEL):
        from .xls import XlsBook

        return XlsBook(data)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        sizes = {part.filename: part.file_size for part in archive.infolist()}
    require_size(f"{source}, unpacked", sum(sizes.values()), MOST_TABLE_BYTES)
    if "content.xml" in sizes:
        from .ods import OdsBook

        return OdsBook(data, source)
    from .xlsx import XlsxBook

    return XlsxBook(data)


def _read(book: Book, source: str, wanted: Wanted, name: str | None, key: str) -> Grid:
    notes = []
    if name is None:
        name = _choose(book, source, wanted, key)
        if hidden := [each for each, is_shown in book.is_shown.items() if not is_shown]:
            notes.append(f"{source}: {shown(name)} is read, and not the hidden {listed(hidden)}.")
    elif name not in book.is_shown:
        remedy = suggest(name, book.is_shown)
        raise ScenarioError(f"{source}: it has no sheet {shown(name)}. {remedy}")
    sheet = _sheet(book, name, source, MOST_ROWS + 1)
    header = find_header(sheet.rows, wanted)[0]
    notes += [*_fill_merged(sheet, header), *_hidden(sheet, header)]
    return Grid(sheet.source, sheet.rows, notes=tuple(notes))


def _sheet(book: Book, name: str, source: str, most_rows: int) -> Sheet:
    sheet = Sheet(f"{source}, sheet {shown(name)}")
    book.read(name, sheet, most_rows)
    return sheet


def _choose(book: Book, source: str, wanted: Wanted, key: str) -> str:
    """Of the visible sheets: the only one, the one named after the key, or the one that fits."""
    visible = [name for name, is_shown in book.is_shown.items() if is_shown]
    names = [name for name in visible if plain(name) == plain(key)] or visible
    if len(book.is_shown) > 1:
        found = {name: _keys_on(book, name, source, wanted) for name in names}
        fitting = [name for name in names if found[name]]
        complete = [name for name in fitting if wanted.is_complete(found[name])]
        if not complete:
            _refuse_hidden_table(book, source, wanted, has_other=bool(fitting))
        names = complete or fitting or names
    if len(names) > 1:
        raise ScenarioError(
            f"{source}: the table could be on any of the sheets {listed(names)}. "
            f'Name one, as in sheet = "{names[0]}", {AMONG_SETTINGS}.'
        )
    return (names or list(book.is_shown))[0]


def _keys_on(book: Book, name: str, source: str, wanted: Wanted) -> set[str]:
    return find_header(_sheet(book, name, source, ROWS_SEARCHED).rows, wanted)[1]


def _refuse_hidden_table(book: Book, source: str, wanted: Wanted, *, has_other: bool) -> None:
    """Refuse to go on if a hidden sheet fits better than the visible ones."""
    for name in [each for each, is_shown in book.is_shown.items() if not is_shown]:
        keys = _keys_on(book, name, source, wanted)
        if keys and (wanted.is_complete(keys) or not has_other):
            raise ScenarioError(
                f"{source}: the table seems to be on the hidden sheet {shown(name)}. To read it, "
                f'set sheet = "{name}" {AMONG_SETTINGS}.'
            )


def _fill_merged(sheet: Sheet, header: int) -> list[str]:
    """Give every row and column of a merged cell below the header its value, and say so."""
    areas = [
        (area, value)
        for area in sheet.merged
        if area.rows.start > header
        and not is_empty(value := sheet.get(area.rows.start, area.columns.start))
    ]
    # A row that only the merged cell reaches is no row of the table.
    used = {row for row, cells in enumerate(sheet.rows) if cells} if areas else set()
    width = max(map(len, sheet.rows), default=0)
    require_shape(sheet.source, 0, 0, sum(len(a.rows) * len(a.columns[:width]) for a, _ in areas))
    for (rows, columns), value in areas:
        headed = [column for column in columns[:width] if not is_empty(sheet.get(header, column))]
        for row, column in product(filter(used.__contains__, rows), headed):
            sheet.put(row, column, value)
    if not areas:
        return []
    first = min(area.rows.start for area, _ in areas) + 1
    return [f"{sheet.source}: a merged cell, as in row {first}, counts for each row that it spans."]


def _hidden(sheet: Sheet, header: int) -> list[str]:
    """Notes on the hidden rows and columns of the table, which are read like the others."""
    notes = []
    if rows := sorted(
        r for r in sheet.hidden_rows if header < r < len(sheet.rows) and sheet.rows[r]
    ):
        notes.append(
            f"{sheet.source}: it has {counted(len(rows), 'hidden row')}, from row {rows[0] + 1}. "
            "Hidden and filtered rows are read too: delete any that should not count."
        )
    headings = enumerate(sheet.rows[header] if sheet.rows else ())
    if hidden := [h for c, h in headings if h and any(c in each for each in sheet.hidden_columns)]:
        notes.append(f"{sheet.source}: hidden columns are read too: {listed(hidden)}.")
    return notes
