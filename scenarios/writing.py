"""Writing tables and scenarios as files."""

import csv
import io
import json
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import tomli_w

from .bundled import SCENARIO_FILE, make_room
from .loading import load
from .registry import kind_named
from .text import guard, marked


def csv_text(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    """A table as CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    text = io.StringIO()
    csv.writer(text).writerows(map(_cell, row) for row in (columns, *rows))
    return text.getvalue()


def csv_file(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    """The text of a whole CSV file, to be saved as UTF-8, that Excel opens with its accents."""
    return marked(csv_text(columns, rows))


def _cell(value: Any) -> Any:
    if isinstance(value, Mapping | list):
        return _inline_toml(value)
    return guard(value) if isinstance(value, str) else value


def _inline_toml(value: Any) -> str:
    if isinstance(value, Mapping):
        pairs = (f"{_inline_toml(key)} = {_inline_toml(each)}" for key, each in value.items())
        return f"{{{', '.join(pairs)}}}"
    if isinstance(value, list):
        return f"[{', '.join(map(_inline_toml, value))}]"
    return json.dumps(value, ensure_ascii=False)


def scenario_files(data: Mapping[str, Any], comment: str) -> dict[str, str]:
    """The text of a scenario file under a comment, and of a CSV file for each of its tables."""
    files: dict[str, str] = {}

    def without_tables(keys: Mapping[str, Any]) -> dict[str, Any]:
        rest = dict(keys)
        for key, rows in keys.items():
            if isinstance(rows, list) and rows and isinstance(rows[0], Mapping):
                columns = list(dict.fromkeys(column for row in rows for column in row))
                rest[key] = f"{key}.csv"
                files[rest[key]] = csv_file(columns, (list(map(row.get, columns)) for row in rows))
        return rest

    keys = without_tables(data)
    if isinstance(keys.get("plan"), Mapping):
        keys["plan"] = without_tables(keys["plan"])
    return files | {SCENARIO_FILE: f"# {comment}\n{tomli_w.dumps(keys)}"}


def write_scenario(data: Mapping[str, Any], folder: Path, comment: str) -> Path:
    """Write the files of a scenario, replacing none, and return the path of the main one."""
    files = scenario_files(data, comment)
    make_room(folder, list(files))
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8", newline="")
    return folder / SCENARIO_FILE


def generate(
    kind: str,
    settings: Mapping[str, Any] | None = None,
    *,
    seed: int = 0,
    out: str | Path | None = None,
) -> dict[str, Any]:
    """Make a synthetic scenario, as a dict that every verb accepts.

    Args:
        kind: A kind that has a generator.
        settings: The generator's settings, which the kind's page lists.
        seed: The same seed and settings give the same scenario.
        out: A folder to which the scenario and its tables are also written.
    """
    data = load(kind_named(kind).generate(settings or {}, seed % 2**64)).to_dict()
    if out is not None:
        write_scenario(data, Path(out), f"Synthetic data, generated with seed {seed}.")
    return data
