"""`retailsim generate`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ..parameters import SeedOption


def generate(
    kind: Annotated[str, Argument(metavar="KIND", help="A kind that has a generator.")],
    out: Annotated[Path, Option(metavar="DIR", help="Where to write the scenario.")],
    settings: Annotated[
        list[str] | None, Option("--set", metavar="KEY=VALUE", help="A setting of the generator.")
    ] = None,
    seed: SeedOption = 0,
) -> None:
    """Write a synthetic scenario of any size."""
    from ...scenarios.writing import generate
    from ..inputs import assignments

    generate(kind, assignments(settings), seed=seed, out=out)
    print(f"Wrote a synthetic scenario. Try: retailsim run {out}")
