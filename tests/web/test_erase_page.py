"""Erasing a student from the registrar's pages."""

import pytest

pytestmark = pytest.mark.browser


def test_a_student_is_erased_from_their_file_and_a_removed_one_from_the_list(term, page):
    term.import_students([{"student": name, "name": f"{name} Quokka"} for name in ("ann", "bob")])
    term.run("student", "cancel", "bob")
    page.sign_in_as_registrar(term.serve().url, term.token).press("Students")
    page.press("Erase a student")
    page.fill("Student ID", "bob")
    page.confirm("Erase for good")

    page.press("ann")
    page.see("ann Quokka")
    page.press("Erase")
    page.fill("Student ID", "bob")
    page.press("Erase for good")
    page.see("That is not ann", "dialog [role=alert]")
    page.fill("Student ID", "ann")
    page.confirm("Erase for good")
    page.see("Student erased", "[aria-label=History]")
    assert "Quokka" not in page.text() + str(term.export("journal"))
