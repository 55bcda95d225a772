"""Timing and printing for the benchmarks."""

import time
from collections.abc import Callable, Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table


def seconds(work: Callable[[], object], repeats: int = 3, *, warm: bool = True) -> float:
    """The least wall time of several runs, after one that is not timed if `warm`."""
    if warm:
        work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def report(title: str, columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table, with numbers to three significant digits."""
    table = Table(*columns, box=box.MARKDOWN)
    for row in rows:
        table.add_row(*(f"{float(f'{c:.3g}'):,g}" if isinstance(c, float) else str(c) for c in row))
    console = Console(width=140, markup=False, highlight=False)
    console.print(f"## {title}", table)
