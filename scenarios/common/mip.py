"""What the kinds with a mixed-integer model share."""

from collections.abc import Callable
from pathlib import Path

from pydantic import field_validator

from ...models import mip
from ..errors import ScenarioError
from ..keys import Name, Planning


class MipPlanning(Planning):
    """What only the planner uses."""

    solver: Name = "highs"
    """The mixed-integer solver: any that Pyomo knows by name and finds installed."""

    @field_validator("solver")
    @classmethod
    def _check_solver(cls, name: str) -> str:
        try:
            mip.require_solver(name)
        except mip.SolverError as error:
            raise ValueError(str(error)) from None
        return name


def export_model(build: Callable[[], mip.Model], path: Path) -> None:
    """Do the work of `Kind.export`. A bad name is refused before the model is built."""
    if path.suffix.lower() not in mip.SUFFIXES:
        raise ScenarioError(f"{path}: a model cannot be written as this. End it in .lp or .mps.")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        mip.export(build(), path)
    except OSError as error:
        problem = f"the model cannot be written ({error.strerror}). Choose another path."
        raise ScenarioError(f"{path}: {problem}") from None
