"""Checking the option `classes`, and fitting that many."""

from collections.abc import Mapping

from .....models.estimation.fitting import LogitFit
from .....models.estimation.latent_classes import MOST_CLASSES, ClassModel, fewest_as_good
from .....scenarios.errors import ScenarioError, shown
from .....scenarios.fitted import Costs
from .....scenarios.reading.history import History
from .....scenarios.reading.history.customers import CUSTOMER
from ....options import whole_option
from .result import ClassesFit

_CUSTOMERS_PER_CLASS = 2
_FEWEST_TO_CHOOSE = 8
_MOST_COEFFICIENTS = 2_000


def without_customer(columns: Mapping[str, str] | None) -> tuple[Mapping[str, str] | None, str]:
    """The headings of the columns that all data have, and that of the customers."""
    if not isinstance(columns, Mapping):
        return columns, CUSTOMER
    others = {key: heading for key, heading in columns.items() if key != CUSTOMER}
    return others, str(columns.get(CUSTOMER, CUSTOMER))


def class_count(classes: object) -> int | None:
    """The number that is asked for; None if it is to be chosen."""
    if classes == "auto":
        return None
    if isinstance(classes, str):
        if not (classes.isdecimal() and len(classes) < 10):
            remedy = f"use a whole number from 1 to {MOST_CLASSES}, or 'auto'."
            raise ScenarioError(f"classes = {shown(classes)}: {remedy}")
        classes = int(classes)
    return whole_option("classes", classes, 1, MOST_CLASSES)


def fit_classes(
    history: History, pooled: LogitFit, count: int | None, market_share: float | None, costs: Costs
) -> ClassesFit:
    """`pooled` is the fit as one class."""
    model = ClassModel(history.choices, pooled)
    most = min(
        model.customers // _CUSTOMERS_PER_CLASS, _MOST_COEFFICIENTS // len(pooled.identified)
    )
    if count is None and model.customers < _FEWEST_TO_CHOOSE:
        raise ScenarioError(
            f"{history.source}: there are too few customers to hold any out. "
            "Add customers, or give the number of classes."
        )
    if count is not None and count > max(most, 1):
        raise ScenarioError(
            f"{history.source}: its {model.customers:,} customers and {len(history.products):,} "
            f"products allow no more than {max(most, 1)} classes. Take fewer."
        )
    counts = [] if count else model.held_out(min(max(most, 1), MOST_CLASSES))
    best = count or fewest_as_good(counts)
    for classes in [count] if count else range(best, 0, -1):
        estimate = model.fit(classes, market_share)
        if (estimate.coefficients[:, len(history.products)] < 0).all():
            break
    if classes < best:
        history.notes.append(
            f"{best} classes predict better, but with more than {classes} one of them buys more at "
            "higher prices, and could be no segment."
        )
    return ClassesFit(history, estimate, counts, market_share, costs)
