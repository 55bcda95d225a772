"""Which worlds to try: a grid, a space-filling sample, or each key's two ends."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple

from ...scenarios.errors import ScenarioError
from ...scenarios.scenario import Scenario
from ...scenarios.variants import Variants
from ..options import whole_option
from ..replanning import NoPlan
from .axes import MOST_POINTS, Axis


class World(NamedTuple):
    """One variant of the scenario."""

    values: Mapping[str, Any]
    """By key, as results show them."""
    changes: Mapping[str, Any]
    """The same, as `Variants.make` takes them."""

    def scenario(self, variants: Variants) -> Scenario | NoPlan:
        """The scenario with these values, or why there is none."""
        try:
            return variants.make(self.changes)
        except ScenarioError as error:
            return NoPlan("invalid", str(error))


@dataclass(frozen=True)
class Design:
    """The worlds of a study."""

    name: str
    """`grid`, `sample`, `shocks` or `worlds`."""
    axes: Sequence[Axis]
    worlds: Sequence[World]
    saltelli: Sequence[World] = ()
    """The further worlds from which Sobol indices are estimated, in SALib's order."""
    reading_notes: Sequence[str] = ()
    """On the table that the worlds came from."""

    def notes(self) -> list[str]:
        """What was noticed in reading the values."""
        return [*self.reading_notes, *(axis.doubt for axis in self.axes if axis.doubt)]

    def labels(self) -> dict[str, str]:
        """What tables and charts call each key that varies."""
        named = {axis.key: axis.label for axis in self.axes}
        return named or {key: key for world in self.worlds for key in world.values}

    def require_valid(self, variants: Variants) -> None:
        """Refuse a design none of whose worlds is a valid scenario."""
        if not any(isinstance(world.scenario(variants), Scenario) for world in self.worlds):
            variants.make(self.worlds[0].changes)


def world_at(axes: Sequence[Axis], values: Iterable[Any]) -> World:
    """The world in which each axis takes its value."""
    pairs = list(zip(axes, values, strict=True))
    return World({a.key: value for a, value in pairs}, {a.key: a.change(v) for a, v in pairs})


def levels_of(axes: Sequence[Axis]) -> list[list[Any]]:
    """Each axis's values on a grid, where a range has nine alone and five among others."""
    return [axis.levels(9 if len(axes) == 1 else 5) for axis in axes]


def grid(axes: Sequence[Axis]) -> Design:
    """Every combination of the axes' values."""
    levels = levels_of(axes)
    if (size := math.prod(map(len, levels))) > MOST_POINTS:
        problem = f"This grid has {size:,} points, and the most is {MOST_POINTS:,}."
        raise ScenarioError(f"{problem} Vary fewer keys, or give them fewer values.")
    return Design("grid", axes, [world_at(axes, values) for values in product(*levels)])


def ends(axes: Sequence[Axis]) -> Design:
    """Each axis at its two ends, with the other keys as written."""
    worlds = [world_at([axis], [value]) for axis in axes for value in axis.values]
    return Design("shocks", axes, worlds)


def sample(axes: Sequence[Axis], count: int, seed: int) -> Design:
    """The first points of a scrambled Sobol' sequence, with Saltelli's cross-samples of each."""
    stride = len(axes) + 2
    count = whole_option("samples", count, 1, min(MOST_POINTS, 10 * MOST_POINTS // stride))
    from SALib.sample import sobol

    balanced = 2 ** math.ceil(math.log2(count))  # the sequence comes in powers of two
    shares = sobol.sample(unit_cube(axes), balanced, calc_second_order=False, seed=seed % 2**32)
    worlds = [world_at(axes, map(Axis.at, axes, row)) for row in shares[: count * stride].tolist()]
    return Design("sample", axes, worlds[::stride], worlds if len(axes) > 1 else ())


def unit_cube(axes: Sequence[Axis]) -> dict[str, Any]:
    """The axes as SALib's problem, in shares of the way along each."""
    names = [axis.key for axis in axes]
    return {"num_vars": len(names), "names": names, "bounds": [[0.0, 1.0]] * len(names)}
