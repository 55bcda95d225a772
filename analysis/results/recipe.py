"""The command, settings and versions that reproduce a result."""

import shlex
from collections.abc import Mapping, Sequence
from functools import cache

from ...scenarios.display import Cell, Table
from ..storage.manifest import versions

Flags = Sequence[tuple[str, object]]
"""Options of a command, each with its value. True is a bare switch, and None is left out."""

UNRECORDED = "..."
"""In place of a value that a results folder does not hold, such as an object in Python."""

_versions = cache(versions)


def command(verb: str, subject: str, flags: Flags) -> str:
    """A line to paste into a shell."""
    words = ["retailsim", verb, subject]
    for name, value in flags:
        if value is not None and value is not False:
            words += [f"--{name}"] if value is True else [f"--{name}", str(value)]
    return shlex.join(words)


def recipe(facts: Mapping[str, Cell], line: str) -> Table:
    """A run's settings and the versions that made it, to stand below its command."""
    others = dict(_versions())
    rows = [(name, str(value)) for name, value in facts.items() if value is not None]
    rows += [
        ("retailsim", others.pop("retailsim")),
        ("running on", ", ".join(f"{name} {version}" for name, version in others.items())),
    ]
    caption = "Run the command in this report's folder." if " scenario.json" in line else ""
    if UNRECORDED in shlex.split(line):
        caption += f" In place of each {UNRECORDED} put what you gave, which is not stored here."
    return Table("To repeat this run", ["setting", "value"], rows, caption.strip())
