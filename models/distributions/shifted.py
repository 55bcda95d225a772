"""A distribution moved along the line."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from ..arrays import Floats
from .base import Distribution
from .discrete import Empirical


def shifted(distribution: Distribution, amount: float) -> Distribution:
    """The distribution of X + `amount`."""
    if not amount:
        return distribution
    if distribution.atoms is None:
        return _Shifted(distribution, amount)
    # Added as decimals, so that 0.7 shifted by 0.1 still ties with a price of 0.8.
    step = Decimal(str(amount))
    return Empirical(tuple(float(Decimal(str(atom)) + step) for atom in distribution.atoms))


@dataclass(frozen=True)
class _Shifted(Distribution):
    base: Distribution
    amount: float

    @property
    def support(self) -> tuple[float, float]:
        low, high = self.base.support
        return low + self.amount, high + self.amount

    @property
    def expectation(self) -> float:
        return self.base.expectation + self.amount

    def _at_least(self, x: Floats) -> Any:
        return self.base.at_least(x - self.amount) * (x < self.support[1])

    def _pdf(self, x: Floats) -> Any:
        return self.base.pdf(x - self.amount)

    def _quantile(self, probability: Floats) -> Any:
        return self.base.quantile(probability) + self.amount

    def _excess(self, x: Floats) -> Any:
        return self.base.excess(x - self.amount)
