"""The ways in which simulation code meets Numba."""

import hashlib
import inspect
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, TypeVar, cast
from uuid import uuid4

import numba
from numba.core.compiler import Compiler
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

# Nothing here allocates, so reference counting (_nrt) would only slow every customer down.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "forceinline": True, "no_cfunc_wrapper": True}
_MARK = "_both_engines"


def compiled(function: Function, *, inline: bool = True) -> Function:
    """Compile a function that uses nothing from outside its own file. It cannot allocate arrays."""
    digest = hashlib.sha256(Path(inspect.getfile(function)).read_bytes() + repr(_OPTIONS).encode())
    return kernel(function, digest.hexdigest()[:16], inline=inline)


def compiled_on_integers(function: Function) -> Function:
    """The same for a function of whole numbers. Callers share one form of it, for 64 bits.

    Numba would compile another for each constant, and for each width of integer.
    """
    dispatcher: Any = compiled(function)
    template = dispatcher.get_call_template
    dispatcher.get_call_template = lambda args, named: template([numba.int64] * len(args), named)
    return cast(Function, dispatcher)


def compiled_apart(function: Function) -> Function:
    """The same for a rare path, which is kept out of its callers so that their loops stay tight."""
    return compiled(function, inline=False)


class _PartCompiler(Compiler):  # type: ignore[misc]
    """Compiles a function that is only ever called from a kernel, no further than to LLVM's IR.

    Numba would optimise each part and make machine code of it, and do both again in every caller.
    """

    def define_pipelines(self) -> Any:
        """The usual ones, with a library that skips those steps."""
        context = self.state.targetctx
        library = self.state.library = context.codegen().create_library("part")
        library._optimize_functions = library._optimize_final_module = lambda *_: None
        library._finalize_final_module = partial(setattr, library, "_finalized", True)
        # It is never called from Python, but Numba files it under some built-in of its own.
        context.get_executable = lambda *_: object().__sizeof__
        return super().define_pipelines()


def both_engines(function: Function) -> Function:
    """Leave a function as plain Python for `agents`, and let the `fast` kernel compile it in.

    It must keep to what Numba supports, and cannot allocate arrays.
    """
    vars(function)[_MARK] = True
    return cast(Function, register_jitable(pipeline_class=_PartCompiler, **_OPTIONS)(function))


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
