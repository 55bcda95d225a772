"""The options that the commands for decisions share."""

from typing import Annotated

from typer import Option

from ..scenarios.errors import ScenarioError, shown

MetricOption = Annotated[
    str | None, Option(metavar="NAME", help="What to judge by; the kind's objective by default.")
]
VaryOption = Annotated[
    list[str] | None,
    Option(
        metavar="KEY=VALUES",
        help="A,B,C or LOW:HIGH or LOW:HIGH:COUNT. 1.1x is a factor. Repeat for more keys.",
    ),
]


def vary_from(texts: list[str] | None) -> dict[str, str] | None:
    """What each `--vary` gives its key, still as text."""
    vary: dict[str, str] = {}
    for text in texts or ():
        key, equals, values = (part.strip() for part in text.partition("="))
        if not (key and equals):
            raise ScenarioError(f"--vary {shown(text)}: write it as KEY=A,B,C or KEY=LOW:HIGH.")
        if key in vary:
            raise ScenarioError(f"--vary names {key} twice. Give all its values at once.")
        vary[key] = values
    return vary or None
