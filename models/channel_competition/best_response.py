"""A firm's best response to its rival's price. Profit has several peaks, kinks and jumps."""

import math

from ..arrays import Floats
from ..compiled import compiled
from .demand import CompiledGame, trade
from .terms import STORE, TIE

_GOLDEN = (3 - math.sqrt(5)) / 2
_STRIDE = 1 / 48  # the most that one step of a scan may change √(sales / ρ)
_EQUAL = 1e-12  # profits this close, as a share of the scale of money, are equally good


@compiled
def _try_price(
    game: CompiledGame, firm: int, price: float, rival: float
) -> tuple[float, float, int]:
    """The firm's profit, how many times customers pay its price, and their mix."""
    store_price, online_price = (price, rival) if firm == STORE else (rival, price)
    outcome = trade(game, store_price, online_price)
    if firm == STORE:
        return outcome.store_profit, outcome.store_sales, outcome.mix
    paying = outcome.online_sales + game.terms.restocking_fee * outcome.returns
    return outcome.online_profit, paying, outcome.mix


@compiled
def _golden_section(
    game: CompiledGame, firm: int, rival: float, low: float, at: float, high: float
) -> tuple[float, float]:
    """The peak around `at` by golden section, and its profit. Ties go to the lower price."""
    best = _try_price(game, firm, at, rival)[0]
    while high - low > 0.01 * TIE * game.scale + 1e-15 * high:
        price = at + _GOLDEN * (high - at if high - at > at - low else low - at)
        profit = _try_price(game, firm, price, rival)[0]
        if profit > best or (profit == best and price < at):
            low, high = (low, at) if price < at else (at, high)
            at, best = price, profit
        else:
            low, high = (price, high) if price < at else (low, price)
    return at, best


@compiled
def _scan(game: CompiledGame, firm: int, rival: float) -> tuple[float, float]:
    """The highest of all peaks from a price of 0 to where sales end, and its profit.

    Steps shrink at kinks and where sales change fast, and grow elsewhere. So peaks on both sides of
    a kink, jumps, narrow spreads and long tails are all seen in a few hundred steps.
    """
    before, price, step, rising = 0.0, 0.0, game.scale / 16, True
    stride = _STRIDE * math.sqrt(game.terms.fit_probability)
    profit, paying, mix = _try_price(game, firm, price, rival)
    at, best = price, profit
    while True:
        after = price + step if paying > 0 else price
        next_profit, next_paying, next_mix = _try_price(game, firm, after, rival)
        change = abs(math.sqrt(max(paying, 0.0)) - math.sqrt(max(next_paying, 0.0)))
        if (change > stride or next_mix != mix) and step > 1e-4 * game.scale + 1e-14 * price:
            step /= 2
            continue
        if rising and next_profit <= profit:
            peak, height = _golden_section(game, firm, rival, before, price, after)
            if height > best + _EQUAL * game.scale:
                at, best = peak, height
        if not paying > 0:
            return at, best
        rising = next_profit > profit
        before, price, profit, paying, mix = price, after, next_profit, next_paying, next_mix
        step *= 2.0 if change < stride / 3 else 1.0


@compiled
def _polish(game: CompiledGame, firm: int, rival: float, at: float, best: float) -> float:
    """Step back from a jump, so that rounding cannot cross it; or refine a smooth peak."""
    safety = TIE * game.scale / game.terms.fit_probability + 1e-15 * at
    left = _try_price(game, firm, at - safety, rival)[0]
    right = _try_price(game, firm, at + safety, rival)[0]
    if abs(left - right) > 10 * safety:
        return max(at - safety, 0.0) if left > right else at + safety
    # Comparing profits finds only half the digits of a smooth peak. A parabola finds most others.
    reach = 1e-5 * game.scale
    left = _try_price(game, firm, at - reach, rival)[0] - best
    right = _try_price(game, firm, at + reach, rival)[0] - best
    if max(left, right) >= 0:
        return at
    vertex = max(at + reach * (left - right) / (2 * (left + right)), 0.0)
    sound = _try_price(game, firm, vertex, rival)[0] >= best - 1e-15 * (abs(best) + at)
    return vertex if sound else at


@compiled
def fill_responses(
    game: CompiledGame,
    firm: int,
    break_even: float,
    rivals: Floats,
    prices: Floats,
    profits: Floats,
) -> None:
    """Set a firm's best price against each of its rival's, and what that earns.

    Of equally good prices it takes `break_even`, which pins down a firm that is priced out.
    """
    for k in range(len(rivals)):
        at, best = _scan(game, firm, rivals[k])
        even = _try_price(game, firm, break_even, rivals[k])[0] >= best - _EQUAL * game.scale
        prices[k] = break_even if even else _polish(game, firm, rivals[k], at, best)
        profits[k] = best


@compiled
def fill_profits(
    game: CompiledGame, store_prices: Floats, online_prices: Floats, out: Floats
) -> None:
    """Set `out[firm, i, j]` to its profit at store price i and online price j."""
    for i in range(len(store_prices)):
        for j in range(len(online_prices)):
            outcome = trade(game, store_prices[i], online_prices[j])
            out[0, i, j], out[1, i, j] = outcome.store_profit, outcome.online_profit
