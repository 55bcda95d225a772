"""Writing a results folder."""

import json
import re
from pathlib import Path
from typing import TYPE_CHECKING

from ...scenarios.display import Table
from ...scenarios.errors import ScenarioError
from ...scenarios.writing import csv_text
from ..report.page import report_page

if TYPE_CHECKING:
    from .result import Result

FORMAT_VERSION = 1


def write_folder(result: "Result", folder: Path) -> Path:
    """Write the result, its scenario, its tables and its report. Return the report's path."""
    files = {
        "result.json": json.dumps({"format_version": FORMAT_VERSION, **result.to_dict()}, indent=2),
        "scenario.json": json.dumps(result.scenario.to_dict(), indent=2),
        "report.html": report_page(result),
    }
    for table in result._sections():
        if isinstance(table, Table):
            name = re.sub(r"\W+", "-", table.title.lower()).strip("-")
            files[f"{name}.csv"] = csv_text(table.columns, table.rows)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name, text in files.items():
            (folder / name).write_text(text, encoding="utf-8", newline="")
    except OSError as error:
        raise ScenarioError(f"{folder}: {error.strerror}. Choose another folder.") from error
    return folder / "report.html"
