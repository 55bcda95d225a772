"""Checking keys, with one message for a fault: the place, the value, the problem, the remedy."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from ..editing import value_at
from ..errors import BadKeyError, KeyPath, ScenarioError, shown
from ..keys import Keys
from .tables import ReadTable

KeysType = TypeVar("KeysType", bound=Keys)
Tables = Mapping[KeyPath, ReadTable]
"""The tables that were read from other places, by where they now are."""

_ABSENT = object()

_PROBLEMS = {
    "bool": "this is neither true nor false. Use one of those.",
    "dict": "this is not a table of keys. Write one, such as {key = 1}.",
    "finite": "this is not a finite number. Use one, or leave it out.",
    "float": "this is not a number. Use one, such as 12.5.",
    "greater_than": "this is too low. Use a number above {gt:g}.",
    "greater_than_equal": "this is too low. Use {ge:g} or more.",
    "int": "this is not a whole number. Use one, such as 3.",
    "less_than": "this is too high. Use a number below {lt:g}.",
    "less_than_equal": "this is too high. Use {le:g} or less.",
    "literal": "this is not a known choice. Use {expected}.",
    "model": "this is not a table of keys. Write one, such as {key = 1}.",
    "string_too_short": "this is empty. Give it a name.",
    "string_unicode": "this is not valid text. Type it again.",
    "string": "this is not text. Put it in quotes.",
    "too_long": "this is too long. Keep to {max_length:,} entries.",
    "too_short": "this is too short. Give it at least {min_length:,}.",
    "tuple": "this is not a list. Write one within [ ], or for a table give a file's path.",
}


def check_keys(
    keys: type[KeysType],
    data: Mapping[str, Any],
    source: str,
    tables: Tables | None = None,
    folder: Path = Path(),
) -> KeysType:
    """Check `data` against a table of keys; `source` names it in the message if it is bad."""
    try:
        return keys.model_validate(data, context={"folder": folder})
    except ValidationError as error:
        path, problem = _first_fault(error, dict(data))
    except ValueError as error:  # pydantic lets through Python's refusal to print such a number
        raise ScenarioError(f"{source}: a number has thousands of digits. Shorten it.") from error
    if "key is unknown" in problem and len(path) > 1 and path[-1] in keys.key_names():
        problem = "this key belongs at the top. Move it above the first [heading]."
    raise refusal(dict(data), path, problem, source, tables or {})


def refusal(data: Any, path: KeyPath, problem: str, source: str, tables: Tables) -> ScenarioError:
    """The error for a problem at a place in `data`."""
    place, value = _place(data, path, source, tables), value_at(data, path, _ABSENT)
    if value is not _ABSENT and value is not None and not isinstance(value, dict | list):
        place += f" = {shown(value)}"
    if path[:-2] in tables:
        problem = problem.replace("this key is missing. Add it", "this cell is empty. Fill it in")
    return ScenarioError(f"{place}: {problem}")


def _first_fault(error: ValidationError, data: Any) -> tuple[KeyPath, str]:
    findings = [(_follow(data, finding), finding) for finding in error.errors()]
    # A key that may take several forms has a finding for each. The deepest fits what was written.
    first = findings[0][0]
    related = [each for each in findings if each[0][: len(first)] == first]
    path, finding = max(related, key=lambda each: len(each[0]))
    return path, _problem(finding)


def _follow(data: Any, finding: ErrorDetails) -> KeyPath:
    """The finding's place, without the labels that pydantic gives to a union's forms."""
    path: list[str | int] = []
    for step in finding["loc"]:
        if (inner := value_at(data, (step,), _ABSENT)) is not _ABSENT:
            path, data = [*path, step], inner
    cause = finding.get("ctx", {}).get("error")
    return (*path, *(cause.path if isinstance(cause, BadKeyError) else ()))


def _place(data: Any, path: KeyPath, source: str, tables: Tables) -> str:
    parts, keys = [source], []
    for depth, step in enumerate(path):
        data = value_at(data, (step,), _ABSENT)
        if isinstance(step, str):
            keys.append(step)
            continue
        label = data.get("name") if isinstance(data, dict) else None
        name = f" ({shown(label)})" if isinstance(label, str | int) and label != "" else ""
        if (table := tables.get(path[:depth])) and step < len(table.row_numbers):
            parts = [table.source, f"{'.'.join(keys)} row {table.row_numbers[step]}{name}"]
        else:
            parts.append(f"{'.'.join(keys)} row {step + 1}{name}")
        keys = []
    return ", ".join([*parts, ".".join(keys)] if keys else parts)


def _problem(finding: ErrorDetails) -> str:
    context = finding.get("ctx", {})
    if finding["type"] == "value_error":
        return f"{str(context['error']).rstrip('.')}.".replace("?.", "?")
    value = finding["input"]
    fault = "finite" if isinstance(value, float) and value != value else finding["type"]
    problem = _PROBLEMS.get(fault) or _PROBLEMS.get(fault.partition("_")[0])
    if problem is None:
        return f"{finding['msg']}."
    return problem if "{key" in problem else problem.format(**context)
