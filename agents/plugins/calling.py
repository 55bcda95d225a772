"""Calling users' code, and saying where it went wrong."""

import traceback
from collections.abc import Callable
from typing import Any

from ..errors import PluginError


def name_of(function: Callable[..., Any]) -> str:
    """A function's name as its author knows it, such as `MyPolicy.prices`."""
    name: str = getattr(function, "__qualname__", type(function).__name__)
    return name.rpartition("<locals>.")[2]


def call(function: Callable[..., Any], *arguments: Any, name: str | None = None) -> Any:
    """Call a user's function. The error that it raises stays attached as the cause."""
    try:
        return function(*arguments)
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)[1:]
        own = [frame for frame in frames if frame.filename == frames[0].filename]
        place = f" at {own[-1].filename}, line {own[-1].lineno}" if own else ""
        problem = f"{type(error).__name__}: {error}"
        raise PluginError(f"{name or name_of(function)} failed{place}, with {problem}") from error
