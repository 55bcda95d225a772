"""The keys of `[customers]` that most kinds start from."""

from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from ...models.distributions import Constant
from ...models.linear_demand import FAR_TAIL, LinearDemand
from ..distributions import AnyDistribution
from ..errors import BadKeyError, KeyPath
from ..keys import ArrivalProcess, Keys, Number, Positive
from .checks import require_whole_arrivals
from .variation import arrivals_shock

_MOST_CUSTOMERS = 1e12


class Customers(Keys):
    """How customers arrive."""

    arrivals: Positive
    """The mean number of customers in a period."""
    arrival_process: ArrivalProcess = "poisson"
    """Whether their number is Poisson, or exactly `arrivals`."""


class WholeCustomers(Customers):
    """Customers whose number must be whole if it is fixed."""

    @model_validator(mode="after")
    def _check_whole(self) -> Self:
        require_whole_arrivals("arrivals", self.arrivals, self.arrival_process)
        return self

    def arrivals_shock(self) -> dict[str, tuple[float, float]]:
        """Fewer and more customers."""
        whole = self.arrival_process == "fixed"
        return {"customers.arrivals": arrivals_shock(self.arrivals, whole=whole)}


def _not_tiny(sensitivity: float) -> float:
    if 0 < sensitivity < 1e-15:
        raise ValueError("prices would be out of range. Count money in a larger unit.")
    return sensitivity


MarketSize = Annotated[Number, Field(gt=0, le=1e9)]
PriceSensitivity = Annotated[Number, Field(ge=0), AfterValidator(_not_tiny)]


class LinearCustomers(Keys):
    """How customers arrive."""

    demand_error: AnyDistribution = Constant(0.0)
    """Drawn once a season, it is added to demand."""
    arrival_process: ArrivalProcess = "fixed"
    """Whether as many customers buy as the demand says, or a Poisson number with that mean."""


def require_countable(path: KeyPath, demand: LinearDemand) -> None:
    """Refuse an error that could bring more customers than can be served one by one."""
    if not demand.market_span(FAR_TAIL)[1] <= _MOST_CUSTOMERS:
        raise BadKeyError(path, f"it could bring over {_MOST_CUSTOMERS:g} customers. Narrow it.")
