"""Splitting the body of a large text file with Arrow, which is many times as quick as Python."""

import numpy as np
import pyarrow as pa
from pyarrow import csv

from .coded import Coded

_BLOCK_BYTES = 1 << 24


def split_in_bulk(text: str, separator: str, width: int) -> list[Coded] | None:
    """The columns of rows that have `width` cells each, or None if they need a closer look."""
    if text.count('"') % 2 or f'{separator} "' in text:
        return None
    names = list(map(str, range(width)))
    as_text = dict.fromkeys(names, pa.dictionary(pa.int32(), pa.string()))
    try:
        table = csv.read_csv(
            pa.py_buffer(text.encode()),
            csv.ReadOptions(column_names=names, block_size=_BLOCK_BYTES),
            csv.ParseOptions(
                delimiter=separator, newlines_in_values=True, ignore_empty_lines=False
            ),
            csv.ConvertOptions(column_types=as_text),
        )
    except (pa.ArrowInvalid, UnicodeError):
        return None
    arrays = (column.combine_chunks() for column in table.unify_dictionaries().columns)
    columns = [
        Coded(each.dictionary.to_pylist(), each.indices.to_numpy().astype(np.int64))
        for each in arrays
    ]
    # Stray quotation marks make one cell of several rows.
    if '"' in text and any(_holds_a_row(column, separator, width) for column in columns):
        return None
    return columns


def _holds_a_row(column: Coded, separator: str, width: int) -> bool:
    return any(
        cell.count(separator) >= width - 1 for cell in column.values if "\n" in cell or "\r" in cell
    )
