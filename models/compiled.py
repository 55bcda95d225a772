"""Compiling a planner's inner loops."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    """Compile on first use, keep the code on disk, and run without the GIL.

    The cache notices edits to the function's own file alone. After editing a compiled function that
    another file's calls, touch that file too.
    """
    return cast(Function, numba.njit(cache=True, nogil=True, error_model="numpy")(function))
