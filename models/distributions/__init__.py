"""The distributions that scenarios name, for planners and agents alike.

They rest on `scipy.special`: `scipy.stats` takes a second to import and 100 µs a call.
"""

from .base import Distribution
from .bounded import Beta, Triangular, Uniform
from .discrete import Constant, Empirical
from .unbounded import Exponential, Gamma, Logistic, Lognormal, Normal, Weibull

__all__ = [
    "Beta",
    "Constant",
    "Distribution",
    "Empirical",
    "Exponential",
    "Gamma",
    "Logistic",
    "Lognormal",
    "Normal",
    "Triangular",
    "Uniform",
    "Weibull",
]
