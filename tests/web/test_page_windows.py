"""One student, in several windows and on several devices."""

import pytest

from chromium import PLAIN_HOST
from small_school import CART, ENROLLED

pytestmark = pytest.mark.browser

BALLOT = "[aria-label='Lottery choices']"


def come_back(page):
    page.run("dispatchEvent(new Event('blur')); dispatchEvent(new Event('focus'))")


def test_another_device_loses_nothing_from_the_cart(school, page):
    page.expected_failures.append("status of 412")
    phone = school.server.login("ada")
    school.sign_in(page)
    phone.put("/me/cart", {"add": ["AR100-1", "CS101-2"]}).ok()
    page.choose("Add", "CS101-1")
    page.see("replaces Programming, CS101-2", "#toasts")
    assert phone.get("/me/cart").ok()["add"] == ["AR100-1", "CS101-1"]
    page.see("AR100-1", CART)

    phone.put("/me/cart", {"add": ["MA101-1"]}).ok()
    come_back(page)
    page.see("MA101-1", CART)
    assert "AR100" not in page.text(CART)


def test_another_device_loses_nothing_from_the_ballot(school, page):
    def rank(*sections):
        phone.put("/me/ballot", {"choices": [{"add": [one]} for one in sections]}).ok()

    def ranked():
        return [choice["add"][0] for choice in phone.get("/me/ballot").ok()["choices"]]

    page.expected_failures.append("status of 412")
    school.admin.put("/admin/lottery", {}).ok()
    phone = school.server.login("ada")
    school.sign_in(page)
    rank("AR100-1")
    page.choose("Rank", "CS101-1")
    page.see("choice number 2", "#toasts")
    rank("MA101-1", "AR100-1", "CS101-1")
    page.press("Move CS101-1 up")
    page.see("MA101-1", BALLOT)
    assert ranked() == ["MA101-1", "CS101-1", "AR100-1"]

    rank("MA201-1")
    come_back(page)
    page.see("MA201-1", BALLOT)


def test_a_choice_ranked_before_the_ballot_has_come_is_not_refused(school, make_gateway, page):
    gateway = make_gateway(school.server)
    school.sign_in(page, url=gateway.url)
    page.expected_failures.append("status of 500")
    gateway.faults["/api/v1/me/ballot"] = 500
    school.admin.put("/admin/lottery", {}).ok()
    page.wait(lambda: page.texts(".toast.bad"), "the ballot to fail")
    gateway.faults.clear()
    school.server.login("ada").put("/me/ballot", {"choices": [{"add": ["AR100-1"]}]}).ok()
    page.choose("Rank", "CS101-1")
    page.see("choice number 2", "#toasts")


def test_seven_windows_on_plain_http_share_one_stream(school, other_page):
    page, driver = other_page, other_page.driver

    def streams():
        return school.admin.get("/admin/dashboard").ok()["server"]["streams"]

    url = school.url.replace("127.0.0.1", PLAIN_HOST)
    school.sign_in(page, url=url)
    assert page.run("return isSecureContext") is False
    first = driver.current_window_handle
    for _ in range(6):
        driver.switch_to.new_window("window")
        page.resize(1366, 768)
        page.open(url).see("Seats are live")
    page.wait(lambda: streams() == 1, "one stream")
    page.choose("Add", "CS101-1")
    page.press("Enrol in 1 course")
    page.see("CS101-1", ENROLLED)

    driver.switch_to.window(first)
    assert page.run("return document.hidden") is False
    page.see("39 seats left", "[data-course=CS101]")
    driver.close()
    school.change("bo", add=["CS101-2"])
    for window in driver.window_handles:
        driver.switch_to.window(window)
        page.see("38 seats left", "[data-course=CS101]")
    page.wait(lambda: streams() == 1, "one stream")
