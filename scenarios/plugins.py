"""Users' own Python code, named as FILE.py:NAME in a scenario or on the command line."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from types import ModuleType
from typing import Annotated, Any

from pydantic import PlainSerializer, PlainValidator, ValidationInfo, WithJsonSchema

from ..agents.errors import PluginError
from ..agents.plugins.calling import call
from .errors import ScenarioError, shown, suggest


@contextmanager
def blaming_plugins() -> Iterator[None]:
    """Report a fault in a user's code as bad input, with the user's own error as its cause."""
    try:
        yield
    except PluginError as error:
        raise ScenarioError(f"{error}.") from error.__cause__


def run_file(path: Path) -> ModuleType:
    """Run a Python file as a module, unless it has been run as it is now."""
    try:
        return _module_of(path.resolve(), path.read_bytes())
    except FileNotFoundError:
        raise ScenarioError(f"{path}: there is no such file. Check the path.") from None
    except OSError as error:
        raise ScenarioError(f"{path}: {error.strerror}. Check the path.") from None


@cache
def _module_of(path: Path, source: bytes) -> ModuleType:
    module = ModuleType(f"_retailsim_plugin_{path.stem}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module
    if str(path.parent) not in sys.path:
        sys.path.append(str(path.parent))  # so that it can import its neighbours
    with blaming_plugins():
        code = call(compile, source, str(path), "exec", name=f"Reading {path}")
        call(exec, code, vars(module), name=f"Running {path}")
    return module


def python_object(text: str) -> Any:
    """What FILE.py:NAME names. This runs the file."""
    file, separator, name = text.rpartition(".py:")
    if not separator:
        raise ScenarioError(f"{shown(text)}: write it as FILE.py:NAME.")
    module = run_file(Path(f"{file}.py"))
    if not hasattr(module, name):
        known = [each for each in vars(module) if not each.startswith("_")]
        raise ScenarioError(f"{file}.py has nothing named {shown(name)}. {suggest(name, known)}")
    return getattr(module, name)


@dataclass(frozen=True)
class Reference:
    """A class that a scenario names. Its file is not run until the class is needed."""

    text: str

    def load(self) -> Any:
        """The class. Once loaded it travels with the scenario, to a worker that lacks the file."""
        return self._loaded

    @cached_property
    def _loaded(self) -> Any:
        return python_object(self.text)


def _reference(value: Any, info: ValidationInfo) -> Reference:
    if not isinstance(value, str) or ".py:" not in value:
        raise ValueError("write it as FILE.py:CLASS.")
    folder: Path = (info.context or {}).get("folder", Path())
    return Reference(str(folder.resolve() / value))


PythonClass = Annotated[
    Reference,
    PlainValidator(_reference),
    PlainSerializer(lambda reference: reference.text),
    WithJsonSchema({"type": "string", "pattern": r"\.py:"}),
]
"""A key whose value is FILE.py:CLASS, with the file relative to the scenario file."""
