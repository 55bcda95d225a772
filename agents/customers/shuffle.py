"""A random order of any number of things, which takes no memory.

The place of one thing is found alone, by a Feistel network on a square of places that is applied
again while the answer is out of range (Black and Rogaway, 2002).
"""

import math

from ...sim.compiled import both_engines
from ...sim.draws import child

_ROUNDS = 3
_SMALLEST_SIDE = 8  # a smaller square would need more rounds to mix evenly


@both_engines
def shuffled(place: int, count: int, key: int) -> int:
    """Where `place` goes when 0, 1, ..., `count` - 1 are put in the order that `key` stands for."""
    side = max(int(math.sqrt(count)) + 1, _SMALLEST_SIDE)
    row, column = place // side, place % side
    while True:
        for turn in range(_ROUNDS):
            row = _shift(row, side, child(key, 2 * turn * side + column))
            column = _shift(column, side, child(key, (2 * turn + 1) * side + row))
        if row * side + column < count:
            return row * side + column


@both_engines
def _shift(index: int, side: int, bits: int) -> int:
    """The index moved by a random step, around a circle of length `side`."""
    moved = index + (((bits & 0xFFFFFFFF) * side) >> 32)
    return moved - side if moved >= side else moved
