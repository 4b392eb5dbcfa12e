"""Choosing courses and being offered timetables, the nearest after a refusal, and printing."""

import base64
import re

import pytest

from small_school import CART, ENROLLED, bright, meeting, section

pytestmark = pytest.mark.browser


def see_offered(page, *sections):
    page.wait(lambda: sorted(page.texts("dialog .section-id")) == list(sections), sections)


def test_courses_become_a_timetable(school, page):
    school.add(section("PH1-1", "Physics", meeting("mon", "08:00", "08:50")),
               section("PH1-2", "Physics", meeting("fri", "15:00", "15:50")),
               section("PH1-3", "Physics", meeting("tue", "13:00", "13:50"), capacity=0))
    page.open(school.url).press("Add CS101")
    page.press("Add PH1")
    page.control("Sign in to find timetables")
    school.sign_in(page).see("any section", CART)
    assert bright(page) == ["Find timetables"]

    page.press("Find timetables")
    page.see("Timetable 1 of 4", "dialog")
    page.press("Late starts")
    see_offered(page, "CS101-2", "PH1-2")
    page.press("Late starts")
    page.press("Free days")
    see_offered(page, "CS101-1", "PH1-1")
    page.see("2 days a week", "dialog")
    page.press("Keep CS101-1")
    page.see("Timetable 1 of 2", "dialog")
    page.press("Next timetable")
    see_offered(page, "CS101-1", "PH1-2")

    page.press("Block out")
    page.see("at least one day", "dialog [role=alert]")
    page.press("Keep CS101-1")
    page.press("Mon")
    page.press("Block out")
    page.see("Timetable 1 of 1", "dialog")
    see_offered(page, "CS101-2", "PH1-2")
    page.fill("Until", "18:00")
    page.press("Fri")
    page.press("Block out")
    page.see("No section of PH1 is open to you", "dialog")
    page.press("Allow Mon Fri 08:00–18:00 again")
    page.see("Timetable 1 of 1", "dialog")
    page.confirm("Put in cart")
    page.see("Checked: no problems", CART)
    page.press("Enrol in 2 courses")
    page.see("Your cart is empty", CART)
    assert sorted(school.file("ada")["enrolled"]) == ["CS101-2", "PH1-2"]


def test_a_refusal_comes_with_the_nearest_timetable(school, make_gateway, page):
    school.add(section("AR100-2", "Drawing", meeting("fri", "10:00", "12:00")))
    gateway = make_gateway(school.server)
    gateway.faults["/api/v1/live"] = 503  # so the page learns nothing before it asks
    page.expected_failures += ["/api/v1/live", "status of 409"]
    page.open(gateway.url).press("Sign in")
    page.fill("Student ID", "ada")
    page.fill("Access code", school.term.codes["ada"])
    page.confirm("Sign in")
    page.choose("Add", "AR100-1")
    page.choose("Add", "CS101-1")
    page.see("CS101-1", CART)
    page.see("Checked: no problems", CART)
    school.change("bo", add=["AR100-1"])

    page.press("Enrol in 2 courses")
    page.see("AR100-2 in place of AR100-1", CART)
    assert bright(page) == ["Enrol in that timetable"]
    assert not any("timetables" in path for path in gateway.paths)
    page.press("Enrol in that timetable")
    page.see("Your cart is empty", CART)
    assert sorted(school.file("ada")["enrolled"]) == ["AR100-2", "CS101-1"]


def test_the_nearest_timetable_is_offered_as_soon_as_a_seat_goes(school, page):
    school.add(section("AR100-2", "Drawing", meeting("fri", "10:00", "12:00")))
    school.sign_in(page).choose("Add", "AR100-1")
    page.see("Checked: no problems", CART)
    school.change("bo", add=["AR100-1"])
    page.press("Enrol in that timetable")
    page.see("AR100-2", ENROLLED)


def test_under_a_hold_no_timetable_is_offered_as_sure_to_work(school, page):
    school.add(section("AR100-2", "Drawing", meeting("fri", "10:00", "12:00")))
    school.change("bo", add=["AR100-1"])
    school.server.login("ada").put("/me/cart", {"add": ["AR100-1", "CS101-1"]}).ok()
    school.admin.patch("/admin/students/ada", {"hold": "Fees"}).ok()
    school.sign_in(page).control("Enrol in that timetable")
    assert bright(page) == []
    page.press("Find timetables")
    page.press("Keep AR100-1")
    page.control("Put in cart")
    assert page.texts("dialog footer .button") == ["Put in cart"]


def test_print_gives_the_timetable_on_one_page(school, page):
    many = [section(f"X{n}-1", "A long title " * 3, meeting("sat", f"{n:02}:00", f"{n:02}:50"))
            for n in range(7, 19)]
    school.add(*many)
    school.change("ada", add=[one["id"] for one in many])
    school.sign_in(page).control("Print")
    for landscape in False, True:
        pdf = base64.b64decode(page.devtools("Page.printToPDF", landscape=landscape)["data"])
        assert len(re.findall(rb"/Type\s*/Page\b", pdf)) == 1
    page.devtools("Emulation.setEmulatedMedia", media="print")
    assert len(page.texts(".block")) == len(page.texts(".printed li")) == 12
    assert not page.texts("#catalog, #courses, button") and "Ada Example" in page.text()
