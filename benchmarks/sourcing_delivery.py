"""A year of deliveries: `optimal` against plain HiGHS and the myopic rule, and its simulation.

    python benchmarks/sourcing_delivery.py [FOLDER ...]

With no folders it generates two regions. Each takes some three minutes, half for plain HiGHS.
"""

import resource
import sys
import time

from timing import report, seconds

import retailsim as rs
from retailsim.models.mip import Deadline
from retailsim.models.sourcing_delivery.costs import costs_of
from retailsim.models.sourcing_delivery.flows import Flows
from retailsim.models.sourcing_delivery.preprocessing import permitted_trips
from retailsim.scenarios.kinds.sourcing_delivery import KIND
from retailsim.scenarios.kinds.sourcing_delivery.arrays import problem_of, settings_of

LIMIT, SHORT_LIMIT = 90, 10
FRICTIONS = {
    "travel_delay": {"dist": "exponential", "mean": 0.05},
    "breakdown_rate": 0.01,
    "supply_factor": {"dist": "uniform", "low": 0.7, "high": 1.3},
    "loading_bays": 1,
    "loading_time": 0.2,
    "late_cost": 5000,
}


def timed(work):
    """What some work returns, and its wall time."""
    start = time.perf_counter()
    return work(), time.perf_counter() - start


def plain_highs(scenario):
    """The cost that the bare model reaches in the time limit, or None."""
    problem, deadline = problem_of(scenario), Deadline(LIMIT)
    settings = settings_of(scenario)
    flows = Flows(problem, permitted_trips(problem), settings, deadline, slack_rule=False)
    schedule = flows.solve(deadline).schedule
    return None if schedule is None else costs_of(problem, schedule).total


def measure(source):
    """Print the tables of one scenario."""
    scenario = rs.load(source, {"planning.time_limit": LIMIT, "planning.gap": 0.01})
    hurried = rs.load(scenario, {"planning.time_limit": SHORT_LIMIT, "planning.gap": 0})
    best, best_time = timed(lambda: rs.solve(scenario))
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    bound = best.predicted["cost"] * (1 - best.to_dict()["gap"])
    runs = {
        f"optimal (target: 1% in {LIMIT} s)": (best.predicted["cost"], best_time),
        f"optimal, limit {SHORT_LIMIT} s (target: a plan, in {1.1 * SHORT_LIMIT:g} s)": timed(
            lambda: rs.solve(hurried).predicted.get("cost")
        ),
        "myopic": timed(lambda: rs.solve(scenario, "myopic").predicted.get("cost")),
        f"plain HiGHS, limit {LIMIT} s": timed(lambda: plain_highs(scenario)),
    }
    rows = [
        (name, f"{cost:,.0f}", 100 * (1 - bound / cost), wall) if cost else (name, "none", "", wall)
        for name, (cost, wall) in runs.items()
    ]
    report(scenario.name, ["method", "cost", "% above the proven bound", "seconds"], rows)
    rough = rs.load(scenario, {"world": FRICTIONS})
    simulation = seconds(lambda: rs.simulate(rough, best.plan, replications=1000), 1, warm=False)
    rows = [("1,000 replications with frictions, s", simulation, 20), ("peak MB", megabytes, 2048)]
    report("Simulation and memory", ["what", "measured", "target"], rows)


def main():
    """Measure the folders on the command line, or else generated regions."""
    rs.simulate("sourcing-delivery", "local-search", replications=1)  # compile
    for source in sys.argv[1:] or [KIND.generate({}, seed) for seed in (1, 2)]:
        measure(source)


if __name__ == "__main__":
    main()
