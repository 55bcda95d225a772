"""A year of deliveries: `optimal` against plain HiGHS and the myopic rule, and its simulation.

    python benchmarks/sourcing_delivery.py [FOLDER ...] [--seconds 90]

With no folders it generates a region. Each takes some three minutes, half for plain HiGHS.
"""

import argparse
import resource
import sys
import time

from timing import report

import retailsim as rs
from retailsim.models.mip import Deadline
from retailsim.models.sourcing_delivery.flow_solver import FlowSolver
from retailsim.models.sourcing_delivery.preprocessing import permitted_trips
from retailsim.models.sourcing_delivery.problem import costs_of
from retailsim.scenarios.kinds.sourcing_delivery import KIND
from retailsim.scenarios.kinds.sourcing_delivery.arrays import problem_of, settings_of

SHORT_LIMIT = 10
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
    problem, deadline = problem_of(scenario), Deadline(scenario.planning.time_limit)
    settings = settings_of(scenario)
    flows = FlowSolver(problem, permitted_trips(problem), settings, deadline, slack_rule=False)
    schedule = flows.solve(deadline).schedule
    return None if schedule is None else costs_of(problem, schedule).total


def measure(source, limit):
    """Print the tables of one scenario."""
    scenario = rs.load(source, {"planning.time_limit": limit, "planning.gap": 0.01})
    short = min(limit, SHORT_LIMIT)
    hurried = rs.load(scenario, {"planning.time_limit": short, "planning.gap": 0})
    best, best_time = timed(lambda: rs.solve(scenario))
    if not best.plan:
        raise SystemExit(f"{scenario.name}: no plan in {limit:g} s ({best.status}).")
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    bound = best.predicted["cost"] * (1 - best.to_dict()["gap"])
    runs = {
        f"optimal, limit {limit:g} s (target: 1% in 90 s)": (best.predicted["cost"], best_time),
        f"optimal, limit {short:g} s (target: a plan, in {1.1 * short:g} s)": timed(
            lambda: rs.solve(hurried).predicted.get("cost")
        ),
        "myopic": timed(lambda: rs.solve(scenario, "myopic").predicted.get("cost")),
        f"plain HiGHS, limit {limit:g} s": timed(lambda: plain_highs(scenario)),
    }
    rows = [
        (name, f"{cost:,.0f}", 100 * (1 - bound / cost), wall) if cost else (name, "none", "", wall)
        for name, (cost, wall) in runs.items()
    ]
    report(scenario.name, ["method", "cost", "% above the proven bound", "seconds"], rows)
    rough = rs.load(scenario, {"world": FRICTIONS})
    _, simulation = timed(lambda: rs.simulate(rough, best.plan, replications=1000))
    rows = [("1,000 replications with frictions, s", simulation, 20), ("peak MB", megabytes, 2048)]
    report("Simulation and memory", ["what", "measured", "target"], rows)


def main(arguments=()):
    """Measure the folders that are named, or else a generated region."""
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("folders", nargs="*")
    parser.add_argument("--seconds", type=float, default=90)
    options = parser.parse_args(arguments)
    for policy in "optimal", "local-search":  # so that no timing includes imports or compiling
        rs.simulate(KIND.name, policy, replications=1)
    for source in options.folders or [KIND.generate({}, seed=1)]:
        measure(source, options.seconds)


if __name__ == "__main__":
    main(sys.argv[1:])
