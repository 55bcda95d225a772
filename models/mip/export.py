"""A model as a file that any solver reads."""

from pathlib import Path

from .outcome import Model

SUFFIXES = (".lp", ".mps")


def export(model: Model, path: Path) -> None:
    """Write an LP or MPS file, by the suffix. Index the model by numbers, as they become names."""
    suffix = path.suffix.lower()
    if suffix not in SUFFIXES:
        raise ValueError(f"{path.name} ends in neither of {SUFFIXES}")
    model.write(str(path), format=suffix[1:], io_options={"symbolic_solver_labels": True})
