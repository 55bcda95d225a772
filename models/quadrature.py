"""Expectations over any distribution, for a whole batch of integrands at once.

E g(X) is the integral of g(F⁻¹(u)) over u from 0 to 1, which needs no density and no finite ends.
It is cut where g has a kink, and each piece gets Gauss-Legendre nodes. These are drawn towards the
piece's ends by u = 3t² - 2t³, which tames the steepness of F⁻¹ in a tail.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from .arrays import Floats
from .distributions import Beta, Distribution, Gamma

_FAR = 1e-15
_SCORES = np.linspace(-8.0, 8.0, 2049)


class Resolution(NamedTuple):
    """How much work an expectation gets."""

    nodes: int
    """In each piece of a continuous distribution."""
    atoms: int
    """A discrete distribution with more values is replaced by the means of this many groups."""


class Nodes(NamedTuple):
    """Values of X and their weights, along the last axis."""

    values: Floats
    weights: Floats

    def mean(self, results: ArrayLike) -> Floats:
        """The expectation of what has these `results` at the values."""
        return np.asarray((self.weights * np.asarray(results)).sum(axis=-1))


def nodes(
    distribution: Distribution,
    resolution: Resolution,
    cuts: Sequence[ArrayLike] = (),
    *,
    above: ArrayLike = -np.inf,
    up_to: ArrayLike = np.inf,
) -> Nodes:
    """Nodes for E[g(X); above < X ≤ up_to], where g is smooth between the `cuts`.

    The cuts and the limits may be arrays, which broadcast to the leading axes of the answer.
    """
    if distribution.atoms is not None:
        values, weights = _atoms(distribution, resolution.atoms)
        inside = (values > np.asarray(above)[..., None]) & (values <= np.asarray(up_to)[..., None])
        return Nodes(values, weights * inside)
    points = np.stack(np.broadcast_arrays(above, up_to, *cuts, *distribution.kinks), axis=-1)
    chances = distribution.cdf(points)
    first, last = chances[..., :1], chances[..., 1:2]
    edges = np.sort(np.minimum(np.maximum(chances, first), last))[..., None]
    widths = edges[..., 1:, :] - edges[..., :-1, :]
    places, weights = _rule(resolution.nodes)
    shape = (*points.shape[:-1], -1)
    levels = np.clip((edges[..., :-1, :] + widths * places).reshape(shape), _FAR, 1 - _FAR)
    return Nodes(_quantile(distribution, levels), (widths * weights).reshape(shape))


@lru_cache(maxsize=64)
def breakpoints(distribution: Distribution) -> tuple[float, ...]:
    """Where to cut an integrand that is made of this distribution's functions."""
    if distribution.atoms is not None:
        return tuple(np.unique(distribution.quantile(np.linspace(0, 1, 17))).tolist())
    low, high = distribution.span(1e-4)
    bulk = distribution.quantile([1e-4, 1 - 1e-4]).tolist()
    is_narrow = bulk[1] - bulk[0] < (high - low) / 2
    return tuple(sorted({low, high, *distribution.kinks, *(bulk if is_narrow else ())}))


@lru_cache(maxsize=16)
def _rule(count: int) -> Nodes:
    roots, weights = np.polynomial.legendre.leggauss(count)
    t = (roots + 1) / 2
    return Nodes(t * t * (3 - 2 * t), 3 * t * (1 - t) * weights)


@lru_cache(maxsize=64)
def _atoms(distribution: Distribution, most: int) -> Nodes:
    assert distribution.atoms is not None
    values, counts = np.unique(distribution.atoms, return_counts=True)
    if len(values) > most:
        groups = np.array_split(distribution.atoms, most)
        values, counts = np.array([g.mean() for g in groups]), np.array([len(g) for g in groups])
    return Nodes(values, counts / counts.sum())


def _quantile(distribution: Distribution, levels: Floats) -> Floats:
    """F⁻¹, from a table for the two families that would find each value by iteration."""
    if not isinstance(distribution, Beta | Gamma):
        return distribution.quantile(levels)
    place = (special.ndtri(levels) - _SCORES[0]) / (_SCORES[1] - _SCORES[0])
    step = place.astype(np.int64)
    t = place - step
    value, linear, square, cube = _cubics(distribution)[:, step - 1]
    return np.asarray(
        np.clip(value + t * (linear + t * (square + t * cube)), *distribution.support)
    )


@lru_cache(maxsize=64)
def _cubics(distribution: Distribution) -> Floats:
    """The coefficients of the cubic through each four neighbouring quantiles."""
    table = distribution.quantile(np.clip(special.ndtr(_SCORES), _FAR, 1 - _FAR))
    fours = np.lib.stride_tricks.sliding_window_view(table, 4).T
    return np.asarray(np.linalg.solve(np.vander([-1.0, 0.0, 1.0, 2.0], increasing=True), fours))
