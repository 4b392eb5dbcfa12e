"""Each staff role's view of the registrar's page. A refused request would fail `page` itself."""

import pytest

from support import read_csv

pytestmark = pytest.mark.browser


def sign_in(school, page, role, *options):
    token = school.term.run("token", "add", "pat", "--role", role, *options).stdout.strip()
    page.open(f"{school.url}/admin").fill("Registrar's token", token)
    page.press("Sign in")


def test_a_department_edits_and_grants_for_its_own_sections(school, page):
    sign_in(school, page, "department", "--subjects", "MA")
    page.see("2 sections")
    assert page.texts("nav a") == ["Sections", "To review"] and "Upload" not in page.text()
    page.press("MA201-1")
    page.press("Edit")
    page.fill("Class list shown to", "lee, kim")
    page.confirm("Save")
    page.press("Grant override")
    page.fill("Student ID", "ada")
    page.fill("Reason", "Placement test")
    page.confirm("Grant")
    page.see("pat (department)")
    school.change("ada", add=["MA201-1"])
    assert school.admin.get("/admin/sections/MA201-1").ok()["instructor_logins"] == ["lee", "kim"]


def test_an_instructor_only_reads_and_exports(school, page):
    school.admin.patch("/admin/sections/AR100-1", {"instructor_logins": ["pat"]}).ok()
    school.change("ada", add=["AR100-1"])
    school.server.login("bo").post("/me/waitlist", {"add": ["AR100-1"]}).ok()
    sign_in(school, page, "instructor")
    page.see("1 section")
    page.press("AR100-1")
    page.see("Bo Example")
    assert page.texts("main button, main a") == ["Download", "Both lists"]
    page.press("Both lists")
    assert [row["status"] for row in read_csv(page.download("roster.csv"))] == [
        "enrolled", "waiting"]


def test_a_help_desk_finds_a_student_and_reissues_a_code(school, page):
    school.change("ada", add=["AR100-1"])
    sign_in(school, page, "helpdesk")
    page.see("Find one student")
    assert page.texts("nav a") == ["Students"]
    page.fill("Search id, name or email", "ada")
    page.press("ada")
    page.see("Drawing")
    assert page.texts("main button, main a") == ["New access code"]
    page.press("New access code")
    page.press("Issue code")
    page.see("never shown again", "dialog")
    school.server.login("ada", page.text(".secret")).me()


def test_a_registrar_gives_a_role_and_answers_a_leak(school, page):
    page.sign_in_as_registrar(school.url, school.term.token).press("Tokens")
    page.press("New token")
    page.fill("Name", "maths")
    page.fill("Role", "department")
    page.fill("Subjects", "MA")
    page.press("Create")
    page.see("never shown again", "dialog")
    assert school.server.connect(page.text(".secret")).get("/admin/me").ok()["subjects"] == ["MA"]
    page.confirm("Done")
    assert "Registrar" in page.texts("td[data-label=By]") and "registrar:" not in page.text()
    page.press("Reissue all codes")
    page.confirm("Replace codes")
    student = school.server.login("ada", read_csv(page.download("access-codes.csv"))[0]["code"])
    page.press("Sign everyone out")
    page.press("Replace the key")
    page.control("Registrar's token")
    assert student.get("/me").status == 401
