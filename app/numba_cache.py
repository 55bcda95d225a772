"""Choosing a writable folder for Numba's cache."""

import os
from pathlib import Path


def ensure_writable() -> None:
    """Fall back on a temporary folder if neither the package's nor the user's cache can be written.

    Numba tries those two itself, and would otherwise refuse to import the kernels at all.
    """
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111
    if (
        os.environ.get("NUMBA_CACHE_DIR")
        or _can_create(Path(__file__).parent / "__pycache__")
        or _can_create(Path(home))
    ):
        return
    import atexit
    import shutil
    import tempfile

    # A new private folder: a shared one with a known name could be filled with another user's code.
    folder = os.environ["NUMBA_CACHE_DIR"] = tempfile.mkdtemp(prefix="retailsim-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)


def _can_create(folder: Path) -> bool:
    nearest = next((each for each in (folder, *folder.parents) if os.access(each, os.F_OK)), folder)
    return nearest.is_dir() and os.access(nearest, os.W_OK)
