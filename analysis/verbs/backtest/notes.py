"""What a backtest assumed, and how far it can be trusted."""

from collections.abc import Iterator, Mapping

import numpy as np

from ....models.sales.sums import ratio
from ....scenarios.display import counted
from ...report.wording import in_words, number, percent
from .design import BacktestDesign
from .policies import OPTIMAL
from .runs import PolicyRun

_FEW_PERIODS = 13


def notes_of(design: BacktestDesign, runs: Mapping[str, PolicyRun]) -> list[str]:
    """The notes of the run, and then those of the reading."""
    end = design.first + design.periods
    return [
        *_missed_targets(design, runs),
        *_empty_shelves(design, runs),
        *_opening(design, runs),
        *design.buyer.assumptions(design.first, end),
        *design.inputs.notes,
    ]


def promise_in_words(cost: Mapping[str, float], label: str, *, is_whole: bool) -> str:
    """How the cost that happened compares with that which was promised."""
    promised, happened = cost["promised"], cost["happened"]
    gap = number(happened)
    if promised and round(share := happened / promised - 1, 2):
        gap += f", {abs(share):.0%} {'more' if share > 0 else 'less'}"
    verdict = "within the range of 90% of its runs"
    if not cost["p05"] - 1e-9 <= happened <= cost["p95"] + 1e-9:
        verdict = "outside the range of 90% of its runs, so trust a stress test no closer than that"
    part = "" if is_whole else " in the series carried then"
    return (
        f"A simulation at the start promised that {label} would cost {number(promised)}{part}. "
        f"It cost {gap}, {verdict}."
    )


def _empty_shelves(design: BacktestDesign, runs: Mapping[str, PolicyRun]) -> Iterator[str]:
    history = design.inputs.history
    scored = slice(design.first + design.warm_up, design.first + design.periods)
    is_recorded = history.is_recorded[:, scored].T
    is_empty = is_recorded & (history.available[:, scored].T < 1)

    def costs(cells: np.ndarray) -> str:
        each = {label: run.scored(run.cost)[cells].sum() for label, run in runs.items()}
        return in_words([f"{number(cost)} for {label}" for label, cost in each.items()])

    if "available" not in history.sales.panel.figures:
        yield (
            "The sales do not say when the real shelf was empty, so what sold is taken as all "
            "demand. If it was ever empty, demand is too low, which flatters lean policies. Give "
            "`availability` if you have it."
        )
    elif is_empty.any():
        yield (
            f"The real shelf was empty for all or part of {percent(is_empty.mean())} of the "
            "series' periods. Forecasts leave that time out. The replay takes what sold as demand "
            "there too, so stock is charged and the sales that it could have made are not seen, "
            f"which flatters lean policies. Those periods cost {costs(is_empty)}."
        )
    else:
        yield "The real shelf was never empty in these periods, so what sold is all demand."
    if (gaps := ~is_recorded & (history.is_recorded.cumsum(axis=1)[:, scored].T > 0)).any():
        yield (
            f"There is no record for {percent(gaps.mean())} of the series' periods. Forecasts "
            f"leave them out, and the replay has no demand in them. They cost {costs(gaps)}."
        )


def _opening(design: BacktestDesign, runs: Mapping[str, PolicyRun]) -> Iterator[str]:
    history, stock, unit = design.inputs.history, design.inputs.stock, design.inputs.history.unit
    if stock is None:
        yield (
            "With no `stock` given, each series opens with enough, on hand and on its way, for its "
            "forecast until a second order can come."
        )
    elif len(unlisted := np.flatnonzero(~stock.is_listed(history))):
        yield f"No row of stock, so taken to have none: {history.named(unlisted)}."
    if len(new := np.flatnonzero(~history.available[:, : design.first].any(axis=1))):
        yield (
            "No history at the start, so no forecast until they have been on the shelf: "
            f"{history.named(new)}."
        )
    if design.warm_up:
        costs = dict.fromkeys(number(run.totals()["warm_up_cost"]) for run in runs.values())
        yield (
            f"A warm-up of {counted(design.warm_up, unit)} from {history.label(design.first)} is "
            f"played and not scored. It cost {in_words(list(costs))}. To count it, set "
            "`warm_up` to 0."
        )
    if design.periods - design.warm_up < _FEW_PERIODS and len(runs) > 1:
        yield f"With fewer than {_FEW_PERIODS} periods scored, the intervals are rough."


def _missed_targets(design: BacktestDesign, runs: Mapping[str, PolicyRun]) -> Iterator[str]:
    targets = design.inputs.terms.min_fill_rate
    for label, run in runs.items():
        for target in np.unique(targets[targets > 0]) if design.policies[label] == OPTIMAL else ():
            parts = run.flows.sales, run.flows.demand
            sales, demand = (run.scored(each)[:, targets == target].sum() for each in parts)
            if (served := float(ratio(sales, demand, 1.0))) < target:
                yield f"{label} planned to serve {target:.1%} of demand, and served {served:.1%}."
