"""Drawing pictures, all in one style."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.ticker import MaxNLocator, ScalarFormatter
from rich.cells import cell_len

from ...scenarios.display import COLORS, Picture
from .wording import printable

_STYLE: dict[Any, Any] = {
    "axes.axisbelow": True,
    "axes.formatter.limits": (-5, 10),
    "axes.formatter.useoffset": False,
    "axes.grid": True,
    "axes.prop_cycle": cycler(color=COLORS),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "font.size": 9.5,
    "grid.color": "#E6E8EB",
    "legend.frameon": False,
    "svg.fonttype": "none",  # the browser sets the text, so names in any script show
    "svg.hashsalt": "retailsim",
    "text.parse_math": False,  # a $ in a name is a dollar sign
}
_UNLABELLED = re.compile(r"_(child\d+|container\d+|nolegend_)")
_LEGEND_CHARACTERS = 112
_THOUSANDS = re.compile(r"(?<=\d)(?=(\d{3})+$)")


@contextmanager
def _styled() -> Iterator[None]:
    with mpl.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", message="Glyph .* missing from")
        yield


def figure_of(picture: Picture, *, titled: bool = True) -> Figure:
    """Draw a picture, with its title and, if anything in it has a label, a legend."""
    with _styled():
        figure = Figure(figsize=(8, picture.height), layout="constrained")
        axes = figure.add_subplot()
        picture.draw(axes)
        axes = figure.axes[0]  # a picture may have put several in its place
        if titled:
            figure.suptitle(picture.title, x=0.01, ha="left", weight="bold", size=11)
        if axes.get_legend() is None:
            _add_legend(figure, axes)
        for axis in [each for own in figure.axes for each in (own.xaxis, own.yaxis)]:
            _set_thousands_apart(axis)
            axis.get_ticklabels()  # ticks that were made only when shown would miss the style
    return figure


class _Thousands(ScalarFormatter):
    """Matplotlib's own choice of decimals, with thousands set apart as in the tables."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        whole, point, decimals = super().__call__(x, pos).partition(".")
        return _THOUSANDS.sub(",", whole) + point + decimals


def _set_thousands_apart(axis: Axis) -> None:
    if isinstance(axis.get_major_formatter(), ScalarFormatter):
        axis.set_major_formatter(_Thousands())
        if max(map(abs, axis.get_view_interval())) >= 1e6:
            axis.set_major_locator(MaxNLocator(6))  # or the long labels would touch


def _add_legend(figure: Figure, axes: Axes) -> None:
    """Matplotlib's own legend would leave out a name that starts with an underscore."""
    drawn: list[Any] = [*axes.lines, *axes.patches, *axes.collections, *axes.containers]
    named = [x for x in drawn if x.get_label() and not _UNLABELLED.fullmatch(x.get_label())]
    if not named:
        return
    order = {id(each): place for place, each in enumerate(axes.get_children())}
    named.sort(key=lambda each: order.get(id(each), len(order)))
    widths = [cell_len(each.get_label()) + 7 for each in named]
    columns = len(named) if sum(widths) <= _LEGEND_CHARACTERS else _LEGEND_CHARACTERS // max(widths)
    columns = max(columns, 1)
    legend = figure.legend(named, [" "] * len(named), loc="outside lower center", ncols=columns)
    for text, each in zip(legend.get_texts(), named, strict=True):
        text.set_text(each.get_label())


def svg_of(picture: Picture, *, titled: bool = True) -> str:
    """A picture as the text of an SVG file."""
    figure, text = figure_of(picture, titled=titled), io.StringIO()
    with _styled():
        # Laid out beforehand, a figure is drawn once when it is saved, and otherwise twice.
        ConstrainedLayoutEngine().execute(figure)
        figure.set_layout_engine(None)
        figure.savefig(text, format="svg", metadata={"Date": None, "Creator": None})
    return printable(text.getvalue())  # a control character in a name is not valid in SVG
