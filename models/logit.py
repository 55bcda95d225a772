"""The multinomial logit, without overflow at any size of utility.

Option j has the share exp(u_j) / (exp(u_0) + Σ exp(u)), where u_0 is the utility of the outside
option, or -inf if there is none. The logarithm of that denominator is the inclusive value.
"""

from typing import NamedTuple

import numpy as np

from .arrays import Floats, Ints


class Shares(NamedTuple):
    """`inside` has an entry for each option, and the others one for each choice set."""

    inside: Floats
    outside: Floats
    inclusive_value: Floats


def log_sum(utility: Floats) -> Floats:
    """The logarithm of Σ exp(u) along the last axis, which is kept."""
    return np.asarray(np.logaddexp.reduce(utility, axis=-1, keepdims=True, initial=-np.inf))


def shares(utility: Floats, outside: float = 0.0) -> Shares:
    """The shares where each choice set lies along the last axis, which is kept."""
    inclusive = np.logaddexp(outside, log_sum(utility))
    return Shares(np.exp(utility - inclusive), np.exp(outside - inclusive), inclusive)


def shares_by_group(
    utility: Floats, group: Ints, outside: Floats, noise_scale: Floats | None = None
) -> Shares:
    """The shares where `group` numbers each option's choice set.

    `outside` and `noise_scale` are by choice set. Utilities count in units of the noise scale, if
    one is given; the inclusive value is in the utilities' own units.
    """
    scale = np.ones(len(outside)) if noise_scale is None else noise_scale
    best = outside.copy()
    np.maximum.at(best, group, utility)
    weight = np.exp((utility - best[group]) / scale[group])
    outside_weight = np.exp((outside - best) / scale)
    total = outside_weight + np.bincount(group, weight, len(best))
    return Shares(weight / total[group], outside_weight / total, best + scale * np.log(total))
