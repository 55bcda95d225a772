"""Estimating how sales respond to prices and features, and how well that is known."""

from copy import copy
from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats, Ints
from .baseline import Baseline, periods_used
from .equations import Weights, equations
from .grid import SalesGrid
from .lognormal_counts import Residuals, residuals
from .nest import Response
from .responsiveness import responsiveness
from .shrinkage import LEAST_NEST_COEFFICIENT, Unknowns
from .sums import ratio

_MOST_STEPS = 25
_SETTLED = 0.05
_BUYING_SHARES = (0.2, 0.15, 0.1, 0.05, 0.02, 0.005)
_MOST_PEAK_SHARE = 0.6
_WORSE_FIT = 1.0, 0.01  # in χ², and as a share of it
_SANDWICH_PERIODS = 20
"""With this many periods, errors clustered by period and those of the model count equally."""


@dataclass(frozen=True)
class ResponseEstimate:
    """A response, and how well it is known."""

    response: Response
    responsiveness: Floats
    """By store: the factor on all its slopes."""
    varies: Bools
    """By attribute: whether it ever moved within a series. If not, its slopes are 0."""
    has_nest: bool
    """Whether the data can show the nest coefficient. If not, it is 1."""
    slot: Ints
    covariance: Floats
    own_variance: Floats
    """These three are those of `Unknowns`."""
    variance: Floats
    """By product: that of its log rate around the baseline."""
    inflation: float
    """The periods over the degrees of freedom that the slopes leave of them."""
    degrees_of_freedom: float

    @property
    def slope_se(self) -> Floats:
        """By product and attribute."""
        shared = self._by_product(self.covariance.diagonal())
        return np.asarray(np.sqrt(shared + self.own_variance) * self.varies)

    @property
    def with_nest(self) -> Floats:
        """By product and attribute: each slope's covariance with the nest coefficient."""
        return self._by_product(self.covariance[-1])

    def draws(self, count: int, seed: int) -> list[Response]:
        """Responses that the data cannot rule out."""
        rng, response = np.random.default_rng(seed), self.response
        values, vectors = np.linalg.eigh(self.covariance)
        root, drawn = vectors * np.sqrt(values.clip(0)), []
        for _ in range(count):
            error = root @ rng.standard_normal(len(values))
            own = np.sqrt(self.own_variance) * rng.standard_normal(self.own_variance.shape)
            slopes = response.slopes + (self._by_product(error) + own) * self.varies
            nest = np.clip(response.nest_coefficient + error[-1], LEAST_NEST_COEFFICIENT, 1)
            drawn.append(response._replace(slopes=slopes, nest_coefficient=float(nest)))
        return drawn

    def _by_product(self, unknowns: Floats) -> Floats:
        return np.asarray(unknowns[:-1].reshape(-1, len(self.varies))[self.slot])


def estimate_response(grid: SalesGrid) -> tuple[ResponseEstimate, Floats]:
    """The response that explains the sales, and the median base sales by series and period.

    Sales say little of how many customers buy nothing, and those cost time to simulate. So the
    buying share is the largest that leaves room for the busiest periods, and fits as well as a
    market without limit.
    """
    boundless = _SlopeSearch(grid)
    boundless.converge(least_steps=5)
    if boundless.tell_stores_apart():
        boundless.converge(least_steps=2)
    sold, usual = (grid.stores.sum(each) for each in (grid.units, boundless.base))
    peak = np.quantile(ratio(sold, usual + 3 * np.sqrt(usual))[usual > 0], 0.99)
    misfit = boundless.weights.misfit(grid, boundless.residual)
    for share in [each for each in _BUYING_SHARES[:-1] if each * peak <= _MOST_PEAK_SHARE]:
        trial = boundless.with_share(share)
        if boundless.weights.misfit(grid, trial.residual) <= misfit + np.dot(
            _WORSE_FIT, (1, misfit)
        ):
            return trial.estimate(), trial.base
    return boundless.estimate(), boundless.base


class _SlopeSearch:
    """Gauss-Newton steps, between which the baseline and the variances are updated."""

    def __init__(self, grid: SalesGrid) -> None:
        self._grid, self._share = grid, _BUYING_SHARES[-1]
        size = ratio(grid.units.sum(axis=1), grid.available.sum(axis=1))
        self.base = size[:, None] * np.ones(grid.periods)
        is_seen = (grid.available * self.base > 0).astype(float)
        periods = is_seen.sum(axis=1)
        means = ratio((grid.attributes * is_seen).sum(axis=2), periods)[..., None]
        reach = abs((grid.attributes - means) * is_seen).max(axis=(1, 2))
        self._varies = reach > 1e-6
        self._has_nest = bool(self._varies.any() and (grid.stores.sum(is_seen) > 1).any())
        scale = np.append(1.0, np.where(self._varies, reach, 1.0)[1:])
        sold = grid.products.sum(grid.units.sum(axis=1))
        self._unknowns = Unknowns(sold, scale, has_nest=self._has_nest)
        # Shrunk slopes take less than a whole degree of freedom each.
        left = periods - 0.75 * self._varies.sum()
        self._by_slopes = float(ratio(periods.sum(), np.maximum(left, periods / 2).sum(), 1.0))
        left -= periods_used(periods)
        self._inflation = float(ratio(periods.sum(), np.maximum(left, periods / 4).sum(), 1.0))
        self._variance = np.full(grid.products.count, 0.3)

    @property
    def _response(self) -> Response:
        unknowns = self._unknowns
        return Response(unknowns.slopes * self._varies, float(unknowns.values[-1]), self._share)

    def converge(self, least_steps: int) -> None:
        """Step until nothing moves."""
        for step in range(1, _MOST_STEPS):
            if self._step() < _SETTLED and step >= least_steps:
                return

    def tell_stores_apart(self) -> bool:
        """Let each store respond by its own factor, and return whether they differ."""
        grid = self._grid
        self._responsiveness = responsiveness(grid, self._response.lift(grid), self._errors)
        self._grid = grid.felt(self._responsiveness)
        return bool((self._responsiveness != 1).any())

    def _step(self) -> float:
        """Move once, and return how far: in standard errors, or as a share of the variances."""
        values, variance = self._unknowns.values, self._variance
        self._errors = self._move()
        self._update_variance(self._errors)
        self._unknowns.update_spread()
        moved = abs(self._unknowns.values - values) / np.sqrt(self._unknowns.inverse.diagonal())
        return float(
            max(moved.max(), np.median(abs(self._variance - variance) / (variance + 0.01)))
        )

    def with_share(self, share: float) -> "_SlopeSearch":
        """The fit with another buying share, and the same variances."""
        trial = copy(self)
        trial._share, trial._unknowns = share, copy(self._unknowns)
        for _ in range(4 * self._varies.any()):
            trial._move()
        return trial

    def _move(self) -> Residuals:
        grid, unknowns = self._grid, self._unknowns
        terms = self._response.at(grid, self.base)
        median = self.base * terms.factor * grid.traffic
        score, weight = residuals(grid.units, median, self._variance[grid.product, None])
        baseline, so_far = Baseline(grid, weight), np.log(np.where(self.base > 0, self.base, 1.0))
        explained = baseline.of(so_far + ratio(score, weight)) - so_far
        self.residual = ratio(score, weight) - explained
        errors = Residuals(self.residual * weight, weight)
        self.weights = Weights.of(grid, errors, self._inflation)
        nest = float(unknowns.values[-1])
        self._found = equations(
            grid, unknowns.slot, terms, nest, self.residual, self.weights, baseline
        )
        unknowns.solve(self._found)
        change = np.log(ratio(self._response.at(grid, self.base).factor, terms.factor, 1.0))
        self.base = self.base * np.exp(np.clip(explained - baseline.of(change), -1.5, 1.5))
        return errors

    def _update_variance(self, errors: Residuals) -> None:
        """A scoring step for each product, as if ten more periods showed the mean variance."""
        products, (score, weight), before = self._grid.products, errors, self._variance
        information = products.sum((weight**2).sum(axis=1))
        excess = products.sum((self._inflation * score**2 - weight).sum(axis=1))
        own = before + ratio(excess, information)
        pooled = float(ratio(own @ information, information.sum()))
        # By the median, or the best sellers' information would swamp that of all the others.
        prior = 10 * np.median(ratio(information, np.count_nonzero(products.sum(weight), axis=1)))
        found = ratio(own * information + pooled * prior, information + prior, pooled)
        self._variance = np.clip(found, before / 5, np.minimum(3 * before + 0.01, 4.0))

    def estimate(self) -> ResponseEstimate:
        """With errors clustered by period (Liang and Zeger, 1986), where there are enough."""
        unknowns, scores = self._unknowns, self._found.scores - self._found.scores.mean(axis=0)
        periods = np.count_nonzero(self.weights.mean.sum(axis=0))
        trust = periods / (periods + _SANDWICH_PERIODS)
        noise = trust * self._inflation * scores.T @ scores + (1 - trust) * self._found.information
        return ResponseEstimate(
            self._response,
            self._responsiveness,
            self._varies,
            self._has_nest,
            unknowns.slot,
            unknowns.inverse @ (noise + unknowns.precision) @ unknowns.inverse,
            unknowns.own_variance,
            self._variance,
            self._by_slopes,
            max(periods / self._inflation * min(len(unknowns.slot), 2), 1.0),
        )
