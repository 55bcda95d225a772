"""A seller's episodes behind Gymnasium's two interfaces."""

from typing import Any

import gymnasium
import numpy as np
from gymnasium.spaces import Box, Dict
from gymnasium.vector import AutoresetMode, VectorEnv
from gymnasium.vector.utils import batch_space

from ....sim.arrays import Floats
from .episodes import Arrays, Episodes

_LARGEST = float(np.finfo(np.float32).max)
Info = dict[str, Any]


class SellerEnv(gymnasium.Env):  # type: ignore[misc]
    """One replication at a time. After the last period, `info["metrics"]` has all its metrics.

    Attributes:
        offers: The seller's offers, in the order of its prices and sales.
        items: What it stocks, in the order of its stock and orders.
    """

    def __init__(self, episodes: Episodes) -> None:
        self._episodes = episodes
        self.offers, self.items = episodes.offers, episodes.items
        self.observation_space, self.action_space = _spaces(episodes)

    def reset(self, *, seed: int | None = None, options: Info | None = None) -> tuple[Arrays, Info]:
        """Start the next replication, a seed's first, or `options["replication"]`."""
        super().reset(seed=seed)
        return _first(self._episodes.reset(seed, options)), {}

    def step(self, action: Any) -> tuple[Arrays, float, bool, bool, Info]:
        """Play one period."""
        seen, reward, metrics = self._episodes.step(action)
        info = {"metrics": {name: float(x[0]) for name, x in metrics.items()}} if metrics else {}
        return _first(seen), float(reward[0]), self._episodes.is_over, False, info

    def close(self) -> None:
        """Free the market."""
        self._episodes.close()


class SellerVectorEnv(VectorEnv):  # type: ignore[misc]
    """Consecutive replications in one block. All end together, and the next step starts anew."""

    def __init__(self, episodes: Episodes) -> None:
        self._episodes, self._has_ended = episodes, False
        self.offers, self.items = episodes.offers, episodes.items
        self.metadata = {"autoreset_mode": AutoresetMode.NEXT_STEP}
        self.num_envs = episodes.rows
        self.single_observation_space, self.single_action_space = _spaces(episodes)
        self.observation_space = batch_space(self.single_observation_space, self.num_envs)
        self.action_space = batch_space(self.single_action_space, self.num_envs)

    def reset(self, *, seed: int | None = None, options: Info | None = None) -> tuple[Arrays, Info]:
        """Start the next replications, a seed's first, or those from `options["replication"]`."""
        super().reset(seed=seed)
        self._has_ended = False
        return self._episodes.reset(seed, options), {}

    def step(self, actions: Any) -> tuple[Arrays, Floats, Any, Any, Info]:
        """Play one period of each replication."""
        never = np.zeros(self.num_envs, dtype=bool)
        if self._has_ended:
            return self.reset()[0], np.zeros(self.num_envs), never.copy(), never, {}
        seen, rewards, metrics = self._episodes.step(actions)
        self._has_ended = self._episodes.is_over
        ended = np.full(self.num_envs, self._has_ended)
        # Gymnasium marks each key of `info` with the environments that have it.
        marked = {**metrics, **{f"_{name}": ended for name in metrics}}
        info = {"metrics": marked, "_metrics": ended} if metrics else {}
        return seen, rewards, ended.copy(), never, info

    def close_extras(self, **_: Any) -> None:
        """Free the market."""
        self._episodes.close()


def _spaces(episodes: Episodes) -> tuple[Dict, Dict]:
    seen = {key: Box(0, _LARGEST, (size,), np.float64) for key, size in episodes.sizes.items()}
    told = {key: Box(0 * high, high, dtype=np.float64) for key, high in episodes.highest.items()}
    return Dict(seen), Dict(told)


def _first(arrays: Arrays) -> Arrays:
    return {key: values[0] for key, values in arrays.items()}
