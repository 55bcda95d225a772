"""Counter-based random draws: each is a pure function of a key and a position.

`child(key, position)` is output number `position` of SplitMix64 seeded with `key` (Steele, Lea and
Flood, 2014). It serves both as random bits and as the key of a further stream. Exponential and
normal draws use the ziggurat (Marsaglia and Tsang, 2000), which needs no logarithm 99% of the time.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.special import ndtri_exp

from .arrays import Floats, Ints
from .compiled import compiled, compiled_apart, compiled_on_integers

_LAYERS = 1024
# Where each tail begins, found by bisection so that the top layer's area equals the others'.
_EXPONENTIAL_TAIL = 9.256164544265543
_NORMAL_TAIL = 4.038849846109504


def _ziggurat(
    density: Callable[[float], float], inverse: Callable[[float], float], tail: float, beyond: float
) -> tuple[Floats, Floats]:
    """The right edges and the heights of layers of equal area, from the base up."""
    area = tail * density(tail) + beyond
    edges = [area / density(tail), tail]
    while len(edges) < _LAYERS:
        edges.append(inverse(density(edges[-1]) + area / edges[-1]))
    edges.append(0.0)
    return np.array(edges), np.array([density(edge) for edge in edges])


_EXPONENTIAL_EDGES, _EXPONENTIAL_HEIGHTS = _ziggurat(
    lambda x: math.exp(-x), lambda y: -math.log(y), _EXPONENTIAL_TAIL, math.exp(-_EXPONENTIAL_TAIL)
)
_NORMAL_EDGES, _NORMAL_HEIGHTS = _ziggurat(
    lambda x: math.exp(-x * x / 2),
    lambda y: math.sqrt(-2 * math.log(y)),
    _NORMAL_TAIL,
    math.sqrt(math.pi / 2) * math.erfc(_NORMAL_TAIL / math.sqrt(2)),
)
_LEAST_TABLED, _MOST_TABLED, _CELL_BITS = 2.0**-48, 2.0**6, 45
_FIRST_CELL, _LAST_CELL = (
    np.array([_LEAST_TABLED, _MOST_TABLED]).view(np.int64) >> _CELL_BITS
).tolist()
_NORMALS = ndtri_exp(-(np.arange(_FIRST_CELL, _LAST_CELL + 2) << _CELL_BITS).view(np.float64))


@compiled_on_integers
def child(key: int, position: int) -> int:
    """The 64 random bits at a position of a stream."""
    bits = np.uint64(key) + np.uint64(position + 1) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64(bits ^ (bits >> np.uint64(31)))  # type: ignore[return-value]


@compiled_on_integers
def _fraction(bits: int) -> float:
    """The top 52 bits as a number strictly between 0 and 1."""
    return float(np.int64(np.uint64(bits) >> np.uint64(11)) | 1) * 2.0**-53


@compiled_on_integers
def uniform(key: int, position: int) -> float:
    """A uniform draw strictly between 0 and 1."""
    return _fraction(child(key, position))


@compiled_apart
def _exponential_outside_core(bits: int) -> float:
    while True:
        layer = bits & (_LAYERS - 1)
        x: float = _fraction(bits) * _EXPONENTIAL_EDGES[layer]
        if x < _EXPONENTIAL_EDGES[layer + 1]:
            return x
        if layer == 0:
            return _EXPONENTIAL_TAIL - math.log(uniform(bits, 0))
        low, high = _EXPONENTIAL_HEIGHTS[layer], _EXPONENTIAL_HEIGHTS[layer + 1]
        if low + uniform(bits, 0) * (high - low) < math.exp(-x):
            return x
        bits = child(bits, 1)


@compiled_on_integers
def exponential_of(bits: int) -> float:
    """The exponential draw that 64 random bits stand for. It hardly depends on bits 11 to 42."""
    layer = bits & (_LAYERS - 1)
    x: float = _fraction(bits) * _EXPONENTIAL_EDGES[layer]
    return x if x < _EXPONENTIAL_EDGES[layer + 1] else _exponential_outside_core(bits)


@compiled_on_integers
def exponential(key: int, position: int) -> float:
    """An exponential draw with mean 1, above 0."""
    return exponential_of(child(key, position))


@compiled_on_integers
def gumbel(key: int, position: int) -> float:
    """A standard Gumbel draw: minus the logarithm of the exponential draw at that position."""
    return -math.log(exponential(key, position))


@compiled_apart
def _half_normal_outside_core(bits: int) -> float:
    while True:
        layer = bits & (_LAYERS - 1)
        x: float = _fraction(bits) * _NORMAL_EDGES[layer]
        if x < _NORMAL_EDGES[layer + 1]:
            return x
        while layer == 0:
            excess = -math.log(uniform(bits, 0)) / _NORMAL_TAIL
            if -2 * math.log(uniform(bits, 2)) > excess * excess:
                return _NORMAL_TAIL + excess
            bits = child(bits, 1)
        low, high = _NORMAL_HEIGHTS[layer], _NORMAL_HEIGHTS[layer + 1]
        if low + uniform(bits, 0) * (high - low) < math.exp(-x * x / 2):
            return x
        bits = child(bits, 1)


@compiled_on_integers
def normal(key: int, position: int) -> float:
    """A standard normal draw."""
    bits = child(key, position)
    layer = bits & (_LAYERS - 1)
    x: float = _fraction(bits) * _NORMAL_EDGES[layer]
    if x >= _NORMAL_EDGES[layer + 1]:
        x = _half_normal_outside_core(bits)
    return x * (
        1 - (bits & _LAYERS) // (_LAYERS // 2)
    )  # a branch on the sign would be mispredicted


@compiled
def normal_of_exponential(draw: float) -> float:
    """The standard normal z = Φ⁻¹(exp(-E)) of an exponential E, which falls as E rises.

    It is interpolated, to within 2e-5, in cells that a float's own leading bits number.
    """
    bits = np.float64(min(max(draw, _LEAST_TABLED), _MOST_TABLED)).view(np.int64)
    cell, within = (
        (bits >> _CELL_BITS) - _FIRST_CELL,
        (bits & (2**_CELL_BITS - 1)) * 2.0**-_CELL_BITS,
    )
    return float(_NORMALS[cell] + within * (_NORMALS[cell + 1] - _NORMALS[cell]))


@compiled
def fill_children(keys: Ints, first: int, out: Ints) -> None:
    """Set `out[row, k]` to `child(keys[row], first + k)`."""
    for row in range(out.shape[0]):
        for k in range(out.shape[1]):
            out[row, k] = child(keys[row], first + k)


@compiled
def fill_uniforms(keys: Ints, positions: Ints, out: Floats) -> None:
    """Set `out[row, k]` to `uniform(keys[row], positions[k])`."""
    for row in range(out.shape[0]):
        for k in range(out.shape[1]):
            out[row, k] = uniform(keys[row], positions[k])
