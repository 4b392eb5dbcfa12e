"""Searching the catalog, and the timetable's previews."""

import itertools

import pytest

from small_school import CART, ENROLLED, meeting, row, section, see_listed

pytestmark = pytest.mark.browser

SEARCH = "Search course, title or instructor"
ALL = ["AR100", "BI110", "CS101", "CS499", "MA101", "MA201"]


def test_search_and_filters(school, page):
    school.change("bo", add=["AR100-1"])
    school.sign_in(page).press("Tue")
    see_listed(page, "AR100", "CS101")
    page.press("Open seats")
    see_listed(page, "CS101")
    see_listed(page.show("CS101"), "CS101-2", of="section")
    page.fill(SEARCH, "calc")
    page.see("No courses match")
    page.press("Clear filters")
    page.see("6 courses")
    page.fill("Time of day", "afternoon")
    page.fill("Subject", "AR")
    see_listed(page, "AR100")
    page.open(school.url).fill("Credits", "2")
    see_listed(page, "CS499")

    page.open(f"{school.url}/?subject=MA").press("I may take this")
    see_listed(page, "MA101")


@pytest.mark.parametrize("signed_in", [False, True])
def test_what_fits_counts_the_cart(school, page, signed_in):
    (school.sign_in(page) if signed_in else page.open(school.url)).press("Fits my timetable")
    page.choose("Add", "CS101-1")
    page.wait(lambda: not page.texts("[data-course=MA101]"), "MA101 to be left out")
    page.press("Remove CS101 from the cart")
    see_listed(page, *ALL)


def test_the_address_holds_search_course_and_pane(school, page):
    page.resize(360, 740)
    page.open(school.url).fill(SEARCH, "cs")
    see_listed(page, "CS101", "CS499")
    page.show("CS101").press("Timetable")
    assert page.driver.current_url == f"{school.url}/?q=cs&course=CS101&pane=week"
    page.driver.refresh()
    page.see("Your week takes shape")

    page.driver.back()
    see_listed(page, "CS101-1", "CS101-2", of="section")
    assert page.control(SEARCH).get_property("value") == "cs"
    page.driver.back()
    page.see_no(".section")
    page.driver.back()
    see_listed(page, *ALL)
    assert page.control(SEARCH).get_property("value") == ""


def test_dates_that_are_simply_the_terms_are_left_out(school, page):
    def dated(end):
        return meeting("sat", "09:00", "10:00", start_date="2027-01-18", end_date=end)

    school.add(*(section(f"PE1-{n}", "Rowing", dated("2027-05-07")) for n in range(20)),
               section("PE1-short", "Rowing", dated("2027-03-05")))
    page.open(f"{school.url}/?course=PE1").see("Jan 18–Mar 5", row("PE1-short"))
    assert "Jan" not in page.text(row("PE1-1"))


def test_preview_shows_collisions_and_weeks(school, page):
    school.settings(first_day="2027-01-18", last_day="2027-05-07")
    school.add(section("PE1-1", "Rowing", meeting("sat", "09:00", "10:00", weeks=[1, 3, 5])),
               section("PE2-1", "Sailing", meeting("sat", "09:00", "10:00", weeks=[2, 4])))
    school.change("ada", add=["CS101-1", "PE1-1"])
    school.sign_in(page).show("MA101").see("Collides with CS101", row("MA101-1"))
    page.hover(row("MA101-1"))
    page.see("MA101", "[aria-label=Mon] .block.preview.collides")
    page.see("CS101", "[aria-label=Mon] .block.enrolled.collides")
    assert len(page.texts(".block.collides")) == 2

    page.show("PE2").hover(row("PE2-1"))
    page.see("weeks 2, 4", "[aria-label=Sat] .block.preview")
    assert not page.texts(".block.collides")
    page.fill("Week", "2")
    page.see_no("[aria-label=Sat] .block.enrolled")
    page.fill("Week", "3")
    page.see("PE1", "[aria-label=Sat] .block.enrolled")


@pytest.mark.parametrize("first_day", [None, "2027-01-20"])
def test_previews_agree_with_the_rules_on_every_pair(school, page, first_day):
    spans = [{}, {"weeks": [1, 3]}, {"weeks": [2, 4]}, {"end_date": "2027-02-01"},
             {"start_date": "2027-02-02"}, {"start_date": "2027-01-25", "weeks": [1]},
             {"start_date": "2027-02-02", "end_date": "2027-02-07"},
             {"start_date": "2027-03-15", "end_date": "2027-04-02", "weeks": [9, 10]}]
    meetings = [meeting("mon", "09:00", "09:50", **span) for span in spans]
    meetings += [meeting("mon", "09:50", "10:40"), meeting("tue", "09:00", "09:50")]
    ids = [f"X{number}-1" for number in range(len(meetings))]
    school.settings(first_day=first_day)
    school.add(*(section(one, "", when) for one, when in zip(ids, meetings)))

    ada = school.server.login("ada")
    pairs = list(itertools.combinations([ada.get(f"/sections/{one}").ok() for one in ids], 2))
    ruled = [not ada.post("/me/check", {"add": [a["id"], b["id"]]}).ok()["ok"] for a, b in pairs]
    previewed = page.open(school.url).run("""
        const [pairs, firstDay] = arguments;
        return import("/assets/lib/meetings.js").then(({sectionsCollide}) =>
          pairs.map(([a, b]) => sectionsCollide(a, b, firstDay)));""", pairs, first_day)
    assert previewed == ruled
    assert True in ruled and False in ruled


def test_catalog_changes_arrive_without_a_reload(school, page):
    school.change("ada", add=["CS101-1"])
    school.sign_in(page).choose("Add", "AR100-1")
    page.see("Checked: no problems", CART)
    moved = {"meetings": [meeting("fri", "16:00", "17:00")]}
    school.admin.patch("/admin/sections/CS101-1", moved).ok()
    page.see("Fri 16:00–17:00", ENROLLED)
    school.admin.delete("/admin/sections/AR100-1").ok()
    page.see("Your cart is empty", CART)
    page.see_no(row("AR100-1"))


def test_20000_sections_cost_the_page_no_more_than_forty(term, page):
    term.import_sections({"section": f"S{n:05}", "course": f"C{n // 4:04}", "capacity": 30,
                          "title": f"Topic {n}", "days": "MW", "start": "09:00", "end": "09:50"}
                         for n in range(20_000))
    page.open(term.serve().url).see("5,000 courses")
    page.press("Next")
    see_listed(page, *(f"C{n:04}" for n in range(40, 80)))
    page.press("Previous")
    page.see("Page 1")
    assert page.run("return document.querySelectorAll('*').length") < 1500
    page.fill(SEARCH, "S19999")
    page.see("S19999", ".section")
    page.open(f"{page.driver.current_url.split('?')[0]}?course=C4000").see("S16003", ".section")
    largest = page.run("return Math.max(...performance.getEntriesByType('resource')"
                       ".filter((entry) => entry.name.includes('/api/'))"
                       ".map((entry) => entry.decodedBodySize))")
    assert 0 < largest < 50_000
