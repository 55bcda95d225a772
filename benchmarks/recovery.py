"""How often the intervals of fit(kind="market") hold the truth, on the simulator's own sales."""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

import retailsim as rs

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support.chains import NEST_COEFFICIENT, chain, simulated_sales, true_values

HELD_OUT = 13
CASES = {
    "3 stores, 52 weeks": {},
    "12 stores": {"stores": 12},
    "a fifth of shelves empty": {"gaps": 0.2},
    "many zeros": {"arrivals": 25, "stores": 6},
    "12 weeks": {"periods": 12},
    "1 store": {"stores": 1},
}


def trial(seed: int, periods: int = 52, **sizes: float) -> dict[str, float]:
    """Fit one chain, and forecast its next weeks."""
    scenario = chain(seed, periods=periods + HELD_OUT, **sizes)
    sales = simulated_sales(scenario, seed)
    past, later = sales[sales.week <= periods], sales[(sales.week > periods) & sales.available]
    fitted, truth = rs.fit(past, kind="market"), pd.Series(true_values(scenario))
    found = fitted.to_frame().loc[truth.index]
    holds, is_price = truth.between(found.low, found.high), truth.index.str.startswith("log_price")
    nest, units = fitted.coefficients["inclusive_value"], later.units.to_numpy()
    forecast = fitted.forecast(later.drop(columns="units"))
    buying = past.units.sum() / periods / sum(each["arrivals"] for each in scenario["segments"])
    return {
        "zeros": (past.units[past.available] == 0).mean(),
        "slope / truth": (found.value / truth)[is_price].mean(),
        "slopes held": holds[is_price].mean(),
        "effects held": holds[~is_price].mean(),
        "category held": nest["low"] <= NEST_COEFFICIENT * (1 - buying) <= nest["high"],
        "bias": forecast["mean"].sum() / units.sum() - 1,
        "band held": np.mean((forecast.p05 <= units) & (units <= forecast.p95)),
    }


if __name__ == "__main__":
    seeds = range(int(sys.argv[1]) if len(sys.argv) > 1 else 15)
    means = {
        name: pd.DataFrame([trial(seed, **sizes) for seed in seeds]).mean()
        for name, sizes in CASES.items()
    }
    print(pd.DataFrame(means).T.round(3).to_string())
