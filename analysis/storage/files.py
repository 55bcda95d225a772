"""Writing files so that a crash or a full disk never leaves half of one."""

import hashlib
import os
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from ...scenarios.errors import ScenarioError


def write_atomically(path: Path, chunks: Iterable[str | bytes]) -> None:
    """Replace a file by these contents, all at once or not at all."""
    with drafted(path, chunks) as draft:
        draft.replace(path)


@contextmanager
def drafted(path: Path, chunks: Iterable[str | bytes]) -> Iterator[Path]:
    """A file of these chunks, safe on the disk beside `path`. It is removed unless it is moved."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.part")
    try:
        with draft.open("wb") as file:
            file.writelines(map(_encoded, chunks))
            file.flush()
            os.fsync(file.fileno())
        yield draft
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def replacing(drafts: Mapping[Path, Path | None]) -> Iterator[None]:
    """Put each draft in its file's place, or remove a file that has none. A failure undoes all."""
    with ExitStack() as spares, ExitStack() as undo:
        for path, draft in drafts.items():
            spare = spares.enter_context(_spare_of(path))
            if draft is None:
                path.unlink(missing_ok=True)
            else:
                draft.replace(path)
            undo.callback(_restore, path, spare)
        yield
        undo.pop_all()


@contextmanager
def _spare_of(path: Path) -> Iterator[Path | None]:
    if not path.is_file():
        yield None
        return
    spare = path.with_name(f".{path.name}.old")
    spare.unlink(missing_ok=True)
    try:
        try:
            spare.hardlink_to(path)
        except OSError:  # not every file system has links
            shutil.copy2(path, spare)
        yield spare
    finally:
        with suppress(OSError):
            spare.unlink()


def _restore(path: Path, spare: Path | None) -> None:
    if spare is None:
        path.unlink(missing_ok=True)
    else:
        spare.replace(path)


def file_digest(path: Path) -> str:
    """The `digest` of a file, read in pieces."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:32]


def digest(data: str | bytes) -> str:
    """A short hash of the content."""
    return hashlib.sha256(_encoded(data)).hexdigest()[:32]


def _encoded(data: str | bytes) -> bytes:
    return data.encode(errors="replace") if isinstance(data, str) else data


@contextmanager
def writing_to(folder: Path) -> Iterator[None]:
    """Report a failure of the disk as a message."""
    try:
        yield
    except PermissionError as error:
        # Windows says this of a file that a program such as Excel has open.
        remedy = "If another program has it open, close it there. Otherwise choose another folder."
        raise ScenarioError(
            f"Cannot write to {error.filename2 or error.filename or folder}: {error.strerror}. "
            f"{remedy} The same command resumes from what was saved."
        ) from error
    except OSError as error:
        raise cannot_write(folder, error.strerror or error) from error


def cannot_write(folder: Path, problem: object) -> ScenarioError:
    """The message for a disk that is full or fails."""
    remedy = "Make room or choose another folder; the same command resumes from what was saved."
    return ScenarioError(f"Cannot write to {folder}: {problem}. {remedy}")
