"""What a visit costs, signed out: requests, and bytes of replies with their headers."""

import pytest

from chromium import PLAIN_HOST
from support.real import real

pytestmark = pytest.mark.browser


def made_up_catalog():
    return [{"section": 60000 + n, "course": f"{chr(65 + n // 90) * 4}-{1000 + n // 3}",
             "title": f"Topics in field {n // 3 * 7919}", "capacity": 20 + n % 37, "credits": 4,
             "days": "MR", "start": "10:00", "end": "11:50"} for n in range(2200)]


def real_catalog():
    return real("rpi-fall-2024.csv")


# Over plain HTTP a browser takes gzip and not Brotli, which is the heavier case.
@pytest.mark.parametrize("catalog", [made_up_catalog, real_catalog])
def test_a_first_visit_and_a_reload_stay_within_their_budgets(term, make_gateway, page, catalog):
    def assert_cost(requests, kilobytes):
        page.see("Seats are live")
        page.see("credit", "#results")
        assert len(gateway.paths) <= requests, gateway.paths
        assert sum(gateway.sent) <= 1000 * kilobytes, gateway.paths
        gateway.paths, gateway.sent = [], []

    term.import_sections(catalog())
    gateway = make_gateway(term.serve())
    page.open(gateway.url.replace("127.0.0.1", PLAIN_HOST))
    assert_cost(8, 60)
    page.driver.refresh()
    assert_cost(4, 12)
