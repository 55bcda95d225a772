"""A results folder that one run has claimed."""

import itertools
import os
import time
from collections.abc import Iterable, Mapping
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from ...scenarios.errors import ScenarioError, shown
from .checkpoints import Checkpoints
from .files import digest, drafted, file_digest, replacing, writing_to
from .manifest import MANIFEST, PROGRESS, REPORT, SAMPLES, Manifest
from .samples import replications_in

_LITTLE_WORK_SECONDS = 3.0
_REMEDY = "Choose another folder, or replace it with --overwrite (overwrite=True)."


@dataclass(frozen=True)
class FirstFree:
    """In place of a folder: the first of NAME, NAME-2, ... that is new or can be extended."""

    path: Path

    def choose(self, request: Mapping[str, Any]) -> Path:
        """The folder for a request."""
        later = (self.path.with_name(f"{self.path.name}-{k}") for k in itertools.count(2))
        return next(x for x in itertools.chain([self.path], later) if _is_free(x, request))


def _is_free(path: Path, request: Mapping[str, Any]) -> bool:
    try:
        manifest = Manifest.read(path)
    except ScenarioError:
        return False
    if manifest is None or manifest.differences(request):
        return not path.exists()
    asked, held = request.get("replications"), replications_in(path / SAMPLES)
    if asked is None:  # the default number is known only once there is a plan
        return not held or manifest.request.get("replications", held) is None
    return not isinstance(asked, int) or asked >= held


Destination = str | os.PathLike[str] | FirstFree


class ResultsFolder:
    """Holds a folder's lock and checkpoints. It refuses to mix in or replace anything unasked."""

    def __init__(self, out: Destination, request: Mapping[str, Any], *, overwrite: bool) -> None:
        if not isinstance(out, str | os.PathLike | FirstFree):
            raise ScenarioError(f"out = {shown(out)}: give the path of a folder.")
        self.path = Path(out.choose(request) if isinstance(out, FirstFree) else out)
        self._request = request
        self._overwrite = overwrite
        self._disposable_until = 0.0
        with writing_to(self.path):
            self._check(request)  # before a lock file is left where it does not belong
            self._is_new = not self.path.exists()
            self.path.mkdir(parents=True, exist_ok=True)
            self.checkpoints = Checkpoints(self.path / PROGRESS)
            try:
                self._manifest = self._claim(request)
            except BaseException:
                self.checkpoints.close()
                raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, _: object, error: BaseException | None, __: object) -> None:
        self.checkpoints.close()
        refused = isinstance(error, ScenarioError) and time.monotonic() < self._disposable_until
        if (
            refused and not self._manifest.result_files
        ):  # bad input leaves no folder in its remedy's way
            with suppress(OSError):
                (self.path / MANIFEST).unlink()
                (self.path / PROGRESS).unlink()
                if self._is_new:
                    self.path.rmdir()

    def finish(
        self, files: Mapping[str, Iterable[str | bytes]], editable: Mapping[str, str | bytes]
    ) -> Path:
        """Write a result's files and those that users may edit, and return the report's path."""
        files = {**files, **{name: [text] for name, text in editable.items()}}
        earlier = self._manifest.result_files
        with writing_to(self.path), ExitStack() as stack:
            self._refuse_to_replace(files, editable)
            # All are written before any is replaced, so a full disk spares the earlier result.
            drafts = {x: stack.enter_context(drafted(self.path / x, files[x])) for x in files}
            self._refuse_fewer(replications_in(drafts[SAMPLES]) if SAMPLES in drafts else 0)
            digests: dict[str, str | None] = {x: file_digest(drafts[x]) for x in drafts}
            # Until the last file is in place, the folder owns both sets and counts as unfinished.
            between = Manifest(self._request, files=earlier | digests).text()
            changes: dict[Path, Path | None] = {
                self.path / MANIFEST: stack.enter_context(drafted(self.path / MANIFEST, [between])),
                **{self.path / name: draft for name, draft in drafts.items()},
                **{self.path / x: None for x in earlier.keys() - files.keys() if self._holds(x)},
            }
            with replacing(changes):
                Manifest(self._request, finished=True, files=digests).write(self.path)
        self.checkpoints.tidy()
        return self.path / REPORT

    def _check(self, request: Mapping[str, Any]) -> Manifest | None:
        manifest = Manifest.read(self.path)
        if manifest and (differences := manifest.differences(request)) and not self._overwrite:
            other = " and ".join(differences)
            raise ScenarioError(f"{self.path} holds a run with a different {other}. {_REMEDY}")
        if manifest and isinstance(asked := request.get("replications"), int) and asked > 0:
            self._refuse_fewer(asked)
        return manifest

    def _claim(self, request: Mapping[str, Any]) -> Manifest:
        manifest = self._check(request)
        # What is to be overwritten stays whole until there is a result to put in its place.
        if manifest is None:
            manifest = Manifest(request)
            manifest.write(self.path)
            self._disposable_until = time.monotonic() + _LITTLE_WORK_SECONDS
        return manifest

    def _refuse_to_replace(self, names: Iterable[str], editable: Mapping[str, str | bytes]) -> None:
        ours = self._manifest.files
        for name in () if self._overwrite else names:
            path = self.path / name
            if path.exists() and name not in ours:
                raise ScenarioError(f"{path} is not from an earlier run. {_REMEDY}")
            known = name in editable and path.exists() and (ours[name], digest(editable[name]))
            if known and digest(path.read_bytes()) not in known:
                raise ScenarioError(f"{path} has been edited. {_REMEDY}")

    def _refuse_fewer(self, replications: int) -> None:
        if not self._overwrite and replications < (held := replications_in(self.path / SAMPLES)):
            problem = f"holds a result of {held:,} replications, and this run has {replications:,}"
            raise ScenarioError(f"{self.path} {problem}. {_REMEDY}")

    def _holds(self, name: str) -> bool:
        """Whether a file lies within the folder: a manifest may have come from anywhere."""
        return (self.path / name).resolve().is_relative_to(self.path.resolve())
