"""The options of every verb that takes sales."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ...errors import ScenarioError, shown, suggest
from ..messages import check_keys
from ..tables import TableFile, TableSource, Wanted, is_table_source
from .headings import HEADINGS, wanted_columns

PERIODS = ("day", "week", "month")


@dataclass(frozen=True)
class SalesOptions:
    """How to read a table of sales. `read_sales` documents each option."""

    columns: Mapping[str, str] | None = None
    period: str | None = None
    availability: "TableSource | None" = None
    features: Sequence[str] | None = None
    day_first: bool | None = None
    sheet: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    as_stated: bool = False
    """For a model in which time plays no part: a daily row that is absent stays so, and dates
    that could be either way round are not asked about."""

    def __post_init__(self) -> None:
        if self.period is not None and self.period not in PERIODS:
            raise ScenarioError(f"period = {shown(self.period)}: use 'day', 'week' or 'month'.")
        if not isinstance(self.day_first, bool | None):
            raise ScenarioError(f"day_first = {shown(self.day_first)}: use True or False.")
        if not isinstance(self.features, Sequence | None):
            raise ScenarioError(f"features = {shown(self.features)}: give a list of headings.")
        _check_columns({} if self.columns is None else self.columns)

    @property
    def wanted(self) -> Wanted:
        """The columns to look for."""
        return wanted_columns(self.columns or {}, self.feature_headings or [])

    @property
    def feature_headings(self) -> list[str] | None:
        """The features that were asked for, of which there may be just one."""
        if self.features is None:
            return None
        return [self.features] if isinstance(self.features, str) else list(map(str, self.features))

    def source(self, data: Any) -> TableSource:
        """The table, with the settings for reading its file."""
        settings = {"sheet": self.sheet, "decimal": self.decimal, "encoding": self.encoding}
        given = {name: value for name, value in settings.items() if value is not None}
        if isinstance(data, str | os.PathLike):
            return check_keys(TableFile, {"file": data, **given}, "options")
        if isinstance(data, TableFile):
            return data
        if isinstance(data, Mapping) and "file" in data:
            return check_keys(TableFile, {**given, **data}, "options")
        if isinstance(data, Mapping) or not is_table_source(data):
            raise ScenarioError(f"{shown(data)} is no table. Give a file's path or a DataFrame.")
        if given:
            setting = next(iter(given))
            raise ScenarioError(f"{setting} is a setting for files. Leave it out for a DataFrame.")
        frame: TableSource = data
        return frame


def _check_columns(columns: object) -> None:
    example = "as in {'product': 'SKU'} or --column product=SKU"
    if not isinstance(columns, Mapping):
        raise ScenarioError(f"columns = {shown(columns)}: give headings by name, {example}.")
    for key, heading in columns.items():
        if key not in HEADINGS:
            is_reversed = str(heading) in HEADINGS
            remedy = f"Put our name first, {example}." if is_reversed else suggest(key, HEADINGS)
            raise ScenarioError(f"columns: {shown(key)} is not a column of sales. {remedy}")
    headings = list(map(str, columns.values()))
    if twice := [heading for heading in headings if headings.count(heading) > 1]:
        raise ScenarioError(f"columns: {shown(twice[0])} is given twice. Give it one meaning.")
