"""Compiling a planner's inner loops.

Numba's disk cache notices edits to a function's own file alone. After editing a compiled function
that another file's calls, touch that file too.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"cache": True, "nogil": True, "error_model": "numpy"}


def compiled(function: Function) -> Function:
    """Compile on first use, keep the code on disk, and run without the GIL."""
    return cast(Function, numba.njit(**_OPTIONS)(function))


def compiled_in_place(function: Function) -> Function:
    """The same, for a loop that is handed all its arrays and allocates none.

    It does without reference counting (_nrt), which can take most of such a loop's time.
    """
    return cast(Function, numba.njit(_nrt=False, **_OPTIONS)(function))


def step(function: Function) -> Function:
    """A part of a compiled loop that allocates no array and returns none.

    It has no wrapper for calls from Python, which would be slow to compile.
    """
    register = register_jitable(no_cfunc_wrapper=True, _nrt=False, error_model="numpy")
    return cast(Function, register(function))
