"""Branching: splitting a node whose Lagrangian bound mixes two different relaxed plans."""

import math
from dataclasses import replace

import numpy as np

from ..arrays import Bools
from .line import Line
from .relaxation import DualBound, Restriction
from .shelf import Rules, profits


def branch(
    line: Line, rules: Rules, part: Restriction, point: DualBound, highest_log_w: float
) -> list[Restriction]:
    """Split on the product whose demand jumps most at the best θ; nothing if none does."""
    below, above = np.zeros(len(line)), np.zeros(len(line))
    below[point.below.listed] = point.below.demand
    above[point.above.listed] = point.above.demand
    larger, smaller = np.maximum(below, above), np.minimum(below, above)
    toggled = (smaller == 0) & (larger > 0) & ~part.required
    if toggled.any():
        product = int(np.where(toggled, larger, 0.0).argmax())
        return _list_or_not(line, rules, part, product, highest_log_w)
    jump = np.where(np.isnan(line.list_price), 1 - smaller / np.maximum(larger, 1e-300), 0.0)
    product = int(np.where(larger > 0, jump, 0.0).argmax())
    if larger[product] == 0 or jump[product] < 1e-7:
        undecided = np.flatnonzero((larger > 0) & ~part.required)
        return (
            _list_or_not(line, rules, part, undecided[0], highest_log_w) if undecided.size else []
        )
    is_it = np.arange(len(line)) == product
    middle = math.log((larger[product] + smaller[product]) / 2)
    return [
        replace(part, most=np.where(is_it, middle, part.most)),
        replace(part, required=part.required | is_it, least=np.where(is_it, middle, part.least)),
    ]


def _list_or_not(
    line: Line, rules: Rules, part: Restriction, product: int, highest_log_w: float
) -> list[Restriction]:
    is_it = np.arange(len(line)) == product
    least = part.least.copy()
    if math.isnan(line.list_price[product]):
        least[product] = _break_even(line, rules, part, product, highest_log_w)
    better, worse = _dominance(line, product)
    return [
        replace(part, allowed=part.allowed & ~is_it & ~worse),
        replace(part, required=part.required | is_it | better, least=least),
    ]


def _break_even(line: Line, rules: Rules, part: Restriction, product: int, log_w: float) -> float:
    """An ln m below which the product earns nothing, so that no optimal plan lists it there."""
    one = line.only(np.array([product]))
    at_cost = float((one.appeal - one.cost)[0]) / line.noise_scale + log_w
    log_demand = min(at_cost, part.most[product]) - np.linspace(20, 0, 500)
    price = one.appeal + line.noise_scale * (log_w - log_demand)
    first = int((profits(one, rules, price, np.exp(log_demand)) > 0).argmax())
    return float(max(part.least[product], log_demand[first - 1] if first else -math.inf))


def _dominance(line: Line, product: int) -> tuple[Bools, Bools]:
    """The products that some optimal plan lists before this one, and those that it lists after it.

    With free prices, j goes before i if its α - c is no lower and its c - s, b and f are no higher:
    priced at p_i + α_j - α_i it keeps every share and loses nothing. Ties go in order of input.
    """
    drawbacks = np.array(
        [line.cost - line.appeal, line.cost - line.salvage, line.shortage_cost, line.fixed_cost]
    )
    own = drawbacks[:, [product]]
    free = np.isnan(line.list_price) & math.isnan(line.list_price[product])
    no_worse, no_better = (
        free & (drawbacks <= own).all(axis=0),
        free & (drawbacks >= own).all(axis=0),
    )
    place = np.arange(len(line)) - product
    return no_worse & (~no_better | (place < 0)), no_better & (~no_worse | (place > 0))
