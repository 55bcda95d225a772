"""Pickling a job for a worker that has none of the user's files."""

import io
import pickle
import sys
import sysconfig
from contextlib import ExitStack
from functools import lru_cache
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any

import cloudpickle

from ...scenarios.errors import ScenarioError
from ...scenarios.keys import Keys
from ...sim.compiled import both_engines, is_for_both_engines
from .job import Job


def pack(job: Job) -> bytes:
    """Pickle a job, with the code of users' own modules rather than their names."""
    with ExitStack() as stack:
        for module in _own_modules(job) - set(cloudpickle.list_registry_pickle_by_value()):
            cloudpickle.register_pickle_by_value(sys.modules[module])
            stack.callback(cloudpickle.unregister_pickle_by_value, sys.modules[module])
        try:
            return _dumps(job)
        except Exception as error:  # pickling runs users' code, which may raise anything
            remedy = "Keep files, locks and connections out of it, or leave out the cluster."
            raise ScenarioError(
                f"The policy or rule cannot be sent to the cluster: {error}. {remedy}"
            ) from error


def _own_modules(job: Job) -> set[str]:
    """The modules behind the job's objects that are not installed, and those that they import."""
    waiting, found = [each.__module__ for each in job.own_code], set()
    while waiting:
        name = waiting.pop()
        module = sys.modules.get(name)
        if module is not None and name not in found and _is_own(module):
            found.add(name)
            for value in vars(module).values():
                home = (
                    value.__name__
                    if isinstance(value, ModuleType)
                    else getattr(value, "__module__", "")
                )
                waiting.append(str(home))
    return found


def _is_own(module: ModuleType) -> bool:
    file = getattr(module, "__file__", None)
    if file is None or module.__name__.partition(".")[0] == "retailsim":
        return module.__name__ == "__main__"
    path = Path(file)
    is_installed = not {"site-packages", "dist-packages"}.isdisjoint(path.parts)
    return not (is_installed or path.is_relative_to(sysconfig.get_path("stdlib")))


def _dumps(value: object, within: tuple[object, ...] = ()) -> bytes:
    file = io.BytesIO()
    _Pickler(file, (*within, value)).dump(value)
    return file.getvalue()


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    """Sends each of a user's `both_engines` functions as a pickle of its own."""

    def __init__(self, file: io.BytesIO, within: tuple[object, ...]) -> None:
        super().__init__(file)
        self._within = within

    def reducer_override(self, value: object) -> Any:
        if isinstance(value, type(Keys)) and issubclass(value, Keys):
            value.model_rebuild()  # older Pydantic cannot unpickle a class whose build is deferred
        if (
            isinstance(value, FunctionType)
            and is_for_both_engines(value)
            and not value.__module__.startswith("retailsim.")
            and not any(value is each for each in self._within)
        ):
            return _compilable, (_dumps(value, self._within),)
        return super().reducer_override(value)


@lru_cache(maxsize=256)
def _compilable(payload: bytes) -> Any:
    """Numba knows a function by identity, so a copy is registered anew, and kept for all tasks."""
    return both_engines(pickle.loads(payload))
