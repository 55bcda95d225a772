"""The command line. Commands import their verbs when they run, so that `--help` is quick."""

import atexit
import gc
import pkgutil
import sys
from contextlib import redirect_stdout
from importlib import import_module
from pathlib import Path
from typing import Annotated

import typer

from ..scenarios.errors import ScenarioError
from . import commands, interrupts

# Each module of `commands` has a function of the same name. These come first in the help.
_VERBS = ["run", "solve", "simulate", "validate", "compare", "stress", "sweep", "tune", "fit"]
_VERBS += ["backtest", "reorder"]


def _print_version(asked: bool) -> None:
    if asked:
        from ..analysis.version import __version__

        print(f"retailsim {__version__}")
        raise typer.Exit


def _global_options(
    plugin: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE.py", help="Run this file first, to register your own kind."),
    ] = None,
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    for path in plugin or ():
        from ..scenarios.plugins import run_file

        with redirect_stdout(sys.stderr):
            run_file(path)


def main(arguments: list[str] | None = None) -> None:
    """Run a command, and exit with its status."""
    if arguments is None:
        interrupts.take_over()
        # Imports make a great many lasting objects, which the collector would scan over and over.
        gc.set_threshold(200_000, 20, 20)
        atexit.register(gc.freeze)
    if hasattr(sys.stdout, "reconfigure"):  # a legacy code page cannot show every name
        sys.stdout.reconfigure(errors="replace")
    app = typer.Typer(
        help="Plan assortments, prices, stock and deliveries, then test the plan by simulation.",
        epilog="Exit status: 0 done, 1 a prediction mismatched, 2 bad input, 3 no plan was found.",
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    app.callback()(_global_options)
    names = [module.name for module in pkgutil.iter_modules(commands.__path__)]
    for name in sorted(names, key=[*_VERBS, *names].index):
        app.command(name)(getattr(import_module(f".commands.{name}", __name__), name))
    try:
        app(arguments, prog_name="retailsim")
    except ScenarioError as error:
        from .output import print_error

        print_error(str(error))
        sys.exit(2)
    finally:
        interrupts.exit_if_interrupted()
