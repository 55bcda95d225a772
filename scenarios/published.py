"""The results that each kind's source prints, from the `published.toml` beside the kind."""

import inspect
from pathlib import Path
from typing import Any

from .keys import Keys, Name, NonNegative, Number
from .loading import check_keys
from .reading.documents import read_document
from .registry import kind_named


class PublishedResult(Keys):
    """One printed number, and how to compute it."""

    source: Name
    """Where it is printed."""
    scenario: dict[str, Any]
    """The scenario's keys."""
    policy: Name = "optimal"
    """The policy to solve it with."""
    path: Name
    """The dotted way to the number in what `solve` returns, such as predicted.profit."""
    printed: Number
    """The number in the source."""
    tolerance: NonNegative
    """How close to it counts as reproducing it."""
    correction: Name | None = None
    """One line on why the print is wrong, if it is."""


class _File(Keys):
    results: tuple[PublishedResult, ...]
    """A list of tables, one for each printed number."""


def published_results(kind: str) -> tuple[PublishedResult, ...]:
    """The kind's published results. It has none if it has no such file."""
    file = Path(inspect.getfile(type(kind_named(kind)))).with_name("published.toml")
    return check_keys(_File, read_document(file), str(file)).results if file.is_file() else ()
