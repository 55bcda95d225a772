"""What the results of `reorder` and `backtest` have in common."""

import os
from collections.abc import Callable, Mapping
from numbers import Real
from pathlib import Path
from typing import Any, TypeVar

from ...scenarios.buying.inputs import BuyingInputs
from ...scenarios.display import Cell
from ..storage.files import digest
from ..storage.folder import ResultsFolder
from .recipe import UNRECORDED, Flags, command
from .result import Result


class BuyingResult(Result):
    """A result that comes from a history of sales, and not from a scenario."""

    _inputs: BuyingInputs

    def save(self, folder: str | os.PathLike[str], *, overwrite: bool = False) -> Path:
        """Write a results folder, and return the path of its HTML report.

        A folder that holds a different run is replaced only if `overwrite` is true.
        """
        request = request_of(self._verb, self._inputs, self._flags())
        with ResultsFolder(folder, request, overwrite=overwrite) as claimed:
            return self._write(claimed)

    def _scenario_keys(self) -> None:
        """None, as there is no scenario."""

    def _origin(self) -> Mapping[str, Cell]:
        return {"sales": self._inputs.source}

    def _command(self) -> str:
        given, options = dict(self._inputs.given), self._inputs.options
        given |= {key: getattr(options, key) for key in _READING}
        if given["order_every"] == 1:
            del given["order_every"]
        subject = str(_typed(given.pop("sales")))
        flags = [
            *self._flags(),
            *((key.replace("_", "-"), _typed(value)) for key, value in given.items()),
            *(("column", f"{key}={heading}") for key, heading in (options.columns or {}).items()),
            ("features", ",".join(options.feature_headings or ()) or None),
            ("day-first" if options.day_first else "month-first", options.day_first is not None),
        ]
        return command(self._verb, subject, flags)


_READING = ("period", "availability", "sheet", "decimal", "encoding")
Saved = TypeVar("Saved", bound=BuyingResult)


def request_of(verb: str, inputs: BuyingInputs, flags: Flags) -> dict[str, Any]:
    """What tells one run's results folder from another's."""
    history, stock, calendar = inputs.history, inputs.stock, inputs.calendar
    arrays = history.units, history.available, *history.features.values()
    parts = {
        "history": [history.keys, history.label(0), *(digest(each.tobytes()) for each in arrays)],
        "stock": stock and [stock.keys, *map(_listed, (stock.units, stock.due, stock.life_left))],
        "set of terms": list(map(_listed, vars(inputs.terms).values())),
        "calendar": calendar and calendar.frame.to_csv(),
        "choice of options": list(flags),
    }
    return {"verb": verb} | {name: digest(repr(part)) for name, part in parts.items()}


def saved(
    work: Callable[[], Saved],
    request: Callable[[], Mapping[str, Any]],
    out: str | os.PathLike[str] | None,
    overwrite: bool,
) -> Saved:
    """The result of the work. A folder that cannot take it is refused before the work starts."""
    if out is None:
        return work()
    with ResultsFolder(out, request(), overwrite=overwrite) as folder:
        result = work()
        result.report = result._write(folder)
    return result


def _listed(values: Any) -> Any:
    return values.tolist() if hasattr(values, "tolist") else values


def _typed(value: object) -> object:
    """A value as a command takes it."""
    if isinstance(value, float):
        return f"{value:.12g}"
    return value if isinstance(value, str | os.PathLike | Real | None) else UNRECORDED
