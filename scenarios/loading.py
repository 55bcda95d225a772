"""From a path, an example's name or a dict to a checked scenario."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from .bundled import SCENARIO_FILE, example_files
from .editing import Places, plain_copy
from .errors import BadKeyError, ScenarioError, shown, suggest
from .limits import MOST_NESTING
from .reading.documents import read_document
from .reading.inlining import inline_tables
from .reading.messages import check_keys, refusal
from .registry import kind_named, kind_names
from .scenario import Provenance, Scenario
from .sizes import check_size

__all__ = ["ScenarioSource", "check_keys", "load"]

ScenarioSource = Scenario | Mapping[str, Any] | str | os.PathLike[str]


def load(source: ScenarioSource, changes: Mapping[str, Any] | None = None) -> Scenario:
    """Read and check a scenario.

    Args:
        source: The path of a TOML or JSON file, or of a folder with a `scenario.toml`; the name of
            a bundled example; a dict of the same shape; or a scenario.
        changes: Values that replace those in the source, by dotted key: `customers.arrivals`,
            `products.Decaf.cost` for one row, or `products.cost` for all. None removes a key.

    Raises:
        ScenarioError: The input is bad. The message names the place and the remedy.
    """
    if isinstance(source, Scenario) and not changes:
        return source
    data, provenance, folder = _read(source)
    changes, name = _checked(changes), provenance.source
    data |= {key: None for key in changes if key in data}  # a table that is replaced is not read
    keys = _keys_of(changes.get("kind", data.get("kind")), name)
    tables = inline_tables(data, keys, folder, name)
    places = Places(data)
    for key, value in changes.items():
        tables.pop(tuple(key.split(".")), None)
        places.change(key, value)
        if not isinstance(value, int | float):  # it may name a table
            tables |= inline_tables(data, keys, Path(), name)
    scenario = check_keys(keys, data, name, tables, folder)
    try:
        check_size(scenario)
    except BadKeyError as error:
        raise refusal(data, error.path, str(error), name, tables) from None
    notes = (*provenance.notes, *(note for table in tables.values() for note in table.notes))
    Provenance(name, notes).stamp(scenario)
    return scenario


def _checked(changes: Any) -> Mapping[str, Any]:
    if changes is None:
        return {}
    if not isinstance(changes, Mapping) or not all(isinstance(key, str) for key in changes):
        raise ScenarioError(f'changes = {shown(changes)}: use a dict, as in {{"name": "Shop"}}.')
    for key in changes:
        if key.count(".") > 5 * MOST_NESTING:  # names may hold dots too
            raise ScenarioError(f"Cannot set {shown(key)}: it is nested too deep. Check the key.")
    return changes


def _read(source: ScenarioSource) -> tuple[dict[str, Any], Provenance, Path]:
    """The source's keys, its provenance, and the folder from which its paths start."""
    if isinstance(source, Scenario):
        return source.to_dict(), Provenance.of(source), Path()
    if isinstance(source, Mapping):
        return plain_copy(source), Provenance("scenario"), Path()
    if not isinstance(source, str | os.PathLike):
        raise ScenarioError(f"{shown(source)} is no scenario. Give a path, a name or a dict.")
    name, bundled = os.fspath(source), example_files()
    for path in (Path(name), Path(name, SCENARIO_FILE)):
        if os.path.isfile(path):  # noqa: PTH113 (Path.is_file raises on a name that is too long)
            if path.suffix.lower() in (".csv", ".tsv", ".gz", ".parquet", ".xlsx", ".xls", ".ods"):
                raise ScenarioError(
                    f"{path}: this is a table. Give the scenario file that names it, or make one "
                    "from sales with `retailsim fit`."
                )
            return plain_copy(read_document(path)), Provenance(str(path)), path.parent
    if name in bundled:
        return read_document(bundled[name]), Provenance(name), bundled[name].parent
    remedy = "Check the path." if Path(name).suffix else suggest(name, bundled)
    raise ScenarioError(f"{name}: there is no such file or bundled example. {remedy}")


def _keys_of(name: Any, source: str) -> type[Scenario]:
    known = kind_names()
    if name is None:
        raise ScenarioError(f"{source}, kind: this key is missing. {suggest('', known)}")
    if not isinstance(name, str) or name not in known:
        raise ScenarioError(
            f"{source}, kind = {shown(name)}: it is unknown. {suggest(name, known)}"
        )
    keys: type[Scenario] = kind_named(name).keys
    return keys
