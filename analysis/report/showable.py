"""Showing a document as a terminal or a notebook asks for it."""

import io
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import TYPE_CHECKING

from .document import Document

if TYPE_CHECKING:
    import pandas as pd
    from rich.console import ConsoleOptions, RenderableType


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
        from .terminal import SCREEN, renderables

        height = max(SCREEN, options.is_terminal * (options.size.height - 4))
        return renderables(self._document(pictures=False), options.max_width, height)

    def __repr__(self) -> str:
        from rich.console import Console

        text = io.StringIO()
        Console(file=text, width=100, force_jupyter=False, color_system=None).print(self)
        return "\n".join(line.rstrip() for line in text.getvalue().splitlines())

    def _repr_html_(self) -> str:
        from .page import notebook_fragment

        return notebook_fragment(self._document(pictures=False))
