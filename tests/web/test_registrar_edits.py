"""A registrar's edits are neither lost nor acted on unseen, and ids are found by search."""

import pytest
from selenium.webdriver import Keys

pytestmark = pytest.mark.browser

UNSAVED = "You have unsaved changes"


@pytest.fixture
def office(school, page):
    return page.sign_in_as_registrar(school.url, school.term.token)


def stored(school, path):
    return school.admin.get("/admin" + path).ok()


def test_a_time_that_is_not_saved_is_asked_about_before_opening(school, office):
    school.settings(open=False)
    office.press("Term")
    office.fill("Opens", "2099-01-15T09:00")
    office.press("Open registration")
    office.see(UNSAVED, "dialog")
    office.assert_accessible()
    office.confirm("Keep editing")
    office.press("Open registration")
    office.press("Save first")
    office.see("Students can enrol from", "dialog")
    office.confirm("Open")
    term = stored(school, "/term")
    assert (term["open"], term["opens_at"]) == (True, "2099-01-15T14:00:00Z")


def test_leaving_edits_asks_first(school, office):
    office.press("Lottery")
    office.fill("Choices per student", "3")
    office.driver.back()
    office.confirm("Keep editing")
    assert office.control("Choices per student").get_property("value") == "3"
    assert not office.run("return dispatchEvent(new Event('beforeunload', {cancelable: true}))")
    office.press("Sections")
    office.confirm("Discard")
    office.press("Add section")
    office.fill("Course", "PE1")
    for leave in (lambda: office.keys(Keys.ESCAPE), lambda: office.press("Close")):
        leave()
        office.press("Keep editing")
        assert office.control("Course").get_property("value") == "PE1"
    office.press("Close")
    office.confirm("Discard")
    assert stored(school, "/term")["lottery"] is None


def test_edits_outlast_the_end_of_a_sign_in(school, office):
    office.expected_failures.append("status of 401")
    office.press("Term")
    office.fill("Name", "Mine")
    office.devtools("Network.clearBrowserCookies")
    office.press("Save changes")
    office.fill("Registrar's token", school.term.token)
    office.confirm("Sign in")
    office.press("Save changes")
    office.see("The term is saved")
    assert stored(school, "/term")["name"] == "Mine"


def test_saving_keeps_a_colleagues_change_and_says_when_it_cannot(school, office):
    office.expected_failures.append("status of 409")
    office.press("Sections")
    office.press("CS101-1")
    office.press("Edit")
    office.fill("Title", "Mine")
    school.admin.patch("/admin/sections/CS101-1", {"capacity": 25, "title": "Theirs"}).ok()
    office.press("Save")
    office.see('someone else changed "title" to Theirs', "dialog [role=alert]")
    assert stored(school, "/sections/CS101-1")["title"] == "Theirs"
    office.confirm("Save")
    section = stored(school, "/sections/CS101-1")
    assert (section["title"], section["capacity"]) == ("Mine", 25)

    school.admin.put("/admin/lottery", {"max_choices": 4}).ok()
    office.press("Lottery")
    office.fill("Choices per student", "5")
    school.admin.put("/admin/lottery", {"max_choices": 6, "priority": ["seniors"]}).ok()
    office.press("Save changes")
    office.see('"max choices" to 6', "[role=alert]")
    office.press("Save changes")
    office.see("The lottery is scheduled")
    lottery = stored(school, "/term")["lottery"]
    assert (lottery["max_choices"], lottery["priority"]) == (5, ["seniors"])


def test_a_view_is_refreshed_on_focus_unless_it_is_being_edited(school, office):
    office.press("Term")
    office.fill("Name", "Mine")
    school.settings(max_credits=12)
    office.run("dispatchEvent(new Event('focus'))")
    office.press("Save changes")
    office.wait(lambda: office.control("Credit limit").get_property("value") == "12", "their limit")
    assert stored(school, "/term")["name"] == "Mine"
    school.settings(name="Theirs", windows=[{"group": "seniors", "opens_at": "2099-01-01T00:00"}])
    office.run("dispatchEvent(new Event('focus'))")
    assert office.control("Group").get_property("value") == "seniors"
    assert office.control("Name").get_property("value") == "Theirs"


def test_a_move_shows_whom_it_affects_before_it_is_made(school, office):
    school.change("ada", add=["CS101-1", "AR100-1"])
    office.press("Sections")
    office.press("CS101-1")
    office.press("Edit")
    office.press("Tue")
    office.fill("Ends", "15:00")
    office.press("Save")
    office.see("1 student would be affected", "dialog")
    office.see("AR100", "dialog li")
    office.assert_accessible()
    office.press("Keep editing")
    assert stored(school, "/sections/CS101-1")["meetings"][0]["end"] == "09:50"
    office.press("Save")
    office.confirm("Save the change")
    assert stored(school, "/sections/CS101-1")["meetings"][0]["end"] == "15:00"


def test_sections_and_students_are_picked_by_search(school, office):
    office.press("Sections")
    office.press("AR100-1")
    office.press("Add a student")
    office.fill("Student ID", "example")
    office.see("2 found", "dialog")
    office.assert_accessible()
    office.keys(Keys.DOWN, Keys.DOWN, Keys.ENTER)
    office.confirm("Add")
    office.press("bo", "[aria-label='Class list']")
    office.press("Add or drop")
    office.fill("Add sections", "calculas")
    office.see("MA101-1", ".choices")
    office.keys(Keys.ENTER, "resea")
    office.press("CS499-1 · CS499 Research")
    office.confirm("Apply")
    assert school.file("bo")["enrolled"] == ["AR100-1", "MA101-1", "CS499-1"]


def test_sections_are_filtered_and_a_backup_is_downloaded(school, office):
    school.change("ada", add=["AR100-1"])
    office.press("Sections")
    for name, value, shown in [("Subject", "CS", "3 sections"), ("Seats", "full", "0 sections"),
                               ("Subject", "", "1 section"), ("Seats", "open", "8 sections")]:
        office.fill(name, value)
        office.see(shown, "[role=status]")
    office.press("Export")
    office.press("Download a backup")
    [path] = office.wait(lambda: list(office.downloads.glob("millennium-*.db")), "the backup")
    assert path.read_bytes().startswith(b"SQLite format 3")


@pytest.mark.parametrize("size, scheme", [((1366, 768), "light"), ((360, 740), "dark")])
def test_every_view_is_accessible(school, page, tmp_path, size, scheme):
    school.change("ada", add=["AR100-1", "CS101-1"])
    school.server.login("bo").post("/me/waitlist", {"add": ["AR100-1"]}).ok()
    (tmp_path / "new.csv").write_text("section,course,capacity\nN-1,N1,5\n")
    page.resize(*size)
    page.devtools("Emulation.setEmulatedMedia",
                  features=[{"name": "prefers-color-scheme", "value": scheme}])

    def check():
        page.see_no(".skeleton")
        page.assert_accessible()
        page.assert_usable()

    page.open(f"{school.url}/admin").control("Registrar's token")
    check()
    page.sign_in_as_registrar(school.url, school.term.token)
    check()
    for name in ["Sections", "AR100-1", "Edit", "Cancel", "ada", "Add or drop", "Cancel",
                 "Students", "Term", "Lottery", "Export", "Tokens", "Import"]:
        page.press(name)
        if name != "Cancel":
            check()
    page.upload(tmp_path / "new.csv")
    page.see("Ready: 1 to add")
    check()
    page.expected_failures.append("status of 404")
    page.driver.get(f"{school.url}/nothing/here")
    page.see("There is no page at this address")
    page.assert_accessible()
