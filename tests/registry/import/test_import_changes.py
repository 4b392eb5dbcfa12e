"""What an import does to a term: all or nothing, updates in place, codes and enrolments."""

import os
import pty
import stat
import subprocess

import pytest
from support.term import read_csv

SECTIONS = ("section,course,capacity,title,credits,days,start,end,room\n"
            "A,CS101,1,Intro,1-3,M,09:00,10:00,Hall\nA,,,,,W,14:00,15:00,Lab\n"
            "B,MA101,5,Maths,3,M,09:30,11:00,Hall\n")


def column(term, table, *fields):
    return ["|".join(row[field] for field in fields) for row in term.export(table)]


def test_errors_are_listed_together_and_nothing_changes(term):
    errors = term.import_sections(
        "section,course,capacity,credits,days,start,end\n"
        "1,A1,5,3,M,09:00,10:00\n2,A2,lots,3,M,09:00,10:00\n3,A3,5,x,MXF,25:00,10:00\n"
        "4,A4,5,3,M,11:00,10:00\n5,A5,,3,M,09:00,10:00\n1,A1,6,3,W,09:00,10:00\n"
        ",A6,5,3,M,09:00,10:00\n7,A7,5,3,M,09:00,\n2.02E+11,A8,5,,,,\n", status=1).stderr
    places = [line.split('" ')[0].removeprefix("error: ") for line in errors.splitlines()[:-2]]
    assert places == [
        'row 3, column capacity: "lots', 'row 4, column credits: "x', 'row 4, column days: "MXF',
        'row 4, column start: "25:00', 'row 5, column end: "10:00', 'row 6, column capacity: "',
        'row 7, column capacity: "6', 'row 8, column section: "', 'row 9, column end: "',
        'row 10, column section: "2.02E+11']
    assert term.export("sections") == []


def test_a_dry_run_shows_the_plan_and_writes_nothing(term):
    term.import_sections(SECTIONS)
    before = term.export("journal")
    file = "section,course,capacity\nA,CS101,9\nC,CS102,4\n"
    plan = term.import_sections(file, "--dry-run").stdout
    assert "change A: capacity 1 -> 9" in plan and "add C: CS102, 4 seats" in plan
    term.import_table("students", "student\ns1\n", "--dry-run", "--codes", "codes.csv")
    assert term.export("journal") == before and not list(term.directory.glob("*codes*"))


def test_importing_again_changes_only_what_the_file_has(term):
    term.import_sections(SECTIONS)
    term.import_students(1)
    term.import_enrollments("student,section\ns1,A\n")
    term.import_sections("section,capacity,room\nA,0,Annex\n")
    assert column(term, "sections", "section", "capacity", "title", "credits", "days", "room") == [
        "A|0|Intro|1 to 3|M|Annex", "A|0|Intro|1 to 3|W|Annex", "B|5|Maths|3|M|Hall"]
    assert "has 2 meetings" in term.import_sections("section,days\nA,F\n", status=1).stderr
    term.import_sections("section,title,days,start,end\nA,,F,08:00,09:00\n")
    assert column(term, "sections", "title", "days", "room")[0] == "|F|Annex"
    assert column(term, "enrollments", "student", "section") == ["s1|A"]


def test_a_label_finds_its_section_in_a_later_file(term):
    term.import_sections("course,section,capacity\nCS101,01,5\nMA101,01,5\n")
    term.import_sections("course,section,capacity\ncs 101,01,8\n")
    term.import_students(1)
    term.import_enrollments("Student ID,Subject,Number,Section\ns1,CS,101,01\n")
    assert set(column(term, "sections", "section", "capacity")) == {"CS101-01|8", "MA101-01|5"}
    assert column(term, "enrollments", "section") == ["CS101-01"]


def test_rows_of_one_section_pool_their_instructors(term):
    term.import_sections("section,course,capacity,days,time,instructor\n" + "".join(
        f"A,CS101,5,M,9:00-9:50,{name}\n" for name in ["TBA", "Ann", "Bo", "Ann"]))
    assert column(term, "sections", "instructor") == ["Ann; Bo"]


def test_reservations_are_read_whole_or_refused(term):
    def file(*cells):
        return [{"section": f"S{i}", "course": "CS101", "capacity": 9, "reserved": cell}
                for i, cell in enumerate(cells)]

    term.import_sections(file(*(f"dept:cs:2, majors:5{mark}2099-01-01T09:00"
                                for mark in [" until ", ":", "@"])))
    assert set(column(term, "sections", "reserved")) == {
        "dept:cs:2; majors:5 until 2099-01-01T09:00:00Z"}
    bad = ["majors:5 by 09:00", "majors:5:soon", "majors:5@", "majors", ":5", "majors:5.5"]
    assert term.import_sections(file(*bad), status=1).stderr.count("GROUP:SEATS or") == len(bad)
    assert "date_order" in term.import_sections(file("majors:5@1/2/2099"), status=1).stderr


def test_prose_is_shown_and_not_enforced(term):
    result = term.import_sections([
        {"section": section, "course": f"X10{section}", "capacity": 5, "prerequisites": text}
        for section, text in enumerate(["Juniors only", "['CS 101']", "CS101 or MA101", "None"])])
    assert "2 sections have" in result.stderr and result.stderr.count("warning") == 1
    term.import_students(1)
    term.import_enrollments("student,section\ns1,0\ns1,1\ns1,3\n")
    assert "prerequisite" in term.import_enrollments("student,section\ns1,2\n", status=1).stderr


def test_codes_are_private_and_never_replaced_or_overwritten(term):
    path = term.directory / "codes.csv"
    term.import_table("students", "student,name,email\n007,Ann,a@example.edu\n", "--codes", path)
    first = path.read_text()
    assert stat.S_IMODE(path.stat().st_mode) == 0o600
    term.import_table("students", "student,name\n007,Anne\n", "--codes", path)
    for taken in [path, term.directory / "no" / "codes.csv"]:
        term.import_table("students", "student\n008\n", "--codes", taken, status=1)
    assert path.read_text() == first
    assert column(term, "students", "student", "name", "email") == ["007|Anne|a@example.edu"]
    term.serve().client.post("/login", {"student": "007", "code": read_csv(first)[0]["code"]}).ok()


def test_codes_are_kept_without_being_asked_for(term):
    notes = [term.import_table("students", f"student\n{name}\n").stderr for name in "ab"]
    files = sorted(term.directory.glob("*.codes-*.csv"))
    assert [read_csv(file.read_text())[0]["student"] for file in files] == ["a", "b"]
    assert all(file.name in note for file, note in zip(files, notes))


def test_student_fields(make_term):
    term = make_term("--timezone", "America/New_York")
    term.import_students("Student ID,First Name,Last Name,Groups,Credit Limit,Time Ticket,Hold\n"
                         '1,Ann,Example,"majors, honours","18,5",1/14/2027 9:00 AM,Y\n'
                         "2,Bo,,,,,No\n")
    assert column(term, "students", "name", "groups", "max_credits", "opens_at", "hold") == [
        "Ann Example|majors;honours|18.5|2027-01-14T09:00:00-05:00|See the registrar", "Bo||||"]
    twice = term.import_table("students", "student,name\n3,a\n3,b\n", status=1)
    assert "is also in row 2" in twice.stderr


def test_the_best_grade_of_a_retake_counts(term):
    term.import_students(1)
    file = "student,course,grade\ns9,CS101,A\ns1,CS101,??\n"
    errors = term.import_completed(file, status=1).stderr
    assert 'row 2, column student: "s9"' in errors and 'row 3, column grade: "??"' in errors
    term.import_completed("Student ID,Subject,Number,Final Grade\ns1,CS,101,B\ns1,CS,101,F\n")
    term.import_completed("student,course\ns1,CS101\n")
    assert column(term, "completed", "course", "grade") == ["CS-101|B"]


def test_enrolments_follow_the_rules_unless_overridden(term):
    term.import_sections(SECTIONS)
    term.import_students(2)
    file = "student,section,credits\ns1,A,2\ns2,B,\ns2,A,\n"
    errors = term.import_enrollments(file, status=1).stderr
    assert "section_full" in errors and "time_conflict" in errors
    assert "--override-reason TEXT" in errors
    assert term.export("enrollments") == []
    term.import_enrollments(file, "--override-reason", "from the old system")
    assert column(term, "enrollments", "student", "section", "credits") == [
        "s1|A|2", "s2|B|3", "s2|A|1"]
    granted = [row for row in term.export("journal") if row["kind"] == "override_granted"]
    assert {(row["student"], row["name"], row["detail"]) for row in granted} == {
        ("s2", rule, "from the old system") for rule in ["section_full", "time_conflict"]}
    assert "3 unchanged" in term.import_enrollments(file).stdout


def test_a_lecture_and_its_lab_may_be_rows_apart(term):
    term.import_sections("section,course,capacity,component\nL,CS101,5,lecture\nB,CS101,5,lab\n")
    term.import_students(2)
    term.import_enrollments("student,section\ns1,L\ns2,B\ns1,B\ns2,L\ns2,L\n")
    assert len(term.export("enrollments")) == 4


@pytest.mark.slow
def test_a_terminal_is_shown_progress(term):
    pipe = term.directory / "slow.csv"
    os.mkfifo(pipe)
    ours, theirs = pty.openpty()
    feeder = subprocess.Popen(["sh", "-c", r"exec >slow.csv; sleep 0.4; printf 'student\ns1\n'"],
                              cwd=term.directory)
    term.run("import", "students", pipe, stderr=theirs)
    feeder.wait()
    assert b"\rimporting" in os.read(ours, 4096)
    os.close(ours)
    os.close(theirs)
