"""Drawing pictures, all in one style."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
from cycler import cycler
from matplotlib.figure import Figure

from ...scenarios.display import COLORS, Picture

_STYLE: dict[Any, Any] = {
    "axes.axisbelow": True,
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


@contextmanager
def _styled() -> Iterator[None]:
    with mpl.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", message="Glyph .* missing from")
        yield


def figure_of(picture: Picture) -> Figure:
    """Draw a picture, with its title and, if anything in it has a label, a legend."""
    with _styled():
        figure = Figure(figsize=(8, picture.height), layout="constrained")
        axes = figure.add_subplot()
        picture.draw(axes)
        figure.suptitle(picture.title, x=0.01, ha="left", weight="bold", size=11)
        handles, labels = axes.get_legend_handles_labels()
        if labels and axes.get_legend() is None:
            figure.legend(handles, labels, loc="outside lower center", ncols=min(len(labels), 4))
    return figure


def svg_of(picture: Picture) -> str:
    """A picture as the text of an SVG file."""
    figure, text = figure_of(picture), io.StringIO()
    with _styled():
        figure.savefig(text, format="svg", metadata={"Date": None, "Creator": None})
    return text.getvalue()
