"""What fitted coefficients say of demand, with each product at its mean price and features."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .. import logit
from ..arrays import Floats
from .fitting import LogitFit


@dataclass(frozen=True)
class Demand:
    """A logit market in which every product is on the shelf."""

    appeal: Floats
    """Each product's utility at a price of 0: its constant, and its features' worth."""
    price_slope: float
    price: Floats
    has_outside: bool
    """Whether shares are of all customers, rather than of those who buy."""

    @property
    def noise_scale(self) -> float:
        """The money that one unit of utility is worth."""
        return -1 / self.price_slope

    @property
    def mean_valuation(self) -> Floats:
        """Each product's appeal in money."""
        return self.appeal * self.noise_scale

    def shares(self, price: Floats) -> Floats:
        """The chance that a customer takes each product. Prices may have a row for each case."""
        utility = self.appeal + self.price_slope * price
        return logit.shares(utility, 0.0 if self.has_outside else -np.inf).inside

    def elasticities(self) -> tuple[Floats, Floats]:
        """∂ ln sales / ∂ ln p of the product itself, β p (1 - s), and of any other, -β p s."""
        share, scaled = self.shares(self.price), self.price_slope * self.price
        return scaled * (1 - share), -scaled * share


def demand_of(coefficients: Floats, typical: Floats, *, has_outside: bool) -> Demand:
    """The demand under some coefficients, where products have those prices and features."""
    constants, slopes = np.split(coefficients, [len(typical)])
    return Demand(
        constants + typical[:, 1:] @ slopes[1:], float(slopes[0]), typical[:, 0], has_outside
    )


def mixed_elasticities(demands: Sequence[Demand], sizes: Floats) -> tuple[Floats, Floats]:
    """Each product's share and own elasticity, over classes of these sizes."""
    sales = np.array([each.shares(each.price) for each in demands]) * sizes[:, None]
    own = np.array([each.elasticities()[0] for each in demands])
    return sales.sum(axis=0) / sizes.sum(), (sales * own).sum(axis=0) / sales.sum(axis=0)


def draw_coefficients(fit: LogitFit, price: int, count: int, seed: int) -> Floats:
    """Rows from the estimate's normal distribution, given that the slope at `price` is negative.

    The estimate's own must be, so that at least half of all draws are kept.
    """
    sd = np.sqrt(np.maximum(np.diag(fit.covariance), 0))
    unit = np.where(sd > 0, sd, 1)  # factoring correlations is accurate in any units
    variances, directions = np.linalg.eigh(fit.covariance / np.outer(unit, unit))
    factor = (directions * np.sqrt(np.maximum(variances, 0))) @ directions.T * sd
    generator, kept = np.random.default_rng(seed), np.empty((0, len(sd)))
    while len(kept) < count:
        draws = fit.coefficients + generator.standard_normal((count, len(sd))) @ factor
        kept = np.concatenate([kept, draws[draws[:, price] < 0]])
    return kept[:count]
