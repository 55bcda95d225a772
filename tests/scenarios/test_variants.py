"""Factors on a scenario's keys."""

import retailsim as rs
from retailsim.scenarios.variants import Variants


def test_a_factor_on_a_column_passes_over_rows_of_another_sort():
    scenario = rs.load("market", {"segments.Regulars.noise_scale": 1.5})
    changed = Variants(scenario).make({"segments.noise_scale": "2x"})
    assert changed.to_dict() == rs.load(scenario, {"segments.Regulars.noise_scale": 3}).to_dict()
