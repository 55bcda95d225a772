"""How the planners' inner loops meet Numba.

They are handed all their arrays and allocate none, so reference counting (_nrt) is off: it would
take most of their time.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"_nrt": False, "error_model": "numpy"}


def compiled(function: Function) -> Function:
    """A loop that Python calls. It is kept on disk, and releases the GIL."""
    return cast(Function, njit(cache=True, nogil=True, **_OPTIONS)(function))


def step(function: Function) -> Function:
    """A part of such a loop. It needs no wrapper for Python, which is slow to compile."""
    return cast(Function, register_jitable(no_cfunc_wrapper=True, **_OPTIONS)(function))
