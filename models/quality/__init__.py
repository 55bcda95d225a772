"""Vertical differentiation: a customer's utility is valuation × quality - price.

    symbol  name                  symbol  name
    θ       valuation             q       quality
    G(t)    P(θ ≥ t)              c       cost
    N       arrivals              r       price

A step up of Δq in quality and Δr in price is taken by all whose θ is at least the threshold
t = Δr / Δq. With the slope s = Δc / Δq, the step earns N Δq G(t) (t - s).
"""
