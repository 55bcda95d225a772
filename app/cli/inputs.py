"""From what was typed to what the verbs take."""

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
        key, equals, value = text.partition("=")
        if not (key and equals):
            raise ScenarioError(f"{option} {shown(text)}: write it as KEY=VALUE.")
        values[key.strip()] = parse_value(value.strip())
    return values


def scenario_from(source: str, changes: list[str] | None) -> Scenario:
    """The scenario, with the changes of `--set`."""
    return load(source, assignments(changes))


def policy_from(text: str) -> object:
    """A policy's name or file as it is, or the object that FILE.py:NAME names."""
    return python_object(text) if ".py:" in text or text.endswith(".py") else text
