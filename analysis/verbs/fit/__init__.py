"""The verb `fit`."""

import os
from collections.abc import Mapping, Sequence
from numbers import Real

from ....models.estimation.fitting import LogitFit, UnidentifiedError, fit_logit
from ....scenarios.errors import ScenarioError, shown, suggest
from ....scenarios.fitted import Costs, matched_costs, read_costs
from ....scenarios.fitted_market.series import SalesSeries
from ....scenarios.reading.history import History, read_history
from ....scenarios.reading.sales import SalesOptions, load_sales
from ....scenarios.reading.tables import TableSource
from ...progress import tracking
from .classes.fitting import class_count, fit_classes, without_customer
from .classes.result import ClassesFit
from .market.result import MarketFit
from .result import FitResult

_KINDS = ("product-line", "market")


def fit(
    data: TableSource,
    *,
    kind: str = "product-line",
    classes: int | str | None = None,
    costs: "TableSource | Mapping[str, float] | None" = None,
    calendar: "TableSource | None" = None,
    market_share: float | None = None,
    features: Sequence[str] | None = None,
    columns: Mapping[str, str] | None = None,
    period: str | None = None,
    availability: "TableSource | None" = None,
    day_first: bool | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    out: str | os.PathLike[str] | None = None,
    overwrite: bool = False,
) -> FitResult | MarketFit | ClassesFit:
    """Estimate customers from purchases or sales, and make a scenario of them.

    Args:
        data: A table's path or a DataFrame. Purchases have the columns occasion, product, chosen
            and price. Sales have period (or date), product, price and units, and may have visitors.
            Either may have available and cost.
        kind: The scenario to make. "product-line" fits one logit. "market" fits a chain's sales,
            with stores, promotions, seasons and shocks, and forecasts them.
        classes: For purchases with a column customer: the number of latent classes, or "auto" to
            choose it on customers who are held out. They become the segments of a market.
        costs: A table with the columns name and cost, or a dict of costs by name.
        calendar: For a market, the prices and promotions that its scenario and forecast are for.
        market_share: The share of customers who buy, where the data have no record of the others.
        features: The further columns that customers care about. By default these are all numeric
            columns of purchases, and of sales none, or for a market the numeric ones.
        columns: The table's heading for any of our names, as in `{"product": "SKU"}`.
        period: What to sum till lines to: "day", "week" or "month".
        availability: A second table, wide or long, of when each product was on the shelf.
        day_first: Whether 01/02/2024 is in February, where the dates do not show it.
        sheet: Which sheet of a workbook holds the data.
        decimal: The file's decimal mark, if it is ambiguous.
        encoding: The file's code page, if it is neither Unicode nor Windows-1252.
        out: A folder for the fitted scenario and a report.
        overwrite: Whether `out` may be taken over from a different run, or edits in it replaced.

    Raises:
        ScenarioError: The input is bad, or cannot show how customers respond to price.
    """
    columns, customer = (columns, None) if classes is None else without_customer(columns)
    options = SalesOptions(
        columns, period, availability, features, day_first, sheet, decimal, encoding
    )
    _check_kind(kind, calendar, market_share, classes)
    _check_share(market_share)
    given_costs, notes = read_costs({} if costs is None else costs)
    result: FitResult | MarketFit | ClassesFit
    with tracking("Fitting"):
        if classes is not None:
            count, history = class_count(classes), read_history(data, options, customer)
            pooled = _estimate(history, market_share)
            known = _known_costs(history, given_costs, notes)
            result = fit_classes(history, pooled, count, market_share, known)
        elif kind == "market":
            series = SalesSeries(load_sales(data, options))
            result = MarketFit(series, options, given_costs, calendar, notes)
        else:
            result = _fit_logit(read_history(data, options), market_share, given_costs, notes)
    if out is not None:
        result.report = result.save(out, overwrite=overwrite)
    return result


def _fit_logit(
    history: History, market_share: float | None, costs: Costs, notes: list[str]
) -> FitResult:
    estimate = _estimate(history, market_share)
    return FitResult(history, estimate, market_share, _known_costs(history, costs, notes))


def _known_costs(history: History, costs: Costs, notes: list[str]) -> Costs:
    """Those that were given, and else those in the data. The notes go to the history."""
    costs, unmatched = matched_costs(costs, history.products)
    history.notes.extend([*notes, *unmatched])
    return {**{name: {"cost": cost} for name, cost in history.costs.items()}, **costs}


def _check_kind(kind: object, calendar: object, market_share: object, classes: object) -> None:
    if not isinstance(kind, str) or kind not in _KINDS:
        raise ScenarioError(f"kind = {shown(kind)}: `fit` cannot make it. {suggest(kind, _KINDS)}")
    if classes is not None and calendar is not None:
        raise ScenarioError("Classes are fitted without a calendar. Leave it out.")
    if kind == "market" and classes is None and market_share is not None:
        raise ScenarioError("A market is fitted without a market share. Leave it out.")
    if kind != "market" and calendar is not None:
        raise ScenarioError('A calendar is for a market. Add --kind market, or kind="market".')


def _check_share(share: object) -> None:
    if share is not None and not (isinstance(share, Real) and 1e-9 <= float(share) < 1):
        raise ScenarioError(
            f"market share = {shown(share)}: use a number between 0 and 1, such as 0.3 for 30%."
        )


def _estimate(history: History, market_share: float | None) -> LogitFit:
    if market_share is not None and history.choices.no_purchases is not None:
        raise ScenarioError(
            f"{history.source}: it shows how many bought nothing. Leave out the market share."
        )
    try:
        return fit_logit(history.choices, market_share)
    except UnidentifiedError as error:
        raise ScenarioError(f"{history.source}: {_why_not(history, error)}") from None


def _why_not(history: History, error: UnidentifiedError) -> str:
    """What the data cannot identify, and what would help."""
    slope, situations = error.position - len(history.products), f"{history.layout.situation}s"
    if slope < 0:
        return (
            f"the appeal of {shown(history.products[error.position])} cannot be estimated, as "
            "nobody ever chose between it and the rest, or all who did chose alike. "
            f"Add {situations} in which they competed, or leave it out."
        )
    if slope > 0:
        return (
            f"the effect of {shown(history.features[slope - 1])} has no finite estimate, as it "
            "foretells some choices perfectly. Remove that column, or name the `features` to use."
        )
    if error.unbounded:
        return (
            "the effect of price has no finite estimate, as it foretells choices perfectly. "
            f"Add more {situations}."
        )
    if history.choices.no_purchases is None:
        return (
            "prices never vary against one another, so their effect is unknown. "
            f"Add {situations} in which they did or, if all moved together, a record of those "
            "who bought nothing."
        )
    return f"prices never vary, so their effect is unknown. Add {situations} in which they did."
