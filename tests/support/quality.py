"""Slow and plain answers about customers who pay for quality, to check the planners against."""

from functools import cache

import numpy as np

from retailsim.models import distributions as laws

VALUATIONS = [
    laws.Uniform(0, 1),
    laws.Uniform(0.55, 0.9),
    laws.Beta(0.3, 0.4, 0.2, 1.2),
    laws.Triangular(0, 0.2, 1.5),
    laws.Logistic(0.5, 0.2),
    laws.Lognormal(0.6, 1.2),
    laws.Gamma(0.5, 0.8),
    laws.Empirical((0.1, 0.3, 0.35, 0.5, 0.5, 0.9, 1.4)),
    laws.Constant(0.6),
]


def family(valuation):
    return type(valuation).__name__


@cache
def fine_grid(valuation):
    """Many thresholds, and the share of customers at or above each."""
    if valuation.atoms is not None:
        return valuation.atoms, valuation.at_least(valuation.atoms)
    levels = np.append(np.linspace(0, 0.99, 4000), 1 - np.geomspace(0.01, 1e-9, 4000))
    points = np.maximum(valuation.quantile(levels), 0)
    return points, valuation.at_least(points)


def step_profit(valuation, slope):
    """H(s), by trying every point of the fine grid."""
    points, reach = fine_grid(valuation)
    return max((reach * (points - slope)).max(), 0)


def menu_shares(valuation, quality, price):
    """Each option's share, from the range of valuations in which it beats every other."""
    quality, price = np.append(0, quality), np.append(0, price)
    rise, dearer = quality[:, None] - quality, price[:, None] - price
    crossing = (dearer - 1e-9 * np.sign(rise)) / np.where(rise == 0, 1, rise)
    low = np.where(rise > 0, crossing, -np.inf).max(axis=1)
    high = np.where(rise < 0, crossing, np.inf).min(axis=1)
    undercut = ((rise == 0) & (dearer > 0)).any(axis=1)
    share = np.maximum(valuation.at_least(low) - valuation.at_least(high), 0)
    return np.where(undercut, 0, share)[1:]
