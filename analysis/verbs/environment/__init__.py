"""The function `environment`, in which the caller makes one seller's decisions."""

from collections.abc import Collection
from importlib.util import find_spec
from typing import TYPE_CHECKING

from ....scenarios.errors import ScenarioError
from ....scenarios.loading import ScenarioSource, load
from ...options import whole_option
from ...planning import Policy
from ...running.settings import Settings
from ..model import job_of

if TYPE_CHECKING:
    from .environments import SellerEnv, SellerVectorEnv

_MOST_AT_ONCE = 100_000


def environment(
    scenario: ScenarioSource,
    seller: str | None = None,
    *,
    policy: Policy = "optimal",
    decides: Collection[str] | None = None,
    seed: int = 0,
    num_envs: int | None = None,
) -> "SellerEnv | SellerVectorEnv":
    """A Gymnasium environment in which you decide for a seller. It needs the extra `gym`.

    An episode is a replication, a step is a period, and the reward is that period's profit.

    Args:
        scenario: Anything that `load` accepts.
        seller: The seller's name. It may be left out if there is only one.
        policy: What all others follow, and the seller too in what you do not decide.
        decides: `prices`, `orders` or both. By default both, or prices if it holds no stock.
        seed: The seed until `reset` is given another.
        num_envs: Return a `VectorEnv` that steps this many replications at once.
    """
    if find_spec("gymnasium") is None:
        raise ScenarioError("An environment needs Gymnasium. Install retailsim's extra `gym`.")
    from .environments import SellerEnv, SellerVectorEnv
    from .episodes import Episodes

    settings = Settings.of({"seed": seed})
    rows = 1 if num_envs is None else whole_option("num_envs", num_envs, 1, _MOST_AT_ONCE)
    job = job_of(load(scenario), policy, settings)
    episodes = Episodes(job, seller, decides, settings.seed, rows)
    return SellerEnv(episodes) if num_envs is None else SellerVectorEnv(episodes)
