"""Customers a second for every kind that has them, beside the agents engine on the same market."""

import time

from timing import report

import retailsim as rs
from retailsim.agents.customers.crowd import Crowd
from retailsim.analysis.planning import make_plan
from retailsim.analysis.running.job import Job
from retailsim.scenarios.registry import kind_names
from retailsim.sim.block import Block


def served(job: Job, block: Block) -> tuple[float, float]:
    """The customers of a block, and the seconds that it takes to cast, play and measure it."""
    start = time.perf_counter()
    with job.cast(block) as market:
        market.play()
        market.measure()
        customers = sum(crowd.arrivals.sum() for crowd in market.cast_as(Crowd))
    return customers, time.perf_counter() - start


def rate(job: Job, engine: str, customers: float) -> float:
    """Customers a second on one core, at best, in blocks of about this many."""
    each = served(job, Block(0, range(1)))[0]
    block = Block(0, range(min(max(round(customers / each), 1), 2048)), engine)
    runs = [served(job, block) for _ in range(3 if engine == "fast" else 1)]
    return max(count / took for count, took in runs)


def main() -> None:
    """Print the table, for the example of each kind."""
    rows = []
    for kind in kind_names():
        scenario = rs.load(kind)
        if {"customers", "segments"} & type(scenario).model_fields.keys():
            job = make_plan(scenario).job
            fast, agents = rate(job, "fast", 4e6), rate(job, "agents", 1e4)
            rows.append((kind, fast / 1e6, fast / agents))
    columns = ["example", "millions a second", "times the agents engine"]
    report("Customers of each kind, on one core", columns, rows)


if __name__ == "__main__":
    main()
