"""The file names of a results folder, and its manifest."""

import json
import platform
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from importlib.metadata import version
from pathlib import Path
from typing import Any, Self

from ...scenarios.errors import ScenarioError
from ...scenarios.reading.documents import read_document
from ..version import __version__
from .files import digest, file_digest, write_atomically

FORMAT_VERSION = 1

MANIFEST = "run.json"
PROGRESS = "progress.sqlite"
RESULT = "result.json"
SCENARIO = "scenario.json"
SAMPLES = "replications.csv"
FRAME = "frame.json"
DOCUMENT = "report.json"
REPORT = "report.html"

_SHAPE = {"format_version": int, "request": dict, "finished": bool, "files": dict, "versions": dict}
_LIBRARIES = ("highspy", "mesa", "numba", "numpy", "pyomo", "scipy", "simpy")


def versions() -> dict[str, str]:
    """The versions of all that can bear on a result."""
    libraries = {name: version(name) for name in _LIBRARIES}
    return {"retailsim": __version__, **libraries, "python": platform.python_version()}


@dataclass
class Manifest:
    """What was asked, and what has been written."""

    format_version: int = field(default=FORMAT_VERSION, kw_only=True)
    request: Mapping[str, Any]
    """The verb, the scenario's fingerprint, the seed, `replications` and the verb's arguments."""
    finished: bool = False
    files: dict[str, str | None] = field(default_factory=dict)
    """The files that are ours to replace. Each has its digest, unless release 0.1 wrote it."""
    versions: Mapping[str, str] = field(default_factory=versions)

    @classmethod
    def read(cls, folder: Path) -> Self | None:
        """A folder's manifest, if it has one."""
        path = folder / MANIFEST
        if not path.is_file():
            return None
        try:
            fields = read_document(path)
        except ScenarioError:
            fields = {}
        stored = fields.get("format_version")
        if isinstance(stored, int) and stored > FORMAT_VERSION:
            raise ScenarioError(
                f"{folder} has the newer format {stored}. Upgrade retailsim to use it."
            )
        shape = {name: type(value) for name, value in fields.items()}
        if shape != _SHAPE or "verb" not in fields["request"]:
            remedy = "Choose another folder, or delete that file and run with --overwrite."
            raise ScenarioError(f"{path} is damaged, or was not written by retailsim. {remedy}")
        return cls(**fields)

    def write(self, folder: Path) -> None:
        """Write it into a folder."""
        write_atomically(folder / MANIFEST, [self.text()])

    def text(self) -> str:
        """Its file's contents, in which it lists its own digest with those of the others."""
        files = self.files | {MANIFEST: self._digest()}
        return json.dumps(asdict(self) | {"files": files}, indent=2)

    @property
    def result_files(self) -> dict[str, str | None]:
        """The `files` other than itself."""
        return {name: known for name, known in self.files.items() if name != MANIFEST}

    def is_changed(self, folder: Path, name: str) -> bool:
        """Whether one of the folder's files is known to differ from what was written."""
        known, path = self.files.get(name), folder / name
        if known is None or not path.is_file():
            return False
        return known != (self._digest() if name == MANIFEST else file_digest(path))

    def _digest(self) -> str:
        return digest(json.dumps(asdict(self) | {"files": self.result_files}, sort_keys=True))

    def differences(self, request: Mapping[str, Any]) -> list[str]:
        """The respects, among those that both name, in which a request is not this folder's.

        Until there is a result that could be lost, only the scenario and the seed count.
        """
        counting = request.keys() - {"replications"} if self.result_files else {"scenario", "seed"}
        keys = [key for key in request if key in counting]
        return [key for key in keys if self.request.get(key, request[key]) != request[key]]
