import shutil

import pytest


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("there is no chromium on PATH")
    with playwright.sync_playwright() as driver:
        flags = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]
        yield driver.chromium.launch(executable_path=chromium, args=flags)


@pytest.fixture
def page(browser):
    """A page that must log nothing, and ask for no file but those that are opened."""
    page, faults = browser.new_page(), []

    def check(request):
        opened = request.is_navigation_request() and request.url.startswith("file:")
        if not (opened or request.url.startswith("data:")):
            faults.append(request.url)

    page.on("request", check)
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(error))
    yield page
    page.close()
    assert faults == []
