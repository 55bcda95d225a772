"""Forecasts of a real chain's sales, beside simpler models: python benchmarks/juice.py FOLDER.

FOLDER holds sales.csv.gz, as docs/benchmarks.md describes it.
"""

import argparse
import time
from pathlib import Path

import numpy as np
import pandas as pd

import retailsim as rs

SERIES = ["store", "product"]
Z_95 = 1.6449


def scores(units: pd.Series, forecast: pd.DataFrame) -> dict[str, float]:
    """WAPE, bias, and the coverage and the score of the 90% band."""
    sold = units.to_numpy()
    mean, low, high = (forecast[key].to_numpy() for key in ("mean", "p05", "p95"))
    miss = np.maximum(low - sold, 0) + np.maximum(sold - high, 0)
    return {
        "WAPE": abs(sold - mean).sum() / sold.sum(),
        "bias": mean.sum() / sold.sum() - 1,
        "covers": (miss == 0).mean(),
        "score": (high - low + 20 * miss).sum() / sold.sum(),
    }


def series_mean(past: pd.DataFrame, calendar: pd.DataFrame) -> pd.DataFrame:
    """The mean and the percentiles of each store and product."""
    units = past.groupby(SERIES).units
    found = {"mean": units.mean(), "p05": units.quantile(0.05), "p95": units.quantile(0.95)}
    return calendar.join(pd.DataFrame(found), on=SERIES)


def log_log(past: pd.DataFrame, calendar: pd.DataFrame) -> pd.DataFrame:
    """Log units on log price and promotions by product, with an effect for each store."""

    def terms(rows: pd.DataFrame) -> pd.DataFrame:
        return rows[["deal", "feat"]].assign(price=np.log(rows.price))

    parts = []
    for product, own in past.groupby("product"):
        data, rows = (
            terms(own).assign(units=np.log(own.units)),
            calendar[calendar["product"] == product],
        )
        means = data.groupby(own.store).mean()
        within = (data - means.loc[own.store].to_numpy()).to_numpy()
        slopes, squares = np.linalg.lstsq(within[:, :-1], within[:, -1])[:2]
        sd, centre = np.sqrt(squares[0] / len(own)), means.loc[rows.store].to_numpy()
        median = np.exp(centre[:, -1] + (terms(rows) - centre[:, :-1]) @ slopes)
        factors = {"mean": sd**2 / 2, "p05": -Z_95 * sd, "p95": Z_95 * sd}
        parts.append(pd.DataFrame({key: median * np.exp(each) for key, each in factors.items()}))
    return pd.concat(parts).loc[calendar.index]


def main() -> None:
    """Print each model's scores, and how the fitted market's simulation agrees."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?")
    parser.add_argument("--last", type=int, default=136, help="the last week that is fitted")
    parser.add_argument("--weeks", type=int, default=24, help="how many weeks are forecast")
    parser.add_argument("--replications", type=int, default=20)
    options = parser.parse_args()
    if options.folder is None:
        print("The juice benchmark needs the folder of its data as an argument.")
        return
    sales = pd.read_csv(options.folder / "sales.csv.gz")
    past = sales[sales.week <= options.last]
    later = sales[sales.week.between(options.last + 1, options.last + options.weeks)]
    calendar = later.drop(columns="units")
    start = time.process_time()
    fitted = rs.fit(past, kind="market")
    seconds, forecast = time.process_time() - start, fitted.forecast(calendar)
    forecasts = {
        "mean of each series": series_mean(past, calendar),
        "log-log regression": log_log(past, calendar),
        "fit(kind='market')": forecast,
    }
    print(
        pd.DataFrame({name: scores(later.units, each) for name, each in forecasts.items()}).T.round(
            3
        )
    )
    print(
        f"The fit of {len(past):,} rows, with its own backtest, took {seconds:.1f} s of CPU time."
    )
    if options.replications:
        scenario, start = fitted.to_scenario(calendar), time.process_time()
        result = rs.simulate(scenario, policy="given", replications=options.replications, seed=1)
        demand = result.to_dict()["metrics"]["demand"]
        print(
            f"Units in all: sold {later.units.sum():,}, forecast {forecast['mean'].sum():,.0f}, "
            f"simulated {demand['mean']:,.0f} ± {demand['se']:,.0f} (90% band "
            f"{demand['p05']:,.0f} to {demand['p95']:,.0f}), in {time.process_time() - start:.0f} "
            "s."
        )


if __name__ == "__main__":
    main()
