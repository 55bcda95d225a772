"""The ways in which simulation code meets Numba."""

import hashlib
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

# Nothing here allocates, so reference counting (_nrt) would only slow every customer down.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "forceinline": True, "no_cfunc_wrapper": True}


def compiled(function: Function) -> Function:
    """Compile a function that calls nothing outside its own file. It cannot allocate arrays."""
    return cast(Function, numba.njit(cache=True, nogil=True, **_OPTIONS)(function))


def compiled_apart(function: Function) -> Function:
    """The same for a rare path, which is kept out of its callers so that their loops stay tight."""
    options = _OPTIONS | {"forceinline": False}
    return cast(Function, numba.njit(cache=True, nogil=True, **options)(function))


def both_engines(function: Function) -> Function:
    """Leave a function as plain Python for `agents`, and let the `fast` kernel compile it in.

    It must keep to what Numba supports, and cannot allocate arrays.
    """
    return cast(Function, register_jitable(**_OPTIONS)(function))


def kernel(function: Function, *, around: Callable[..., Any], sources: Path) -> Function:
    """Compile a loop that closes over the function `around`, without the GIL.

    Numba's disk cache notices edits to the loop's own file alone. Naming the loop after all the
    code that it can call (this folder, `sources` and the file of `around`) keeps stale code out.
    """
    files = {*Path(__file__).parent.glob("*.py"), *sources.rglob("*.py")}
    digest = hashlib.sha256(f"{around.__module__}.{around.__qualname__}".encode())
    for file in sorted(files | {Path(inspect.getfile(around))}):
        digest.update(file.read_bytes() if file.is_file() else b"")
    function.__qualname__ = f"{function.__name__}_{digest.hexdigest()[:16]}"
    return compiled(function)
