"""How much of the best profit each pricing heuristic earns, under five profiles of supply.

This repeats the study in section 3.7 of the thesis behind `demand-shaping`, on synthetic seasons.
Settings of the generator may follow the script's name, such as `availability=0.8 periods=5`.
"""

import sys
from statistics import fmean

from timing import report

import retailsim as rs

PROFILES = ("I-I", "I-D", "D-I", "D-D", "C-C")
INSTANCES = 60
PRINTED = {
    "constant-prices": (0.816, 0.922, 0.801, 0.992, 0.979),
    "myopic": (0.992, 0.874, 0.988, 0.735, 0.984),
    "sequential": (0.992, 0.992, 0.926, 0.992, 0.993),
}
"""The first row of the source's Tables 3.4(a) to (c), which is for the default settings."""


def mean_ratios(settings: dict[str, str]) -> dict[str, float]:
    """Each heuristic's predicted profit over the optimum's, on average over generated seasons."""
    ratios: dict[str, list[float]] = {policy: [] for policy in PRINTED}
    for seed in range(INSTANCES):
        season = rs.load(rs.generate("demand-shaping", settings, seed=seed))
        best = rs.solve(season).predicted["profit"]
        for policy, found in ratios.items():
            found.append(rs.solve(season, policy).predicted["profit"] / best)
    return {policy: fmean(found) for policy, found in ratios.items()}


def main(*assignments: str) -> None:
    """Print the table."""
    settings = {key: value for key, _, value in (each.partition("=") for each in assignments)}
    columns = [mean_ratios(settings | {"profile": profile}) for profile in PROFILES]
    rows = []
    for policy, printed in PRINTED.items():
        rows.append([policy, *(f"{column[policy]:.3f}" for column in columns)])
        if not settings:
            rows.append(["  as printed", *(f"{ratio:.3f}" for ratio in printed)])
    report("Share of the best profit, by profile (premium-regular)", ["policy", *PROFILES], rows)


if __name__ == "__main__":
    main(*sys.argv[1:])
