"""A result as HTML: a page that needs no other file, or a fragment for a notebook."""

import base64
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

import jinja2

from ...scenarios.display import Picture, Table
from .wording import cell_text

if TYPE_CHECKING:
    from ..results.result import Result


def report_page(result: "Result") -> str:
    """The whole report."""
    return _templates().get_template("report.html").render(result=result)


def notebook_fragment(result: "Result") -> str:
    """The answer and the tables."""
    return _templates().get_template("notebook.html").render(result=result)


def _image_source(picture: Picture) -> str:
    from .figures import svg_of

    return f"data:image/svg+xml;base64,{base64.b64encode(svg_of(picture).encode()).decode()}"


@cache
def _templates() -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    templates.filters |= {"cell": cell_text, "image_source": _image_source}
    templates.tests |= {"table": lambda section: isinstance(section, Table)}
    return templates
