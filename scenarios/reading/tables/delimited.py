"""Reading CSV and TSV files, whatever their encoding and separator."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice

from ...errors import ScenarioError
from ..files import decode, is_windows_1252, unicode_encoding
from .coded import Coded
from .grid import AMONG_SETTINGS, Grid, require_shape
from .header import ROWS_SEARCHED, Wanted, find_header

_SEPARATORS = ",;\t|"
_FENCE = re.compile(r"^```\w*(?=\s*$)", re.MULTILINE)
_CHARACTERS_SEARCHED = 1_000_000
_CHARACTERS_IN_BULK = 2_000_000


def read_delimited(data: bytes, source: str, wanted: Wanted, encoding: str | None) -> Grid:
    """The cells of a text file, split by the separator under which its header reads best."""
    text, notes = _text(data, source, encoding)
    if text.startswith("```"):  # copied from a page, with its code fence
        text = _FENCE.sub("", text)
    start = text[:_CHARACTERS_SEARCHED]
    separator = max(_SEPARATORS, key=lambda each: _header_quality(start, each, wanted))
    lines = max(text.count("\n"), text.count("\r"))
    require_shape(source, lines - 1, 0, text.count(separator) + lines)
    if len(text) > _CHARACTERS_IN_BULK and (parts := _split_large(text, separator, wanted)):
        return Grid(source, *parts, separator=separator, notes=notes)
    rows: list[tuple[str, ...]] = []
    try:
        rows.extend(_split(_lines(text), separator))
    except csv.Error as error:
        raise ScenarioError(
            f'{source}, row {len(rows) + 1}: a cell is too long, or its quotation marks (") do '
            "not pair up. Put the whole cell within them, and double any inside it."
        ) from error
    return Grid(source, rows, separator=separator, notes=notes)


def _text(data: bytes, source: str, encoding: str | None) -> tuple[str, tuple[str, ...]]:
    remedy = (
        f'Save it as UTF-8, or name its code page, as in encoding = "cp1251", {AMONG_SETTINGS}.'
    )
    if encoding is None and is_windows_1252(data):
        note = f"{source} was read as Windows-1252. Do its names look wrong? {remedy}"
        return data.decode("cp1252"), (note,)
    return decode(data, encoding or unicode_encoding(data), source, remedy), ()


def _split_large(
    text: str, separator: str, wanted: Wanted
) -> tuple[list[tuple[str, ...]], list[Coded]] | None:
    """The rows in which the header is sought and the columns of the rest, if those are regular."""
    from .bulk import split_in_bulk

    start = text[:_CHARACTERS_SEARCHED]
    lines = _lines(start[: start.rfind("\n") + 1])
    try:
        rows = list(islice(_split(lines, separator), ROWS_SEARCHED))
    except csv.Error:
        return None
    width = len(rows[find_header(rows, wanted)[0]]) if rows else 0
    further = split_in_bulk(text[lines.tell() :], separator, width) if width else None
    return (rows, further) if further else None


def _lines(text: str) -> io.StringIO:
    return io.StringIO(text, newline="")


def _split(lines: Iterable[str], separator: str) -> Iterator[tuple[str, ...]]:
    # Tuples of text are not tracked by the garbage collector, which halves the time.
    return map(tuple, csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True))


def _header_quality(text: str, separator: str, wanted: Wanted) -> tuple[int, int]:
    """How many keys the header names under a separator, and then how many cells it has."""
    rows: list[tuple[str, ...]] = []
    with suppress(csv.Error):
        rows.extend(islice(_split(_lines(text), separator), ROWS_SEARCHED))
    position, keys = find_header(rows, wanted)
    return len(keys), len(rows[position]) if rows else 0
