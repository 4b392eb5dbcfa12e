"""Who may take a section and until when, on the student's page and the registrar's."""

import pytest
from selenium.webdriver.common.keys import Keys

from small_school import ENROLLED, WAITLIST, meeting, row, section

pytestmark = pytest.mark.browser

REQUESTS = "[aria-label='Requests for consent']"


def test_a_student_asks_for_consent_and_staff_grant_it(school, page, other_page):
    school.add(section("MU301-1", "Chamber Music", consent=True),
               section("NU200-1", "Wards", allow="nursing"))
    school.sign_in(page).show("NU200").see("Only for nursing", row("NU200-1"))
    page.choose("Add", "MU301-1")
    page.see("needs consent", "dialog")
    page.press("Ask for consent: MU301-1")
    page.fill("Note", "I play the <b>cello</b>")
    page.press("Send the request")
    page.see("has not been answered yet", "dialog")
    page.assert_accessible()
    page.keys(Keys.ESCAPE)
    page.see_no("dialog")
    page.see("Asked", REQUESTS)

    staff = other_page.sign_in_as_registrar(school.url, school.term.token)
    staff.press("To review")
    staff.see("I play the <b>cello</b>", REQUESTS)
    staff.assert_accessible()
    staff.press("Grant ada for MU301-1")
    staff.see("Nobody is waiting for an answer")

    page.open(school.url).see("Consent granted", REQUESTS)
    page.press("View MU301")
    page.confirm("Enrol now")
    page.see("MU301-1", ENROLLED)


def test_the_picker_follows_links_and_waits_with_any_lab(school, page):
    school.add(section("PH101-1", "Mechanics", link="A", capacity=0),
               section("PH101-2", "Mechanics", link="online"),
               *(section(f"PH101-L{number}", "Mechanics", meeting(day, "09:00", "10:00"),
                         component="lab", link=link)
                 for number, day, link in [(1, "mon", "A"), (2, "tue", "A"), (3, "wed", "B")]))
    school.sign_in(page).choose("Waitlist", "PH101-1")
    page.see("PH101-L2", "dialog")
    assert "PH101-L3" not in page.text("dialog")
    page.confirm("Wait with any lab that fits")
    page.see("With any lab that fits", WAITLIST)

    page.press("Waitlist no. 1: PH101-1")
    page.press("PH101-2", ".options")
    page.wait(lambda: "PH101-L" not in page.text("dialog"), "no lab")
    page.confirm("Enrol now")
    page.see("Drops PH101-2 if you get in", WAITLIST)


def test_a_student_is_reminded_of_a_block_and_withdraws(school, page, other_page):
    school.settings(blocks=[{"name": "Arts", "least": 1}])
    school.add(section("AR200-1", "Clay", block="Arts", drop_deadline="2020-01-01T00:00"))
    school.change("ada", add=["AR200-1"])
    school.admin.put("/admin/students/ada/holds/bursar", {"reason": "Fees"}).ok()
    school.sign_in(page).see("From bursar: Fees", "#status")
    assert "block Arts" not in page.text("#status")
    page.press("Withdraw from AR200")
    page.confirm("Withdraw")
    page.see("Withdrawn, with a W: AR200-1", ENROLLED)
    page.see("You have not yet chosen a course from block Arts", "#status")

    staff = other_page.sign_in_as_registrar(school.url, school.term.token)
    staff.open(f"{school.url}/admin#/sections?id=AR200-1").see("W: withdrawn")
    staff.press("ada")
    staff.press("Lift hold of bursar")
    staff.wait(lambda: school.file("ada")["named_holds"] == [], "no hold")


def test_the_registrars_forms_set_the_rules_and_recheck(school, page):
    school.change("ada", add=["CS101-1"])
    page.sign_in_as_registrar(school.url, school.term.token).press("Term")
    page.fill("Days for adding", "7")
    page.press("A course in progress (IP) meets prerequisites")
    page.press("Add a block")
    page.fill("Block", "Arts")
    page.fill("Least", "1")
    page.press("Save changes")
    page.see("The term is saved", "#toasts")
    term = school.admin.get("/admin/term").ok()
    assert (term["add_days"], term["count_in_progress"], term["blocks"]) == (
        7, True, [{"name": "Arts", "least": 1, "most": None}])

    page.open(f"{school.url}/admin#/sections?id=CS101-1").press("Edit")
    page.fill("Only for groups", "a or b")
    page.fill("Prerequisites", "MA101")
    page.fill("Block", "Arts")
    page.press("May be taken again")
    page.confirm("Save")
    shown = school.admin.get("/admin/sections/CS101-1").ok()
    assert (shown["allow"], shown["block"], shown["repeatable"]) == ("a or b", "Arts", True)

    page.press("To review")
    page.see("needs MA101; MA101: not taken")
    page.press("Drop all")
    page.confirm("Drop them")
    page.see("Every enrolment meets its prerequisites")
