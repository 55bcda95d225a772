"""A result as HTML: a page that needs no other file, or a fragment for a notebook."""

import base64
from functools import cache, partial
from pathlib import Path

import jinja2

from ...scenarios.display import Table
from .document import Document
from .grid import columns_of
from .wording import printable

_FIGURE_SPACE = "\u2007"


def report_page(document: Document) -> str:
    """The whole report."""
    return _templates().get_template("report.html").render(document=document)


def notebook_fragment(document: Document) -> str:
    """The answer and the tables."""
    return _templates().get_template("notebook.html").render(document=document)


def data_url(svg: str) -> str:
    """An SVG image as the source of an `img` element."""
    return f"data:image/svg+xml;base64,{base64.b64encode(svg.encode(errors='replace')).decode()}"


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
        "columns": partial(columns_of, space=_FIGURE_SPACE),
        "data_url": data_url,
        "printable": printable,
    }
    templates.tests |= {"table": lambda section: isinstance(section, Table)}
    return templates
