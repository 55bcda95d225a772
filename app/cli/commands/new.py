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
    from ...scenarios.bundled import new

    path = new(example, folder or out)
    print(f"Wrote {path}. Edit it, then: retailsim run {path}")
