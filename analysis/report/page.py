"""A result as HTML: a page that needs no other file, or a fragment for a notebook."""

import base64
from functools import cache, partial
from pathlib import Path

import jinja2

from ...scenarios.display import Table
from .document import Document, Drawing
from .grid import columns_of
from .wording import printable

_FIGURE_SPACE = "\u2007"


def report_page(document: Document) -> str:
    """The whole report."""
    return _templates().get_template("report.html").render(document=document)


def notebook_fragment(document: Document) -> str:
    """The answer and the tables."""
    return _templates().get_template("notebook.html").render(document=document)


def _image_source(drawing: Drawing) -> str:
    encoded = base64.b64encode(drawing.svg.encode(errors="replace")).decode()
    return f"data:image/svg+xml;base64,{encoded}"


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
        "image_source": _image_source,
        "printable": printable,
    }
    templates.tests |= {"table": lambda section: isinstance(section, Table)}
    return templates
