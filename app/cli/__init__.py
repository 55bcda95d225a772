"""The command line. Commands import their verbs when they run, so that `--help` is quick."""

import sys
from importlib import import_module

import typer

from ..scenarios.errors import ScenarioError

# Each is a module of `commands` with a function of the same name, in the order of the help.
_COMMANDS = (
    "run",
    "solve",
    "simulate",
    "validate",
    "compare",
    "trace",
    "examples",
    "new",
    "generate",
)


def main(arguments: list[str] | None = None) -> None:
    """Run a command, and exit with its status."""
    app = typer.Typer(
        help="Plan assortments, prices, stock and deliveries, then test the plan by simulation.",
        epilog="Exit status: 0 done, 1 a prediction mismatched, 2 bad input, 3 no plan was found.",
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    for name in _COMMANDS:
        app.command(name)(getattr(import_module(f".commands.{name}", __name__), name))
    try:
        app(arguments, prog_name="retailsim")
    except ScenarioError as error:
        from .output import complain

        complain(str(error))
        sys.exit(2)
