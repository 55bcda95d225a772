"""The keys of `[customers]` that most kinds start from."""

from ..keys import ArrivalProcess, Keys, Positive
from .checks import require_whole_arrivals
from .variation import arrivals_shock


class Customers(Keys):
    """How customers arrive."""

    arrivals: Positive
    """The mean number of customers in a period."""
    arrival_process: ArrivalProcess = "poisson"
    """Whether their number is Poisson, or exactly `arrivals`."""


class WholeCustomers(Customers):
    """Customers whose number must be whole if it is fixed."""

    def _verify_whole(self) -> None:
        require_whole_arrivals("arrivals", self.arrivals, self.arrival_process)

    def arrivals_shock(self) -> dict[str, tuple[float, float]]:
        """Fewer and more customers."""
        whole = self.arrival_process == "fixed"
        return {"customers.arrivals": arrivals_shock(self.arrivals, whole=whole)}
