"""Opening the results folder and the cluster of a verb, for as long as it runs."""

import functools
import inspect
import json
import os
from collections.abc import Callable, Mapping
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

from ...scenarios.loading import load
from ...scenarios.scenario import Scenario
from ..running.cluster import connect
from ..running.fingerprints import scenario_fingerprint
from ..running.memory import explaining_lack_of_memory
from ..running.settings import Options
from ..storage.files import digest
from ..storage.folder import ResultsFolder
from .result import Result

Arguments = ParamSpec("Arguments")
ResultType = TypeVar("ResultType", bound=Result)

# Changing these extends a run or moves it, where any other argument makes it a different run.
_SAME_RUN = {*Options.__annotations__, "precision", "export"} - {"seed", "customer_rule"}
_UNRECORDED = _SAME_RUN - {"replications"}  # so that a smaller run cannot replace a larger one


def resumable(verb: Callable[Arguments, ResultType]) -> Callable[Arguments, ResultType]:
    """Make a verb honour the options `out`, `overwrite` and `cluster`.

    The verb is given the open folder and the connected cluster in their place, for its `Settings`.
    """
    signature = inspect.signature(verb)

    @functools.wraps(verb)
    def with_resources(*args: Arguments.args, **kwargs: Arguments.kwargs) -> ResultType:
        call = signature.bind(*args, **kwargs)
        call.apply_defaults()
        call.arguments["scenario"] = load(call.arguments["scenario"])
        given = dict(call.arguments)
        if "options" in given:
            given |= {"seed": 0, "customer_rule": None, "replications": None} | given.pop("options")
        with ExitStack() as stack:
            options, folder = call.arguments.get("options", call.arguments), None
            if given.get("cluster") is not None:
                options["cluster"] = stack.enter_context(connect(given["cluster"]))
            if given.get("out") is not None:
                request = {"verb": verb.__name__, **_request(given)}
                overwrite = bool(given.get("overwrite"))
                folder = ResultsFolder(given["out"], request, overwrite=overwrite)
                options["out"] = stack.enter_context(folder)
            stack.enter_context(explaining_lack_of_memory())
            result = verb(*call.args, **call.kwargs)
            result._has_own_customers = given.get("customer_rule") is not None
            if folder is not None:
                result.report = result._write(folder)
            return result

    return with_resources


def _request(given: Mapping[str, Any]) -> dict[str, Any]:
    """The arguments that tell one run from another, as they read back from JSON."""
    facts = {key: _describe(value) for key, value in given.items() if key not in _UNRECORDED}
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
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    return getattr(value, "__name__", type(value).__name__)
