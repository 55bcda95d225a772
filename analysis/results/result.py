"""What all results have in common."""

import math
import os
from abc import abstractmethod
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...scenarios.display import Cell, Picture, Table
from ...scenarios.fit_record import fit_record
from ...scenarios.horizon import past_the_horizon
from ...scenarios.scenario import Provenance, Scenario
from ..report.document import Document, Drawing
from ..report.showable import Showable
from ..running.fingerprints import keys_fingerprint
from ..statistics.metrics import Outcomes
from ..storage.folder import ResultsFolder
from ..storage.manifest import SCENARIO
from .recipe import UNRECORDED, Flags, command, recipe

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

Section = Table | Picture


class Result(Showable):
    """The answer of a verb. It prints as tables, and displays itself in a notebook.

    A subclass says what there is to show, by the methods that begin with an underscore. The modules
    of `report` decide how it looks.
    """

    scenario: Scenario
    report: Path | None = None
    """The HTML report, if the verb was given a results folder."""
    _verb: str
    _has_own_customers = False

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

    def save(self, folder: str | os.PathLike[str], *, overwrite: bool = False) -> Path:
        """Write a results folder, and return the path of its HTML report.

        A folder that holds a different run is replaced only if `overwrite` is true.
        """
        request: dict[str, Any] = {
            "verb": self._verb,
            "scenario": keys_fingerprint(self._scenario_keys()),
        }
        settings = self._settings()
        request |= {key: settings[key] for key in ("seed", "policy") if key in settings}
        with ResultsFolder(folder, request, overwrite=overwrite) as claimed:
            return self._write(claimed)

    def _write(self, folder: ResultsFolder) -> Path:
        from ..storage.contents import contents

        document, keys = self._document(pictures=True), self._scenario_keys()
        files = contents(self.to_dict(), self.to_frame(), document, keys, self._samples())
        return folder.finish(files, self._files())

    @abstractmethod
    def _data(self) -> Mapping[str, Any]:
        """The contents of `to_dict`."""

    @abstractmethod
    def _answer(self) -> str:
        """The answer in a sentence or two, and then any further findings, one a line."""

    @abstractmethod
    def _sections(self) -> list[Section]:
        """Tables and pictures, in the order in which they are read."""

    def _lead(self, sections: Sequence[Section], pictures: Sequence[Picture]) -> Sequence[Section]:
        """Those of its sections and of the kind's pictures that should be seen first."""
        return ()

    def _details(self) -> Sequence[str]:
        """The titles of tables that are for the report, and too much for a terminal."""
        return ()

    def _kind_pictures(self) -> list[Picture]:
        """The kind's own pictures, which are made only for a report."""
        return []

    def _notes(self) -> list[str]:
        read = [*Provenance.of(self.scenario).notes, *past_the_horizon(self.scenario)]
        return [*fit_record(self.scenario).warnings, *read]

    def _scenario_keys(self) -> Mapping[str, Any] | None:
        """The scenario that a results folder records."""
        return self.scenario.to_dict()

    def _samples(self) -> Mapping[str, Outcomes]:
        """The replications that a results folder records, by case: a policy, or a world."""
        return {}

    def _files(self) -> Mapping[str, str | bytes]:
        """Further files for a results folder, which users may go on to edit, by name."""
        return {}

    def _settings(self) -> Mapping[str, Cell]:
        """The options that it takes to get the same result again."""
        return {}

    def _flags(self) -> Flags:
        """The options of the command that gives this result again."""
        return list(self._settings().items())

    def _exit_status(self) -> int:
        """What the command ends with: 0 if done, 1 for a mismatch, 3 if there is no plan."""
        return 0

    def _title(self) -> str:
        name, kind = self.scenario.name, self.scenario.kind
        return f"{name} ({kind})" if name else kind

    def _command(self) -> str:
        rule = ("customer-rule", UNRECORDED if self._has_own_customers else None)
        return command(self._verb, SCENARIO, [*self._flags(), rule])

    def _origin(self) -> Mapping[str, Cell]:
        """What the result was made from."""
        return {"scenario": Provenance.of(self.scenario).source}

    def _document(self, *, pictures: bool) -> Document:
        own, kinds = self._sections(), self._kind_pictures() if pictures else []
        shown = [_drawn(each) for each in (*own, *kinds) if pictures or isinstance(each, Table)]
        line = self._command()
        facts = recipe({**self._origin(), **self._settings()}, line)
        lead = list(dict.fromkeys(each.title for each in self._lead(own, kinds)))
        texts = self._title(), self._answer(), self._notes()
        return Document(*texts, shown, facts, line, self._details(), lead)


def _drawn(section: Section) -> Table | Drawing:
    if isinstance(section, Table):
        return section
    from ..report.figures import svg_of

    return Drawing(section.title, svg_of(section, titled=False), section.caption)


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
