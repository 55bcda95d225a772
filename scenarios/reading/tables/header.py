"""Finding a table's header, and the key that each of its columns stands for."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from functools import cached_property
from itertools import islice

from ...errors import ScenarioError, shown
from ...limits import MOST_COLUMNS
from ...text import tidy, unguard
from .grid import Cells, is_empty
from .numbers import CURRENCY

ROWS_SEARCHED = 100

_CURRENCY_AFTER = re.compile(rf"[(\[](?:{CURRENCY})[)\]]$")
_UNIT_AFTER = re.compile(r"[(\[%].*")


@dataclass(frozen=True)
class Wanted:
    """The columns that a table may have."""

    required: Sequence[str]
    optional: Sequence[str] = ()
    synonyms: Mapping[str, str] = field(default_factory=dict)
    """Further headings, each with its key. A heading that merely resembles one is no error."""

    @cached_property
    def keys(self) -> dict[str, str]:
        """Each key, by its plain spelling."""
        return {plain(key): key for key in (*self.required, *self.optional)}

    def found_in(self, row: Cells) -> set[str]:
        """The keys for which a row has a heading."""
        known = {plain(heading): key for heading, key in self.synonyms.items()} | self.keys
        spellings = (plain(cell) for cell in row[:MOST_COLUMNS] if isinstance(cell, str))
        return {known[spelling] for spelling in spellings if spelling in known}


def plain(heading: str) -> str:
    """A heading without its case, spaces, punctuation and currency: `Fixed cost ($)` is a key."""
    text = _CURRENCY_AFTER.sub("", unicodedata.normalize("NFKC", heading[:200]).strip())
    return re.sub(r"[^\w%]|_", "", text.casefold())


def find_header(rows: Iterable[Cells], wanted: Wanted) -> tuple[int, set[str]]:
    """The position of the first row that names the most keys, and those keys."""
    candidates = (
        (position, wanted.found_in(row), not all(map(is_empty, row)))
        for position, row in enumerate(islice(rows, ROWS_SEARCHED))
    )
    best = max(candidates, key=lambda each: (len(each[1]), each[2]), default=None)
    return (0, set()) if best is None else best[:2]


def headings_of(row: Cells) -> list[str]:
    """The text of a header's cells."""
    return [unguard(tidy(str(cell))) for cell in row]


def match_columns(headings: Sequence[str], wanted: Wanted, place: str) -> dict[str, int]:
    """The position of each key's column. `place` names the header in messages."""
    spellings = [plain(heading) for heading in headings]
    positions: dict[str, int] = {}
    for position, spelling in enumerate(spellings):
        key = wanted.keys.get(spelling)
        if key is not None and positions.setdefault(key, position) != position:
            raise ScenarioError(f"{place}: two columns are named {shown(key)}. Remove one.")
    for synonym, key in wanted.synonyms.items():
        if plain(synonym) in spellings:
            positions.setdefault(key, spellings.index(plain(synonym)))
    absent = [key for key in wanted.keys.values() if key not in positions]
    for position, heading in enumerate(headings):
        if position not in positions.values() and (key := _misspelt(heading, absent)):
            raise ScenarioError(
                f"{place}: the column {shown(heading)} is unknown. Did you mean {shown(key)}? "
                "Rename it to that, or to something unlike it."
            )
    if missing := [key for key in wanted.required if key not in positions]:
        present = listed([each for each in headings if each])
        raise ScenarioError(
            f"{place}: the header lacks {listed(missing)}. It has {present}. "
            "Add what is missing, or rename a column."
        )
    return positions


def listed(names: Collection[str]) -> str:
    """Some names, quoted, for a message."""
    more = f" and {len(names) - 10:,} more" if len(names) > 10 else ""
    return ", ".join(map(shown, islice(names, 10))) + more


def _misspelt(heading: str, keys: Iterable[str]) -> str | None:
    """The key that a heading was probably meant to be: mistyped, or followed by a unit."""
    written = plain(_UNIT_AFTER.sub("", heading))
    for key in keys:
        meant = plain(key)
        likeness = SequenceMatcher(None, written, meant).ratio()
        jumbled = len(meant) > 3 and likeness >= 0.75 and sorted(written) == sorted(meant)
        if jumbled or likeness >= (0.8 if abs(len(written) - len(meant)) < 2 else 0.85):
            return key
    return None
