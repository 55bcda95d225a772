"""Which further columns of a history describe the products."""

from collections.abc import Sequence
from itertools import filterfalse, islice

from ...errors import ScenarioError, shown, suggest
from ...limits import MOST_FEATURES
from ..tables import Columns
from ..tables.columns import flag
from ..tables.grid import is_empty
from ..tables.header import listed, plain
from ..tables.numbers import readings

_CELLS_SAMPLED = 200


def choose_features(table: Columns, asked: Sequence[str] | None, *, by_default: bool) -> list[str]:
    """The headings that were asked for; or else, if `by_default`, those of all numeric columns."""
    numeric = [heading for heading in table.extra if _is_numeric(table, heading)]
    features = _find(table, asked) if asked is not None else numeric if by_default else []
    if len(features) > MOST_FEATURES:
        raise ScenarioError(
            f"{table.source}: it has {len(features):,} features, over the limit of "
            f"{MOST_FEATURES}. Name fewer with the option `features`."
        )
    table.note_ignored([heading for heading in table.extra if heading not in features])
    if asked is None and numeric and not by_default:
        table.notes.append(
            f"If sales depend on {listed(numeric)}, as on a promotion, use the option `features`."
        )
    return features


def as_keys(headings: list[str]) -> list[str]:
    """Headings in lower case with underscores, as keys are, unless two would then be alike."""
    keys = ["_".join(heading.lower().split()) for heading in headings]
    return keys if len(set(keys)) == len(keys) else headings


def _find(table: Columns, asked: Sequence[str]) -> list[str]:
    known = {plain(heading): heading for heading in table.extra}
    for name in asked:
        if plain(name) not in known:
            remedy = suggest(name, table.extra)
            raise ScenarioError(f"{table.source}: it has no further column {shown(name)}. {remedy}")
    return list(
        dict.fromkeys(name if name in table.extra else known[plain(name)] for name in asked)
    )


def _is_numeric(table: Columns, heading: str) -> bool:
    """Whether a column starts mostly with numbers. One with no heading only numbers the rows."""
    if heading.startswith(("#", "Unnamed: ")):
        return False
    sample = [
        str(c).strip() for c in islice(filterfalse(is_empty, table.cells[heading]), _CELLS_SAMPLED)
    ]
    numbers = sum(isinstance(flag(c), bool) or readings(c)[:2] != (None, None) for c in sample)
    return numbers > len(sample) / 2
