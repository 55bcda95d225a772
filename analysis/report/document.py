"""The contents of a report, as plain data that can be stored."""

import io
import json
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

from ...scenarios.display import Table

if TYPE_CHECKING:
    import pandas as pd
    from rich.console import ConsoleOptions, RenderableType


@dataclass(frozen=True)
class Drawing:
    """A picture that has been drawn."""

    title: str
    svg: str
    caption: str


@dataclass(frozen=True)
class Document:
    """A title, the answer in a sentence or two, warnings, and then the evidence."""

    title: str
    answer: str
    """Its first line answers the question, and each further line is a finding beside that."""
    notes: Sequence[str]
    sections: Sequence[Table | Drawing]
    recipe: Table
    """What it takes to get the same result again."""
    command: str = ""
    details: Sequence[str] = ()
    """The titles of the tables that a terminal leaves out."""

    @property
    def tables(self) -> list[Table]:
        """The sections that are tables."""
        return [section for section in self.sections if isinstance(section, Table)]

    def to_json(self) -> str:
        """The document as it is stored."""
        return json.dumps(self, default=lambda x: x.tolist() if hasattr(x, "tolist") else vars(x))

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Self:
        """The document that was stored."""
        sections = [
            Drawing(**each) if "svg" in each else Table(**each) for each in stored["sections"]
        ]
        return cls(**{**stored, "sections": sections, "recipe": Table(**stored["recipe"])})


class Showable(ABC):
    """Something that prints as tables, and displays itself in a notebook."""

    @abstractmethod
    def _document(self, *, pictures: bool) -> Document:
        """The report's contents. Pictures are slow to draw, so they may be left out."""

    def tables(self) -> dict[str, "pd.DataFrame"]:
        """Each table of the report as a DataFrame, by its title. A plan's tables come first."""
        import pandas as pd

        return {
            table.title: pd.DataFrame(list(table.rows), columns=list(table.columns))
            for table in self._document(pictures=False).tables
        }

    def __rich_console__(self, _: object, options: "ConsoleOptions") -> Iterator["RenderableType"]:
        from .terminal import renderables

        return renderables(self._document(pictures=False), options.max_width)

    def __repr__(self) -> str:
        from rich.console import Console

        text = io.StringIO()
        Console(file=text, width=100, force_jupyter=False, color_system=None).print(self)
        return "\n".join(line.rstrip() for line in text.getvalue().splitlines())

    def _repr_html_(self) -> str:
        from .page import notebook_fragment

        return notebook_fragment(self._document(pictures=False))
