"""`fit(kind="market")`: what it recovers, forecasts, says and simulates."""

import io
import json

import numpy as np
import pandas as pd
import pytest

import retailsim as rs
from support.chains import chain, simulated_sales, true_values


def table(text):
    return pd.read_csv(io.StringIO("\n".join(text.split())))


def fit(sales, **options):
    return rs.fit(sales, kind="market", **options)


def notes(result):
    return " ".join(result.to_dict().get("notes", ()))


ONE_STORE = table("""week,product,price,units 1,A,2,100 1,B,2,60 2,A,1.8,170 2,B,2,50 3,A,2.2,90
    3,B,2,75 4,A,2,140 4,B,2,45 5,A,1.8,125 5,B,2,70 6,A,2.2,65 6,B,2,55""")
STORES = table("""store,week,product,price,units Poor,1,Jam,2,50 Poor,2,Jam,2.2,40 Poor,3,Jam,2,50
    Poor,4,Jam,2.2,40 Rich,1,Jam,3,150 Rich,2,Jam,3.3,120 Rich,3,Jam,3,150 Rich,4,Jam,3.3,120""")


@pytest.fixture(scope="module")
def sales():
    return simulated_sales(chain(1, periods=44, arrivals=600, gaps=0.05))


@pytest.fixture(scope="module")
def fitted(sales):
    return fit(sales[sales.week <= 40])


@pytest.fixture(scope="module")
def calendar(sales):
    return sales[sales.week > 40].drop(columns="units")


def test_a_large_pack_is_not_more_elastic_for_being_dear():
    price = np.array([[1, 4], [0.5, 4], [1, 3.8], [0.6, 4.2], [1, 4], [0.5, 3.8]])
    units = np.rint([1000, 100] * (price / [1, 4]) ** -3.0)
    rows = {"week": np.arange(6).repeat(2), "product": ["Small", "Large"] * 6}
    result = fit(pd.DataFrame(rows | {"price": price.ravel(), "units": units.ravel()}))
    assert [each["own"] for each in result.elasticities.values()] == pytest.approx(
        [-3, -3], abs=0.1
    )
    forecast = result.forecast(table("week,product,price 6,Large,3.9"))
    assert forecast["mean"].tolist() == pytest.approx([108], rel=0.03)


def test_stores_are_compared_with_themselves_and_one_product_is_enough():
    assert fit(STORES).elasticities["Jam"]["own"] == pytest.approx(-2.3, abs=0.1)
    alone = fit(table("week,product,price,units 1,A,2,100 2,A,1.8,130 3,A,2.2,80"))
    assert alone.elasticities["A"]["own"] == pytest.approx(-2.4, abs=0.1)


def test_copies_of_a_store_add_no_certainty():
    copies = pd.concat([ONE_STORE.assign(store=k) for k in range(25)])
    one, many = (fit(each).elasticities["A"]["se"] for each in (ONE_STORE, copies))
    assert many == pytest.approx(one, rel=0.1)


def test_a_band_is_about_as_wide_as_the_data_and_widens_with_the_horizon():
    forecast = fit(ONE_STORE.assign(units=100 * ONE_STORE.units)).forecast().query("product == 'B'")
    width = (forecast.p95 - forecast.p05).to_numpy()
    assert 3000 < width[0] < 6000
    assert (np.diff(width) > 0).all()


@pytest.mark.parametrize(
    "sizes", [{"gaps": 0.2}, {"arrivals": 25, "stores": 6}, {"periods": 12}], ids=str
)
def test_intervals_hold_the_truth_of_the_simulator_s_own_sales(sizes):
    errors, held = [], []
    for seed in range(5):
        scenario = chain(seed, **{"periods": 30, "arrivals": 500} | sizes)
        truth = pd.Series(true_values(scenario))
        found = fit(simulated_sales(scenario, seed)).to_frame().loc[truth.index]
        errors += list((found.value - truth) / found.se)
        held += list(truth.between(found.low, found.high))
    assert np.mean(held) >= 0.85
    assert 0.55 < np.sqrt(np.mean(np.square(errors))) < 1.35


def test_a_forecast_keeps_the_calendar_s_order(fitted, calendar):
    shuffled = calendar.sample(frac=1, random_state=0)
    forecast, again = fitted.forecast(calendar), fitted.forecast(shuffled)
    assert again["product"].tolist() == shuffled["product"].tolist()
    assert again["mean"].to_numpy() == pytest.approx(
        forecast["mean"].to_numpy()[shuffled.index - calendar.index[0]]
    )
    assert (forecast["p95"][~calendar.available.to_numpy()] == 0).all()


def test_a_short_calendar_leaves_the_rest_at_regular_prices(fitted):
    usual = fitted.forecast()
    assert fitted.forecast(usual.iloc[[3], :4])["mean"].item() == pytest.approx(usual["mean"][3])


def test_simulated_means_agree_with_the_forecast_on_both_engines(fitted, calendar):
    scenario = fitted.to_scenario(calendar)
    metrics = rs.simulate(scenario, "given", replications=400, seed=1).to_dict()["metrics"]
    for store, mean in fitted.forecast(calendar).groupby("store")["mean"].sum().items():
        assert abs(metrics[f"demand.{store}"]["mean"] - mean) < 4 * metrics[f"demand.{store}"]["se"]
    fast, agents = (
        rs.simulate(scenario, "given", replications=1, engine=engine).to_dict()["metrics"]
        for engine in ("fast", "agents")
    )
    assert fast == agents


def test_simulated_bands_agree_with_the_forecast_far_ahead():
    sales = simulated_sales(chain(2, products=1, periods=40, arrivals=600))
    calendar = table("week,product,price,advert 60,P0,1.6,1")
    result = fit(sales)
    scenario = result.to_scenario(calendar)
    metrics = rs.simulate(scenario, "given", replications=3000, seed=1).to_dict()["metrics"]
    for row in result.forecast(calendar).to_dict("records"):
        for key in "mean", "p05", "p50", "p95":
            assert metrics[f"demand.{row['store']}"][key] == pytest.approx(row[key], rel=0.06)


def test_plans_keep_to_the_prices_seen_and_say_so(sales, fitted):
    scenario = fitted.to_scenario()
    solved, seen = (
        rs.solve(rs.load(scenario, {"ranges.cost": 0.01})),
        sales.groupby("product").price,
    )
    for prices in solved.plan["price"].values():
        assert all(seen.min()[name] <= price <= seen.max()[name] for name, price in prices.items())
    assert "rests on" in notes(solved)
    dear = rs.solve(fitted.to_scenario(table("week,product,price 41,P0,99")), "given")
    assert "'P0' is priced outside the range seen" in notes(dear)


def test_worlds_vary_the_slopes_by_their_errors(fitted):
    worlds, slope = fitted.worlds(400, seed=1), fitted.coefficients["log_price.P1"]
    drawn = np.array([world["products.P1.price_sensitivity"] for world in worlds])
    assert (drawn.mean(), drawn.std()) == pytest.approx((-slope["value"], slope["se"]), rel=0.12)
    stressed = rs.stress(
        fitted.to_scenario(), "given", worlds=worlds[:2], replications=4, regret=False
    )
    assert len({point["metrics"]["demand"]["mean"] for point in stressed.points}) == 2


def test_a_store_does_not_offer_what_it_lacks_unless_a_calendar_lists_it(sales):
    result = fit(sales.query("store != 'S0' or product != 'P0'"))
    assert "P0" not in rs.solve(result.to_scenario(), "given").plan["price"]["S0"]
    forecast = result.forecast(table("store,week,product S0,45,P0 S1,45,P0"))
    new, known = forecast.p95 / forecast["mean"]
    assert new > known
    assert "never had it" in " ".join(forecast.attrs["notes"])


def test_a_poor_fit_is_repeated_by_every_result_after_saving(sales, tmp_path):
    broken = sales.assign(units=sales.units * np.where(sales.week > 36, 4, 1))
    assert "The fit is poor" in notes(fit(broken, out=tmp_path))
    assert "The fit is poor" not in notes(fit(sales))
    for result in rs.solve(tmp_path), rs.simulate(tmp_path, "given", replications=2):
        assert "The fit is poor" in notes(result)
    report = (tmp_path / "report.html").read_text(encoding="utf-8")
    for title in "actual sales, in total", "actual sales, by product", "Response to price":
        assert title in report
    assert (
        json.loads((tmp_path / "result.json").read_text(encoding="utf-8"))["backtest"]["periods"]
        == 11
    )


def test_without_prices_it_forecasts_seasons_and_gives_no_advice():
    rng, weeks = np.random.default_rng(0), pd.date_range("2021-01-04", periods=150, freq="7D")
    season = np.where(weeks.isocalendar().week.between(49, 51), 2.0, 1.0)
    rows = [
        (f"P{k}", week, units)
        for k in range(30)
        for week, units in zip(weeks, rng.poisson(3 * season), strict=True)
    ]
    result = fit(
        pd.DataFrame(rows, columns=["product", "date", "units"]),
        costs={f"P{k}": 1 for k in range(30)},
    )
    mean = result.forecast().groupby("period")["mean"].mean()
    assert [mean["2024"].mean(), mean["2023-12-04":"2023-12-18"].mean()] == pytest.approx(
        [3, 6], rel=0.1
    )
    assert result.elasticities == {}
    assert "cannot advise on price" in notes(result)
    with pytest.raises(rs.ScenarioError, match="needs the price of 'P0'"):
        result.to_scenario()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rs.fit(STORES, kind="markt"), "Did you mean 'market'"),
        (lambda: fit(STORES, market_share=0.3), "without a market share"),
        (lambda: rs.fit(STORES, calendar=STORES), "A calendar is for a market"),
        (lambda: fit(STORES.assign(units=0)), "nothing was sold"),
        (lambda: fit(STORES).to_scenario(), "needs the cost of 'Jam'"),
        (lambda: fit(STORES).forecast(table("week,product 5,Jamm")), "row 1.*Did you mean 'Jam'"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(rs.ScenarioError, match=message):
        call()


def test_plain_fit_calls_for_a_market_and_its_plans_say_when_they_leave_the_data(tmp_path):
    costs, counted = {"A": 3, "B": 3}, ONE_STORE.assign(visitors=1000)
    assert "takes its 2 stores to be alike" in notes(rs.fit(STORES.assign(visitors=1000)))
    rs.fit(counted, costs=costs, out=tmp_path)
    solved = rs.solve(tmp_path)
    assert "--kind market" in notes(solved)
    assert "outside the fitted range" in " ".join(repr(solved).split())
    assert "No plan does better" not in repr(solved)
    assert "outside the range" not in notes(rs.solve(tmp_path, "given"))


@pytest.mark.parametrize("seed", range(6))
def test_wild_short_histories_still_give_a_scenario(seed):
    rng, (store, product, week) = np.random.default_rng(seed), np.indices((2, 2, 6)).reshape(3, -1)
    rows = {"store": store, "product": product, "week": week, "price": rng.uniform(1, 2, 24)}
    sales = pd.DataFrame(rows | {"units": rng.poisson(rng.lognormal(5, 4, 24)), "cost": 1})
    result = fit(sales)
    assert np.isfinite(result.forecast()[["mean", "p95"]]).all(axis=None)
    assert len(result.to_scenario().sellers) == 2
