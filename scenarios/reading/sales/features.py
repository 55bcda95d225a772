"""Which further columns of a history describe the products."""

from collections.abc import Sequence
from itertools import filterfalse, islice

from ...errors import ScenarioError, shown, suggest
from ...limits import MOST_FEATURES
from ...numerals import is_missing, readings
from ..tables import Columns
from ..tables.columns import flag
from ..tables.grid import Cells, is_empty
from ..tables.header import plain
from .headings import may_be_feature

_CELLS_SAMPLED = 1_000


def choose_features(table: Columns, asked: Sequence[str] | None, usual: list[str]) -> list[str]:
    """The headings that were asked for, or else the usual ones. The rest get a note."""
    features = usual if asked is None else find_features(table, asked)
    if len(features) > MOST_FEATURES:
        raise ScenarioError(
            f"{table.source}: it has {len(features):,} features, over the limit of "
            f"{MOST_FEATURES}. Name fewer with the option `features`."
        )
    table.note_ignored([heading for heading in table.extra if heading not in features])
    return features


def numeric_columns(table: Columns) -> list[str]:
    """The headings of the further columns that hold numbers, or yes and no."""
    return [heading for heading in table.extra if is_numeric(table, heading)]


def likely_features(table: Columns) -> list[str]:
    """The numeric columns that may drive sales. In a table that is not tidy, they must vary."""
    is_tidy = all(table.headings.get(key) == key for key in ("store", "product", "period", "units"))
    return [
        heading
        for heading in filter(may_be_feature, numeric_columns(table))
        if is_tidy or _varies(table.cells[heading].values)
    ]


def as_keys(headings: list[str]) -> list[str]:
    """Headings in lower case with underscores, as keys are, unless two would then be alike."""
    keys = ["_".join(heading.lower().split()) for heading in headings]
    return keys if len(set(keys)) == len(keys) else headings


def find_features(table: Columns, asked: Sequence[str]) -> list[str]:
    """The table's own headings for those that were asked for."""
    known = {plain(heading): heading for heading in table.extra}
    for name in asked:
        if plain(name) not in known:
            remedy = suggest(name, table.extra)
            raise ScenarioError(f"{table.source}: it has no further column {shown(name)}. {remedy}")
    return list(
        dict.fromkeys(name if name in table.extra else known[plain(name)] for name in asked)
    )


def _varies(cells: Cells) -> bool:
    return any(str(cell) != str(cells[0]) for cell in cells)


def is_numeric(table: Columns, heading: str) -> bool:
    """Whether a column holds mostly numbers. One with no heading only numbers the rows."""
    if heading.startswith(("#", "Unnamed: ")):
        return False
    filled = filterfalse(is_empty, table.cells[heading].values)
    sample = {str(cell).strip() for cell in islice(filled, _CELLS_SAMPLED)}
    numbers = sum(
        isinstance(flag(c), bool) or is_missing(c) or readings(c)[:2] != (None, None)
        for c in sample
    )
    return numbers > len(sample) / 2
