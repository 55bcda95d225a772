"""Factors on a scenario's keys."""

import retailsim as rs
from retailsim.scenarios.variants import Variants


def test_a_factor_on_a_column_passes_over_rows_of_another_sort():
    scenario = rs.load("market", {"segments.Regulars.noise_scale": 1.5})
    changed = Variants(scenario).make({"segments.noise_scale": "2x"})
    assert changed.to_dict() == rs.load(scenario, {"segments.Regulars.noise_scale": 3}).to_dict()


def test_joined_keys_move_as_one_and_a_plus_may_be_part_of_a_name():
    products = [{"name": "a+b", "quality": 1, "cost": 2}]
    keys = {"products": products, "bundle": {"cost": 3}, "customers": {"valuation": 5}}
    variants = Variants(rs.load({"kind": "vertical-bundling", **keys}))
    both = variants.make({"products.cost+bundle.cost": "2x"})
    assert (both.products[0].cost, both.bundle.cost) == (4, 6)
    one = variants.make({"products.a+b.cost": "2x"})
    assert (one.products[0].cost, one.bundle.cost) == (4, 3)
