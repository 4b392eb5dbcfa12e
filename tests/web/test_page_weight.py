"""What a visit costs: requests, and bytes of replies with their headers."""

import pytest

from chromium import PLAIN_HOST
from small_school import CART, row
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
@pytest.mark.parametrize("language, live, credit", [("en", "Seats are live", "credit"),
                                                    ("zh", "名额实时更新", "学分")])
def test_a_first_visit_and_a_reload_stay_within_their_budgets(term, make_gateway, page, catalog,
                                                              language, live, credit):
    def assert_cost(requests, kilobytes):
        page.see(live)
        page.see(credit, "#results")
        assert len(gateway.paths) <= requests, gateway.paths
        assert sum(gateway.sent) <= 1000 * kilobytes, gateway.paths
        gateway.paths, gateway.sent = [], []

    term.import_sections(catalog())
    gateway = make_gateway(term.serve())
    page.prefer_languages(language)
    page.open(gateway.url.replace("127.0.0.1", PLAIN_HOST))
    assert_cost(8, 60)
    page.driver.refresh()
    assert_cost(4, 12)


def test_in_a_rush_an_open_page_fetches_only_the_seats_that_it_shows(school, make_gateway, page):
    def rush(first, also):
        school.term.import_enrollments([{"student": "bo", "section": also}, *(
            {"student": students[n // 50], "section": f"Z{n}"} for n in range(first, first + 600))])

    school.term.import_sections({"section": f"Z{n}", "course": f"Z{n}", "capacity": 1}
                                for n in range(1200))
    students = list(school.term.import_students(24))
    gateway = make_gateway(school.server)
    school.sign_in(page, url=gateway.url)
    page.choose("Add", "AR100-1")
    page.choose("Add", "MA101-1")
    page.see("Checked: no problems", CART)
    page.see("Seats are live")

    gateway.paths = []
    rush(0, "MA101-1")
    page.see("19 seats left", CART)
    page.see("19 seats left", row("MA101-1"))
    assert {path.split("?")[0] for path in gateway.paths} == {"/api/v1/sections", "/api/v1/courses"}

    rush(600, "AR100-1")
    page.see("1 problem to settle", CART)


def test_a_language_is_fetched_only_by_its_readers(school, make_gateway, page):
    gateway = make_gateway(school.server)
    page.open(gateway.url).see("Seats are live")
    assert [path for path in gateway.paths if ".zh-" in path] == []
    page.fill("Language", "zh")
    page.see("AI 模型", "#status")
    assert len([path for path in gateway.paths if ".zh-" in path]) == 1


def test_without_its_language_the_page_says_so_and_works_in_english(school, make_gateway, page):
    gateway = make_gateway(school.server)
    gateway.faults["/assets/built/student.zh-"] = 503
    page.expected_failures.append("student.zh-")
    page.prefer_languages("zh-CN")
    page.open(gateway.url).see("简体中文 could not be loaded", "#toasts")
    page.see("credit", "#results")
    gateway.faults.clear()
    page.driver.refresh()
    page.see("AI 模型", "#status")
