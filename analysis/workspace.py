"""Where a study saves its work and spends its effort, for as long as its verb runs.

`make_plan` and `replicate` look here, so every verb that is built on them can resume and use a
cluster without knowing of either.
"""

import functools
import inspect
import json
import os
from collections.abc import Callable, Mapping
from contextlib import ExitStack, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, ParamSpec, TypeVar

from ..scenarios.loading import load
from ..scenarios.scenario import Scenario
from .storage.checkpoints import Checkpoints
from .storage.files import digest
from .storage.fingerprints import scenario_fingerprint
from .storage.folder import ResultsFolder

if TYPE_CHECKING:
    from .results.result import Result
    from .running.cluster import Cluster

Arguments = ParamSpec("Arguments")
ResultType = TypeVar("ResultType", bound="Result")

# Changing these extends a run or moves it, where any other argument makes it a different run.
_SAME_RUN = {
    "replications",
    "precision",
    "workers",
    "engine",
    "cluster",
    "out",
    "overwrite",
    "export",
}


@dataclass(frozen=True)
class Workspace:
    """By default: nothing saved, on this machine."""

    checkpoints: Checkpoints | None = None
    cluster: "Cluster | None" = None


_current: ContextVar[Workspace | None] = ContextVar("workspace", default=None)


def workspace() -> Workspace:
    """That of the verb which is running."""
    return _current.get() or Workspace()


def resumable(verb: Callable[Arguments, ResultType]) -> Callable[Arguments, ResultType]:
    """Make a verb honour the options `out`, `overwrite` and `cluster`."""
    signature = inspect.signature(verb)

    @functools.wraps(verb)
    def in_workspace(*args: Arguments.args, **kwargs: Arguments.kwargs) -> ResultType:
        call = signature.bind(*args, **kwargs)
        call.apply_defaults()
        call.arguments["scenario"] = load(call.arguments["scenario"])
        given = dict(call.arguments)
        if "options" in given:
            given |= {"seed": 0, "customer_rule": None} | given.pop("options")
        with ExitStack() as stack:
            cluster = folder = None
            if given.get("cluster") is not None:
                from .running.cluster import connect

                cluster = stack.enter_context(connect(given["cluster"]))
            if given.get("out") is not None:
                request = {"verb": verb.__name__, **_request(given)}
                overwrite = bool(given.get("overwrite"))
                folder = stack.enter_context(
                    ResultsFolder(given["out"], request, overwrite=overwrite)
                )
            stack.callback(
                _current.reset,
                _current.set(Workspace(folder.checkpoints if folder else None, cluster)),
            )
            result = verb(*call.args, **call.kwargs)
            result._has_own_customers = given.get("customer_rule") is not None
            if folder is not None:
                result.report = folder.finish(result)
            return result

    return in_workspace


def _request(given: Mapping[str, Any]) -> dict[str, Any]:
    """The arguments that tell one run from another, as they read back from JSON."""
    facts = {key: _describe(value) for key, value in given.items() if key not in _SAME_RUN}
    return dict(json.loads(json.dumps(facts)), scenario=scenario_fingerprint(given["scenario"]))


def _describe(value: Any) -> Any:
    # A file of worlds or a saved plan may be edited, and then makes a different run.
    if isinstance(value, str | os.PathLike) and os.path.isfile(value):  # noqa: PTH113
        with suppress(OSError):
            return f"{os.fspath(value)} {digest(Path(value).read_bytes())}"
    if isinstance(value, Mapping):
        return {str(key): _describe(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_describe(each) for each in value]
    if isinstance(value, range):
        return repr(value)
    if hasattr(value, "to_csv"):
        return digest(value.to_csv())
    if hasattr(value, "tolist"):
        return _describe(value.tolist())
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, Scenario):
        return scenario_fingerprint(value)
    return (
        os.fspath(value)
        if isinstance(value, os.PathLike)
        else getattr(value, "__name__", type(value).__name__)
    )
