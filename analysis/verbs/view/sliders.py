"""The parameters that a viewer can move: those by which the kind is stressed."""

from collections.abc import Mapping
from dataclasses import dataclass

from ....scenarios.variants import Variants, is_number
from ...report.wording import number
from ...worlds.axes import Axis, axes_of_shocks

_LEVELS = 21
_STRETCH = (0.5, 1.5)
"""The factors on a distribution whose shock is given in its own units."""


@dataclass(frozen=True)
class Slider:
    """A key, and the values at which its slider stops."""

    axis: Axis
    levels: tuple[float | None, ...]
    """In rising order. None stands for a key that the scenario leaves unset."""
    start: int
    """The position at which the scenario is as written."""

    def caption(self, position: int) -> str:
        """The key with its value at a position."""
        level = self.levels[position]
        if level is None:
            return f"{self.axis.key} is not set"
        sign = "×" if self.axis.is_factor else "="
        return f"{self.axis.key} {sign} {number(level)}"

    def changes(self, position: int) -> dict[str, object]:
        """How a position differs from the scenario, as `Variants.make` takes it."""
        if position == self.start:
            return {}
        return {self.axis.key: self.axis.change(self.levels[position])}


def sliders_of(variants: Variants, shocks: Mapping[str, tuple[float, float]]) -> list[Slider]:
    """A slider for each shock. A column or a distribution is multiplied, and so keeps its shape."""
    sliders = []
    for axis in axes_of_shocks(variants, shocks):
        value = variants.value(axis.key)
        if axis.is_factor:
            sliders.append(_slider(axis, 1.0))
        elif isinstance(value, Mapping):
            ends = axis.values if axis.key.endswith("_factor") else _STRETCH
            sliders.append(_slider(Axis(axis.key, ends, is_range=True, is_factor=True), 1.0))
        else:
            sliders.append(_slider(axis, value if is_number(value) else None))
    return sliders


def _slider(axis: Axis, written: float | None) -> Slider:
    if written is None:
        return Slider(axis, (None, *axis.levels(_LEVELS)), 0)
    others = [level for level in axis.levels(_LEVELS) if level != axis.tidy(written)]
    levels = sorted([written, *others])
    return Slider(axis, tuple(levels), levels.index(written))
