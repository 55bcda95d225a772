"""Compiled linear algebra for a sparse matrix M whose rows each span only a few columns."""

from typing import NamedTuple

from ..arrays import Floats, Ints
from ..compiled import compiled


class Sparse(NamedTuple):
    """Row r has the entries from `first[r]` up to `first[r + 1]`, by rising column."""

    first: Ints
    column: Ints
    value: Floats
    span: int
    """The most columns that a row reaches over, which is the bandwidth of MᵀM."""


@compiled
def multiply(matrix: Sparse, x: Floats, out: Floats) -> None:
    """Set `out` to M x."""
    for row in range(len(out)):
        total = 0.0
        for entry in range(matrix.first[row], matrix.first[row + 1]):
            total += matrix.value[entry] * x[matrix.column[entry]]
        out[row] = total


@compiled
def descent(matrix: Sparse, pull: Floats, cost: Floats, out: Floats) -> None:
    """Set `out` to -(cost + Mᵀ pull)."""
    for column in range(len(out)):
        out[column] = -cost[column]
    for row in range(len(pull)):
        for entry in range(matrix.first[row], matrix.first[row + 1]):
            out[matrix.column[entry]] -= matrix.value[entry] * pull[row]


@compiled
def factorize(matrix: Sparse, weight: Floats, band: Floats) -> None:
    """Write Mᵀ diag(weight) M as L D Lᵀ, with 1 / D_j in `band[j, 0]` and L's column j after it."""
    size, span = band.shape
    band.fill(0.0)
    for row in range(len(weight)):
        for left in range(matrix.first[row], matrix.first[row + 1]):
            column, scaled = matrix.column[left], weight[row] * matrix.value[left]
            for right in range(left, matrix.first[row + 1]):
                band[column, matrix.column[right] - column] += scaled * matrix.value[right]
    for j in range(size):
        # A pivot that rounding has wiped out freezes its variable for this step.
        inverse = band[j, 0] = 1 / band[j, 0] if band[j, 0] > 0 else 0.0
        reach = min(span, size - j)
        for d in range(1, reach):
            factor = band[j, d] * inverse
            if factor:
                for e in range(d, reach):
                    band[j + d, e - d] -= factor * band[j, e]
            band[j, d] = factor


@compiled
def substitute(band: Floats, x: Floats) -> None:
    """Solve the system that was factorized, in place."""
    size, span = band.shape
    for j in range(size):
        known = x[j]
        for d in range(1, min(span, size - j)):
            x[j + d] -= band[j, d] * known
    for j in range(size - 1, -1, -1):
        total = x[j] * band[j, 0]
        for d in range(1, min(span, size - j)):
            total -= band[j, d] * x[j + d]
        x[j] = total
