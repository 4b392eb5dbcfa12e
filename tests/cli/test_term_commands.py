"""A term's life: founding, settings, serving, the lottery, copies and the next term."""

import re
import socket
import time
from datetime import datetime

import pytest
from shell_tools import column, fields, message, rows

SECTIONS = "section,course,capacity,prerequisites\nA,CS101,1,\nB,CS201,5,CS100\n"


def test_init_prints_only_a_token_and_never_replaces_a_term(make_term):
    term = make_term(init=False)
    assert "Mars/Base" in message(term.run("init", "--timezone", "Mars/Base", status=1))
    token = term.run("init", "--term", "Spring").stdout
    assert re.fullmatch(r"reg_\w+\n", token)
    assert "already" in message(term.run("init", "--term", "Other", status=1))
    settings = term.serve().connect(token.strip()).get("/admin/term").ok()
    assert (settings["name"], settings["open"]) == ("Spring", False)


def test_the_next_term_keeps_students_codes_and_courses(make_term):
    last = make_term("--timezone", "Asia/Tokyo")
    last.import_sections(SECTIONS)
    codes = last.import_students(3)
    last.run("student", "complete", "s1", "CS100", "B")
    last.run("student", "cancel", "s3")
    last.run("enroll", "s1", "A")

    term = make_term(init=False)
    assert "carried over 2 students" in term.run("init", "--from", last.db).stderr
    assert fields(term.run("term", "show"))["timezone"] == "Asia/Tokyo"
    assert rows(term.run("section", "list")) == []
    term.import_sections(SECTIONS)
    server = term.open().serve()
    assert server.login("s1", codes["s1"]).change(["B"]).ok()["enrolled"] == ["B"]
    assert server.connect(last.token).get("/admin/term").status == 401


def test_times_are_read_in_the_zone_that_is_set_with_them(term):
    shown = fields(term.run("term", "set", "opens_at=2099-01-11T09:00", "timezone=America/New_York",
                            "first_day=2099-01-19", "max_credits=17.5", "max_waitlists=3"))
    assert shown["opens_at"] == "2099-01-11 09:00 EST"
    stored = term.serve().client.get("/term").ok()
    assert [stored[name] for name in ("opens_at", "first_day", "max_credits", "max_waitlists")] == \
        ["2099-01-11T14:00:00Z", "2099-01-19", 17.5, 3]
    assert fields(term.run("term", "set", "opens_at=")) == {**shown, "opens_at": ""}


def test_a_bad_setting_changes_nothing(term):
    before = term.run("verify").stdout
    for assignment, cause in [("opens=1", "opens_at"), ("open=true", "'open' is not"),
                              ("opens_at=soon", "opens_at"), ("max_credits=1e3", "max_credits"),
                              ("max_waitlists=1.5", "max_waitlists"), ("timezone=EST5", "EST5"),
                              ('max_credits=1,"open":true', "max_credits")]:
        assert cause in message(term.run("term", "set", "name=New", assignment, status=1))
    assert term.run("verify").stdout == before


def test_windows_are_added_edited_and_removed(term):
    term.run("term", "window", "juniors", "opens_at=2099-01-02")
    term.run("term", "window", "seniors", "opens_at=2099-01-01")
    assert fields(term.run("term", "window", "Juniors", "closes_at=2099-01-05"))["window"] == (
        "seniors from 2099-01-01 00:00 UTC|"
        "juniors from 2099-01-02 00:00 UTC until 2099-01-05 00:00 UTC")
    assert "seniors" not in term.run("term", "window", "seniors", "opens_at=").stdout


def test_likely_traps_are_pointed_out(term):
    warnings = term.run("lottery", "schedule").stderr
    assert "although the term is closed" in warnings and "no closing time" in warnings
    term.run("lottery", "cancel")
    assert "the term is closed" in term.run("term", "set", "closes_at=2099-01-01").stderr
    warnings = term.run("open").stderr
    assert "no sections" in warnings and "no students" in warnings
    term.import_sections(SECTIONS)
    term.import_students([{"student": "s1", "groups": "seniors"}])
    assert "open until 2099-01-01 00:00 UTC" in message(term.run("open"))
    warnings = term.run("term", "window", "senoirs", "opens_at=2098-01-01").stderr
    assert "no student is in the group 'senoirs'" in warnings and "need not wait" in warnings
    term.run("term", "window", "senoirs", "opens_at=")
    assert "has passed" in term.run("term", "set", "closes_at=2001-01-01").stderr


def test_open_and_close_reach_a_running_server(term):
    term.import_sections(SECTIONS)
    term.import_students(1)
    student = term.serve().login("s1")
    assert student.change(["A"]).code == "not_open"
    term.open()
    student.change(["A"]).ok()
    term.close()
    assert student.change(drop=["A"]).code == "not_open"


def test_a_lottery_from_schedule_to_verify(term):
    term.import_sections(SECTIONS)
    term.import_students([{"student": "s1"}, {"student": "s2", "groups": "final year"}])
    assert fields(term.open().run("lottery", "status")) == {"status": "none"}
    message(term.run("lottery", "draw", status=1))
    term.run("lottery", "schedule")
    term.run("lottery", "cancel")
    first = fields(term.run("lottery", "schedule", "priority=final year , others"))
    again = fields(term.run("lottery", "schedule", "max_choices=3"))
    assert again == {**first, "max_choices": "3"}
    assert (again["status"], again["priority"], again["seed"]) == ("open", "final year, others", "")

    server = term.serve()
    for student in ("s1", "s2"):
        server.login(student).put("/me/ballot", {"choices": [{"add": ["A"]}]}).ok()
    drawn = term.run("lottery", "draw")
    assert "seats given: 1; waitlist entries made: 1" in drawn.stderr
    assert fields(drawn)["status"] == "drawn" and len(fields(drawn)["seed"]) == 64
    assert column(term.run("section", "roster", "A"), "student") == ["s2"]
    assert "draws: 1\n" in term.run("verify").stdout


def test_a_closed_lottery_is_drawn_by_the_next_command_which_says_so(make_term):
    terms = [make_term(), make_term()]
    for term in terms:
        closes_at = datetime.fromtimestamp(time.time() + 2).astimezone()
        term.run("lottery", "schedule", f"closes_at={closes_at.isoformat()}")
    time.sleep(max(0, closes_at.timestamp() - time.time()))
    assert fields(terms[0].run("lottery", "status"))["status"] == "closed"
    assert fields(terms[0].run("lottery", "draw"))["status"] == "drawn"
    assert "has now been drawn" in terms[1].run("lottery", "cancel", status=1).stderr


def test_opening_warns_of_sections_that_may_not_be_judged_as_meant(term):
    term.import_sections("section,course,capacity,days,start,end,start_date,weeks,crosslist\n"
                         "A,CS101,1,M,09:00,09:50,2027-01-11,odd,MA101\n"
                         "B,MA101,1,M,09:00,09:50,2027-01-18,even,\n")
    warnings = term.run("open").stderr
    assert "first_day" in warnings and "section A" in warnings
    term.run("section", "edit", "A", "crosslist=B")
    warnings = term.run("term", "set", "first_day=2027-01-11").stderr
    assert "first_day" not in warnings and "crosslist" not in warnings


def test_backup_and_copy_keep_the_state_and_overwrite_nothing(term, make_term):
    term.import_sections(SECTIONS)
    backup, restored = make_term(init=False, database="sqlite"), make_term(init=False)
    term.run("backup", backup.db)
    backup.run("copy", restored.db)
    report = term.run("verify").stdout
    assert "sections: 2\n" in report and restored.run("verify").stdout == report
    term.open()
    message(term.run("backup", backup.db, status=1))
    message(term.run("copy", restored.db, status=1))
    assert backup.run("verify").stdout == restored.run("verify").stdout == report


@pytest.mark.sqlite_only
def test_serve_passes_its_options_on(term):
    term.import_students(1)
    server = term.serve("--limits", "target_bytes=100", "--limits=body_bytes=200",
                        "--access-log=access.log", "--rate-limit=1", "--token-lifetime=77",
                        "--sso-header=X-User", "--trusted-proxies=127.0.0.1",
                        env={"MILLENNIUM_SECURE_COOKIES": "true", "MILLENNIUM_DEMO": "0"})
    assert server.stdout == f"listening on {server.url}\n"
    assert server.connect().get("/sections?q=" + "x" * 100).status == 414
    assert server.connect().post("/login", {"student": "x" * 200}).status == 413
    before = time.time()
    login = server.client.post("/login", {"student": "s1", "code": term.codes["s1"]})
    assert "Secure" in login.headers["Set-Cookie"]
    expiry = datetime.fromisoformat(login.json["expires_at"]).timestamp()
    assert before - 1 <= expiry - 77 <= time.time() + 1
    statuses = [server.client.get("/me", headers={"X-User": "s1"}).status for _ in range(30)]
    assert statuses[0] == 200 and 429 in statuses
    server.stop()
    assert "GET /api/v1/me" in (term.directory / "access.log").read_text()


@pytest.mark.sqlite_only
def test_health_follows_the_server(term):
    server = term.serve()
    assert term.run("health", env={"MILLENNIUM_LISTEN": f"0.0.0.0:{server.port}"}).stdout == "ok\n"
    term.run("health", "--ready", f"--listen=localhost:{server.port}")
    refusing = term.serve("--limits=header_count=1")
    assert "431" in message(term.run("health", f"--listen=127.0.0.1:{refusing.port}", status=1))
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = "127.0.0.1:%d" % deaf.getsockname()[1]
        assert "refused" in message(term.run("health", "--listen", address, status=1))
