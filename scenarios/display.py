"""Tables and pictures, described apart from where they are shown."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import TYPE_CHECKING, Any, Literal
from unicodedata import east_asian_width

if TYPE_CHECKING:
    from matplotlib.axes import Axes as Axes
else:
    Axes = Any  # so that charts can be described without waiting for Matplotlib to load

Cell = str | float | None

COLORS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#000000", "#F0E442")
"""Okabe and Ito's palette, which the colour-blind can tell apart. Axes cycle through it."""
GREY = "#8A8F98"


@dataclass(frozen=True)
class Table:
    """Rows of text and numbers. It goes to terminals, pages and CSV files alike."""

    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    caption: str = ""
    same_unit: Literal["column", "row", "table"] = "column"
    """Which numbers measure the same thing, and so are shown with the same decimals."""


@dataclass(frozen=True)
class Picture:
    """A chart that is drawn only when it is shown."""

    title: str
    draw: Callable[["Axes"], None]
    """Draws on the axes and labels them, with units. The title, style and legend are added."""
    caption: str = ""
    height: float = 3.6
    """In inches; the width is 8."""


def tabulate_plan(plan: Mapping[str, Any], title: str = "Plan") -> list[Table]:
    """Lay out any plan: its single values, its values by name, and its nested parts."""
    single: list[list[Cell]] = []
    by_name: dict[str, Mapping[str, Any]] = {}
    nested: list[Table] = []
    for key, value in plan.items():
        if isinstance(value, Mapping) and any(isinstance(v, Mapping) for v in value.values()):
            nested.append(_nested_table(f"{title}: {key}", value))
        elif isinstance(value, Mapping):
            by_name[key] = value
        elif isinstance(value, list) and value and isinstance(value[0], Mapping):
            rows = [list(row.values()) for row in value]
            nested.append(Table(f"{title}: {key}", list(value[0]), rows))
        else:
            single.append([key, _cell(value)])
    names = dict.fromkeys(name for column in by_name.values() for name in column)
    rows = [[name, *(_cell(column.get(name)) for column in by_name.values())] for name in names]
    tables = [
        Table(title, ["name", *by_name], rows),
        Table(f"{title}: overall" if rows else title, ["key", "value"], single, same_unit="row"),
    ]
    return [table for table in (*tables, *nested) if table.rows]


def _nested_table(title: str, parts: Mapping[str, Mapping[str, Any]]) -> Table:
    inner = dict.fromkeys(key for part in parts.values() for key in part)
    rows = [[key, *(_cell(part.get(key)) for part in parts.values())] for key in inner]
    return Table(title, ["", *parts], rows)


def _cell(value: Any) -> Cell:
    if isinstance(value, Mapping):
        return ", ".join(f"{key} {each:.6g}" for key, each in value.items())
    if isinstance(value, list):
        return ", ".join(map(str, value)) or "none"
    return value if value is None or isinstance(value, int | float) else str(value)


def counted(count: int, noun: str) -> str:
    """A number with its noun, as in "1 product" or "1,200 units"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def short(name: str, length: int = 28) -> str:
    """A name cut to fit beside a chart, on one line. An East Asian character counts as two."""
    name = name.replace("\n", " ")
    ends = list(accumulate(1 + (east_asian_width(each) in "WF") for each in name))
    if max(ends, default=0) <= length:
        return name
    return f"{name[: sum(end < length for end in ends)]}…"


def name_points(axes: "Axes", points: Mapping[str, tuple[float, float]]) -> None:
    """Write each name above its point, or else below it. One with no room is left out."""
    width, height = (max(each) - min(each) or 1.0 for each in zip(*points.values(), strict=True))
    taken: list[tuple[float, float, float]] = []
    for name, (x, y) in points.items():
        reach = 0.007 * width * len(short(name))  # about half of the name's width
        for side in 1, -1:
            level = y + side * 0.05 * height
            if all(abs(x - a) > reach + r or abs(level - b) > 0.06 * height for a, b, r in taken):
                taken.append((x, level, reach))
                place: dict[str, Any] = {
                    "textcoords": "offset points",
                    "ha": "center",
                    "va": "center",
                }
                axes.annotate(short(name), (x, y), (0, 9 * side), size=8, **place)
                break
