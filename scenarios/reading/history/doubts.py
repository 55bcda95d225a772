"""Signs that a history says something that its author did not mean."""

from dataclasses import replace

import numpy as np

from ....models.arrays import Floats
from ....models.estimation.choices import Choices
from ...errors import shown

_FEW_LEAVERS = 0.05
# Shares of the variance of prices that features leave unexplained.
_EXACT_COPY, _NEAR_COPY, _CLOSE = 1e-12, 0.01, 0.1


def few_leavers(choices: Choices) -> list[str]:
    """A note if so few bought nothing that they may be slips in a record of buyers only."""
    if choices.no_purchases is None:
        return []
    leavers, customers = choices.no_purchases.sum(), choices.customers.sum()
    if leavers > max(_FEW_LEAVERS * customers, 1):
        return []
    return [
        f"Only {leavers:,.6g} of {customers:,.10g} customers bought nothing, and the size of the "
        "market and the best prices rest on them. If the data are of buyers only, mend those rows "
        "and give a market share."
    ]


def without_copies_of_price(
    choices: Choices, features: list[str], notes: list[str], *, were_named: bool
) -> tuple[Choices, list[str]]:
    """Leave out a feature that all but repeats the price, unless the user named it.

    The price's effect would be split between the two at random. An exact copy stays, as the
    estimator finds it by itself.
    """
    centred = choices.attributes - choices.typical_attributes()[choices.product]
    spread = centred.std(axis=0)
    standard = centred / np.where(spread > 0, spread, 1)
    products = standard.T @ standard / len(standard)
    kept, inexact, before = [0], list[int](), 1.0
    for column, name in enumerate(features, 1):
        left = _unexplained(products, [*inexact, column]) if spread[0] > 0 else 1.0
        is_copy = _EXACT_COPY < left < _NEAR_COPY and not were_named
        if _EXACT_COPY < left < min(_CLOSE, before / 2):
            effect = "is left out" if is_copy else "the effects of the two are hard to tell apart"
            notes.append(
                f"The column {shown(name)} moves almost as the price does, and {effect}. "
                "Choose the columns to use with the option `features`."
            )
        if not is_copy:
            kept.append(column)
        if not is_copy and left > _EXACT_COPY:
            inexact, before = [*inexact, column], left
    if len(kept) > len(features):
        return choices, features
    names = [features[column - 1] for column in kept[1:]]
    return replace(choices, attributes=choices.attributes[:, kept]), names


def _unexplained(products: Floats, columns: list[int]) -> float:
    """1 - R² of the price, column 0, on some columns, from their mean cross-products."""
    with_price = products[columns, 0]
    slopes = np.linalg.lstsq(products[np.ix_(columns, columns)], with_price)[0]
    return float(1 - with_price @ slopes)
