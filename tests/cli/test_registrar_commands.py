"""Sections, students, and acting for them."""

import os
import pty

import icalendar
import pytest
from shell_tools import column, fields, message, rows
from support import wait_until

SECTIONS = """\
section,course,title,capacity,credits,days,start,end,start_date,end_date,prerequisites
A,CS 101,Programming,1,3,MWF,9:00,9:50,2099-01-05,2099-04-10,
B,MA101,Calculus,2,4,TR,9:00,10:15,2099-01-05,2099-04-10,
C,MA201,Linear Algebra,5,1-3,,,,,,MA100
"""


@pytest.fixture
def school(term):
    term.import_sections(SECTIONS)
    term.import_students([{"student": "s1", "name": "Amber Quark", "groups": "seniors"},
                          {"student": "s2", "name": "Teal Quark"}, "s3"])
    return term


def roster(term, section):
    return column(term.run("section", "roster", section), "student")


def test_lists_search_every_word(school):
    assert rows(school.run("section", "list", "cs101")) == [{
        "section": "A", "course": "CS 101", "credits": "3", "capacity": "1", "enrolled": "0",
        "waiting": "0", "meets": "MWF 09:00-09:50", "title": "Programming"}]
    assert column(school.run("section", "list", "ma", "ALGEBRA"), "section") == ["C"]
    school.run("student", "edit", "s2", "hold=Unpaid fine")
    for args, found in [(["quark"], ["s1", "s2"]), (["--held"], ["s2"]),
                        (["--group", "Seniors"], ["s1"]), (["quark", "s3"], [])]:
        assert column(school.run("student", "list", *args), "student") == found


def test_a_section_is_added_edited_and_cancelled(school):
    school.run("section", "add", "007", "course=PH101", "capacity=9", "days=TuTh", "start=2:00PM",
               "end=15:15", "weeks=1-3,5", "room=B12", "prerequisites=Ask the instructor first")
    shown = fields(school.run("section", "show", "007"))
    assert [shown[name] for name in ("days", "start", "end", "weeks", "room")] == \
        ["TR", "14:00", "15:15", "1 to 3, 5", "B12"]
    assert shown["prerequisites"].endswith("(not enforced)")
    assert "already" in message(
        school.run("section", "add", "A", "course=X", "capacity=1", status=1))
    assert "many" in message(school.run("section", "edit", "007", "capacity=many", status=1))
    assert "nothing to change" in message(school.run("section", "edit", "007", "capacity=9"))

    school.run("enroll", "s1", "B", "007")
    assert "affects s1" in school.run("section", "edit", "007", "start=9:30").stderr
    assert "affects s1" in school.run("section", "cancel", "007", "--dry-run").stderr
    assert roster(school, "007") == ["s1"]
    school.run("section", "cancel", "007", "--reason", "Flooded")
    assert "no section '007'" in message(school.run("section", "show", "007", status=1))
    history = rows(school.run("section", "history", "007"))
    assert [row["detail"] for row in history if row["event"] == "section_cancelled"] == ["Flooded"]
    assert all(row["actor"].startswith("cli:") for row in history)


def test_what_is_shown_can_be_given_back(school):
    school.run("section", "edit", "C", "days=MW;Su", "start=9:00;14:00", "end=9:50;16:00",
               "room=;Lab", "reserved=seniors:2 until 2099-01-01")
    shown = fields(school.run("section", "show", "C"))
    assert (shown["days"], shown["credits"]) == ("MW;Su", "1 to 3")
    pairs = [f"{name}={value}" for name, value in shown.items()
             if name not in ("section", "enrolled", "free", "waiting")]
    assert "nothing to change" in message(school.run("section", "edit", "C", *pairs))


def test_a_students_codes_and_record(school):
    first = school.run("student", "add", "s4", "name=Jade Prism", "groups=a;b").stdout.strip()
    server = school.serve()

    def signs_in(code):
        return server.client.post("/login", {"student": "s4", "code": code}).status == 200

    assert signs_in(first)
    assert "already" in message(school.run("student", "add", "s4", status=1))
    second = school.run("student", "code", "s4").stdout.strip()
    wait_until(lambda: signs_in(second))
    assert not signs_in(first)

    school.run("student", "complete", "s4", "MA100", "B+")
    school.run("enroll", "s4", "C", "B", "--credits", "2")
    shown = fields(school.run("student", "show", "s4"))
    assert [shown[name] for name in ("name", "groups", "credits", "completed", "enrolled")] == \
        ["Jade Prism", "a, b", "6", "MA100 B+", "C Linear Algebra|B Calculus"]
    calendar = icalendar.Calendar.from_ical(school.run("student", "calendar", "s4").stdout)
    assert {"Calculus" in event["summary"] for event in calendar.walk("vevent")} == {True}

    school.run("student", "cancel", "s4")
    assert roster(school, "B") == [] and column(school.run("student", "list", "s4"), "name") == []
    history = rows(school.run("student", "history", "s4"))
    assert [row["detail"] for row in history if row["event"] == "code_issued"] == ["", ""]


def test_enrolling_obeys_the_rules_unless_overridden(school):
    assert "dry run: s1 entered A" in school.run("enroll", "s1", "A", "--dry-run").stderr
    school.run("enroll", "s2", "A")
    refusal = school.run("enroll", "s1", "A", "B", "C", status=1).stderr
    assert "section_full: " in refusal and "prerequisite: " in refusal
    assert roster(school, "A") == ["s2"] and roster(school, "B") == []

    school.run("enroll", "s1", "A", "--override", "section_full", "--reason", "Graduating")
    school.run("override", "grant", "s3", "C", "prerequisite", "--reason", "Placement test")
    assert [(row["student"], row["section"], row["rule"], row["reason"])
            for row in rows(school.run("override", "list"))] == \
        [("s1", "A", "section_full", "Graduating"), ("s3", "C", "prerequisite", "Placement test")]
    school.run("enroll", "s3", "C", "--dry-run")
    school.run("override", "revoke", "s3", "C", "prerequisite")
    school.run("enroll", "s3", "C", status=1)
    assert roster(school, "A") == ["s2", "s1"]


def test_waiting_and_promotion(school):
    school.open().run("enroll", "s1", "A")
    school.run("enroll", "s3", "B")
    school.run("waitlist", "join", "s2", "A")
    assert "s3 waits for A" in school.run("waitlist", "join", "s3", "A", "--drop", "B").stderr
    assert fields(school.run("student", "show", "s3"))["waiting"] == "A at position 2; would drop B"
    school.run("student", "edit", "s2", "hold=Unpaid fine")
    assert [(row["position"], row["student"], "hold" in row["because"])
            for row in rows(school.run("waitlist", "show", "A"))] == \
        [("1", "s2", True), ("2", "s3", False)]
    assert "s3 entered A from" in school.run("drop", "s1", "A", "--dry-run").stderr
    school.close()
    assert "waitlists do not move" in school.run("drop", "s1", "A").stderr
    assert "s3 entered A from the waitlist" in school.run("open").stderr
    school.run("waitlist", "leave", "s2", "A")
    assert roster(school, "B") == [] and rows(school.run("waitlist", "show", "A")) == []


def test_unknown_ids_are_named(school):
    for command in ["section show X9", "section edit X9 capacity=1", "section history X9",
                    "section cancel X9", "waitlist show X9", "student show X9", "student code X9",
                    "student history X9", "student complete X9 MA1", "enroll X9 A", "enroll s1 X9"]:
        assert "X9" in message(school.run(*command.split(), status=1)), command


def test_named_tokens(term):
    token = term.run("token", "add", "dean").stdout.strip()
    message(term.run("token", "add", "dean", status=1))
    dean = term.serve().connect(token)
    dean.get("/admin/term").ok()
    term.run("token", "revoke", "dean")
    wait_until(lambda: dean.get("/admin/term").status == 401)
    message(term.run("token", "revoke", "registrar", status=1))
    assert column(term.run("token", "list"), "name") == ["registrar"]


def on_a_terminal(term, *args):
    screen, line = pty.openpty()
    try:
        term.run(*args, stdout=line)
        os.write(line, b"\0")
        shown = b""
        while not shown.endswith(b"\0"):
            shown += os.read(screen, 4096)
        return shown[:-1].decode().splitlines()
    finally:
        os.close(screen)
        os.close(line)


@pytest.mark.sqlite_only
def test_users_text_stays_text(term):
    admin = term.serve().admin
    for student, name in [("s1", "a\x1b[2J\tb\nc\x9b\u202e"), ("s2", "量子")]:
        admin.post("/admin/students", {"student": student, "name": name, "email": "e"}).ok(201)
    escaped = r"a\x1b[2J\tb\nc\u009b\u202e"
    assert column(term.run("student", "list"), "name") == [escaped, "量子"]
    assert r"'x\x1b\n\xff'" in message(term.run("student", "show", "x\x1b\n\udcff", status=1))
    assert on_a_terminal(term, "student", "list")[1:] == [
        f"s1       {escaped}  e              0",
        f"s2       量子{' ' * (len(escaped) - 4)}  e              0"]
