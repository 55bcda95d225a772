"""`retailsim view`, as a user meets it: the command, and its page in a browser."""

import json
import re
import signal
import socket
import subprocess
import sys
from contextlib import contextmanager

import pytest

from retailsim.analysis.verbs.view import server
from retailsim.scenarios.keys import LARGEST
from support.browser import page_in_browser

TITLE, SELLER = "<img src=x> {{ 1 + 1 }} **Town**", "<b>Hall</b> & {{ co }}"
TOWN = {
    "kind": "market",
    "name": TITLE,
    "periods": 4,
    "products": [
        {"name": "Tea", "cost": 6, "mean_valuation": 60, "price": 10, "supplier": "Mill"},
        # No seller carries it. It is there so that a slider can take a cost over its limit.
        {"name": "Gold", "cost": LARGEST, "mean_valuation": 1, "supplier": "Mill"},
    ],
    "sellers": [{"name": SELLER, "pricing": "fixed"}],
    "ranges": [{"seller": SELLER, "product": "Tea"}],
    "segments": [{"name": "All", "arrivals": 100, "arrival_process": "fixed"}],
    "suppliers": [{"name": "Mill"}],
    "lanes": [{"supplier": "Mill", "seller": SELLER, "travel_time": 0.3}],
    "fleet": {"count": 1},
}
# Solara itself imports a part of websockets that is deprecated.
STRICTLY = ["-W", "error", "-W", "ignore:websockets.legacy is deprecated"]


@contextmanager
def live_market(config, *arguments):
    """The address of a running command, which Ctrl-C must then end without a complaint."""
    warnings = STRICTLY if "error" in config.getini("filterwarnings") else []
    command = [sys.executable, *warnings, "-m", "retailsim", "view", *arguments, "--port", "0"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, text=True, **pipes) as process:
        try:
            address = re.search(r"http://127\.0\.0\.1:\d+/", process.stdout.readline())
            assert address, process.stderr.read()
            yield address.group()
            process.send_signal(signal.SIGINT)
            _, errors = process.communicate(timeout=60)
            assert [line for line in errors.splitlines() if "Compiling" not in line] == []
            assert process.returncode == 0
        finally:
            process.kill()


class Viewer:
    def __init__(self, page):
        self.page = page
        page.set_default_timeout(120_000)  # the first run compiles

    def press(self, label):
        self.page.get_by_role("button", name=label, exact=True).click()

    def sees(self, place, text):
        self.page.locator(place, has_text=text).wait_for()

    def slides_to_the_top(self, key):
        self.page.locator(".slider", has_text=key).get_by_role("slider").press("End")

    def picks(self, label, option):
        self.page.locator(".v-select", has_text=label).click()
        self.page.get_by_role("listbox").get_by_text(option, exact=True).click()

    def steps(self):
        """Wait for a fresh market, play its first period, and read the table."""
        self.sees(".clock", "Period 0 of 4")
        self.page.locator(".trade").wait_for(state="detached")
        self.press("Step")
        self.sees(".clock", "Period 1 of 4")
        self.sees(".trade", "Tea")
        return self.page.locator(".trade td").all_inner_texts()


def test_the_controls_work_offline_and_without_errors(tmp_path, pytestconfig):
    file = tmp_path / "town.json"
    file.write_text(json.dumps(TOWN))
    with page_in_browser(width=1400) as visit, live_market(pytestconfig, str(file)) as address:
        page, viewer = visit.page, Viewer(visit.page)
        page.goto(address)
        first = viewer.steps()
        assert first[:4] == [SELLER, "Tea", "10", "100"]
        assert page.locator("h1").inner_text() == TITLE

        viewer.press("▶")
        viewer.sees(".clock", "Period 4 of 4")
        page.get_by_alt_text("Vehicles").wait_for()
        page.wait_for_function("[...document.images].every(image => image.naturalWidth > 0)")
        viewer.press("Reset")
        assert viewer.steps() == first

        viewer.sees(".plan", "from a heuristic")
        viewer.picks("Policy", "more safety stock")
        *trade, left = viewer.steps()
        assert trade == first[:-1]
        assert int(left) > int(first[-1])

        viewer.slides_to_the_top("segments.arrivals")
        assert viewer.steps()[3] == "130"

        viewer.slides_to_the_top("products.cost")
        viewer.sees(".problem", "Gold")
        viewer.press("Restore sliders")
        assert viewer.steps()[3] == "100"

        assert visit.errors == []
        local = (address, "blob:", "data:")
        assert [url for url in visit.requests if not url.startswith(local)] == []


def test_it_listens_on_the_loopback_address_alone():
    with server.listen(0) as listener:
        assert listener.getsockname()[0] == "127.0.0.1"


def test_a_port_in_use_is_bad_input(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        finished = cli("view", "demand-shaping", "--port", port)
    assert finished.status == 2
    assert f"Cannot use port {port}: " in finished.err


def test_a_missing_extra_is_named(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "solara_assets", None)
    finished = cli("view", "demand-shaping")
    assert finished.status == 2
    assert "pip install '.[view]'" in finished.err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--port", 70_000], "port = 70000"),
        (["--port", 0, "--policy", "myopik"], "Did you mean 'myopic'?"),
        (["--port", 0, "--set", "periods=0"], "periods"),
    ],
)
def test_bad_options_are_refused_before_anything_is_served(cli, options, message):
    finished = cli("view", "demand-shaping", *options)
    assert (finished.status, finished.out) == (2, "")
    assert message in finished.err
