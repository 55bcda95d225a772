"""Writing files so that a crash or a full disk never leaves half of one."""

import hashlib
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from ...scenarios.errors import ScenarioError


def write_atomically(path: Path, chunks: Iterable[str]) -> None:
    """Replace a file by this text, all at once or not at all."""
    with drafted(path, chunks) as draft:
        draft.replace(path)


@contextmanager
def drafted(path: Path, chunks: Iterable[str]) -> Iterator[Path]:
    """A file with this text, safe on the disk beside `path`. It is removed unless it is moved."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.part")
    try:
        with draft.open("w", encoding="utf-8", errors="replace", newline="") as file:
            file.writelines(chunks)
            file.flush()
            os.fsync(file.fileno())
        yield draft
    finally:
        draft.unlink(missing_ok=True)


def digest(data: str | bytes) -> str:
    """A short hash of the content."""
    return hashlib.sha256(
        data.encode(errors="replace") if isinstance(data, str) else data
    ).hexdigest()[:32]


@contextmanager
def writing_to(folder: Path) -> Iterator[None]:
    """Report a failure of the disk as a message."""
    try:
        yield
    except OSError as error:
        raise cannot_write(folder, error.strerror or error) from error


def cannot_write(folder: Path, problem: object) -> ScenarioError:
    """The message for a disk that is full or forbids writing."""
    remedy = "Make room or choose another folder; the same command resumes from what was saved."
    return ScenarioError(f"Cannot write to {folder}: {problem}. {remedy}")
