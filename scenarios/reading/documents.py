"""Reading TOML and JSON files."""

import json
import re
import tomllib
from collections import Counter
from pathlib import Path
from typing import Any

from ..errors import ScenarioError, shown
from ..limits import MOST_NESTING, MOST_SCENARIO_BYTES
from ..text import unify_line_ends
from .files import decode, read_bytes, unicode_encoding

# The TOML parser takes time that grows with the square of the number of parts in a key.
_DEEP_KEY = re.compile(
    rf"""(?:^|[{{,])[ \t\[]{{0,80}}+(?:(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+')[ \t]*+\.[ \t]*+)"""
    rf"{{{5 * MOST_NESTING}}}",
    re.MULTILINE,
)
_MISTAKES = {
    "```": "Remove the code fence.",
    "\xa0": "Replace its no-break space by a plain one.",
    "// ": "Remove the comment.",
    "“": 'Use straight quotes (").',
    "\\": "Write a path with / in place of \\.",
}


def read_document(path: Path) -> dict[str, Any]:
    """The keys of a JSON file, if it is named so, or else of a TOML file."""
    language = "JSON" if path.suffix.lower() == ".json" else "TOML"
    data = read_bytes(path, MOST_SCENARIO_BYTES)
    text = unify_line_ends(decode(data, unicode_encoding(data), str(path), "Save it as UTF-8."))
    if not text.strip():
        raise ScenarioError(f"{path}: it is empty. Start from an example, with `retailsim new`.")
    try:
        document = json.loads(text, object_pairs_hook=_once) if language == "JSON" else _toml(text)
    except RecursionError:
        raise ScenarioError(f"{path}: it is nested over {MOST_NESTING} deep. Flatten it.") from None
    except ValueError as error:
        raise ScenarioError(
            f"{path}: this is not valid {language}: {error}. {_remedy(text, str(error))}"
        ) from error
    if not isinstance(document, dict):
        raise ScenarioError(f"{path}: this is not a table of keys. Put its contents within {{ }}.")
    return document


def parse_value(text: str) -> Any:
    """A value typed in an option or a cell: TOML if it is valid as that, and otherwise text."""
    try:
        return _toml(f"value = {text}")["value"]
    except (ValueError, RecursionError):
        return text


def _toml(text: str) -> dict[str, Any]:
    if _DEEP_KEY.search(text):
        raise RecursionError
    return tomllib.loads(text)


def _once(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A JSON object, whose parser would let the last of two like keys win in silence."""
    table = dict(pairs)
    if len(table) < len(pairs):
        repeated = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise ValueError(f"the key {shown(repeated)} is repeated")
    return table


def _remedy(text: str, complaint: str) -> str:
    """What to do about the line that a parser complains of."""
    place = re.search(r"line (\d+),? column[^']*$", complaint)
    if place is None:
        return "Mend it there."
    line = text.split("\n")[int(place[1]) - 1]
    known = (remedy for sign, remedy in _MISTAKES.items() if sign in line)
    return f"The line is {shown(line.strip())}. {next(known, 'Mend it there.')}"
