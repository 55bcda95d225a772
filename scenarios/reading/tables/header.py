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
from ...numerals import CURRENCY
from ...text import tidy, unguard
from .grid import Cells, is_empty

ROWS_SEARCHED = 100

_CURRENCY_AFTER = re.compile(rf"[(\[]({CURRENCY})[)\]]$")
_REMARK_AFTER = re.compile(r"[(\[%].*")
# No unit here scales its numbers, as %, cents and thousands do.
_MEASURE = (
    rf"{CURRENCY}|[km]?g|t|tonnes?|tons?|lbs?|oz|m?l|lit(?:re|er)s?|[ck]?m[23]?|mi|miles?|ft3?"
    r"|h|hrs?|hours?|min|minutes?|days?|weeks?|months?|periods?|units?|pcs|pieces?|each|ea"
)
_UNIT = rf"(?:in |per )?(?:{_MEASURE})(?: ?(?:/|per) ?(?:{_MEASURE}))?"
_BARE_UNIT = rf"(?:in )?(?:{CURRENCY}|kg|g|lbs?|km|miles|hours|days|weeks)|per unit"
_WITH_UNIT = re.compile(rf"(.+?)(?: ?[(\[]({_UNIT})[)\]]|,? ({_BARE_UNIT}))", re.IGNORECASE)


@dataclass(frozen=True)
class Wanted:
    """The columns that a table may have."""

    required: Sequence[str]
    optional: Sequence[str] = ()
    synonyms: Mapping[str, str] = field(default_factory=dict)
    """Further headings, each with its key. A heading that merely resembles one is no error."""
    keeps_totals: bool = False
    """Whether the caller finds the rows of totals itself."""
    telling: Sequence[str] = ()
    """Keys of which a table has at least one, though none is required."""

    def is_complete(self, keys: set[str]) -> bool:
        """Whether a header with these keys is that of the table."""
        return keys.issuperset(self.required) and not (
            self.telling and keys.isdisjoint(self.telling)
        )

    @cached_property
    def keys(self) -> dict[str, str]:
        """Each key, by its plain spelling."""
        return {plain(key): key for key in (*self.required, *self.optional)}

    def found_in(self, row: Cells) -> set[str]:
        """The keys for which a row has a heading."""
        known = {plain(heading): key for heading, key in self.synonyms.items()} | self.keys
        texts = [cell for cell in row[:MOST_COLUMNS] if isinstance(cell, str)]
        spellings = (plain(each) for text in texts for each in {text, split_unit(text)[0]})
        return {known[spelling] for spelling in spellings if spelling in known}


def plain(heading: str) -> str:
    """A heading without its case, spaces, punctuation and currency: `Fixed cost ($)` is a key."""
    text = _CURRENCY_AFTER.sub("", unicodedata.normalize("NFKC", heading[:200]).strip())
    return re.sub(r"[^\w%]|_", "", text.casefold())


def split_unit(heading: str) -> tuple[str, str]:
    """A heading without its unit, and that unit or "": `Weight (kg)`, `price_usd`."""
    text = unicodedata.normalize("NFKC", heading[:200]).replace("_", " ").strip()
    parts = _WITH_UNIT.fullmatch(text)
    return (parts[1], parts[2] or parts[3]) if parts else (heading, "")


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
    bare = [plain(split_unit(heading)[0]) for heading in headings]
    synonyms = [(plain(synonym), key) for synonym, key in wanted.synonyms.items()]
    for written, known in (spellings, synonyms), (bare, [*wanted.keys.items(), *synonyms]):
        for spelling, key in known:
            if key not in positions and spelling in written:
                _match_one(headings, written, spelling, key, positions, place)
    absent = [key for key in wanted.keys.values() if key not in positions]
    for position, heading in enumerate(headings):
        if position not in positions.values() and (key := _misspelt(heading, absent)):
            raise ScenarioError(
                f"{place}: the column {shown(heading)} is unknown. Did you mean {shown(key)}? "
                "Rename it to that, with any percentages, cents or thousands written out, or to "
                "something unlike it."
            )
    if missing := [key for key in wanted.required if key not in positions]:
        present = listed([each for each in headings if each])
        raise ScenarioError(
            f"{place}: the header lacks {listed(missing)}. It has {present}. "
            "Add what is missing, or rename a column."
        )
    return positions


def _match_one(
    headings: Sequence[str],
    written: Sequence[str],
    spelling: str,
    key: str,
    positions: dict[str, int],
    place: str,
) -> None:
    """Give a key the one column that is written so, unless another key has that column."""
    found = [
        p for p, each in enumerate(written) if each == spelling and p not in positions.values()
    ]
    if len(found) > 1:
        both = listed([headings[position] for position in found])
        raise ScenarioError(f"{place}: the columns {both} could each be {shown(key)}. Keep one.")
    if found:
        positions[key] = found[0]


def listed(names: Collection[str]) -> str:
    """Some names, quoted, for a message."""
    more = f" and {len(names) - 10:,} more" if len(names) > 10 else ""
    return ", ".join(map(shown, islice(names, 10))) + more


def _misspelt(heading: str, keys: Iterable[str]) -> str | None:
    """The key that a heading was probably meant to be: mistyped, or followed by a remark."""
    written = plain(_REMARK_AFTER.sub("", heading))
    for key in keys:
        meant = plain(key)
        likeness = SequenceMatcher(None, written, meant).ratio()
        jumbled = len(meant) > 3 and likeness >= 0.75 and sorted(written) == sorted(meant)
        if jumbled or likeness >= (0.8 if abs(len(written) - len(meant)) < 2 else 0.85):
            return key
    return None
