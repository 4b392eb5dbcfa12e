import pytest

pytest.register_assert_rewrite("chromium")

from gateway import Gateway  # noqa: E402
from small_school import School  # noqa: E402


def _browser():
    from chromium import start_chromium

    driver = start_chromium()
    yield driver
    driver.quit()


def _page(driver, downloads):
    from chromium import Page

    opened = Page(driver, downloads)
    yield opened
    opened.finish()


@pytest.fixture(scope="session")
def first_browser():
    yield from _browser()


@pytest.fixture
def second_browser():
    yield from _browser()


# Pages ask for make_term only so that they are closed before its servers stop.
@pytest.fixture
def page(first_browser, tmp_path, make_term):
    """A page with no cookies. The test fails if its console shows an error."""
    yield from _page(first_browser, tmp_path / "downloads")


@pytest.fixture
def other_page(second_browser, tmp_path, make_term):
    """The same, in a browser of its own."""
    yield from _page(second_browser, tmp_path / "downloads")


@pytest.fixture
def school(term):
    return School(term)


@pytest.fixture
def make_gateway():
    """make_gateway(server, headers=None). Ask for it before `page`, so that it is closed after."""
    gateways = []

    def make(*arguments):
        gateways.append(Gateway(*arguments))
        return gateways[-1]

    yield make
    for gateway in gateways:
        gateway.shutdown()
        gateway.server_close()
