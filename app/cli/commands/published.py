"""`retailsim published`."""

from dataclasses import asdict
from typing import Annotated

from typer import Argument, Exit, Option

from ..parameters import JsonOption, SeedOption


def published(
    kind: Annotated[
        str | None, Argument(metavar="[KIND]", help="One kind; all by default.")
    ] = None,
    replications: Annotated[
        int | None, Option(metavar="N", help="How many for each result; up to 1,000 by default.")
    ] = None,
    seed: SeedOption = 0,
    as_json: JsonOption = False,
) -> None:
    """Compute the results that the models' sources print, and show where they are wrong."""
    from ...analysis.running.settings import Settings
    from ...analysis.verbs.published import findings
    from ...analysis.verbs.published.sections import summary, tables
    from ..output import print_json, print_table

    found = findings(kind, Settings.of({"replications": replications, "seed": seed}))
    if as_json:
        print_json({"results": [asdict(finding) for finding in found]})
    else:
        for table in tables(found):
            print_table(table)
            print()
        print(summary(found))
    raise Exit(int(any(finding.status == "differs" for finding in found)))
