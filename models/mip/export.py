"""A model as a file that any solver reads."""

from pathlib import Path

from .outcome import Model

SUFFIXES = (".lp", ".mps")


def export(model: Model, path: Path) -> None:
    """Write an LP or MPS file, by the suffix. Index the model by numbers, as they become names."""
    import pyomo.environ  # noqa: F401 (it registers the writers of files)
    from pyomo.common.log import LoggingIntercept
    from pyomo.opt import ProblemFormat

    suffix = path.suffix.lower()
    if suffix not in SUFFIXES:
        raise ValueError(f"{path.name} ends in neither of {SUFFIXES}")
    file_format = ProblemFormat.cpxlp if suffix == ".lp" else ProblemFormat.mps
    with LoggingIntercept(module="pyomo"):  # it would print a remark on a constant objective
        model.write(str(path), format=file_format, io_options={"symbolic_solver_labels": True})
