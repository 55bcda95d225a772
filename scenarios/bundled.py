"""The bundled examples: a folder each, whose scenario file opens with a line that describes it."""

import shutil
from pathlib import Path

from .errors import ScenarioError, shown, suggest

SCENARIO_FILE = "scenario.toml"
EXAMPLE_HISTORY = "corner-shops"
"""Synthetic sales with their stock and terms, for `backtest` and `reorder`. It is no scenario."""

_FOLDER = Path(__file__).parent / "examples"


def example_files() -> dict[str, Path]:
    """Each example's name and its scenario file."""
    return {file.parent.name: file for file in sorted(_FOLDER.glob(f"*/{SCENARIO_FILE}"))}


def example_history() -> dict[str, Path]:
    """The tables `sales`, `stock` and `products` of the bundled history."""
    return {file.stem: file for file in (_FOLDER / EXAMPLE_HISTORY).glob("*.csv")}


def examples() -> dict[str, str]:
    """The bundled examples: each one's name, and what it is about."""
    return {
        name: file.read_text(encoding="utf-8").partition("\n")[0].removeprefix("# ")
        for name, file in example_files().items()
    }


def new(example: str, folder: str | Path | None = None) -> Path:
    """Copy an example out to edit, and return the path of its scenario file, or of its sales.

    Args:
        example: The example's name.
        folder: Where to put its files; by default, a new folder of that name. Nothing is replaced.
    """
    known = example_files() | {EXAMPLE_HISTORY: example_history()["sales"]}
    if example not in known:
        raise ScenarioError(
            f"There is no example named {shown(example)}. {suggest(example, known)}"
        )
    target = Path(example if folder is None else folder)
    files = [file for file in known[example].parent.iterdir() if file.is_file()]
    make_room(target, [file.name for file in files])
    for file in files:
        shutil.copyfile(file, target / file.name)
    return target / known[example].name


def make_room(folder: Path, names: list[str]) -> None:
    """Create a folder for new files, refusing to replace any."""
    for name in names:
        if (folder / name).exists():
            raise ScenarioError(f"{folder / name} already exists. Choose another folder.")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ScenarioError(f"{folder}: {error.strerror}. Choose another folder.") from error
