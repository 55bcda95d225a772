"""The files of a finished results folder."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from ...scenarios.writing import csv_text
from ...sim.arrays import Floats
from ..report.document import Document
from ..report.page import report_page
from ..statistics.metrics import Outcomes, count_of
from .manifest import DOCUMENT, FRAME, REPORT, RESULT, SAMPLES, SCENARIO

if TYPE_CHECKING:
    import pandas as pd

_ROWS_AT_ONCE = 10_000


def contents(
    data: Mapping[str, Any],
    frame: "pd.DataFrame",
    document: Document,
    scenario: Mapping[str, Any] | None,
    samples: Mapping[str, Outcomes],
) -> dict[str, Iterable[str]]:
    """Each file's name, and its text in pieces."""
    files: dict[str, Iterable[str]] = {
        RESULT: [json.dumps(data, indent=2)],
        FRAME: [json.dumps(frame.to_dict("tight"), default=lambda cell: cell.tolist())],
        DOCUMENT: [document.to_json()],
        REPORT: [report_page(document)],
    }
    if scenario is not None:
        files[SCENARIO] = [json.dumps(scenario, indent=2)]
    if samples:
        files[SAMPLES] = _sample_rows(samples)
    for table in document.tables:
        # The byte-order mark makes spreadsheets read the names as UTF-8.
        files[_free_name(table.title, files)] = ["\ufeff", csv_text(table.columns, table.rows)]
    return files


def _free_name(title: str, taken: Mapping[str, object]) -> str:
    stem = re.sub(r"[^a-z0-9]+", "-", title.lower()).strip("-")[:60] or "table"
    names = (f"tables/{stem}{f'-{k}' if k > 1 else ''}.csv" for k in range(1, len(taken) + 2))
    return next(name for name in names if name not in taken)


def _sample_rows(samples: Mapping[str, Outcomes]) -> Iterator[str]:
    """One row for each case and replication. The numbers read back exactly."""
    metrics = list(dict.fromkeys(name for outcomes in samples.values() for name in outcomes))
    yield "\ufeff" + csv_text(["case", "replication", *metrics], [])
    for label, outcomes in samples.items():
        count, case = count_of(outcomes), csv_text([label], []).rstrip("\r\n")
        for first in range(0, count, _ROWS_AT_ONCE):
            rows = range(first, min(first + _ROWS_AT_ONCE, count))
            columns = [
                _texts(outcomes[name][rows.start : rows.stop])
                if name in outcomes
                else [""] * len(rows)
                for name in metrics
            ]
            cells = zip(rows, *columns, strict=True)
            yield "".join(f"{case},{row + 1},{','.join(values)}\r\n" for row, *values in cells)


def _texts(values: Floats) -> Iterable[str]:
    whole = (values == values.round()).all() and abs(values).max() < 2**53
    return map(str, (values.astype(int) if whole else values).tolist())
