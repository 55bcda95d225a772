"""Metrics in words and units, as a sentence names them."""

from collections.abc import Sequence

from .wording import number

_WORDS = {
    "leftover": "leftover stock",
    "no_purchase": "number of non-buyers",
    "on_time_share": "on-time share",
}
_UNITS = {
    "money": ("cost", "price", "profit", "revenue", "surplus"),
    "units": ("demand", "leftover", "order", "sales", "stock", "waste"),
}
_SHARES = ("_rate", "_share")


def metric_words(metric: str, firms: Sequence[str] = ()) -> str:
    """A metric as in "fill rate for Market Hall". A total over several `firms` says that it is."""
    family, _, owner = metric.partition(".")
    words = _WORDS.get(family, family.replace("_", " "))
    if owner:
        return f"{words} for {owner}"
    return f"{words} for {together(firms)}" if len(firms) > 1 else words


def together(firms: Sequence[str]) -> str:
    """Several firms as one, as in "both firms together"."""
    return f"{'both' if len(firms) == 2 else f'all {len(firms):,}'} firms together"


def unit_of(metric: str) -> str | None:
    """The unit that a metric's name implies, if it implies one."""
    noun = metric.partition(".")[0].rpartition("_")[2]
    return next((unit for unit, nouns in _UNITS.items() if noun in nouns), None)


def with_unit(metric: str, label: str) -> str:
    """An axis's label, with the metric's unit if it has one."""
    return f"{label} ({unit})" if (unit := unit_of(metric)) else label


def amount(metric: str, value: float, decimals: int) -> str:
    """A metric's value with its unit, as in "97.3%" or "1,200 units". Money has no sign."""
    if metric.partition(".")[0].endswith(_SHARES):
        return f"{number(100 * value, max(decimals - 2, 0))}%"
    return f"{number(value, decimals)}{' units' * (unit_of(metric) == 'units')}"
