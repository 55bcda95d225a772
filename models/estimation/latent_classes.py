"""Latent classes of customers: the search for the highest peak, and how many classes to take."""

import logging
import math
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag

from ..arrays import Bools, Floats
from .choices import Choices
from .fitting import LogitFit, level_for_share, standardized
from .likelihood import chances
from .mixture import Mixture, shares_of

MOST_CLASSES = 12
UNKNOWN = 5.0
"""A standard error, in units of utility, beyond which nothing is known."""
_WORK = 6e6
"""Starts × rows × classes, which sets the number of starts within the next two."""
_FEWEST_STARTS, _MOST_STARTS = 8, 150
_ROUNDS = 2
_FIRST_STEPS, _LAST_STEPS = 20, 1000
_PENALTY = 1e-5
"""Keeps a constant finite where a class never buys the product."""
_PENALTY_HELD_OUT = 0.03
"""More, since a customer who is held out may be the first of her class to buy it."""
_FOLDS = 4


@dataclass(frozen=True)
class LatentClasses:
    """The estimate. Classes come from the largest down, and arrays have a row for each."""

    coefficients: Floats
    """As those of `LogitFit`, then the logarithm of the class's share up to a constant."""
    deviations: Floats
    """By class, coefficient and principal axis: a step of one standard error along the axis."""
    is_settled: Bools
    """By axis: whether the data bound the estimate along it."""
    identified: Bools
    log_likelihood: float
    posterior: Floats
    """By customer: her chance of each class, given her choices."""
    occasions: Floats
    """How many of those in the data were each class's."""
    starts: int
    starts_at_best: int
    """Of those that were climbed to the top."""

    @property
    def errors(self) -> Floats:
        """The standard error of each coefficient."""
        return np.asarray(np.linalg.norm(self.deviations, axis=2))

    @property
    def shares(self) -> Floats:
        """Each class's share of the customers."""
        return shares_of(self.coefficients)

    @property
    def share_errors(self) -> Floats:
        """Their standard errors, by the delta method."""
        slope = np.diag(self.shares) - np.outer(self.shares, self.shares)
        return np.asarray(np.linalg.norm(slope @ self.deviations[:, -1], axis=1))

    def draws(self, price: int, count: int, seed: int) -> Floats:
        """Coefficients from the estimate's normal distribution, along the axes that are settled.

        A class's step is reversed if it would make the slope at `price` positive.
        """
        normal = np.random.default_rng(seed).standard_normal((count, self.is_settled.sum()))
        steps = np.einsum("kca,da->dkc", self.deviations[..., self.is_settled], normal)
        is_wrong = (self.coefficients + steps)[..., [price]] >= 0
        return np.asarray(self.coefficients + np.where(is_wrong, -steps, steps))


class ClassCount(NamedTuple):
    """How well so many classes predict customers who played no part in the fit."""

    classes: int
    log_likelihood_per_choice: float
    shortfall_se: float
    """The standard error of the difference from the best number."""


class ClassModel:
    """Choices that follow customers over time. `pooled` is their fit as one class."""

    def __init__(self, choices: Choices, pooled: LogitFit) -> None:
        standard, self._to_given = standardized(choices)
        free = pooled.identified.copy()
        free[0] = choices.no_purchases is not None
        self._mixture = Mixture(standard, free)
        self.customers = len(self._mixture.occasions)

    def fit(self, classes: int, market_share: float | None = None) -> LatentClasses:
        """The highest peak of several starts. `market_share` is taken to hold in each class."""
        mixture = self._mixture
        peaks = _peaks(mixture, classes, _PENALTY, _WORK)
        height, point = peaks[0]
        point = point[np.argsort(-point[:, -1], kind="stable")]
        each, posterior = mixture.posterior(point)
        curvature, axes = np.linalg.eigh(mixture.information(point))
        steps = (axes / np.sqrt(np.maximum(curvature, 0.0) + _PENALTY)).reshape(*point.shape, -1)
        steps[:, -1] -= steps[:, -1].mean(axis=0)  # only differences between these count
        rows, slopes = zip(
            *map(partial(self._given, market_share), point, posterior.T), strict=True
        )
        is_constant = np.arange(len(mixture.free)) < mixture.choices.products
        return LatentClasses(
            np.array(rows),
            np.array(slopes) @ steps,
            curvature > UNKNOWN**-2,
            mixture.free | (is_constant & (market_share is not None)),
            float(each.sum()),
            posterior,
            mixture.occasions @ posterior,
            _start_count(mixture, classes, _WORK),
            sum(other > height - 0.05 for other, _ in peaks),
        )

    def held_out(self, most: int) -> list[ClassCount]:
        """Cross-validate 1, 2, ... classes by customer, until two more have brought nothing."""
        mixture = self._mixture
        fold = np.random.default_rng(0).permutation(len(mixture.occasions)) % _FOLDS
        parts = [(mixture.only(fold != k), mixture.only(fold == k)) for k in np.unique(fold)]
        scores: list[Floats] = []
        for classes in range(1, most + 1):
            points = (
                _peaks(known, classes, _PENALTY_HELD_OUT, _WORK / 30)[0][1] for known, _ in parts
            )
            pairs = zip(parts, points, strict=True)
            scores.append(np.concatenate([unseen.posterior(at)[0] for (_, unseen), at in pairs]))
            if classes >= fewest_as_good(_counts(scores, mixture)) + 2:
                break
        return _counts(scores, mixture)

    def _given(
        self, market_share: float | None, row: Floats, weight: Floats
    ) -> tuple[Floats, Floats]:
        """A class's row in the data's own units, and its slope in the row as it was fitted."""
        mixture, to_given = self._mixture, self._to_given.copy()
        choices, coefficients = mixture.weighted(weight), mixture.coefficients(row)
        is_constant, slope = np.arange(len(coefficients)) < choices.products, np.eye(len(to_given))
        if market_share is not None:
            level, gradient = level_for_share(choices, chances(choices, coefficients), market_share)
            coefficients += level * is_constant
            slope += np.outer(is_constant, gradient)
        elif choices.no_purchases is None:
            to_given[is_constant] -= to_given[0]
        slope = (to_given @ slope)[:, mixture.free]
        return np.append(to_given @ coefficients, row[-1]), block_diag(slope, np.eye(1))


def fewest_as_good(counts: list[ClassCount]) -> int:
    """The fewest classes that come within one standard error of the best number."""
    best = max(each.log_likelihood_per_choice for each in counts)
    return next(x.classes for x in counts if x.log_likelihood_per_choice >= best - x.shortfall_se)


def _counts(scores: list[Floats], mixture: Mixture) -> list[ClassCount]:
    best, choices = max(scores, key=np.sum), float(mixture.occasions.sum())
    return [
        ClassCount(
            k,
            float(each.sum()) / choices,
            float((best - each).std()) * math.sqrt(len(each)) / choices,
        )
        for k, each in enumerate(scores, 1)
    ]


def _start_count(mixture: Mixture, classes: int, work: float) -> int:
    affordable = int(work / len(mixture.choices.product) / classes)
    return 1 if classes == 1 else min(max(affordable, _FEWEST_STARTS), _MOST_STARTS)


def _peaks(
    mixture: Mixture, classes: int, penalty: float, work: float
) -> list[tuple[float, Floats]]:
    """Climb a little from each start, and to the top from the best of them. The highest is first.

    The first round's starts centre each class on a customer drawn at random. Later ones keep the
    best peak so far, and move one of its classes to such a customer.
    """
    centres, generator = _own_estimates(mixture, penalty), np.random.default_rng(classes)
    chance = np.sqrt(mixture.occasions) / np.sqrt(mixture.occasions).sum()
    count = _start_count(mixture, classes, work)
    peaks: list[tuple[float, Floats]] = []
    for numbers in np.array_split(np.arange(count), min(_ROUNDS, count)):
        begun = []
        for number in numbers:
            logging.getLogger(__name__).info("%d classes: start %d of %d", classes, number, count)
            start = centres[generator.choice(len(centres), classes, replace=False, p=chance)]
            if peaks:
                start = np.where(
                    np.arange(classes)[:, None] == number % classes, start, peaks[0][1]
                )
            begun.append(mixture.climb(start, penalty, _FIRST_STEPS))
        begun.sort(key=lambda peak: -peak[0])
        peaks += [mixture.climb(at, penalty, _LAST_STEPS) for _, at in begun[: 1 + count // 20]]
        peaks.sort(key=lambda peak: -peak[0])
    return peaks


def _own_estimates(mixture: Mixture, penalty: float) -> Floats:
    """For each customer, one Newton step from the fit of all towards her own choices."""
    pooled = mixture.climb(np.zeros((1, mixture.free.sum() + 1)), penalty, _LAST_STEPS)[1]
    occasions = mixture.occasions
    per_choice = mixture.class_information(pooled[0], np.ones(len(occasions))) / occasions.sum()
    steps = np.linalg.solve(
        per_choice + 0.02 * np.eye(len(per_choice)), mixture.scores(pooled)[0].T
    )
    return np.asarray(pooled + np.pad(steps.T / (occasions[:, None] + 2), ((0, 0), (0, 1))))
