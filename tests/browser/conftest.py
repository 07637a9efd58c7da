import pytest

from chromium import BROWSER, DRIVER, start_chromium
from console import Console


@pytest.fixture(scope="session")
def browser():
    if not BROWSER or not DRIVER:
        pytest.skip("needs chromium and chromedriver on the PATH")
    driver = start_chromium()
    yield driver
    driver.quit()


@pytest.fixture
def open_console(browser, start_daemon):
    """Opens a daemon's console, and checks at the end that it logged no error.

    It asks for start_daemon so that the page is left before the daemons stop.
    """
    console = Console(browser)

    def open_page(daemon, path="/", **emulation):
        console.emulate(**emulation)
        browser.get(daemon.url + path)
        return console

    yield open_page
    errors = console.errors()
    # A later daemon may get the same port.
    console.run("try { localStorage.clear(); sessionStorage.clear(); } catch {}")
    browser.execute_cdp_cmd("Network.clearBrowserCache", {})
    browser.get("about:blank")
    browser.get_log("browser")
    assert errors == []
    if console.missed_audit:
        pytest.skip("accessibility was not checked, as that needs axe-core: run make browser-tools")
