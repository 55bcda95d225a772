"""A page in headless Chromium that records what it asks for and what goes wrong."""

import os
import shutil
from contextlib import contextmanager
from dataclasses import dataclass, field

import pytest

# Chromium calls home at every start unless it is told not to.
_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]


@dataclass
class Visit:
    """A Playwright page, its console errors and uncaught exceptions, and the URLs it requested."""

    page: object
    errors: list[str] = field(default_factory=list)
    requests: list[str] = field(default_factory=list)


def _chromium():
    found = next(filter(None, map(shutil.which, ["chromium", "chromium-browser"])), None)
    if found is None:
        stop = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        stop("chromium is not on PATH")
    return found


@contextmanager
def page_in_browser(width=1100, height=900):
    """A blank page in a new browser. The test is skipped if there is no browser, except in CI."""
    executable = _chromium()
    from playwright.sync_api import sync_playwright

    with (
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=executable, args=_FLAGS) as browser,
    ):
        page = browser.new_page(viewport={"width": width, "height": height})
        visit = Visit(page)

        def record(message):
            if message.type == "error":
                visit.errors.append(message.text)

        page.on("console", record)
        page.on("pageerror", lambda error: visit.errors.append(str(error)))
        page.on("request", lambda request: visit.requests.append(request.url))
        yield visit
