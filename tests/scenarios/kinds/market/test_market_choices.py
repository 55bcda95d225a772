"""A new way to price is one new file."""

import subprocess
import sys

COST_PLUS = '''
from .....agents.policies.pricing import FixedPrices
from .optimal import OptimalPricing


class CostPlus(OptimalPricing):
    name = "cost-plus"

    markup: float
    """Added to the cost."""

    def agent(self, offers, game, seller, price):
        return FixedPrices(offers.cost[offers.of(seller)] + self.markup)
'''

PROGRAM = """
import importlib.abc, importlib.machinery, sys

class Beside(importlib.abc.MetaPathFinder):
    def find_spec(self, name, path, target=None):
        if name.endswith("market.pricing"):
            spec = importlib.machinery.PathFinder.find_spec(name, path)
            spec.submodule_search_locations.append(sys.argv[1])
            return spec

sys.meta_path.insert(0, Beside())
import retailsim as rs

shop = {
    "kind": "market",
    "products": [{"name": "tea", "cost": 4, "mean_valuation": 7}],
    "sellers": [{"name": "shop", "pricing": "cost-plus", "markup": 1.5}],
    "segments": [{"name": "all", "arrivals": 5}],
}
print(rs.simulate(shop, replications=2, engine="agents").metrics["last_price.shop"]["mean"])
try:
    rs.load(shop, {"sellers.shop.pricing": "optimal"})
except rs.ScenarioError as error:
    print(error)
"""


def test_a_file_in_the_package_brings_its_name_its_keys_and_its_agent(tmp_path):
    (tmp_path / "cost_plus.py").write_text(COST_PLUS)
    command = [sys.executable, "-c", PROGRAM, tmp_path]
    price, refusal = subprocess.check_output(command, text=True, timeout=200).splitlines()
    assert price == "5.5"
    assert "set pricing = 'cost-plus'" in refusal
