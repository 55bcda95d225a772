"""Plans and blocks of replications, saved as they are finished.

They live in one SQLite file, whose transactions survive a kill or a full disk, and whose lock keeps
a second run out and ends with the process that held it. Without the file, a run starts over.
"""

import json
import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict
from pathlib import Path

import numpy as np

from ...scenarios.errors import ScenarioError
from ...scenarios.solution import Solution
from ..statistics.metrics import Outcomes
from .files import cannot_write, digest

_TABLES = """
CREATE TABLE IF NOT EXISTS plans (fingerprint TEXT PRIMARY KEY, solution TEXT);
CREATE TABLE IF NOT EXISTS blocks (
    fingerprint TEXT, first INTEGER, stop INTEGER, seconds REAL, metrics TEXT, data BLOB,
    PRIMARY KEY (fingerprint, first)
);
"""
_COMMIT_SECONDS = 1.0
_SMALL_BYTES = 20_000_000
_QUICK_SECONDS = 1.0


def _sealed(data: bytes, *labels: object) -> bytes:
    """The data behind a digest of it and its labels, as SQLite does not notice a changed value."""
    return digest(repr(labels).encode() + data).encode() + data


class Checkpoints:
    """The saved work of one results folder, which this process alone may use until `close`."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._committed = time.monotonic()
        with self._explaining():
            self._database = sqlite3.connect(path, timeout=0.5)
            try:
                self._database.execute("PRAGMA locking_mode = EXCLUSIVE")
                self._database.executescript(f"BEGIN EXCLUSIVE; {_TABLES} COMMIT;")
            except sqlite3.Error:
                self._database.close()
                raise

    def plan(self, fingerprint: str) -> Solution | None:
        """The plan that was saved under this name, if any."""
        query = "SELECT CAST(solution AS BLOB) FROM plans WHERE fingerprint = ?"
        with self._explaining():
            row = self._database.execute(query, [fingerprint]).fetchone()
        if row is None:
            return None
        fields = json.loads(self._unsealed(row[0], fingerprint))
        return Solution(**fields | {"notes": tuple(fields["notes"])})

    def add_plan(self, fingerprint: str, solution: Solution) -> None:
        """Save a plan: a search with a time limit might not find the same one again."""
        text = json.dumps(asdict(solution), default=lambda number: number.tolist())
        self._add(
            "REPLACE INTO plans VALUES (?, ?)", fingerprint, _sealed(text.encode(), fingerprint)
        )

    def blocks(self, fingerprint: str, wanted: range) -> Iterator[tuple[range, Outcomes]]:
        """The saved parts of these replications, in order. They may overlap."""
        query = """SELECT first, stop, CAST(metrics AS BLOB), CAST(data AS BLOB) FROM blocks
                   WHERE fingerprint = ? AND stop > ? AND first < ? ORDER BY first"""
        with self._explaining():
            for first, stop, metrics, sealed in self._database.execute(
                query, [fingerprint, wanted.start, wanted.stop]
            ):
                data = self._unsealed(sealed, fingerprint, first, stop, metrics)
                part = range(max(first, wanted.start), min(stop, wanted.stop))
                values = np.frombuffer(data, dtype="<f8").reshape(-1, stop - first)
                columns = values[:, part.start - first : part.stop - first]
                yield part, dict(zip(json.loads(metrics), columns, strict=True))

    def add_block(self, fingerprint: str, block: range, metrics: Outcomes, seconds: float) -> None:
        """Save a block that took about that long."""
        columns = [np.broadcast_to(values, len(block)) for values in metrics.values()]
        data = np.array(columns, dtype="<f8").tobytes()
        names = json.dumps(list(metrics))
        sealed = _sealed(data, fingerprint, block.start, block.stop, names.encode())
        row = fingerprint, block.start, block.stop, seconds, names, sealed
        self._add("REPLACE INTO blocks VALUES (?, ?, ?, ?, ?, ?)", *row)

    def tidy(self) -> None:
        """If the file is large, forget the jobs that are quick to repeat, if the disk allows."""
        with suppress(sqlite3.Error):
            self._database.commit()
            if self._path.stat().st_size > _SMALL_BYTES:
                quick = (
                    "SELECT fingerprint FROM blocks GROUP BY fingerprint HAVING SUM(seconds) < ?"
                )
                query = f"DELETE FROM blocks WHERE fingerprint IN ({quick})"
                if self._database.execute(query, [_QUICK_SECONDS]).rowcount:
                    self._database.executescript("COMMIT; VACUUM;")

    def close(self) -> None:
        """Keep what is finished, as far as the disk allows, and let other runs in."""
        with suppress(sqlite3.Error):
            self._database.commit()
        self._database.close()

    def _add(self, query: str, *row: object) -> None:
        with self._explaining():
            self._database.execute(query, row)
            if time.monotonic() > self._committed + _COMMIT_SECONDS:
                self._database.commit()
                self._committed = time.monotonic()

    def _unsealed(self, sealed: bytes | None, *labels: object) -> bytes:
        data = (sealed or b"")[len(digest("")) :]
        if _sealed(data, *labels) != sealed:
            raise self._damaged()
        return data

    def _damaged(self) -> ScenarioError:
        remedy = "Delete that file; only the saved progress is lost."
        return ScenarioError(f"{self._path} is damaged. {remedy}")

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        """Report a failure of the file as a message with its remedy."""
        try:
            yield
        except sqlite3.Error as error:
            folder, code = self._path.parent, getattr(error, "sqlite_errorcode", None)
            if code == sqlite3.SQLITE_BUSY:
                remedy = "Wait for it to end, or choose another folder."
                raise ScenarioError(f"{folder} is in use by another run. {remedy}") from None
            if code in (sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_CORRUPT):
                raise self._damaged() from None
            raise cannot_write(folder, error) from error
