"""The equilibrium prices by formula, for an order cost that is uniform from 0 to b.

The thesis derives one formula for each regime and extension. Outside the base model, a formula
holds only where its regime is a global equilibrium, which the general method decides.
"""

import math

from retailsim.models.channel_competition.terms import ByFirm, GameTerms


def base_ranges(fit: float) -> dict[str, tuple[float, float]]:
    """The range of δ / b in which each regime of the base model is an equilibrium."""
    root = math.sqrt(fit)
    browsers_end, kink_end = 2 * (1 - fit) / 3, 2 * (1 - fit) / (1 + 2 * fit)
    return {
        "B-R": (0.0, 2 * (root - fit) / 3),
        "E-B-R": (2 * (root - fit) / (4 - root), browsers_end),
        "boundary": (browsers_end, kink_end),
        "E-R": (kink_end, 2.0),
        "E": (2.0, math.inf),
    }


def base_equilibria(fit: float, visit_cost: float, b: float) -> dict[str, ByFirm]:
    """Every equilibrium of the base model, by regime, for ρ < 1."""
    prices = with_costs(GameTerms(fit, visit_cost), b) | {
        "boundary": ByFirm(visit_cost / (1 - fit), visit_cost / (2 - 2 * fit)),
        "E": ByFirm(0.0, visit_cost - b),
    }
    ranges = base_ranges(fit).items()
    return {name: prices[name] for name, (low, high) in ranges if low <= visit_cost / b <= high}


def base_best_fee(fit: float, visit_cost: float, b: float) -> float:
    """The least fee that takes the base model to E-R, where it earns what blocking would."""
    return max(0.0, (2 * (1 - fit) * b - (1 + 2 * fit) * visit_cost) / 3)


def with_costs(terms: GameTerms, b: float) -> dict[str, ByFirm]:
    """With unit costs, a traffic cost and a fee that is not refunded. Blocked browsing is E-R."""
    fit, cr, ce = terms.fit_probability, terms.store_cost, terms.online_cost
    trip = terms.store_visit_cost + terms.visit_fee
    c = fit * cr + terms.traffic_cost - terms.visit_fee
    return {
        "B-R": ByFirm((2 * b + 2 * cr + ce) / 3, (b + cr + 2 * ce) / 3),
        "E-B-R": ByFirm(
            (2 * (b + cr) + trip + ce) / (4 - fit), (fit * (b + cr) + 2 * (trip + ce)) / (4 - fit)
        ),
        "E-R": ByFirm((2 * b - trip + 2 * c + ce) / (3 * fit), (b + trip + c + 2 * ce) / 3),
    }


def with_showroom(terms: GameTerms, b: float) -> dict[str, ByFirm]:
    """With a showroom that is less bother than the store."""
    fit, trip, t = terms.fit_probability, terms.store_visit_cost, terms.showroom_visit_cost
    u = min(trip, (trip - t) / fit)
    return {
        "B-R": ByFirm((2 * b - u) / 3, (b + u) / 3),
        "E-B-R": ByFirm(
            (2 * b - (2 - fit) * u + t) / (4 - fit), (fit * (b + u) + 2 * t) / (4 - fit)
        ),
    }


def with_returns(terms: GameTerms, b: float) -> dict[str, ByFirm]:
    """With returns that cost the e-tailer only a share of the restocking fee."""
    fit, trip = terms.fit_probability, terms.store_visit_cost
    g, h = terms.restocking_fee, terms.fee_kept
    online = (fit * b + 2 * trip * h * g) / (3 * fit + 4 * h * g**2 * (1 - fit))
    return {
        "E-B-R": ByFirm((b + online) / 2, online),
        "E-R": ByFirm((2 * b - trip) / (3 * fit), (b + trip) / (3 * (fit + g - fit * g))),
    }


def with_informed(terms: GameTerms, b: float) -> dict[str, ByFirm]:
    """With informed customers. If all are informed, the prices are those of B-R."""
    fit, trip, share = terms.fit_probability, terms.store_visit_cost, terms.informed_share
    online_weight, store_weight = 1 - share + share * fit, share + fit - share * fit
    store = online_weight * (2 * b - trip) / (4 * online_weight * store_weight - fit)
    return {
        "B-R": ByFirm((2 * b - share * trip) / 3, (b + share * trip) / 3),
        "E-R": ByFirm(store, (fit * store / online_weight + trip) / 2),
    }
