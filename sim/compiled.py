"""The ways in which simulation code meets Numba."""

import hashlib
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast
from uuid import uuid4

import numba
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

# Nothing here allocates, so reference counting (_nrt) would only slow every customer down.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "forceinline": True, "no_cfunc_wrapper": True}
_MARK = "_both_engines"


def compiled(function: Function, *, inline: bool = True) -> Function:
    """Compile a function that uses nothing from outside its own file. It cannot allocate arrays."""
    digest = hashlib.sha256(Path(inspect.getfile(function)).read_bytes() + repr(_OPTIONS).encode())
    return kernel(function, digest.hexdigest()[:16], inline=inline)


def compiled_apart(function: Function) -> Function:
    """The same for a rare path, which is kept out of its callers so that their loops stay tight."""
    return compiled(function, inline=False)


def both_engines(function: Function) -> Function:
    """Leave a function as plain Python for `agents`, and let the `fast` kernel compile it in.

    It must keep to what Numba supports, and cannot allocate arrays.
    """
    vars(function)[_MARK] = True
    return cast(Function, register_jitable(**_OPTIONS)(function))


def is_for_both_engines(function: Callable[..., Any]) -> bool:
    """Whether a function is marked `both_engines`."""
    return _MARK in vars(function)


def kernel(function: Function, digest: str | None, *, inline: bool = False) -> Function:
    """Compile a function that runs without the GIL.

    It is kept on disk under a `digest` of all the code that it uses, so that no edit or upgrade
    leaves old code running. Without one, it is compiled anew in each process.
    """
    function.__qualname__ = f"{function.__name__}_{digest or uuid4().hex}"
    options = _OPTIONS | {"forceinline": inline, "cache": digest is not None, "nogil": True}
    return cast(Function, numba.njit(**options)(function))
