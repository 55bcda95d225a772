"""Turning pydantic's findings into one message: the place, the value, the problem, the remedy."""

from collections.abc import Mapping
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from .errors import BadKeyError, KeyPath, shown
from .tables import ReadTable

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
    "string": "this is not text. Put it in quotes.",
    "tuple": "this is not a list. Write one within [ ], or for a table give a file's path.",
}


def explain(
    error: ValidationError, data: Any, source: str, tables: Mapping[KeyPath, ReadTable]
) -> str:
    """The message for the first fault in `data`, whose `tables` came from other places."""
    findings = [(*_follow(data, finding), finding) for finding in error.errors()]
    # A key that may take several forms has a finding for each. The deepest fits what was written.
    first = findings[0][0]
    related = [each for each in findings if each[0][: len(first)] == first]
    path, value, finding = max(related, key=lambda each: len(each[0]))
    place = _place(data, path, source, tables)
    if value is not _ABSENT and value is not None and not isinstance(value, dict | list):
        place += f" = {shown(value)}"
    return f"{place}: {_problem(finding)}"


def _follow(data: Any, finding: ErrorDetails) -> tuple[KeyPath, Any]:
    """The finding's place and value, without the labels that pydantic gives to a union's forms."""
    path: list[str | int] = []
    for step in finding["loc"]:
        if (inner := _step_into(data, step)) is not _ABSENT:
            path, data = [*path, step], inner
    cause = finding.get("ctx", {}).get("error")
    for step in cause.path if isinstance(cause, BadKeyError) else ():
        path, data = [*path, step], _step_into(data, step)
    return tuple(path), data


def _step_into(data: Any, step: str | int) -> Any:
    if isinstance(data, list) and isinstance(step, int) and step < len(data):
        return data[step]
    return data.get(step, _ABSENT) if isinstance(data, dict) else _ABSENT


def _place(data: Any, path: KeyPath, source: str, tables: Mapping[KeyPath, ReadTable]) -> str:
    parts, keys = [source], []
    for depth, step in enumerate(path):
        data = _step_into(data, step)
        if isinstance(step, str):
            keys.append(step)
            continue
        name = f" ({shown(data['name'])})" if isinstance(data, dict) and data.get("name") else ""
        if table := tables.get(path[:depth]):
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
