"""`backtest` and `reorder` on the VN2 inventory planning challenge.

Usage: python benchmarks/backtest.py FOLDER [--quick]

FOLDER has sales.csv (all 165 weeks), in_stock.csv and initial_state.csv. docs/backtest.md says
where they come from. The exit status is 1 if a cost misses its mark.
"""

import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from timing import report

import retailsim as rs

TERMS = {"lead_time": 2, "holding_cost": 0.2, "shortage_cost": 1.0}
HISTORY, YEAR_START = 157, 106
ORGANISER, WINNER = 4334.0, 3763.2


def seasonal_forecast(sales: pd.DataFrame, dates: pd.DatetimeIndex) -> pd.DataFrame:
    """The mean of 13 deseasonalised weeks, with one factor for each ISO week from all series."""
    weeks = sales.columns.isocalendar().week.to_numpy()
    factor = sales.mean().groupby(weeks).mean()
    level = (sales / factor[weeks].to_numpy()).iloc[:, -13:].mean(axis=1).fillna(0)
    coming = factor.reindex(dates.isocalendar().week).fillna(factor.mean())
    return pd.DataFrame(np.outer(level, coming), level.index)


class Organiser:
    """The organiser's rule: up to four weeks of that forecast."""

    def orders(self, view: Any) -> pd.Series:
        """This week's orders."""
        forecast = seasonal_forecast(view.sales.where(view.available > 0), view.dates(4))
        return (forecast.sum(axis=1) - view.position).clip(lower=0).round()


def stock_table(on_hand: pd.Series, next_week: pd.Series) -> pd.DataFrame:
    """Stock as the verbs take it."""
    lots = pd.concat({0: on_hand, 1: next_week}, names=["due"])
    return lots.rename("units").reset_index()


def costs(sales: pd.DataFrame, shelf: pd.DataFrame, stock: pd.DataFrame) -> bool:
    """Play the game and the year before it, and say whether each mark was met."""
    past = sales.where(shelf).iloc[:, : YEAR_START - 1].rename(columns=pd.Timestamp)
    week = seasonal_forecast(past, pd.DatetimeIndex([sales.columns[YEAR_START - 1]]))[0].round()
    windows = {
        "the game": (HISTORY + 1, None, stock),
        f"weeks {YEAR_START} to {HISTORY}": (YEAR_START, HISTORY, stock_table(2 * week, week)),
    }
    read, rows = rs.read_sales(sales.reset_index(), availability=shelf.reset_index()), []
    for name, (start, end, opening) in windows.items():
        began = time.process_time()
        result = rs.backtest(read, start, end=end, stock=opening, policies=[Organiser], **TERMS)
        optimal, cover, organiser = result.to_frame()["cost"]
        gap, promised = result.differences[-1], result.promise["cost"]
        figures = [f"{each:,.1f}" for each in (organiser, cover, optimal)]
        saving = f"{1 - optimal / organiser:.1%} ({gap['ci_low']:,.0f} to {gap['ci_high']:,.0f})"
        against = f"{promised['happened'] / promised['promised']:.2f}"
        rows.append((name, *figures, saving, against, time.process_time() - began))
        if end is None:
            is_met = abs(organiser - ORGANISER) < 1e-6 and optimal < WINNER
    columns = ["organiser", "weeks-of-cover", "optimal", "saving (95% interval)"]
    report("VN2: cost", ["window", *columns, "cost over promise", "CPU s"], rows)
    return is_met and optimal <= 0.85 * organiser


def reorder_seconds(tables: dict[str, pd.DataFrame], series: int) -> tuple[float, float]:
    """The processor time of the whole command, and that of pandas only reading its files.

    Larger sizes repeat the series under further stores.
    """
    with tempfile.TemporaryDirectory() as folder:
        files = {name: Path(folder, f"{name}.csv") for name in (*tables, "orders")}
        copies = range(-(-series // len(tables["sales"])))
        for name, table in tables.items():
            parts = [table.assign(Store=table["Store"] + 1000 * copy) for copy in copies]
            pd.concat(parts).to_csv(files[name], index=False)
        flags = [f"--{key.replace('_', '-')}={value}" for key, value in TERMS.items()]
        flags += [f"--availability={files['shelf']}", f"--out={files['orders']}"]
        command = [sys.executable, "-m", "retailsim", "reorder", files["sales"], files["stock"]]
        parse = "import sys, pandas; [pandas.read_csv(file) for file in sys.argv[1:]]"
        baseline = [sys.executable, "-c", parse, *(files[name] for name in tables)]
        return _cpu_seconds([*command, *flags]), _cpu_seconds(baseline)


def _cpu_seconds(command: list[Any]) -> float:
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def main() -> int:
    """Score the policies, and time `reorder`."""
    if not (folders := [each for each in sys.argv[1:] if each != "--quick"]):
        print("Skipped: the benchmark `backtest` needs the folder of the VN2 data.")
        return 0
    sales, shelf, state = (
        pd.read_csv(Path(folders[0], f"{name}.csv"), index_col=["Store", "Product"]).copy()
        for name in ("sales", "in_stock", "initial_state")
    )
    stock = stock_table(state["End Inventory"] + state["In Transit W+1"], state["In Transit W+2"])
    is_met = costs(sales, shelf, stock)
    tables = {"sales": sales.iloc[:, :HISTORY], "shelf": shelf.iloc[:, :HISTORY]}
    tables = {name: each.reset_index() for name, each in tables.items()} | {"stock": stock}
    rows = []
    for series in len(sales), 5_000 if "--quick" in sys.argv else 50_000:
        own, baseline = reorder_seconds(tables, series)
        rows.append((f"{series + -series % len(sales):,}", own, own / baseline))
    report("VN2: the command `reorder`", ["series", "CPU s", "over pandas reading the files"], rows)
    return int(not is_met)


if __name__ == "__main__":
    sys.exit(main())
