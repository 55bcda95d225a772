"""Small markets for tests, and a way to look inside one that has been played."""

import retailsim as rs
from retailsim.analysis.planning import make_plan
from retailsim.scenarios.kinds.market.cast import WholeMarket
from retailsim.scenarios.scenario import without_world
from retailsim.sim.block import Block


def market(**keys):
    """One shop, one product and one logit segment, but for these keys."""
    return {
        "kind": "market",
        "products": [{"name": "tea", "cost": 4, "mean_valuation": 7}],
        "sellers": [{"name": "shop"}],
        "segments": [{"name": "all", "arrivals": 50}],
        **keys,
    }


def steady(arrivals, **keys):
    """A segment of exactly so many, each of whom takes the best offer that is worth its price."""
    name, choice = "all", "reservation"
    return {
        "name": name,
        "arrivals": arrivals,
        "arrival_process": "fixed",
        "choice": choice,
        **keys,
    }


def played(keys, policy="optimal", replications=range(1), engine="fast"):
    """The market after its last period, with its history."""
    scenario = rs.load(keys)
    plan = make_plan(scenario, policy).solution.plan
    whole = WholeMarket(
        Block(1, replications, engine), scenario, plan, without_world(scenario), recording=True
    )
    whole.play()
    return whole


def outcome(keys, policy="optimal"):
    """The metrics of the first replication."""
    return {name: values[0] for name, values in played(keys, policy).measure().items()}
