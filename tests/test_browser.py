"""Reports load in a browser with no errors and no network, and every chart in them shows."""

import pytest

import retailsim as rs
from support.browser import page_in_browser
from support.markets import market
from support.tables import line_with

QUICK = {"replications": 20, "seed": 1, "workers": 1}
ODD_NAMES = ["<script>alert(1)</script>", "]]> & <!--", "$x^$", "_hidden", "緑茶", "\x1b[31mRed"]


def odd_line():
    products = [{"name": name, "cost": 1, "mean_valuation": 3} for name in ODD_NAMES]
    return line_with(products, plan={"price": dict.fromkeys(ODD_NAMES, 2)}, name="</title><b>")


RESULTS = {
    "run": lambda: rs.run("tying", **QUICK),
    "compare": lambda: rs.compare("channel-competition", ["optimal", "ignore-browsers"], **QUICK),
    "stress": lambda: rs.stress("random-yield", regret=False, **QUICK),
    "sweep": lambda: rs.sweep("tying", vary={"primary.cost": "0.5x,1x"}, **QUICK),
    "odd names": lambda: rs.solve(odd_line(), "given"),
}


@pytest.fixture(scope="module")
def browser():
    with page_in_browser() as visit:
        yield visit


@pytest.fixture
def opened(browser, tmp_path):
    """Open a result's report, and return the visit with the report's own address."""

    def open_report(result):
        address = result.save(tmp_path).as_uri()
        browser.errors.clear()
        browser.requests.clear()
        browser.page.goto(address)
        return browser, address

    return open_report


@pytest.mark.parametrize("name", RESULTS)
def test_a_report_loads_alone_and_all_its_charts_show(opened, name):
    visit, address = opened(RESULTS[name]())
    widths = visit.page.evaluate("[...document.images].map(image => image.naturalWidth)")
    assert min(widths) > 0
    assert visit.errors == []
    assert [url for url in visit.requests if not url.startswith("data:")] == [address]
    assert visit.page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_a_report_of_many_stores_leads_with_a_picture_and_folds_the_rest(opened):
    stores = [{"name": f"Store {k}", "pricing": "fixed"} for k in range(30)]
    tea = {"name": "tea", "cost": 4, "price": 6, "mean_valuation": 7}
    result = rs.simulate(market(periods=2, products=[tea], sellers=stores), **QUICK)
    page = opened(result)[0].page
    picture = page.locator("figure img").bounding_box()
    assert picture["y"] + picture["height"] < page.viewport_size["height"]
    rows = page.locator("#section-1 tbody tr:visible")
    assert rows.count() == 8
    page.locator("#section-1 summary").click()
    assert rows.count() == len(result.metrics)
    last = page.locator("details.section > div").last
    assert not last.is_visible()
    page.locator("nav a").nth(-2).click()
    assert last.is_visible()


def test_names_stay_text_in_the_browser(opened):
    page = opened(RESULTS["odd names"]())[0].page
    assert set(ODD_NAMES[:-1]) <= set(page.locator("td").all_inner_texts())
    assert page.title() == "</title><b> (product-line)"
    assert page.locator("script, b").count() == 0
