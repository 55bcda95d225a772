"""Assertions about any scenario."""

import pandas as pd

import retailsim as rs


def assert_engines_agree(scenario, policy="optimal", replications=3):
    """Both engines give the very same numbers."""
    fast, agents = (
        rs.simulate(scenario, policy, replications=replications, seed=5, engine=engine).samples()
        for engine in ("fast", "agents")
    )
    pd.testing.assert_frame_equal(fast, agents, check_exact=True)


def assert_validates(scenario, policy="optimal", replications=4000):
    """There are exact predictions, and the simulation agrees with each. Returns all the checks."""
    checks = rs.validate(scenario, policy, replications=replications, seed=1).to_frame()
    exact = checks[checks.basis == "exact"]
    assert len(exact) > 0
    assert (exact.verdict == "agrees").all(), exact[exact.verdict != "agrees"].to_string()
    return checks


def assert_mean(result, metric, truth):
    """A simulated mean is within 4.5 standard errors of the truth."""
    summary = result.metrics[metric]
    assert abs(summary["mean"] - truth) <= 4.5 * summary["se"] + 1e-9, (metric, summary, truth)
