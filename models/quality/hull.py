"""The lower convex hull of points in a plane."""

import numpy as np

from ..arrays import Floats, Ints


def lower_hull(x: Floats, y: Floats, straight: float = 1e-12) -> Ints:
    """The corners, from left to right. Of points that coincide, the first one stands.

    Args:
        x: In any order.
        y: One for each x.
        straight: A point is no corner if the slope rises there by less than this share.
    """
    order = np.lexsort((y, x))
    order = order[np.diff(x[order], prepend=-np.inf) > 0]
    xs, ys = x[order].tolist(), y[order].tolist()
    corners = [0]
    slopes: list[float] = []
    for point in range(1, len(xs)):
        while True:
            slope = (ys[point] - ys[corners[-1]]) / (xs[point] - xs[corners[-1]])
            if not slopes or slope - slopes[-1] > straight * abs(slope):
                break
            del corners[-1], slopes[-1]
        corners.append(point)
        slopes.append(slope)
    return order[corners]


def hull_from_origin(x: Floats, y: Floats, straight: float = 1e-12) -> Ints:
    """The corners that follow the origin, for points whose x is above 0."""
    return lower_hull(np.append(0.0, x), np.append(0.0, y), straight)[1:] - 1
