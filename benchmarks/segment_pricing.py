"""`segment-pricing` at 75 products and 8 segments, beside the source's big-M model in HiGHS.

Usage: python benchmarks/segment_pricing.py [INSTANCES]
"""

import sys
import time
from collections.abc import Mapping
from functools import partial
from itertools import product
from typing import Any

import numpy as np
import pyomo.environ as pyo
from timing import report, seconds

import retailsim as rs
from retailsim.models.mip import Deadline, Model, Solver
from retailsim.models.segment_pricing.problem import PricingProblem
from retailsim.scenarios.kinds.segment_pricing.arrays import SegmentArrays

BASELINE_LIMIT = 60.0
FAMILIES = {"discounts": ({}, 20), "five suppliers and freight": ({"suppliers": 5}, 5)}


def big_m_model(problem: PricingProblem) -> Model:
    """Bou Younes's models (3) and (4), in their own symbols; (4o) has the tighter bound 2 Σ s."""
    value, size = problem.value, problem.size
    segments, products = map(range, value.shape)
    top, m = value.max(axis=0), pyo.ConcreteModel()
    m.x, m.z = pyo.Var(segments, products, domain=pyo.Binary), pyo.Var(products, domain=pyo.Binary)
    m.g = pyo.Var(segments, products, domain=pyo.NonNegativeReals)
    m.p, m.w = (pyo.Var(products, domain=pyo.NonNegativeReals) for _ in range(2))
    m.rows = pyo.ConstraintList()
    surplus = [sum(value[i, j] * m.x[i, j] - m.g[i, j] for j in products) for i in segments]
    for i in segments:
        m.rows.add(surplus[i] >= 0)
        m.rows.add(sum(m.x[i, :]) <= 1)
    for i, j in product(segments, products):
        m.rows.add(surplus[i] >= value[i, j] * m.z[j] - m.w[j])
        m.rows.add(m.x[i, j] <= m.z[j])
        _multiply(m, m.g[i, j], m.p[j], m.x[i, j], top[j])
    for j in products:
        _multiply(m, m.w[j], m.p[j], m.z[j], top[j])
        m.rows.add(m.p[j] <= top[j] * m.z[j])
    demand = [sum(size[i] * m.x[i, j] for i in segments) for j in products]
    cost = (_freight_cost if problem.overbuy else _discount_cost)(m, problem, demand)
    revenue = sum(size[i] * m.g[i, j] for i, j in m.g)
    m.profit = pyo.Objective(expr=revenue - cost, sense=pyo.maximize)
    return m


def _multiply(m: Model, result: Any, price: Any, binary: Any, top: float) -> None:
    m.rows.add(result <= top * binary)
    m.rows.add(result >= price - top * (1 - binary))
    m.rows.add(result <= price)


def _discount_cost(m: Model, problem: PricingProblem, demand: list[Any]) -> Any:
    m.v = pyo.Var(range(len(demand)), (0, 1), domain=pyo.Binary)
    m.Q = pyo.Var(range(len(demand)), (0, 1), domain=pyo.NonNegativeIntegers)
    cost = 0
    for j, quote in enumerate(problem.tariffs.quotes):
        (_, dear), (threshold, cheap) = quote.tiers
        m.rows.add(m.Q[j, 0] <= (threshold - 1) * m.v[j, 0])
        m.rows.add(m.Q[j, 1] >= threshold * m.v[j, 1])
        m.rows.add(m.Q[j, 1] <= problem.size.sum() * m.v[j, 1])
        m.rows.add(m.Q[j, 0] + m.Q[j, 1] == demand[j])
        m.rows.add(m.v[j, 0] + m.v[j, 1] == m.z[j])
        cost += problem.listing_cost[j] * m.z[j] + dear * m.Q[j, 0] + cheap * m.Q[j, 1]
    return cost


def _freight_cost(m: Model, problem: PricingProblem, demand: list[Any]) -> Any:
    tariffs = problem.tariffs
    quotes, vendors = range(len(tariffs.quotes)), range(len(tariffs.vendors))
    m.y, m.Z = pyo.Var(quotes, domain=pyo.Binary), pyo.Var(vendors, domain=pyo.Binary)
    m.Q, m.T = (pyo.Var(each, domain=pyo.NonNegativeIntegers) for each in (quotes, vendors))
    m.H = pyo.Var(vendors, domain=pyo.NonNegativeReals)
    cost, weight = 0, [0] * len(vendors)
    for j, wanted in enumerate(demand):
        m.rows.add(sum(m.Q[q] for q in np.flatnonzero(tariffs.product_of == j)) >= wanted)
    for q, quote in enumerate(tariffs.quotes):
        m.rows.add(m.y[q] <= m.z[quote.product])
        m.rows.add(m.y[q] <= m.Z[quote.vendor])
        m.rows.add(m.Q[q] <= 2 * problem.size.sum() * m.y[q])
        weight[quote.vendor] += tariffs.weight[quote.product] * m.Q[q]
        cost += quote.fixed_cost * m.y[q] + quote.tiers[0].cost * m.Q[q]
    for k, vendor in enumerate(tariffs.vendors):
        terms = vendor.freight
        m.rows.add(m.T[k] >= weight[k] / terms.truck_capacity - 1)
        m.rows.add(m.T[k] <= weight[k] / terms.truck_capacity)
        m.rows.add(m.H[k] >= weight[k] - terms.truck_capacity * m.T[k])
        cost += terms.truck_cost * m.T[k] + terms.ltl_rate * m.H[k] + vendor.fixed_cost * m.Z[k]
    return cost


def race(settings: Mapping[str, int], seed: int) -> tuple[float, float, str]:
    """Our seconds, the baseline's without building its model, and how the profits compare."""
    keys = rs.generate("segment-pricing", {"products": 75, "segments": 8, **settings}, seed=seed)
    scenario = rs.load(keys)
    profit = rs.solve(scenario).predicted["profit"]
    ours = seconds(partial(rs.solve, scenario), 1, warm=False)
    solver, start = Solver(big_m_model(SegmentArrays(scenario).problem)), time.perf_counter()
    outcome = solver.solve(Deadline(BASELINE_LIMIT))
    theirs = time.perf_counter() - start
    if outcome.status != "optimal":
        return ours, theirs, f"big-M stopped at {BASELINE_LIMIT:g} s"
    return ours, theirs, "equal" if np.isclose(outcome.objective, profit, 2e-6) else "DIFFERENT"


def main(instances: int = 3) -> None:
    """Race on each family's first seeds, and time the bundled example."""
    rows: list[tuple[object, ...]] = []
    for family, (settings, target) in FAMILIES.items():
        results = [race(settings, seed) for seed in range(instances)]
        rows += [(family, k, a, b, b / a, "", same) for k, (a, b, same) in enumerate(results)]
        ours, theirs = (sum(each[side] for each in results) for side in (0, 1))
        rows.append((family, "all", ours, theirs, theirs / ours, target, ""))
    rows.append(("the example", "", seconds(partial(rs.solve, "segment-pricing")), *[""] * 4))
    columns = ["family", "seed", "seconds", "big-M seconds", "times faster", "target", "profits"]
    report("segment-pricing: 75 products, 8 segments", columns, rows)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
