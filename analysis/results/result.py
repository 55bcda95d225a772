"""What all results have in common."""

import io
import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...scenarios.display import Cell, Picture, Table
from ...scenarios.scenario import Provenance, Scenario

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure
    from rich.console import RenderableType

Section = Table | Picture


class Result(ABC):
    """The answer of a verb. It prints as tables, and displays itself in a notebook.

    A subclass says what there is to show, by the methods that begin with an underscore. The modules
    of `report` decide how it looks.
    """

    scenario: Scenario
    _verb: str

    def to_dict(self) -> dict[str, Any]:
        """The result as plain data, which is what `--json` prints. What is not finite is None."""
        data: dict[str, Any] = _plain(self._data())
        return data | ({"notes": notes} if (notes := self._notes()) else {})

    @abstractmethod
    def to_frame(self) -> "pd.DataFrame":
        """The result's main table."""

    def figures(self) -> dict[str, "Figure"]:
        """Each chart of the report as a Matplotlib figure, by its title."""
        from ..report.figures import figure_of

        sections = (*self._sections(), *self._kind_pictures())
        return {each.title: figure_of(each) for each in sections if isinstance(each, Picture)}

    def save(self, folder: str | Path) -> Path:
        """Write a results folder, and return the path of its HTML report."""
        from .folder import write_folder

        return write_folder(self, Path(folder))

    @abstractmethod
    def _data(self) -> Mapping[str, Any]:
        """The contents of `to_dict`."""

    @abstractmethod
    def _answer(self) -> str:
        """The answer in a sentence or two."""

    @abstractmethod
    def _sections(self) -> list[Section]:
        """Tables and pictures, in the order in which they are read."""

    def _kind_pictures(self) -> list[Picture]:
        """The kind's own pictures, which are made only for a report."""
        return []

    def _notes(self) -> list[str]:
        return list(Provenance.of(self.scenario).notes)

    def _settings(self) -> Mapping[str, Cell]:
        """The options that it takes to get the same result again."""
        return {}

    def _exit_status(self) -> int:
        """What the command ends with: 0 if done, 1 for a mismatch, 3 if there is no plan."""
        return 0

    def _title(self) -> str:
        name, kind = self.scenario.name, self.scenario.kind
        return f"{name} ({kind})" if name else kind

    def _recipe(self) -> Table:
        facts = {
            "verb": self._verb,
            "scenario": Provenance.of(self.scenario).source,
            **self._settings(),
            "retailsim": version("retailsim"),
        }
        return Table(
            "To repeat this run", ["setting", "value"], [(k, str(v)) for k, v in facts.items()]
        )

    def __rich_console__(self, *_: object) -> Iterator["RenderableType"]:
        from ..report.terminal import renderables

        return renderables(self)

    def __repr__(self) -> str:
        from rich.console import Console

        text = io.StringIO()
        Console(file=text, width=100, force_jupyter=False, color_system=None).print(self)
        return "\n".join(line.rstrip() for line in text.getvalue().splitlines())

    def _repr_html_(self) -> str:
        from ..report.page import notebook_fragment

        return notebook_fragment(self)


def frame(rows: Mapping[Any, Mapping[str, Any]], index: str) -> "pd.DataFrame":
    """A DataFrame with one row for each key of `rows`."""
    import pandas as pd

    return pd.DataFrame(list(rows.values()), index=pd.Index(list(rows), name=index))


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {str(key): _plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    if hasattr(value, "tolist"):
        return _plain(value.tolist())
    return None if isinstance(value, float) and not math.isfinite(value) else value
