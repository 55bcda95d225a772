"""The one reader of tables: CSV, TSV, xlsx and DataFrames, as people save them.

`open_table` finds the header and gives `Columns`, which reads cells as text or numbers.
`read_table` goes on from there to the rows of a scenario.
"""

from .columns import Columns
from .header import Wanted
from .opening import TableFile, TableSource, is_table_source, open_table
from .rows import ReadTable, read_table

__all__ = [
    "Columns",
    "ReadTable",
    "TableFile",
    "TableSource",
    "Wanted",
    "is_table_source",
    "open_table",
    "read_table",
]
