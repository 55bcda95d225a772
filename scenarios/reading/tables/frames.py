"""Reading DataFrames and Parquet files."""

import io
from typing import Any

import numpy as np
import pandas as pd

from ...errors import ScenarioError
from .coded import Coded
from .grid import Grid, require_shape
from .header import ROWS_SEARCHED


def read_frame(frame: pd.DataFrame, source: str = "DataFrame") -> Grid:
    """The cells of a DataFrame, with the named levels of its index as columns."""
    require_shape(source, *frame.shape, frame.size)
    if labels := [name for name in frame.index.names if name is not None and name not in frame]:
        frame = frame.reset_index(level=labels, allow_duplicates=True)
    top = [_coded(column).tolist() for _, column in frame.iloc[:ROWS_SEARCHED].items()]
    rest = [_coded(column) for _, column in frame.iloc[ROWS_SEARCHED:].items()]
    rows = [list(frame.columns), *zip(*top, strict=True)]
    return Grid(source, rows, rest, first_row_number=0)


def read_parquet(data: bytes, source: str) -> Grid:
    """The cells of a Parquet file."""
    from pyarrow import ArrowException, parquet

    try:
        file = parquet.ParquetFile(io.BytesIO(data))
        rows, columns = file.metadata.num_rows, file.metadata.num_columns
        require_shape(source, rows, columns, rows * columns)
        frame = file.read().to_pandas()
    except ScenarioError:
        raise
    except (ArrowException, OSError, ValueError, KeyError, TypeError) as error:
        raise ScenarioError(
            f"{source}: this is not a readable Parquet file. Write it again."
        ) from error
    return read_frame(frame, source)


def _coded(column: "pd.Series[Any]") -> Coded:
    if column.dtype == object and pd.api.types.infer_dtype(column) not in ("string", "date"):
        return Coded.of(column.mask(column.isna(), "").tolist())
    codes, values = column.factorize()
    if values.dtype == np.float32:  # its 1.1 would otherwise become 1.100000023841858
        values = pd.Index(np.asarray(values).astype(str).astype(np.float64))
    is_time = isinstance(values.dtype, np.dtype) and values.dtype.kind == "M"
    cells = np.asarray(values, "M8[us]").tolist() if is_time else values.tolist()
    if (missing := codes < 0).any():
        codes, cells = np.where(missing, len(cells), codes), [*cells, ""]
    return Coded(cells, codes.astype(np.int64, copy=False))
