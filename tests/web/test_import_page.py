"""The upload page: keeping in step, and answers that outlast one file."""

import pytest

pytestmark = pytest.mark.browser


def test_a_sync_is_previewed_and_its_answers_are_used_again(school, page, tmp_path):
    office = page.sign_in_as_registrar(school.url, school.term.token)
    school.change("ada", add=["AR100-1"])
    path = tmp_path / "night.csv"
    path.write_text("Student ID,Name,Xq\nada,Ada,deleted\nbo,Bo,active\n")
    office.press("Import")
    office.see("needs a section")
    office.press("Students", "[aria-label=Tables]")
    office.see("needs a student ID")
    office.upload(path)
    office.press("Read Xq as status")
    office.see("still active here")
    office.press("Remove what is marked cancelled")
    office.press("Yes, remove 1")
    office.see("leaves AR100-1")
    office.see("In all: 1 student;")
    office.press("Save answers")
    saved = tmp_path / "answers.txt"
    saved.write_text(office.download("students-answers.txt"))
    assert saved.read_text() == "# Answers for millennium import students\nmap status=Xq\nsync\n"

    office.press("Choose another file")
    office.upload(path)
    office.press("Use saved answers")
    office.control("File of answers").send_keys(str(saved))
    office.confirm("Apply")
    office.press("Yes, remove 1")
    office.see("1 to remove")
    office.press("Confirm import")
    office.see("1 removed")
    assert school.admin.get("/admin/students/ada").status == 404
