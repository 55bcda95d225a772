"""From what was typed to what the verbs take."""

import re
from typing import Any

from ..scenarios.errors import ScenarioError, shown
from ..scenarios.loading import load
from ..scenarios.plugins import python_object
from ..scenarios.reading.documents import parse_value
from ..scenarios.scenario import Scenario


def assignments(texts: list[str] | None, option: str = "--set") -> dict[str, Any]:
    """The values of a repeated KEY=VALUE option."""
    values = {}
    for text in texts or ():
        key, equals, value = _at_equals(text)
        if not (key and equals):
            raise ScenarioError(f"{option} {shown(text)}: write it as KEY=VALUE.")
        values[key.strip()] = parse_value(value.strip())
    return values


def _at_equals(text: str) -> tuple[str, str, str]:
    """Split KEY=VALUE at the first = that is not within a quoted part of the key."""
    parts = re.fullmatch(r"""((?:(?<![^.])"[^"]*"|[^=])*+)=(.*)""", text, re.DOTALL)
    return (parts[1], "=", parts[2]) if parts else (text, "", "")


def columns_from(texts: list[str] | None) -> dict[str, str] | None:
    """The heading that each `--column` gives one of our names."""
    columns = {}
    for text in texts or ():
        name, _, heading = (part.strip() for part in text.partition("="))
        if not (name and heading):
            raise ScenarioError(f"--column {shown(text)}: write it as NAME=HEADING.")
        if name in columns:
            raise ScenarioError(f"--column names {name} twice. Give it one heading.")
        columns[name] = heading
    return columns or None


def features_from(text: str | None) -> list[str] | None:
    """The headings that `--features` lists."""
    return None if text is None else [name.strip() for name in text.split(",") if name.strip()]


def scenario_from(source: str, changes: list[str] | None) -> Scenario:
    """The scenario, with the changes of `--set`."""
    return load(source, assignments(changes))


def policy_from(text: str) -> object:
    """A policy's name or file as it is, or the object that FILE.py:NAME names."""
    return python_object(text) if ".py:" in text or text.endswith(".py") else text


def python_objects(options: dict[str, Any]) -> dict[str, Any]:
    """The options, with the objects that `--policy` and `--customer-rule` name."""
    readers = {"policy": policy_from, "customer_rule": python_object}
    given = {key: value for key, value in options.items() if isinstance(value, str) and value}
    return options | {key: read(given[key]) for key, read in readers.items() if key in given}


def vary_from(texts: list[str] | None) -> dict[str, str] | None:
    """What each `--vary` gives its key, still as text."""
    vary: dict[str, str] = {}
    for text in texts or ():
        key, equals, values = (part.strip() for part in _at_equals(text))
        if not (key and equals):
            raise ScenarioError(f"--vary {shown(text)}: write it as KEY=A,B,C or KEY=LOW:HIGH.")
        if key in vary:
            raise ScenarioError(f"--vary names {key} twice. Give all its values at once.")
        vary[key] = values
    return vary or None
