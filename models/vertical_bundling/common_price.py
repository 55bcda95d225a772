"""Menus in which all the components are on sale at one price r."""

import numpy as np

from ..arrays import Floats
from ..errors import TooLargeError
from ..quality.thresholds import thresholds_for
from ..search import maximize
from .bundle_price import BundlePricer
from .own_prices import pure_bundling
from .suite import PriceMenu, Suite

_TRIAL_PRICES = 3_000
_MOST_TRIALS = 2e9


def optimal(suite: Suite, price: float | None) -> PriceMenu:
    """The best menu at that price. If it is free, the bundle alone wins when it earns as much."""
    pricer = BundlePricer(suite, np.ones(len(suite)))
    if price is not None:
        return pricer.menu(price)
    pure = pure_bundling(suite)
    price, profit = _best_price(suite, pricer, bundling=True)
    return pricer.menu(price) if profit > suite.predict(pure).profit * (1 + 1e-9) else pure


def no_bundling(suite: Suite, price: float | None) -> PriceMenu:
    """The components at that price, or at the best one if any earns something."""
    if price is None:
        price, profit = _best_price(suite, BundlePricer(suite, np.ones(len(suite))), bundling=False)
        if profit <= 0:
            return suite.nothing()
    return PriceMenu(np.full(len(suite), price))


def _best_price(suite: Suite, pricer: BundlePricer, *, bundling: bool) -> tuple[float, float]:
    """The best r and its profit, which may have a peak for each level of quality."""
    trials = _trial_prices(suite)
    if not trials.size:
        return np.inf, 0.0
    if suite.valuation.atoms is not None:
        profit = pricer.profit(trials, bundling=bundling)
        return float(trials[profit.argmax()]), float(profit.max())
    best = maximize(lambda price: pricer.profit(price, bundling=bundling), trials, peaks=12)
    return float(best.at), float(best.value)


def _trial_prices(suite: Suite) -> Floats:
    """Prices at which some component's threshold is an atom, or one of a spread of quantiles."""
    levels, thresholds = np.unique(suite.quality), thresholds_for(suite.valuation).grid
    if suite.valuation.atoms is None:
        spread = np.linspace(0, len(thresholds) - 1, max(_TRIAL_PRICES // len(levels), 4))
        trials = np.outer(levels, thresholds[spread.astype(int)]).ravel()
        # Where valuations hardly differ, each level's peak lies close to its own best price.
        alone = thresholds_for(suite.valuation).price_alone(suite.quality, suite.cost)
        trials = np.append(trials, alone[alone < np.inf])
    elif len(levels) * len(thresholds) * (len(suite) + len(thresholds)) > _MOST_TRIALS:
        raise TooLargeError(
            f"a free common price cannot be found for {len(suite):,} components "
            f"and {len(thresholds):,} distinct valuations"
        )
    else:
        trials = np.outer(levels, thresholds).ravel()
    return np.unique(trials[trials > 0])
