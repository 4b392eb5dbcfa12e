"""The pages behind a proxy: a slow or busy server, a lost connection, single sign-on."""

import threading

import pytest

from gateway import LOSE_REPLY
from small_school import CART, ENROLLED, School, row, section, see_listed

pytestmark = pytest.mark.browser


@pytest.mark.parametrize("fault", [429, 503, LOSE_REPLY])
def test_retries_and_shows_no_seat_until_it_is_confirmed(school, make_gateway, page, fault):
    gateway = make_gateway(school.server)
    school.sign_in(page, url=gateway.url).choose("Add", "CS101-1")
    page.expected_failures.append("/me/changes")
    gateway.faults["/api/v1/me/changes"] = fault
    page.press("Enrol in 1 course")
    page.wait(lambda: gateway.failed >= 2, "a second attempt")
    page.see("Trying again", ".connection")
    assert "CS101" not in page.text(ENROLLED) and not page.texts(".block.enrolled")

    gateway.faults.clear()
    page.see("CS101-1", ENROLLED)
    page.see("19 seats left", row("CS101-1"))
    assert page.text(".connection") == ""
    events = school.admin.get("/admin/students/ada/history").ok()["events"]
    assert [event["kind"] for event in events].count("enrolled") == 1


def test_catches_up_after_the_server_restarts(school, make_gateway, page):
    gateway = make_gateway(school.server)
    page.expected_failures.append("/api/v1/")
    school.sign_in(page, url=gateway.url).show("AR100")
    gateway.faults["/api/v1/live"] = 503
    school.server.kill()
    page.see("Connecting")

    school.server = school.term.serve()
    gateway.upstream = (school.server.host, school.server.port)
    school.change("bo", add=["AR100-1"])
    gateway.faults.clear()
    page.see("Full", row("AR100-1"))
    page.see("Seats are live")


def test_a_failed_search_can_be_tried_again(school, make_gateway, page):
    gateway = make_gateway(school.server)
    page.expected_failures.append("status of 500")
    gateway.faults["/api/v1/courses"] = 500
    page.open(gateway.url).see("This could not be loaded", "[role=alert]")
    gateway.faults.clear()
    page.press("Try again")
    page.see("6 courses")


def test_a_late_page_of_courses_leaves_the_focus_in_the_search_box(school, make_gateway, page):
    school.add(*(section(f"AA{n}-1", "One of many") for n in range(40)))
    gateway = make_gateway(school.server)
    page.open(gateway.url).see("46 courses")
    late = gateway.faults["/api/v1/courses"] = threading.Event()
    page.press("Next")
    page.press("Search course, title or instructor")
    late.set()
    page.see("Drawing")
    page.keys("calculus")
    see_listed(page, "MA101")


def test_a_late_reply_to_a_view_that_was_left_does_not_take_the_focus(school, make_gateway, page):
    gateway = make_gateway(school.server)
    page.sign_in_as_registrar(gateway.url, school.term.token)
    late = gateway.faults["/api/v1/admin/tokens"] = threading.Event()
    page.press("Tokens")
    page.wait(lambda: gateway.failed, "the request to be held")
    page.press("Term")
    page.fill("Name", "Autumn")
    late.set()
    fetched = "return performance.getEntriesByType('resource').map((entry) => entry.name).join()"
    page.wait(lambda: "/admin/tokens" in page.run(fetched), "its reply")
    page.keys(" 2027")
    assert page.control("Name").get_property("value") == "Autumn 2027"


def test_single_sign_on_keeps_the_visitors_cart(term, make_gateway, page):
    school = School(term, "--sso-header", "X-User", "--trusted-proxies", "127.0.0.1")
    gateway = make_gateway(school.server)
    page.open(gateway.url).choose("Add", "CS101-1")
    page.press("Sign in")
    gateway.headers["X-User"] = "bo"
    page.press("Continue with your school account")
    page.see("Bo Example")
    page.press("Enrol in 1 course")
    page.see("Your cart is empty", CART)
    assert school.file("bo")["enrolled"] == ["CS101-1"]
