"""Numbers and text as people read them."""

import math
import re

from ...scenarios.display import Cell

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")


def number(value: float) -> str:
    """A number to about five significant digits, with thousands set apart."""
    if not math.isfinite(value):
        return "n/a" if math.isnan(value) else "∞" if value > 0 else "-∞"
    if abs(value) < 1e-10 or value == round(value):
        return f"{round(value):,}"
    if abs(value) < 1000 and value == round(value, 2):
        return f"{value:.2f}"
    if abs(value) < 1e-3:
        return f"{value:.2g}"
    return f"{value:,.{min(max(4 - math.floor(math.log10(abs(value))), 0), 4)}f}"


def interval(low: float, high: float) -> str:
    """An interval, or its one value."""
    return number(low) if number(low) == number(high) else f"{number(low)} to {number(high)}"


def printable(text: str) -> str:
    """Text whose control characters are spelt out, so that it cannot command a terminal."""
    return _CONTROL.sub(lambda match: ascii(match.group())[1:-1], text)


def cell_text(cell: Cell) -> str:
    """A table's cell as it is shown."""
    if cell is None:
        return ""
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    return printable(cell) if isinstance(cell, str) else number(cell)
