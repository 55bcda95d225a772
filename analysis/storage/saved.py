"""Opening a results folder again."""

import json
import logging
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...scenarios.errors import ScenarioError
from ...scenarios.loading import load
from ...scenarios.scenario import Scenario
from ..report.document import Document
from ..report.page import report_page
from ..report.showable import Showable
from .files import digest, drafted, replacing, writing_to
from .manifest import DOCUMENT, FRAME, MANIFEST, REPORT, RESULT, SAMPLES, SCENARIO, Manifest

if TYPE_CHECKING:
    import pandas as pd


class SavedResult(Showable):
    """A result as it was saved. It prints and displays as it did then.

    Attributes:
        folder: Where it is.
        verb: What made it.
        seed: Its seed, if it simulated.
        versions: The versions of retailsim, Python and the libraries that made it.
    """

    def __init__(self, folder: Path, manifest: Manifest) -> None:
        self.folder = folder
        self._manifest = manifest
        self.verb: str = manifest.request["verb"]
        self.seed: int | None = manifest.request.get("seed")
        self.versions = manifest.versions

    @cached_property
    def scenario(self) -> Scenario:
        """The scenario, with its tables as they were."""
        with self._reading(SCENARIO) as path:
            return load(path)

    @property
    def plan(self) -> Mapping[str, Any] | None:
        """The plan, if the result is about one."""
        plan: Mapping[str, Any] | None = self.to_dict().get("plan")
        return plan

    def to_dict(self) -> dict[str, Any]:
        """What the result's own `to_dict` returned."""
        with self._reading(RESULT) as path:
            return _keys_in(path)

    def to_frame(self) -> "pd.DataFrame":
        """What the result's own `to_frame` returned."""
        import pandas as pd

        with self._reading(FRAME) as path:
            return pd.DataFrame.from_dict(_keys_in(path), orient="tight")

    def samples(self) -> "pd.DataFrame":
        """Each metric in each replication, and by case if there are several policies or worlds."""
        import pandas as pd

        with self._reading(SAMPLES) as path:
            # Read as text, as some versions of pandas parse floats a last bit out.
            table = pd.read_csv(path, dtype=object, keep_default_na=False, na_values=[""])
            table = table.astype({"replication": int})
            samples = table.set_index(["case", "replication"]).astype(float)
            if self._manifest.files.get(SAMPLES) is None and self._is_cut_short(path, table):
                raise self._damaged(SAMPLES)
        return samples.droplevel("case") if table["case"].nunique() == 1 else samples

    def rebuild_report(self) -> Path:
        """Write `report.html` again, and return its path."""
        page = report_page(self._document(pictures=True))
        path, manifest = self.folder / REPORT, self._manifest
        with writing_to(self.folder), drafted(path, [page]) as draft, replacing({path: draft}):
            if manifest.files.get(REPORT) not in (None, digest(page)):
                manifest.files[REPORT] = digest(page)
                manifest.write(self.folder)
        return path

    def _is_cut_short(self, path: Path, table: "pd.DataFrame") -> bool:
        """What can be seen of a `replications.csv` that has no digest."""
        with path.open("rb") as file:
            file.seek(-1, os.SEEK_END)
            if file.read() != b"\n" or table.empty:
                return True
        counts, data = table["case"].value_counts(), self.to_dict()
        if self.verb == "compare":
            return len(table) != sum(each["replications"] for each in data["policies"].values())
        return bool((counts != data.get("replications", counts.max())).any())

    def _damaged(self, name: str) -> ScenarioError:
        return ScenarioError(f"{self.folder / name} is damaged or edited. Repeat the run.")

    def _document(self, *, pictures: bool) -> Document:
        with self._reading(DOCUMENT) as path:
            return Document.from_dict(_keys_in(path))

    @contextmanager
    def _reading(self, name: str) -> Iterator[Path]:
        """One of the folder's files. If it is missing or makes no sense, a message says so."""
        path = self.folder / name
        if not path.is_file():
            raise ScenarioError(
                f"{self.folder} has no {name}. Repeat the run if it should have one."
            )
        try:
            if self._manifest.is_changed(self.folder, name):
                raise self._damaged(name)
            yield path
        except ScenarioError:
            raise
        except (LookupError, OSError, TypeError, ValueError) as error:
            raise ScenarioError(f"{path} is damaged or unreadable. Repeat the run.") from error


def _keys_in(path: Path) -> dict[str, Any]:
    return {**json.loads(path.read_bytes())}


def open_results(folder: str | os.PathLike[str]) -> SavedResult:
    """Open a results folder that any verb wrote, in this version or an earlier one."""
    path = Path(folder)
    manifest = Manifest.read(path)
    if manifest is None:
        raise ScenarioError(f"{path} is no results folder: it has no {MANIFEST}. Check the path.")
    if not manifest.finished:
        raise ScenarioError(f"The run in {path} is unfinished. Repeat its command to resume it.")
    if manifest.is_changed(path, MANIFEST):
        raise ScenarioError(f"{path / MANIFEST} is damaged or edited. Repeat the run.")
    _warn_of_changes(path, manifest)
    return SavedResult(path, manifest)


def _warn_of_changes(folder: Path, manifest: Manifest) -> None:
    """Name the changed files that printing the result does not read. The rest of it is sound."""
    tables = (name for name in manifest.files if Path(name).parent == Path("tables"))
    for name in (REPORT, FRAME, SCENARIO, SAMPLES, *tables):
        with suppress(OSError):
            if manifest.is_changed(folder, name):
                logging.getLogger("retailsim").warning(
                    "%s is damaged or edited. Repeat the run to restore it.", folder / name
                )
