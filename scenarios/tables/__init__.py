"""The one reader of tables."""

from .reading import ReadTable, is_table_source, read_table

__all__ = ["ReadTable", "is_table_source", "read_table"]
