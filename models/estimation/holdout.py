"""How well a fit to four fifths of the situations predicts the other fifth."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Bools, Floats
from .choices import Choices
from .likelihood import chances, maximize

_FEWEST_SITUATIONS = 10
_BANDS = 10
_PENALTY = 1e-3
"""Keeps the constant finite for a product that was bought only in the situations held out."""


class Score(NamedTuple):
    """How well some choices were predicted."""

    log_likelihood_per_choice: float
    hit_rate: float
    """The share of customers who took the option that was thought likeliest."""


@dataclass(frozen=True)
class HeldOut:
    """The fit on situations that played no part in it."""

    situations: int
    model: Score
    constants_only: Score
    """The score of a model that knows how popular products are, and nothing of prices."""
    predicted: Floats
    """The mean chance of being taken, in bands of offers from the least likely to the most."""
    observed: Floats
    """The share of those offers that were taken."""


def hold_out(choices: Choices, start: Floats, free: Bools) -> HeldOut | None:
    """Refit without a fifth of the situations, the same each time. None if there are too few."""
    busy = np.flatnonzero(choices.customers)
    if len(busy) < _FEWEST_SITUATIONS:
        return None
    held = np.isin(choices.situation, np.random.default_rng(0).permutation(busy)[::5])
    known, unseen = choices.only(~held), choices.only(held)
    is_constant = np.arange(len(start)) < choices.products
    model = maximize(known, start, free, _PENALTY)
    baseline = maximize(known, start * is_constant, free & is_constant, _PENALTY)
    scores = _score(unseen, model), _score(unseen, baseline)
    return HeldOut(len(unseen.starts), *scores, *_calibration(unseen, model))


def _score(choices: Choices, coefficients: Floats) -> Score:
    at = chances(choices, coefficients)
    likeliest = at.of_row == np.maximum.reduceat(at.of_row, choices.starts)[choices.situation]
    ties = choices.by_situation(likeliest.astype(np.float64))
    hits = choices.by_situation(choices.taken * likeliest) / ties
    if choices.no_purchases is not None:
        best_offer = choices.by_situation(at.of_row * likeliest) / ties
        hits = np.where(at.of_outside > best_offer, choices.no_purchases, hits)
    customers = float(choices.customers.sum())
    return Score(at.log_likelihood / customers, float(hits.sum()) / customers)


def _calibration(choices: Choices, coefficients: Floats) -> tuple[Floats, Floats]:
    chance = chances(choices, coefficients).of_row
    offered = choices.customers[choices.situation]
    bands = np.array_split(np.argsort(chance, kind="stable"), min(_BANDS, len(chance)))
    predicted = [np.average(chance[band], weights=offered[band]) for band in bands]
    observed = [choices.taken[band].sum() / offered[band].sum() for band in bands]
    return np.array(predicted), np.array(observed)
