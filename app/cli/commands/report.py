"""`retailsim report`."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from ..parameters import JsonOption


def report(
    folder: Annotated[Path, Argument(metavar="DIR", help="A results folder.")],
    as_json: JsonOption = False,
) -> None:
    """Show a saved result again, and rebuild its HTML report."""
    from ...analysis.storage.saved import open_results
    from ..output import show

    saved = open_results(folder)
    show(saved, saved.rebuild_report(), as_json)
