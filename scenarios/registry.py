"""Finding kinds by name. A bundled kind is imported only when it is asked for."""

import importlib
import pkgutil
from pathlib import Path
from typing import Any

from .errors import ScenarioError, shown, suggest
from .kind import Kind

_added: dict[str, Kind[Any]] = {}


def kind_names() -> list[str]:
    """The names of all kinds, bundled or added."""
    folders = pkgutil.iter_modules([str(Path(__file__).parent / "kinds")])
    return sorted({*(each.name.replace("_", "-") for each in folders if each.ispkg), *_added})


def kind_named(name: str) -> Kind[Any]:
    """The kind of that name."""
    if name in _added:
        return _added[name]
    if name not in (known := kind_names()):
        raise ScenarioError(f"There is no kind named {shown(name)}. {suggest(name, known)}")
    kind: Kind[Any] = importlib.import_module(f".kinds.{name.replace('-', '_')}", __package__).KIND
    _added[name] = kind
    return kind


def register(kind: Kind[Any]) -> None:
    """Add a kind from outside the package, so that scenarios can name it."""
    _added[kind.name] = kind
