"""Keeping a term in step with the school's records: near ids, removals and saved answers."""

import pytest
from import_tools import CASES, choices, import_answering, stored
from support.term import read_csv


def catalog(numbers, cancelled=()):
    return "CRN,Course,Cap,Status\n" + "".join(
        f"{10000 + n},ZOO {100 + n},1,{'Cancelled' if n in cancelled else 'Open'}\n"
        for n in numbers)


def seats(term):
    return stored(term, "student", "section", table="enrollments")


@pytest.fixture
def school(term):
    """Ten sections of one seat and ten students. s1 is in 10000, and s2 waits for it."""
    term.import_sections(catalog(range(10)))
    term.import_students(10)
    term.import_enrollments("student,section\ns1,10000\n")
    term.open().run("waitlist", "join", "s2", "10000")
    return term


def test_a_resaved_file_makes_no_twins(term):
    term.import_students(CASES / "students.csv")
    import_answering(term, "students", CASES / "students-resaved.csv", "--set near_ids=same")
    assert stored(term, "student", "hold", table="students") == [
        "0012345|unpaid fees", "ab123|unpaid fees"]
    assert "second name" in term.import_table(
        "students", "student\nAB 123\nab123\n", "--set", "near_ids=same", status=1).stderr
    import_answering(term, "students", "student\nAB123\n", "--set near_ids=different")
    assert "and to another" in term.import_table(
        "students", "student\nAb123\n", "--set", "near_ids=same", status=1).stderr


def test_sections_have_no_twins_either(term):
    term.import_sections("section,course,capacity\n06710,A1,5\n")
    term.import_sections("course,section,capacity\nB1,01,5\nB2,01,5\n")
    for file in ["section,capacity\n6710,6\n", "course,section,capacity\nB1,1,7\nB2,1,8\n"]:
        import_answering(term, "sections", file, "--set near_ids=same")
    assert stored(term, "section", "capacity") == ["06710|6", "B1-01|7", "B2-01|8"]


def test_an_unknown_id_is_told_its_near_match(term):
    term.import_students(CASES / "students.csv")
    term.import_sections("section,course,capacity\n06710,A1,5\n")
    file = "student,section\n12345,6710\n"
    errors = term.import_enrollments(file, status=1).stderr
    assert 'but "0012345" is' in errors and 'but "06710" is' in errors
    assert 'but "ab123" is' in term.import_completed("student,course\nAB123,A1\n", status=1).stderr
    term.import_enrollments(file, "--set", "near_ids=same")
    assert seats(term) == ["0012345|06710"]


def test_canvas_and_german_students(term):
    assert "left out" in term.import_table("students", CASES / "canvas-users.csv").stderr
    term.import_table("students", CASES / "german-students.csv", "--codes", "codes.csv")
    assert stored(term, "student", "name", table="students") == [
        "u1|Ann Vale", "u3|Pat Roe", "03712345|Ann Vale"]
    [row] = read_csv((term.directory / "codes.csv").read_text())
    assert list(row)[:3] == ["student", "name", "code"] and row["email"] == "a@example.de"


def test_a_cancelled_section_is_named_then_synced_and_stays_cancelled(school):
    tonight = catalog(range(10), cancelled=[0])
    assert "--sync: 10000" in school.import_sections(tonight).stderr
    trial = school.import_sections(tonight, "--sync", "--dry-run")
    assert "cancel 10000" in trial.stdout and "s1 left 10000" in trial.stderr
    assert seats(school) == ["s1|10000"]
    assert "1 removed" in school.import_sections(tonight, "--sync").stdout
    assert "removed" not in school.import_sections(tonight, "--sync").stdout
    assert "--revive would bring back: 10000" in school.import_sections(catalog(range(10))).stderr
    assert seats(school) == [] and len(school.export("sections")) == 9
    school.import_sections(catalog(range(10)), "--revive")
    assert len(school.export("sections")) == 10
    school.run("verify")


def test_a_departed_student_frees_a_seat_and_is_not_revived(school):
    file = "student,status\ns1,deleted\n"
    trial = school.import_table("students", file, "--sync", "--dry-run").stderr
    assert "s1 left 10000" in trial and "s2 entered 10000 from the waitlist" in trial
    school.import_table("students", file, "--sync")
    assert school.import_students(10) == {} and len(school.export("students")) == 9
    yesterday = "student,section\ns1,10001\ns3,10002\n"
    assert "cancelled" in school.import_enrollments(yesterday, status=1).stderr
    school.import_enrollments(yesterday, "--sync")
    assert seats(school) == ["s2|10000", "s3|10002"]
    assert list(school.import_students(10, "--revive")) == ["s1"]


def test_drops_come_before_the_enrolments_that_need_their_seats(school):
    again = "student,section,status\ns1,10000,dropped\ns1,10000,enrolled\n"
    assert "removed" not in school.import_enrollments(again, "--sync").stdout
    file = "student,section,status\ns3,10000,enrolled\ns1,10000,dropped\n"
    school.import_enrollments(file, "--sync", "--allow-removals", 1)
    assert seats(school) == ["s3|10000"]
    school.import_enrollments("student,section\ns3,10001\n", "--cancel-missing",
                              "--allow-removals", 1)
    assert seats(school) == ["s2|10000", "s3|10001"]
    school.run("verify")


def test_more_than_a_tenth_needs_confirming(school):
    file = catalog(range(8))
    assert "removed" not in school.import_sections(file, "--sync").stdout
    refused = school.import_sections(file, "--cancel-missing", "--allow-removals", 1, status=1)
    assert choices(refused) == [["--allow-removals", "2"]] and "10008, 10009" in refused.stderr
    school.import_sections(file, "--cancel-missing", "--allow-removals", 2)
    assert len(school.export("sections")) == 8


def test_rows_that_are_filtered_out_are_not_missing(school):
    result = school.import_sections(catalog(range(9)), "--cancel-missing", "--where", "CRN=10001")
    assert "1 removed" in result.stdout and "8 rows left out" in result.stdout


def test_a_status_under_any_header_or_in_any_code(term):
    file = "CRN,Course,Cap,Zustand\n10001,A1,5,findet statt\n10002,A2,5,abgesagt\n"
    import_answering(term, "sections", file, "--map status=Zustand")
    term.import_sections("CRN,Course,Cap,Status\n10003,A3,5,X\n", "--set", "cancelled=C,X")
    term.import_sections("CRN,Course,Cap,Cancelled\n10004,A4,5,Y\n")
    assert stored(term, "section") == ["10001"]


def test_answers_are_saved_and_used_again(term):
    file = "CRN,Course,Seats,Max Enrollment\n10001,A1,5,{}\n"
    term.import_sections(file.format(7), "--map", "capacity=Max Enrollment", "--sync", "--revive",
                         "--save-answers", "kept")
    assert (term.directory / "kept").read_text().splitlines()[1:] == [
        "map capacity=Max Enrollment", "sync"]
    term.import_sections(file.format(8), "--answers", "kept", "--save-answers", "kept")
    assert stored(term, "capacity") == ["8"]
    term.import_sections(file.format(8), "--answers", "kept", "--map", "capacity=Seats")
    assert stored(term, "capacity") == ["5"]
    for table, option, cause in [("students", ["--answers", "kept"], "saved for sections"),
                                 ("sections", ["--answers", "sections1.csv"], "not an answer"),
                                 ("sections", ["--save-answers", "sections1.csv"], "name another")]:
        assert cause in term.import_table(table, file, *option, status=1).stderr


def test_the_summary_of_sections(term):
    result = term.import_sections(
        "section,course,capacity,credits,days,time,prerequisites,status\n"
        "1,A1,5,1.5,M,9:00-9:50,CS101,\n2,A2,7,2-4,,,Juniors only,\n3,A3,9,9,,,,cancelled\n")
    assert result.stdout.splitlines()[-2] == (
        "In all: 2 sections; 1 with times; 12 seats; 1.5 to 4 credits; "
        "prerequisites enforced in 1 and not in 1; 1 row left out")


def test_a_sync_over_http(school):
    server = school.serve()

    def upload(query):
        return server.admin.post(f"/admin/import/students?{query}", body="student\ns2\ns3\n")

    [question] = upload("cancel_missing=1").ok(422)["report"]["questions"]
    assert question["choices"] == [{"option": "allow_removals", "value": "8", "blank": None}]
    trial = upload("cancel_missing=1&allow_removals=8&dry_run=1").ok()
    assert trial["dropped"] == [{"student": "s1", "section": "10000"}]
    assert trial["promoted"] == [{"student": "s2", "section": "10000"}]
    assert (trial["removed"], trial["changes"][0]["action"]) == (8, "cancel")
    assert trial["figures"]["students"] == 2 and trial["summary"].startswith("2 students")
    upload("sync=perhaps").ok(400)
    upload("cancel_missing=1&allow_removals=8").ok()
    assert seats(school) == ["s2|10000"]


def test_the_journal_as_a_feed(school):
    last = school.export("journal")[-1]["seq"]
    assert read_csv(school.run("export", "journal", "--since", last).stdout) == []
    school.run("student", "cancel", "s9")
    feed = school.run("export", "journal", "--since", last).stdout
    assert [row["kind"] for row in read_csv(feed)] == ["student_cancelled"]
    school.run("export", "students", "--since", last, status=2)
    admin = school.serve().admin
    sent = admin.get(f"/admin/export/journal?since={last}").body.decode()
    assert read_csv(sent) == read_csv(feed)
    for path in ["journal?since=-1", "students?since=1"]:
        admin.get(f"/admin/export/{path}").ok(400)
