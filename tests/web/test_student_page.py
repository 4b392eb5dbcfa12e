"""A student's journeys, in Chromium against the real server."""

from datetime import datetime, timedelta, timezone

import pytest

from small_school import CART, ENROLLED, WAITLIST, bright, meeting, row, section

pytestmark = pytest.mark.browser


def test_enrol_swap_wait_and_be_promoted_while_another_browser_watches(school, page, other_page):
    school.change("bo", add=["AR100-1"])
    watcher = other_page.open(school.url).show("CS101")
    watcher.see("20 seats left", row("CS101-1"))

    school.sign_in(page).choose("Add", "CS101-1")
    page.see("Checked: no problems", CART)
    assert school.file("ada")["enrolled"] == []
    page.press("Enrol in 1 course")
    page.see("CS101-1", ENROLLED)
    watcher.see("19 seats left", row("CS101-1"))

    page.choose("Swap", "CS101-2")
    page.confirm("Swap now")
    page.see("CS101-2", ENROLLED)
    watcher.see("20 seats left", row("CS101-1"))
    watcher.see("19 seats left", row("CS101-2"))

    page.choose("Waitlist", "AR100-1")
    page.press("CS101 · Programming")
    page.confirm("Join waitlist")
    page.see("Number 1 in line", WAITLIST)
    page.see("Drops CS101-2 if you get in", WAITLIST)
    watcher.show("AR100").see("Full · 1 waiting", row("AR100-1"))

    school.change("bo", drop=["AR100-1"])
    page.see("AR100-1", ENROLLED)
    page.see("AR100-1", "#toasts")
    assert "CS101" not in page.text(ENROLLED) and not page.texts(WAITLIST)
    watcher.see("40 seats left", "[data-course=CS101]")
    assert "waiting" not in watcher.text(row("AR100-1"))

    page.press("Notices, 2 unread")
    page.see("AR100-1", "dialog")
    page.confirm("Done")
    page.control("Notices")

    page.press("Drop AR100")
    page.confirm("Cancel")
    assert school.file("ada")["enrolled"] == ["AR100-1"]
    page.press("Drop AR100")
    page.confirm("Drop")
    page.see("No courses yet", ENROLLED)
    watcher.see("1 seat left", row("AR100-1"))


def test_cart_is_ready_and_one_press_enrols_at_opening(school, page):
    school.settings(opens_at="2099-07-01T09:00", first_day="2099-08-24", last_day="2099-12-11")
    ahead = page.devtools("Page.addScriptToEvaluateOnNewDocument", source="""
        const real = Date.now; Date.now = () => real() + 100 * 365 * 864e5;""")
    try:
        page.open(school.url)
    finally:
        page.devtools("Page.removeScriptToEvaluateOnNewDocument", **ahead)
    page.see("Registration opens Wed, Jul 1, 09:00 EDT")

    page.choose("Add", "CS101-1")
    page.press("Sign in to enrol")
    page.fill("Student ID", "ada")
    page.fill("Access code", school.term.codes["ada"].lower())
    page.confirm("Sign in")
    page.choose("Add", "MA201-1")
    page.see("ask the registrar for an override", CART)
    page.press("Remove MA201 from the cart")
    page.see("Checked: no problems", CART)
    page.see("Opens in", CART)
    ada = school.server.login("ada")
    page.wait(lambda: ada.get("/me/cart").ok()["add"] == ["CS101-1"], "the cart to be saved")

    opening = datetime.now(timezone.utc) + timedelta(seconds=2)
    school.settings(opens_at=opening.isoformat(timespec="milliseconds"))
    page.see("Registration is open")
    page.see("Checked: no problems", CART)
    page.press("Enrol in 1 course")
    page.see("CS101-1", ENROLLED)
    page.see("Your cart is empty", CART)
    assert not page.texts("[role=timer]")

    page.press("Calendar")
    assert "Programming" in page.download("*.ics")


def test_lecture_with_lab_and_credits_in_a_range(school, page):
    school.sign_in(page).choose("Add", "BI110-1")
    page.press("BI110-L2", ".options")
    page.confirm("Enrol now")
    page.choose("Add", "CS499-1")
    page.fill("Credits for CS499-1", "3")
    page.confirm("Enrol now")
    page.see("7 credits", ENROLLED)
    assert school.file("ada")["enrolled_credits"] == {"BI110-1": 3, "BI110-L2": 1, "CS499-1": 3}
    page.see("No set time: CS499-1")

    page.choose("Swap", "BI110-L1")
    page.confirm("Swap now")
    assert sorted(school.file("ada")["enrolled"]) == ["BI110-1", "BI110-L1", "CS499-1"]
    page.press("Drop BI110")
    page.confirm("Drop")
    assert school.file("ada")["enrolled"] == ["CS499-1"]


def test_a_seat_taken_from_the_cart_is_explained_and_the_rest_can_go_ahead(school, page):
    school.sign_in(page).choose("Add", "AR100-1")
    page.choose("Add", "CS101-1")
    page.see("Checked: no problems", CART)
    school.change("bo", add=["AR100-1"])
    page.see("You can join its waitlist", CART)
    assert page.text(CART).lower().count("join its waitlist") == 1
    assert bright(page) == ["Enrol in the other 1 course only"]

    page.expected_failures.append("status of 409")
    page.press("Enrol in 2 courses")
    page.see("nothing has changed", "#toasts")
    page.see("No courses yet", ENROLLED)
    page.press("Enrol in the other 1 course only")
    page.see("CS101-1", ENROLLED)

    page.press("Waitlist AR100", CART)
    page.confirm("Join waitlist")
    page.see("Your cart is empty", CART)
    page.press("Leave the waitlist for AR100")
    page.confirm("Leave")
    assert school.file("ada")["waitlisted"] == []


def test_ranking_for_the_lottery(school, page):
    school.sign_in(page)
    school.admin.put("/admin/lottery", {"max_choices": 3}).ok()
    page.choose("Rank", "CS101-1")
    page.see("1 of 3")
    page.choose("Rank", "MA101-1")
    page.see("2 of 3")
    page.choose("Rank", "BI110-1")
    page.press("BI110-L1", ".options")
    page.confirm("Rank")
    page.press("Move MA101-1 up")
    page.show("MA101").see("Choice 1", row("MA101-1"))
    ballot = school.server.login("ada").get("/me/ballot").ok()["choices"]
    assert [choice["add"] for choice in ballot] == [
        ["MA101-1"], ["CS101-1"], ["BI110-1", "BI110-L1"]]

    seed = school.admin.post("/admin/lottery/draw").ok()["lottery"]["seed"]
    page.see("MA101-1", ENROLLED)
    assert "CS101" not in page.text(ENROLLED), "it collides with the higher choice"
    page.press("About the lottery")
    page.see(seed, "dialog")


def test_signing_in_and_out(school, page):
    page.expected_failures.append("status of 401")
    page.open(school.url).press("Sign in")
    page.fill("Student ID", "ada")
    page.fill("Access code", school.term.codes["bo"])
    page.press("Sign in", "footer")
    page.see("ask the registrar for a new code", "dialog [role=alert]")
    assert not page.text("dialog .advice"), "the refusal has given its own advice"

    school.sign_in(page).choose("Add", "CS101-1")
    page.see("Checked: no problems", CART)
    assert page.run("return document.cookie") == ""
    page.press("Sign out")
    page.see("Your cart is empty", CART)
    page.open(school.url).control("Sign in")

    school.sign_in(page).see("Checked: no problems", CART)
    school.admin.post("/admin/students/ada/code").ok()
    page.press("Enrol in 1 course")
    page.see("Access code", "dialog")
    assert "Ada Example" not in page.text()


def test_nothing_is_chosen_out_of_sight_on_a_phone(school, page):
    school.add(*(section(f"BI110-{n}", "Cells", meeting("wed", "11:00", "12:00"),
                         component="lecture") for n in range(2, 12)))
    page.resize(360, 740)
    school.sign_in(page).choose("Add", "BI110-1")
    page.control("Choose your lab")
    assert page.texts("dialog footer .button") == ["Take any lab that fits", "Choose your lab"]
    page.press("Choose your lab")
    assert page.focused() == "BI110-L1"
    page.press("BI110-L2", ".options")
    page.press("BI110-2", ".options")
    page.see("BI110-L2 · Fri 14:00–16:00", ".chosen")
    assert page.run("return document.querySelector('.chosen').getBoundingClientRect().bottom") < 740
    page.confirm("Enrol now")
    assert sorted(school.file("ada")["enrolled"]) == ["BI110-2", "BI110-L2"]


def test_cello_replaces_violin_only_when_the_student_is_told(school, page):
    school.add(section("69689", "Violin", course="MUS 100"),
               section("69690", "Cello", course="MUS 100"))
    school.sign_in(page).press("Add MUS 100")
    page.press("Add MUS 100 (69689)")
    page.press("Swap MUS 100 (69690)")
    page.see("This replaces Violin", "dialog")
    page.press("Close")
    assert "Violin" in page.text(CART) and "Cello" not in page.text(CART)

    page.press("Enrol in 1 course")
    page.see("Enrolled in MUS 100 (69689).", "#toasts")
    page.press("Swap MUS 100 (69690)")
    page.see("This replaces Violin", "dialog")
    page.confirm("Swap now")
    page.see("Cello", ENROLLED)


def test_a_button_that_would_fail_is_not_the_bright_one(school, page):
    school.sign_in(page).choose("Add", "MA201-1")
    page.see("1 problem to settle", CART)
    assert bright(page) == []
    page.press("Change MA201")
    page.see("must first have passed", "dialog")
    assert bright(page, "dialog") == []
