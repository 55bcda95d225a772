"""A result as HTML: a page that needs no other file, or a fragment for a notebook."""

import base64
import re
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

import jinja2

from ...scenarios.display import Table, counted
from .document import Document, Drawing
from .grid import columns_of
from .metric_text import metric_words, unit_of
from .wording import printable

_SPACES = "\N{PUNCTUATION SPACE}\N{FIGURE SPACE}"
_METRIC = re.compile(r"[a-z_]+(\..+)?")
_MOST_UNFOLDED = 6


def report_page(document: Document) -> str:
    """The whole report."""
    layout = _layout(document)
    return _templates().get_template("report.html").render(document=document, layout=layout)


def notebook_fragment(document: Document) -> str:
    """The answer and the tables."""
    return _templates().get_template("notebook.html").render(document=document)


def data_url(svg: str) -> str:
    """An SVG image as the source of an `img` element."""
    return f"data:image/svg+xml;base64,{base64.b64encode(svg.encode(errors='replace')).decode()}"


class _Layout(NamedTuple):
    picture: Drawing | None
    """The one that stands beside the answer."""
    sections: list[tuple[Table | Drawing, bool]]
    """The others, each with whether it starts unfolded."""


def _layout(document: Document) -> _Layout:
    ordered = document.in_reading_order()
    picture = next((each for each in ordered if isinstance(each, Drawing)), None)
    rest = [each for each in ordered if each is not picture]
    unfolded = {id(x) for x in rest[:_MOST_UNFOLDED] if x.title not in document.details}
    return _Layout(picture, [(each, id(each) in unfolded) for each in rest])


@cache
def _templates() -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    templates.filters |= {
        "columns": partial(columns_of, spaces=_SPACES),
        "counted": counted,
        "data_url": data_url,
        "metric_words": metric_words,
        "printable": printable,
        "unit_of": unit_of,
    }
    templates.tests |= {
        "metric": _METRIC.fullmatch,
        "table": lambda section: isinstance(section, Table),
    }
    return templates
