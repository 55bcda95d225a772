"""From a path, an example's name or a dict to a checked scenario."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError

from .bundled import SCENARIO_FILE, example_files
from .documents import read_document
from .editing import change, plain_copy
from .errors import KeyPath, ScenarioError, shown, suggest
from .inlining import inline_tables
from .keys import Keys
from .messages import explain
from .registry import kind_named, kind_names
from .scenario import Provenance, Scenario
from .tables import ReadTable

ScenarioSource = Scenario | Mapping[str, Any] | str | os.PathLike[str]
KeysType = TypeVar("KeysType", bound=Keys)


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
    keys = _keys_of(data, provenance.source)
    tables = inline_tables(data, keys, folder)
    for key, value in (changes or {}).items():
        tables.pop(tuple(key.split(".")), None)
        change(data, key, value)
        tables |= inline_tables(data, keys, Path())
    scenario = check_keys(_keys_of(data, provenance.source), data, provenance.source, tables)
    notes = (*provenance.notes, *(note for table in tables.values() for note in table.notes))
    Provenance(provenance.source, notes).stamp(scenario)
    return scenario


def check_keys(
    keys: type[KeysType],
    data: Mapping[str, Any],
    source: str,
    tables: Mapping[KeyPath, ReadTable] | None = None,
) -> KeysType:
    """Check `data` against a table of keys; `source` names it in the message if it is bad."""
    try:
        return keys.model_validate(data)
    except ValidationError as error:
        raise ScenarioError(explain(error, dict(data), source, tables or {})) from None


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
            return plain_copy(read_document(path)), Provenance(str(path)), path.parent
    if name in bundled:
        return read_document(bundled[name]), Provenance(name), bundled[name].parent
    remedy = "Check the path." if Path(name).suffix else suggest(name, bundled)
    raise ScenarioError(f"{name}: there is no such file or bundled example. {remedy}")


def _keys_of(data: Mapping[str, Any], source: str) -> type[Scenario]:
    name, known = data.get("kind"), kind_names()
    if name is None:
        raise ScenarioError(f"{source}, kind: this key is missing. {suggest('', known)}")
    if not isinstance(name, str) or name not in known:
        raise ScenarioError(
            f"{source}, kind = {shown(name)}: it is unknown. {suggest(name, known)}"
        )
    keys: type[Scenario] = kind_named(name).keys
    return keys
