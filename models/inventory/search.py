"""One item's best rule within its family, by a pattern search on a seeded run."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from scipy.special import ndtri

from ..arrays import Bools, Floats
from .long_run import LOST, draws_for, mean_flows
from .records import Family, Record, Records, rules_of

PARAMETERS = ("level", "reorder_point", "cap", "response", "age_weight")
_LEVEL, _POINT, _CAP, _RESPONSE, _AGE = np.eye(len(PARAMETERS))
_LEAST = np.array([0.0, 0.0, 0.0, 0.05, -5.0])
_HALVINGS = 4
_MOST_TRIALS = 200
_LOTS = 20  # a run sees at least so many orders
_MOST_PERIODS = 200_000


def best_rule(item: Records, periods: int) -> tuple[Floats, Floats]:
    """The `PARAMETERS` and the flows of the best rule found for the one item in `item`."""
    facts = item[0]
    rule = rules_of(1, review_period=facts["review_period"], min_quantity=facts["min_quantity"])
    rule["projected"] = is_projected(item)
    cycle = max(_lot(facts), facts["min_quantity"], facts["case_size"]) / facts["mean"]
    cycle = max(cycle, facts["lead_time"] + facts["review_period"])
    draws = draws_for(facts, int(min(max(periods, _LOTS * cycle), _MOST_PERIODS)))
    prices = np.array([facts[k] for k in ("underage", "holding_cost", "waste_loss", "order_cost")])

    def flows(point: Floats) -> Floats:
        for name, value in zip(PARAMETERS, point.tolist(), strict=True):
            rule[name] = value
        return mean_flows(item, rule, draws)

    starts, moves = _starts_and_moves(facts, projected=bool(rule["projected"][0]))
    best = _pattern_search(lambda point: float(flows(point) @ prices), starts, moves)
    found = flows(best)
    if found @ prices >= facts["underage"] * facts["mean"] * (1 - 1e-9):
        return np.array([0.0, np.inf, np.inf, 1.0, 0.0]), facts["mean"] * np.eye(4)[LOST]
    return best, found


def is_projected(items: Records) -> Bools:
    """Whether a projection is allowed, and could change the position."""
    allowed = (items["family"] == Family.BEST) | (items["family"] == Family.PROJECTED)
    return np.asarray(allowed & ((items["lead_time"] > 0) | (items["shelf_life"] > 0)))


def _lot(item: Record) -> float:
    """The economic order quantity, within what can be had and sold in time."""
    lot = math.sqrt(2 * item["order_cost"] * item["mean"] / item["holding_cost"])
    return float(min(lot, item["capacity"], item["mean"] * (item["shelf_life"] or math.inf)))


def _starts_and_moves(item: Record, *, projected: bool) -> tuple[list[Floats], list[Floats]]:
    """Newsvendor levels for a few guesses at what a unit too many costs, and the ways to move."""
    review, life, family = item["review_period"], item["shelf_life"], item["family"]
    cover, usual = item["lead_time"] + review, item["mean"] * review
    for_yield = cover * review * (item["mean"] * item["good_share_sd"] / item["good_share"]) ** 2
    sd = math.sqrt(cover * item["variance"] + for_yield)
    overage = item["holding_cost"] * review + (item["waste_loss"] * review / life if life else 0)
    z = float(np.clip(ndtri(item["underage"] / (item["underage"] + overage)), -1, 5))
    base = np.array([cover * item["mean"], np.inf, np.inf, 1.0, 0.0])
    starts = [base + (share * z * sd + 0.25) * _LEVEL for share in (1.0, 0.6)]
    stride = max(sd / 2, item["case_size"], (item["min_quantity"] - usual) / 8, 1.0)
    moves = [stride * _LEVEL]
    if family == Family.CAPPED:
        cap = usual / item["good_share"] + math.sqrt(item["variance"]) / 2
        starts = [np.where(_CAP, math.ceil(cap), start) for start in starts]
        moves += [stride * _CAP, stride * (_LEVEL - _CAP / 2)]
    elif family == Family.REORDER_POINT or (family == Family.BEST and item["order_cost"] > 0):
        lots = [max(round(_lot(item) / usual) - fewer, 0) * usual for fewer in (0, 1, 2)]
        points = [np.where(_POINT, max(start[0] - 1 - sd / 2, 0), start) for start in starts]
        starts = [point + lot * _LEVEL for point in points for lot in lots]
        moves = [max(stride, usual / 2, lots[0] / 8) * _LEVEL, stride * _POINT]
        moves.append(stride * (_LEVEL + _POINT))
    if life and projected:
        typical_age = max(z, 0.5) * sd / 2
        moves += [0.3 * _RESPONSE, 0.8 * (_AGE + typical_age * _LEVEL)]
        moves.append(moves[-1] - moves[-2])
    return starts, moves


def _pattern_search(
    cost: Callable[[Floats], float], starts: Sequence[Floats], moves: Sequence[Floats]
) -> Floats:
    """Follow each move for as long as it pays, and halve them all when none does."""
    tried: dict[bytes, float] = {}

    def tried_cost(point: Floats) -> float:
        if (key := point.round(6).tobytes()) not in tried:
            tried[key] = cost(point) if len(tried) < _MOST_TRIALS else math.inf
        return tried[key]

    best, scale = min(starts, key=tried_cost), 1.0
    while scale > 0.5**_HALVINGS:
        before = best
        for move in (sign * scale * move for move in moves for sign in (1, -1)):
            for repeat in range(_MOST_TRIALS):
                point = np.maximum(best + move * 1.5 ** max(repeat - 1, 0), _LEAST)
                if tried_cost(point) >= tried_cost(best) * (1 - 1e-9):
                    break
                best = point
        scale /= 2 if best is before else 1
    return best
