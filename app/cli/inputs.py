"""From what was typed to what the verbs take."""

import importlib.util
import sys
from pathlib import Path
from typing import Any

from ..agents.plugins.calling import call
from ..analysis.running.job import blaming_plugins
from ..scenarios.documents import parse_value
from ..scenarios.errors import ScenarioError, shown, suggest
from ..scenarios.loading import load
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


def python_object(text: str) -> Any:
    """What FILE.py:NAME names. This runs the file."""
    file, separator, name = text.rpartition(".py:")
    path = Path(f"{file}.py")
    spec = importlib.util.spec_from_file_location(f"_retailsim_plugin_{path.stem}", path)
    if not separator or spec is None:
        raise ScenarioError(f"{shown(text)}: write it as FILE.py:NAME.")
    if not path.is_file():
        raise ScenarioError(f"{path}: there is no such file. Check the path.")
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    sys.path.append(str(path.parent.resolve()))  # so that it can import its neighbours
    with blaming_plugins():
        code = call(compile, path.read_bytes(), str(path), "exec", name=f"Reading {path}")
        call(exec, code, vars(module), name=f"Running {path}")
    if not hasattr(module, name):
        known = [each for each in vars(module) if not each.startswith("_")]
        raise ScenarioError(f"{path} has nothing named {shown(name)}. {suggest(name, known)}")
    return getattr(module, name)
