import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env
from gymnasium.wrappers.vector import DictInfoToList

import retailsim as rs
from support.examples import example
from support.markets import market

TOWN = market(
    periods=5,
    products=[{"name": "tea", "cost": 4, "salvage": 1, "mean_valuation": 8, "supplier": "farm"}],
    suppliers=[{"name": "farm", "lead_time": 1}],
    sellers=[{"name": "rival", "pricing": "best-response"}, {"name": "shop", "holding_cost": 0.1}],
)


class Undercut:
    """The decisions of `undercut`, as a policy for `simulate`."""

    seller = "shop"

    def prices(self, view):
        return {"tea": max(view.rival_prices["rival"].get("tea", 0) - 0.25, 5)}

    def orders(self, view):
        return {"tea": max(60 - view.stock["tea"] - view.on_order["tea"], 0)}


def undercut(seen):
    orders = (60 - seen["stock"] - seen["on_order"]).clip(0)
    return {"prices": (seen["rival_prices"] - 0.25).clip(5), "orders": orders}


def earned(env, seen):
    total = 0
    for _ in range(TOWN["periods"]):
        seen, reward, ended, _, info = env.step(undercut(seen))
        total += reward
    assert np.all(ended)
    return total, info


@pytest.fixture(scope="module")
def simulated():
    return rs.simulate(TOWN, Undercut(), seed=4, replications=6).samples()["profit.shop"].tolist()


@pytest.mark.filterwarnings("ignore:.*symmetric and normalized space")  # ours is in money and units
@pytest.mark.parametrize(
    ("kind", "seller"),
    [("market", "BeanBox"), ("product-line", None), ("channel-competition", "online")],
)
def test_it_passes_gymnasiums_checks(kind, seller):
    check_env(rs.environment(example(kind), seller=seller), skip_render_check=True)


def test_the_rewards_add_up_to_what_simulate_gives_for_the_same_decisions(simulated):
    env = rs.environment(TOWN, seller="shop")
    starts = [{"seed": 4}, {}, {"options": {"replication": 6}}]
    totals = [earned(env, env.reset(**start)[0])[0] for start in starts]
    assert totals == pytest.approx([simulated[0], simulated[1], simulated[5]], abs=1e-9)


def test_the_vector_form_plays_one_block_after_another(simulated):
    envs = DictInfoToList(rs.environment(TOWN, seller="shop", num_envs=3))
    first, infos = earned(envs, envs.reset(seed=4)[0])
    seen, reward, ended, _, _ = envs.step(envs.action_space.sample())
    assert seen in envs.observation_space
    assert not reward.any()
    assert not ended.any()
    assert [*first, *earned(envs, seen)[0]] == pytest.approx(simulated, abs=1e-9)
    assert [info["metrics"]["profit.shop"] for info in infos] == simulated[:3]


def test_what_the_caller_does_not_decide_is_left_to_the_plan():
    result = rs.simulate("product-line", replications=1)
    env = rs.environment("product-line", decides="prices")
    env.reset()
    prices = [result.plan["price"].get(name, np.inf) for name in env.offers]
    assert env.step({"prices": prices})[1] == pytest.approx(result.metrics["profit"]["mean"])


@pytest.mark.parametrize(
    "action",
    [
        [5, 5],
        {"prices": [5]},
        {"prices": [5, 5], "orders": [1]},
        {"prices": ["a"], "orders": [1]},
        {"prices": [np.nan], "orders": [1]},
        {"prices": [5], "orders": [-1]},
        {"prices": [5], "orders": [np.inf]},
    ],
)
def test_a_bad_action_is_refused_and_loses_nothing(action, simulated):
    env = rs.environment(TOWN, seller="shop", seed=4)
    seen, _ = env.reset()
    with pytest.raises(rs.ScenarioError):
        env.step(action)
    assert earned(env, seen)[0] == pytest.approx(simulated[0])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "name a seller"),
        ({"seller": "shp"}, "'shop'"),
        ({"seller": "shop", "decides": ["range"]}, "choose among"),
        ({"seller": "shop", "num_envs": 0}, "num_envs"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(rs.ScenarioError, match=message):
        rs.environment(TOWN, **arguments)
