"""The products, and their multinomial logit (MNL) demand.

    symbol  name                  symbol  name
    λ       arrivals              c       cost
    μ       noise_scale           s       salvage
    α - u0  appeal                b       shortage_cost
    m       demand                f       fixed_cost

A listed product at price p has the weight v = exp((α - u0 - p) / μ), and m = λ v / (1 + Σ v).
"""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from ..arrays import Floats
from ..logit import shares
from ..newsvendor import Newsvendor


@dataclass(frozen=True)
class Line:
    """Products that compete for the same customers, one array entry each."""

    arrivals: float
    noise_scale: float
    appeal: Floats
    """Mean valuation, less the utility of the outside option."""
    cost: Floats
    salvage: Floats
    shortage_cost: Floats
    fixed_cost: Floats
    list_price: Floats
    """The price where it is fixed, and NaN where it is free."""

    def __len__(self) -> int:
        return len(self.cost)

    def only(self, products: Any) -> Self:
        """The line with each of its arrays indexed by `products`, in any way that NumPy allows."""
        arrays: dict[str, Any] = {
            k: v[products] for k, v in vars(self).items() if isinstance(v, np.ndarray)
        }
        return replace(self, **arrays)

    def newsvendor(self, price: Floats) -> Newsvendor:
        """Each product's newsvendor problem at these prices."""
        return Newsvendor(price, self.cost, self.salvage, self.shortage_cost)

    def demand(self, price: Floats) -> tuple[Floats, Floats]:
        """With all listed: the mean demand for each (on the last axis), and for nothing."""
        inside, outside, _ = shares((self.appeal - price) / self.noise_scale)
        return self.arrivals * inside, self.arrivals * outside
