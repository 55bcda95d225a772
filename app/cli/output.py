"""Printing results and errors."""

import json
import os
import stat
import sys
from collections.abc import Callable
from contextlib import redirect_stdout
from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer
from rich.console import Console
from rich.segment import Segments

from ..analysis.report.terminal import answer_renderables, table_renderables
from ..analysis.report.wording import printable
from ..scenarios.display import Table
from ..scenarios.text import marked

if TYPE_CHECKING:
    from ..analysis.results.result import Result
    from ..analysis.storage.saved import SavedResult


def answer(verb: Callable[[], "Result"], as_json: bool) -> None:
    """Run a verb, show its result, and end with its exit status."""
    with redirect_stdout(sys.stderr):  # whatever a user's own code prints is no part of the result
        result = verb()
    show(result, result.report, as_json)
    raise typer.Exit(result._exit_status())


def show(result: "Result | SavedResult", report: Path | None, as_json: bool) -> None:
    """Print a result, and where its report is."""
    if as_json:
        print_json(result.to_dict())
    else:
        _print_result(result)
    if report is not None:
        print(f"\nReport: {printable(str(report))}", file=sys.stderr if as_json else sys.stdout)


def _print_result(result: "Result | SavedResult") -> None:
    """Print a result. If its answer has then scrolled off the screen, say that again."""
    console = _console()
    lines = console.render_lines(result, pad=False, new_lines=True)
    console.print(Segments(segment for line in lines for segment in line))
    if console.is_terminal and len(lines) > console.height:
        console.print("\nIn short", style="bold")
        console.print(*answer_renderables(result._document(pictures=False)))


def print_json(document: Any) -> None:
    """Print one JSON document."""
    print(json.dumps(document, indent=2, allow_nan=False))


def print_csv(text: str) -> None:
    """Print a table. Sent to a file, or where the code page would lose letters, it is UTF-8."""
    text = printable(text.replace("\r\n", "\n"))
    if not (text.isascii() or sys.stdout.isatty()) and hasattr(sys.stdout, "reconfigure"):
        encoding = sys.stdout.encoding
        if _goes_to_file() or text.encode(encoding, "replace").decode(encoding) != text:
            sys.stdout.reconfigure(encoding="utf-8")
            text = marked(text)
    print(text, end="")


def _goes_to_file() -> bool:
    try:
        return stat.S_ISREG(os.fstat(sys.stdout.fileno()).st_mode)
    except OSError:
        return False


def print_table(table: Table) -> None:
    """Print one table."""
    _console().print(*table_renderables(table), sep="\n")


def print_error(message: str) -> None:
    """Say what is wrong with the input."""
    print(f"Error: {printable(message)}", file=sys.stderr)


def _console() -> Console:
    return Console(
        width=None if sys.stdout.isatty() or "COLUMNS" in os.environ else 100, highlight=False
    )
