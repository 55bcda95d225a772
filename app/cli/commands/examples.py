"""`retailsim examples`."""

from ..parameters import JsonOption


def examples(as_json: JsonOption = False) -> None:
    """List the bundled examples."""
    from ...scenarios.bundled import EXAMPLE_HISTORY, examples
    from ...scenarios.display import Table
    from ..output import print_json, print_table

    if as_json:
        print_json(examples())
        return
    caption = "Try one with `retailsim run NAME`, or copy it to edit with `retailsim new NAME`."
    caption += f" For `backtest` and `reorder` there is the history {EXAMPLE_HISTORY}."
    print_table(Table("Bundled examples", ["name", "about"], list(examples().items()), caption))
