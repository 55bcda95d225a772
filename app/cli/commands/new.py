"""`retailsim new`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option


def new(
    example: Annotated[str, Argument(metavar="EXAMPLE", help="The name of a bundled example.")],
    folder: Annotated[
        Path | None, Argument(metavar="[DIR]", help="Where to put it; its name by default.")
    ] = None,
    out: Annotated[Path | None, Option(metavar="DIR", help="The same as DIR.")] = None,
) -> None:
    """Copy an example out to edit."""
    from ...scenarios.bundled import SCENARIO_FILE, new

    path = new(example, folder or out)
    command = f"run {path}"
    if path.name != SCENARIO_FILE:
        command = f"backtest {path} --products {path.with_name('products.csv')}"
    print(f"Wrote {path}. Edit it, then: retailsim {command}")
