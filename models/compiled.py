"""Compiling a planner's inner loops."""

import hashlib
import inspect
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"cache": True, "nogil": True, "error_model": "numpy"}


@cache
def _digest(folder: Path) -> str:
    sources = b"".join(file.read_bytes() for file in sorted(folder.rglob("*.py")))
    return hashlib.sha256(sources).hexdigest()[:16]


def compiled(function: Function, **options: Any) -> Function:
    """Compile on first use, keep the code on disk, and run without the GIL.

    The disk cache is named after all of the planner's source. Numba alone would miss edits to other
    files, and fail on a cache left by an older version that names a class which is now gone.
    """
    here, file = Path(__file__).parent, Path(inspect.getfile(function))
    planner = next((each for each in file.parents if each.parent == here), file.parent)
    function.__qualname__ += f"_{_digest(planner)}"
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
