"""Features that are written as words, such as the kind of a promotion."""

from collections.abc import Iterable

from ...numerals import is_missing
from ..tables import Columns
from ..tables.coded import Coded
from ..tables.header import plain
from .features import is_numeric

_MOST_CATEGORIES = 12
_NONE = {"", "0", "-", "no", "none", "false", "regular", "normal"}


def split_for(table: Columns, features: Iterable[str]) -> None:
    """Split the columns of words that features such as `promo_coupon` come from."""
    absent = set(map(plain, features)) - set(map(plain, table.extra))
    stems = [each for each in table.extra if any(name.startswith(plain(each)) for name in absent)]
    split_categories(table, stems, keep_all=True)


def split_categories(
    table: Columns, headings: Iterable[str], *, keep_all: bool = False
) -> dict[str, list[str]]:
    """Replace each column of a few words by a column of 0 and 1 for each, and give their headings.

    Effects are measured against rows with no word, or without such rows against the first word.
    """
    made = {}
    for heading in [each for each in headings if not is_numeric(table, each)]:
        texts = table.texts(heading)
        words = [str(each).casefold() for each in texts.values]
        different = sorted(set(words))
        named = [word for word in different if word not in _NONE and not is_missing(word)]
        if not 0 < len(named) <= _MOST_CATEGORIES:
            continue
        if named == different and not keep_all:
            named = named[1:]
        columns = {f"{heading} {word}": [each == word for each in words] for word in named}
        table.cells |= {name: Coded(values, texts.codes) for name, values in columns.items()}
        table.extra = [*(each for each in table.extra if each != heading), *columns]
        made[heading] = list(columns)
    return made
