"""Names of stores and products that are spelt in more than one way."""

import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ....models.arrays import Ints
from ...errors import shown
from .records import Records


class Names(NamedTuple):
    """A column of names: row `r` has `names[codes[r]]`."""

    codes: Ints
    names: list[str]


def spelling(name: str) -> str:
    """What is left of a name without its case, spaces and closing point."""
    return "".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")


def read_names(records: Records, key: str) -> Names:
    """The column `store` or `product`. A table without it is about just one, named after it."""
    if key in records:
        return Names(*records.labels(key))
    return Names(np.zeros(len(records.table.row_numbers), dtype=np.int64), [key.capitalize()])


def with_one_spelling(column: Names, key: str, others: Ints, notes: list[str]) -> Names:
    """Take `north` for `North`, unless they have a row each for the same `others`, and so differ.

    Till lines repeat anyway, so there the spellings are always one.
    """
    codes, names = column
    plain = [spelling(name).lstrip("0") if key == "store" else spelling(name) for name in names]
    group = pd.factorize(np.array(plain, dtype=object))[0]
    doubtful = (np.bincount(group) > 1)[group]
    if not doubtful.any():
        return column
    commonest_first = np.argsort(-np.bincount(codes), kind="stable")
    usual = commonest_first[np.unique(group[commonest_first], return_index=True)[1]][group]
    if not pd.Index(others * len(names) + codes).has_duplicates:
        rows = np.flatnonzero(doubtful[codes])
        together = pd.Index(others[rows] * len(names) + group[codes[rows]]).duplicated()
        apart = np.isin(group, group[codes[rows[together]]])
        usual = np.where(apart, np.arange(len(names)), usual)
    if changed := np.flatnonzero(usual != np.arange(len(names))).tolist():
        pairs = ", ".join(f"{shown(names[c])} as {shown(names[usual[c]])}" for c in changed[:5])
        more = f", and {len(changed) - 5:,} more" if changed[5:] else ""
        notes.append(f"A {key} that is spelt in two ways is taken as one: {pairs}{more}.")
    merged, kept = pd.factorize(usual)
    return Names(merged[codes], [names[code] for code in kept])


def spelt_as(names: Sequence[str], known: Sequence[str]) -> list[str]:
    """Names of a second table, each as the first table spells it where that is clear."""
    exact, by_spelling = set(known), dict[str, list[str]]()
    for name in known:
        by_spelling.setdefault(spelling(name), []).append(name)
    matches = ([] if name in exact else by_spelling.get(spelling(name), []) for name in names)
    return [each[0] if len(each) == 1 else name for name, each in zip(names, matches, strict=True)]
