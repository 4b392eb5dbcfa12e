"""A registrar's journeys, in Chromium against the real server."""

import pytest

from small_school import ENROLLED, meeting
from support import read_csv

pytestmark = pytest.mark.browser

CATALOG = """CRN,Subject,Number,Title,Rooms for,Days,Begin Time,End Time,Who
10001,CS,101,Programming,30,MWF,9:00AM,9:50AM,A. Example
10002,MA,101,Calculus,25,TR,1:00PM,2:15PM,B. Example
"""


@pytest.fixture
def office(school, page):
    return page.sign_in_as_registrar(school.url, school.term.token)


def test_from_an_empty_term_to_an_open_one(term, page, tmp_path):
    server = term.serve()
    files = {"catalog.csv": CATALOG, "bad.csv": CATALOG.replace("MWF", "MXF"),
             "people.csv": "Student ID,Name\n007,Ada Example\n"}
    for name, text in files.items():
        (tmp_path / name).write_text(text)

    page.sign_in_as_registrar(server.url, term.token).press("Upload sections")
    page.upload(tmp_path / "bad.csv")
    page.see("capacity", "[aria-label=Questions]")
    page.fill("Read Rooms for as", "capacity")
    page.see("MXF", "[aria-label=Errors]")
    page.press("Choose another file")

    page.upload(tmp_path / "catalog.csv")
    page.fill("Read Rooms for as", "capacity")
    page.see("Ready: 2 to add")
    page.fill("Read Who as", "instructor")
    page.see("Read Who as instructor", "[aria-label=Corrections]")
    page.see("10002", "[aria-label=Preview]")
    assert server.client.get("/sections").ok()["total"] == 0
    page.press("Confirm import")
    page.press("Upload students")
    page.see("needs a student ID")
    assert server.client.get("/sections/10002").ok()["instructor"] == "B. Example"

    page.upload(tmp_path / "people.csv")
    page.press("Confirm import")
    page.press("Download access codes")
    [issued] = read_csv(page.download("access-codes.csv"))
    page.press("Set times and open")

    page.fill("Time zone", "Asia/Shanghai")
    page.fill("Closes", "2099-01-15T17:00")
    page.press("Add a group")
    page.fill("Group", "seniors")
    page.press("Save changes")
    page.see("In Asia/Shanghai")
    assert page.control("Closes").get_property("value") == "2099-01-15T17:00"
    page.press("Open registration")
    page.confirm("Open")
    stored = server.client.get("/term").ok()
    assert (stored["open"], stored["closes_at"]) == (True, "2099-01-15T09:00:00Z")
    assert [window["group"] for window in stored["windows"]] == ["seniors"]

    page.sign_in(server.url, "007", issued["code"]).press("Add CS-101")
    page.press("Enrol in 1 course")
    page.see("Mon Wed Fri 09:00–09:50", ENROLLED)


def test_an_imports_questions_are_answered_and_undone(school, office, tmp_path):
    path = tmp_path / "terms.csv"
    path.write_text("Term,Section,Course\nFall,F1,AA1\nSpring,S1,AA1\n")
    office.press("Import")
    office.upload(path)
    office.press("Only rows where Term is Fall")
    office.press("Undo: Only rows where Term is Fall")
    office.press("Only rows where Term is Spring")
    office.press("Set capacity to …")
    office.fill("Number", "12")
    office.confirm("Apply")
    office.press("Confirm import")
    office.see("1 added")
    added = school.admin.get("/sections?course=AA1").ok()["sections"]
    assert [(one["id"], one["capacity"]) for one in added] == [("S1", 12)]

    path.write_text("student,section\nada,MA201-1\n")
    office.press("Enrolments")
    office.see("needs a student and a section")
    office.upload(path)
    office.press("Override rules")
    office.fill("Override rules", "Carried over")
    office.confirm("Apply")
    office.press("Confirm import")
    office.control("See the dashboard")
    assert [one["reason"] for one in school.file("ada")["overrides"]] == ["Carried over"]


def test_dashboard_follows_the_term(school, office):
    office.see("No enrolments yet")
    school.change("ada", add=["AR100-1"])
    school.server.login("bo").post("/me/waitlist", {"add": ["AR100-1"]}).ok()
    office.see("AR100-1", "[aria-label='Longest waitlists']")
    office.see("1/1", "[aria-label='Fullest sections']")
    charts = office.run("return [...document.querySelectorAll('svg[role=img]')]"
                        ".map((chart) => chart.ariaLabel)")
    assert [chart.split(":")[0] for chart in charts] == ["Enrolments", "Connections", "Pool memory"]
    assert charts[0].endswith(", 1 now")

    office.press("Export")
    office.press("CSV", "[aria-label=Enrolments]")
    assert [row["student"] for row in read_csv(office.download("*.csv"))] == ["ada"]


def test_adding_editing_and_cancelling_a_section(school, office):
    office.press("Sections")
    office.press("Add section")
    for name, value in {"Section ID": "PE1-1", "Course": "PE1", "Capacity": "2"}.items():
        office.fill(name, value)
    office.press("Add a meeting")
    office.press("Sat")
    for name, value in {"Starts": "09:00", "Ends": "10:30", "Weeks": "3-1"}.items():
        office.fill(name, value)
    office.press("Save")
    office.see('Weeks "3-1" should be', "dialog [role=alert]")
    office.fill("Weeks", "1-3, 5")
    office.confirm("Save")
    expected = meeting("sat", "09:00", "10:30", weeks=[1, 2, 3, 5], room="",
                       start_date=None, end_date=None)
    assert school.admin.get("/sections/PE1-1").ok()["meetings"] == [expected]

    school.admin.patch("/admin/students/bo", {"name": "=1+1"}).ok()
    for student in ("ada", "bo"):
        school.change(student, add=["PE1-1"])
    office.press("PE1-1")
    office.press("Download")
    assert [row["name"] for row in read_csv(office.download("PE1-1.csv"))] == [
        "Ada Example", "'=1+1"]

    office.press("Edit")
    office.fill("Capacity", "1")
    office.press("Save")
    office.see("would be affected", "dialog")
    assert school.admin.get("/sections/PE1-1").ok()["capacity"] == 2
    office.confirm("Save the change")
    assert school.admin.get("/sections/PE1-1").ok()["meetings"] == [expected]

    office.press("Cancel section")
    office.fill("Reason", "No boats")
    office.press("Cancel section", "footer")
    office.see("2 students affected", "dialog")
    assert school.admin.get("/sections/PE1-1").status == 404


def test_a_students_file(school, office):
    office.press("Students")
    office.fill("Search id, name or email", "ada")
    office.see("1 student", "[role=status]")
    office.press("ada")
    office.press("Place hold")
    office.fill("Reason", "Library fine")
    office.confirm("Place hold")
    assert school.file("ada")["hold"] == "Library fine"
    office.press("Lift hold")
    office.control("Place hold")

    office.expected_failures.append("status of 409")
    office.press("Add or drop")
    office.fill("Add sections", "MA201-1")
    office.press("Apply")
    office.see("MA101", "dialog [role=alert]")
    office.press("Prerequisites")
    office.fill("Reason", "Placement test")
    office.confirm("Apply")
    office.see("MA201", ".block")
    office.see("Placement test", "[aria-label=History]")

    office.press("Revoke the override for MA201-1")
    office.see("None.", "[aria-label=Overrides]")
    office.press("Grant override")
    office.fill("Section ID", "AR100-1")
    office.fill("Rule to set aside", "section_full")
    office.fill("Reason", "Last term")
    office.confirm("Grant")
    assert [(one["section"], one["rule"]) for one in school.file("ada")["overrides"]] == [
        ("AR100-1", "section_full")]

    office.press("New access code")
    office.press("Issue code")
    office.see("never shown again", "dialog")
    assert school.server.login("ada", office.text(".secret")).me()["enrolled"] == ["MA201-1"]


def test_running_a_lottery(school, office):
    office.press("Lottery")
    office.fill("Groups that draw first", "seniors, juniors")
    office.press("Schedule lottery")
    office.see("Published after the draw")
    assert school.admin.get("/term").ok()["lottery"]["priority"] == ["seniors", "juniors"]
    school.server.login("bo").put("/me/ballot", {"choices": [{"add": ["AR100-1"]}]}).ok()
    office.press("Run the draw")
    office.confirm("Draw")
    office.see(school.admin.get("/term").ok()["lottery"]["seed"])
    assert school.file("bo")["enrolled"] == ["AR100-1"]


def test_likely_mistakes_are_shown_until_they_are_mended(school, office):
    office.press("Lottery")
    office.fill("Groups that draw first", "<i>senoirs")
    office.press("Schedule lottery")
    office.see("No student is in the group '<i>senoirs'.", ".toast.warn")
    office.press("Dashboard")
    office.see("Fullest sections")
    office.see("No student is in the group '<i>senoirs'.", "main .callout")


def test_named_tokens_and_signing_out(school, office):
    office.press("Tokens")
    office.press("New token")
    office.fill("Name", "dean")
    office.press("Create")
    office.see("never shown again", "dialog")
    dean = school.server.connect(office.text(".secret"))
    dean.get("/admin/tokens").ok()
    office.confirm("Done")
    office.press("Revoke dean")
    office.confirm("Revoke")
    assert dean.get("/admin/tokens").status == 401
    office.press("Sign out")
    office.control("Registrar's token")
