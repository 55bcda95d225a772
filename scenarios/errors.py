"""The error for bad input, and the words that such errors share."""

import difflib
from collections.abc import Collection
from typing import Any

KeyPath = tuple[str | int, ...]
"""The way to a value: keys, and the positions of rows counted from 0."""


class ScenarioError(ValueError):
    """Bad input. The message names the place, the value and the remedy."""


class BadKeyError(ValueError):
    """Raised by a check of a table of keys. The loader adds the file, the row and the value."""

    def __init__(self, path: str | KeyPath, problem: str) -> None:
        """`path` leads from the table being checked; `problem` ends with the remedy."""
        super().__init__(problem)
        self.path: KeyPath = (path,) if isinstance(path, str) else path


def shown(value: Any) -> str:
    """A value as it appears in a message: quoted if it is text, and never long."""
    try:
        text = str(value).lower() if isinstance(value, bool) else repr(value)
    except ValueError:  # Python refuses to print thousands of digits
        return "a huge number"
    text = " ".join(text.split()) if "\n" in text else text
    return text if len(text) <= 60 else f"{text[:57]}..."


def suggest(name: object, known: Collection[str]) -> str:
    """The remedy for an unknown name: the nearest known one, or else a list of them."""
    if not known:
        return "There are none to choose from."
    if nearest := difflib.get_close_matches(
        name[:100] if isinstance(name, str) else shown(name), known, n=1
    ):
        return f"Did you mean {shown(nearest[0])}?"
    names = [shown(each) for each in list(known)[:20]]
    return f"Use one of {', '.join(names)}{', ...' if len(known) > len(names) else '.'}"


def require_known(path: str | KeyPath, name: str, known: Collection[str], what: str) -> None:
    """Refuse a reference to something that the scenario does not have."""
    if name not in known:
        raise BadKeyError(path, f"there is no {what} named {shown(name)}. {suggest(name, known)}")
