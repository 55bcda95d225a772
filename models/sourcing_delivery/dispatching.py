"""The planners that need no solver."""

from ..mip import Deadline
from .annealing.search import Annealer
from .checker import first_fault
from .myopic import myopic
from .preprocessing import permitted_trips
from .problem import Answer, DeliverySettings, Problem

_MOST_MOVES = 40_000_000


def follow_rule(problem: Problem, settings: DeliverySettings, deadline: Deadline) -> Answer:
    """The myopic rule's schedule. It is `infeasible` if the rule leaves a compulsory load over."""
    schedule = myopic(problem, deadline, settings.urgency).schedule
    return Answer("infeasible") if first_fault(problem, schedule) else Answer("feasible", schedule)


def local_search(problem: Problem, settings: DeliverySettings, deadline: Deadline) -> Answer:
    """One round of annealing from the myopic schedule. It proves nothing, even if it fails."""
    start = myopic(problem, deadline, settings.urgency).schedule
    search = Annealer(problem, permitted_trips(problem), start)
    search.run(round_length(problem), deadline)
    return Answer("feasible", search.best[1]) if search.best else Answer("timeout")


def round_length(problem: Problem) -> int:
    """The moves in a round that usually comes within a percent or two of the optimum."""
    loads = int(problem.sites.loads.sum())
    return min(5_000 + 60 * loads**2, _MOST_MOVES)
