"""The flagship market: 52 weeks of 2,000 customers, with its suppliers and its fleet."""

import resource
import sys

from timing import report, seconds

import retailsim as rs


def main(replications: int = 1_000) -> None:
    """Time the fast engine on two workers, against one week on the agents engine."""
    scenario = rs.load("market")
    week = rs.load(scenario, {"periods": 1})
    rs.simulate(scenario, replications=2)
    results = []
    fast = seconds(
        lambda: results.append(rs.simulate(scenario, replications=replications, workers=2)),
        repeats=1,
        warm=False,
    )
    slow = seconds(lambda: rs.simulate(week, replications=2, engine="agents"), 1, warm=False)
    metrics = results[0].metrics
    customers = sum(metrics[name]["mean"] for name in ("sales", "lost_sales", "no_purchase"))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    report(
        "The whole market",
        ["measure", "value", "target"],
        [
            ("customers, in millions", replications * customers / 1e6, "about 100"),
            (f"seconds for {replications:,} replications", fast, "60 for 1,000"),
            ("peak memory, in MB", peak / (1e6 if sys.platform == "darwin" else 1e3), "1,000"),
            ("times as fast as the agents engine", slow / 2 * 52 * replications / fast, ""),
        ],
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
