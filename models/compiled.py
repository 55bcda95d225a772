"""Compiling a planner's inner loops."""

import hashlib
import inspect
import re
import sys
from collections.abc import Callable
from functools import cache
from importlib.util import resolve_name
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

from .clock import watch_compiler

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"cache": True, "nogil": True, "error_model": "numpy"}
_IMPORT = re.compile(r"^from (\.+)([\w.]*) import (\([^)]*|.*)", re.MULTILINE)


def source_digest(*functions: Callable[..., Any]) -> str:
    """A digest of these functions' files, and of all the package's files that those import.

    A disk cache is named after it. Numba alone would miss edits to a function or a constant in
    another file, and fail on a cache left by an older version that names a class which is now gone.
    """
    waiting, sources = [function.__module__ for function in functions], {}
    while waiting:
        if (name := waiting.pop()) not in sources and name in sys.modules:
            sources[name], imported = _source(name)
            waiting += imported
    return hashlib.sha256(b"".join(sorted(sources.values()))).hexdigest()[:16]


watch_compiler()


@cache
def _source(name: str) -> tuple[bytes, list[str]]:
    """The digest of a module's text, and the names that it imports which may be modules."""
    module, imported = sys.modules[name], []
    text = Path(inspect.getfile(module)).read_text(encoding="utf-8")
    for dots, path, names in _IMPORT.findall(text):
        origin = resolve_name(dots + path, module.__package__)
        imported += [origin, *(f"{origin}.{each}" for each in re.findall(r"\w+", names))]
    return hashlib.sha256(text.encode()).digest(), imported


def compiled(function: Function, **options: Any) -> Function:
    """Compile on first use, keep the code on disk, and run without the GIL."""
    function.__qualname__ += f"_{source_digest(function)}"
    return cast(Function, numba.njit(**_OPTIONS, **options)(function))


def compiled_in_place(function: Function) -> Function:
    """The same, for a loop that is handed all its arrays and allocates none.

    It does without reference counting (_nrt), which can take most of such a loop's time.
    """
    return compiled(function, _nrt=False)


def step(function: Function) -> Function:
    """A part of a compiled loop that allocates no array and returns none.

    It has no wrapper for calls from Python, which would be slow to compile.
    """
    register = register_jitable(no_cfunc_wrapper=True, _nrt=False, error_model="numpy")
    return cast(Function, register(function))
