"""Mail, from the journal to a real SMTP server on loopback."""

import re
import subprocess
import time
from datetime import datetime
from pathlib import Path

import pytest
from support import run, wait_until
from support.mail import PASSWORD, SENDER, MailServer
from support.tls import self_signed

CODE = re.compile(r"\b(?:\w{4}-){3}\w{4}\b")


@pytest.fixture
def smtp():
    with MailServer() as server:
        yield server


@pytest.fixture
def school(term):
    term.import_sections([{"section": "A-1", "course": "A", "title": "Algebra", "capacity": 50},
                          {"section": "B-1", "course": "B", "title": "Botany", "capacity": 1}])
    term.import_students([{"student": id, "name": id.title(), "email": f"{id}@example.edu"}
                          for id in ("ann", "bob", "cat")] + [{"student": "dan"}])
    return term.open()


def serve(term, smtp, *args):
    server = term.serve("--mail-rate", 60000, "--mail-from", SENDER, *args,
                        env={"MILLENNIUM_SMTP_URL": smtp.url})
    wait_until(lambda: status(server)["on"])
    return server


def status(server):
    return server.admin.get("/admin/dashboard").ok()["mail"]


def drain(server):
    wait_until(lambda: status(server)["waiting"] == 0)


def enrol(server, *students):
    for student in students:
        server.admin.post(f"/admin/students/{student}/changes", {"add": ["A-1"]}).ok()


def signs_in(server, student, code):
    return server.client.post("/login", {"student": student, "code": code}).status == 200


def test_every_notice_is_mailed_to_a_student_who_has_an_address(school, smtp):
    server = serve(school, smtp, "--public-url", "https://courses.example.edu")
    ann, bob = server.login("ann"), server.login("bob")
    ann.change(["B-1"]).ok()
    bob.post("/me/waitlist", {"add": ["B-1"]}).ok()
    ann.change(drop=["B-1"]).ok()
    enrol(server, "dan")
    school.run("section", "cancel", "B-1", "--reason", "No teacher")
    school.run("lottery", "schedule")
    bob.put("/me/ballot", {"choices": [{"add": ["A-1"]}]}).ok()
    school.run("lottery", "draw")
    drain(server)

    notices = bob.get("/me/notices").ok()["notices"][::-1]
    assert [notice["kind"] for notice in notices] == ["promoted", "cancelled", "lottery"]
    assert smtp.recipients == ["bob"] * 3
    for notice, message in zip(notices, smtp.messages):
        assert message["Subject"] == f"Test Term: {notice['text']}"
        assert notice["text"] in message.get_content()
        assert message["From"] == SENDER and message["To"] == "Bob <bob@example.edu>"
        assert message["Date"].datetime == \
            datetime.fromisoformat(notice["time"]).replace(microsecond=0)
    assert all(text in smtp.messages[0].get_content() for text in ("Botany", "https://courses."))
    assert len({message["Message-ID"] for message in smtp.messages}) == 3
    assert server.metrics()["millennium_mail_sent_total"] == 3
    school.run("verify")


def test_notices_from_while_mail_was_off_are_never_sent(school, smtp):
    school.run("enroll", "ann", "A-1")
    serve(school, smtp).stop()
    school.run("enroll", "bob", "A-1")
    quiet = school.serve()
    wait_until(lambda: "now off" in quiet.stderr)
    enrol(quiet, "cat")
    quiet.stop()
    drain(serve(school, smtp))
    assert smtp.recipients == ["bob"]


def test_a_server_without_mail_does_not_silence_one_that_has_it(school, smtp):
    sender = serve(school, smtp)
    quiet = school.serve()
    wait_until(lambda: "now off" in quiet.stderr)
    enrol(quiet, "ann", "bob")
    wait_until(lambda: len(smtp.messages) == 2)
    drain(sender)
    assert smtp.recipients == ["ann", "bob"]


def test_mail_waits_through_an_outage_and_a_restart(school, smtp):
    smtp.refusals["MAIL"] = "451 4.3.0 Not now"
    server = serve(school, smtp)
    enrol(server, "ann", "bob", "cat")
    assert "451 4.3.0 Not now" in wait_until(lambda: status(server)["trouble"])
    metrics = server.metrics()
    assert metrics["millennium_mail_waiting"] == 3 and metrics["millennium_mail_deferred_total"]
    assert "waiting\t3" in school.run("mail", "status").stdout and "mail waits" in server.stderr
    server.stop()
    smtp.refusals.clear()
    server = serve(school, smtp)
    drain(server)
    assert smtp.recipients == ["ann", "bob", "cat"] and status(server)["trouble"] is None


def test_a_silent_mail_server_delays_neither_a_change_nor_a_stop(school, smtp):
    smtp.stalls = {"ann"}
    server = serve(school, smtp)
    enrol(server, "ann")
    wait_until(lambda: smtp.stalled)
    enrol(server, "bob")
    server.stop()
    smtp.stalls = set()
    drain(serve(school, smtp))
    assert smtp.recipients == ["ann", "bob"]


def test_a_crash_keeps_the_letter_in_hand_and_the_old_code(school, smtp):
    smtp.stalls = {"ann"}
    server = serve(school, smtp)
    school.run("mail", "codes")
    wait_until(lambda: smtp.stalled)
    server.kill()
    server = serve(school, smtp)
    wait_until(lambda: status(server)["waiting"] == 1)
    assert smtp.recipients == ["bob", "cat"] and signs_in(server, "ann", school.codes["ann"])


def test_an_erased_students_mail_is_not_sent(school, smtp):
    smtp.refusals["MAIL"] = "451 Not now"
    server = serve(school, smtp)
    enrol(server, "ann", "bob")
    wait_until(lambda: status(server)["trouble"])
    school.run("student", "erase", "ann")
    wait_until(lambda: status(server)["waiting"] == 1)
    smtp.refusals.clear()
    drain(server)
    assert smtp.recipients == ["bob"]
    school.run("verify")


def test_several_servers_send_once_and_share_the_pace(term, smtp):
    ids = [f"s{number}" for number in range(30)]
    term.import_students([{"student": id, "email": f"{id}@example.edu"} for id in ids])
    servers = [serve(term, smtp, "--mail-rate", 1200) for _ in range(3)]
    start = time.monotonic()
    servers[0].admin.post("/admin/mail/codes").ok()
    drain(servers[1])
    assert sorted(smtp.recipients) == sorted(ids)
    assert time.monotonic() - start >= 29 * 0.05


def test_a_bad_address_blocks_nobody_and_is_shown_until_it_is_mended(school, smtp):
    server = serve(school, smtp)
    server.admin.patch("/admin/students/dan", {"email": "a@example.edu, b@example.edu"}).ok()
    smtp.refusals = {"ann": "550 5.1.1 No ann@example.edu here", "bob": "450 4.2.0 Greylisted"}
    enrol(server, "dan", "ann", "bob", "cat")
    wait_until(lambda: smtp.recipients == ["cat"])
    smtp.refusals.clear()
    drain(server)
    assert smtp.recipients == ["cat", "bob"]
    assert [(row["student"], row["reason"]) for row in status(server)["failures"]] == [
        ("ann", "the mail server answered 550 5.1.1 to the address"),
        ("dan", "the student's email is not one address")]
    assert "ann\tann@example.edu" in school.run("mail", "failures").stdout
    assert server.metrics()["millennium_mail_unreached_students"] == 2
    assert server.metrics()["millennium_mail_failed_total"] == 2

    server.stop()
    server = serve(school, smtp)
    assert status(server)["unreached"] == 2
    school.run("mail", "codes", "ann")
    drain(server)
    assert [row["student"] for row in status(server)["failures"]] == ["dan"]


def test_a_relay_that_refuses_by_policy_does_not_use_up_the_queue(school, smtp):
    server = serve(school, smtp)
    smtp.refusals = {"ann": "554 5.7.1 Relay access denied"}
    enrol(server, "ann")
    assert "554 5.7.1" in wait_until(lambda: status(server)["trouble"])
    assert (status(server)["waiting"], status(server)["unreached"]) == (1, 0)


def test_a_code_replaces_the_old_one_only_once_it_is_sent_and_is_stored_nowhere(school, smtp):
    assert "Mail is off" in school.run("mail", "codes", status=1).stderr
    server = serve(school, smtp, "--access-log", "-")
    smtp.refusals = {"DATA bob": "550 5.6.0 {}"}
    tried = server.admin.post("/admin/mail/codes?dry_run=1").ok()
    assert (tried["letters"], status(server)["waiting"]) == (3, 0)
    assert tried["warnings"] == ["dan has no email address, and gets no code"]
    assert "queued 3 codes" in school.run("mail", "codes").stderr
    drain(server)
    assert smtp.recipients == ["ann", "cat"]
    codes = [CODE.search(message.get_content())[0] for message in smtp.messages + smtp.refused]
    assert signs_in(server, "ann", codes[0]) and not signs_in(server, "ann", school.codes["ann"])
    assert signs_in(server, "bob", school.codes["bob"]) and not signs_in(server, "bob", codes[2])

    if school.db.startswith("postgres"):
        stored = subprocess.run(["pg_dump", school.db], capture_output=True, check=True).stdout
    else:
        stored = b"".join(path.read_bytes() for path in Path(school.db).parent.glob("*.db*"))
    assert b"mail_failed" in stored
    for code in codes:
        assert code.encode() not in stored and code not in server.stderr

    smtp.refusals.clear()
    assert server.admin.post("/admin/mail/codes").ok()["letters"] == 1
    drain(server)
    assert "no student is due" in school.run("mail", "codes").stderr
    assert server.admin.post("/admin/mail/codes", {"student": ""}).status == 400
    assert server.admin.post("/admin/mail/codes", {"student": "dan"}).code == "no_address"
    server.stop()
    assert "queued 3 codes" in school.run("mail", "codes", "--again").stderr
    assert "no student is due" in school.run("mail", "codes", "--again").stderr
    school.run("student", "cancel", "cat")
    drain(serve(school, smtp))
    assert smtp.recipients == ["ann", "cat", "bob", "ann", "bob"]


@pytest.mark.parametrize("name", [
    "王小明", 'O"Neil, \\ <eve@example.edu>', "=?UTF-8?B?RXZl?=", "مريم 👩‍🎓", "Lee, Ann (Jr.)"])
def test_names_and_titles_stay_text(school, smtp, name):
    server = serve(school, smtp)
    reason = f"{name * 30} \r\n.\r\nBcc: eve@example.edu\n\n.x=41"
    server.admin.patch("/admin/term", {"name": name}).ok()
    server.admin.patch("/admin/students/ann", {"name": name}).ok()
    server.admin.patch("/admin/sections/A-1", {"title": name}).ok()
    server.login("ann").change(["A-1"]).ok()
    school.run("section", "cancel", "A-1", "--reason", reason)
    drain(server)
    [message], [raw] = smtp.messages, smtp.raw
    assert smtp.recipients == ["ann"] and not message.defects and "Bcc" not in message
    assert raw.isascii() and max(map(len, raw.split(b"\r\n"))) <= 300
    assert [(to.display_name, to.addr_spec) for to in message["To"].addresses] == \
        [(name, "ann@example.edu")]
    assert message["Subject"].startswith(f"{name}: A (section A-1)")
    text = message.get_content().replace("\r\n", "\n")
    assert text.startswith(f"{name},") and f"A: {name}" in text
    assert reason.replace("\r\n", "\n") in text


def test_an_address_in_another_script(school, smtp):
    server = serve(school, smtp)
    server.admin.patch("/admin/students/ann", {"email": "小明@example.edu"}).ok()
    enrol(server, "ann")
    drain(server)
    assert smtp.recipients == ["小明"]


def mail_test(url, *args, status=0):
    return run("mail", "test", "ann@example.edu", *args, status=status,
               env={"MILLENNIUM_SMTP_URL": url}).stderr


@pytest.mark.parametrize("tls", ["starttls", "implicit"])
def test_tls_and_authentication(school, tmp_path, tls):
    context, authority = self_signed(tmp_path)
    with MailServer(**{tls: context}) as smtp:
        assert "certificate" in mail_test(smtp.url, status=1)
        said = mail_test(smtp.url.replace("p%40ss", "wr0ng"), "--ca-file", authority, status=1)
        assert "535" in said and "wr0ng" not in said and not smtp.messages
        mail_test(smtp.url, "--ca-file", authority)
        assert smtp.messages[0]["From"] == "office@example.edu"

        server = serve(school, smtp, "--ca-file", authority)
        server.admin.post("/admin/mail/test", {"to": "bob@example.edu"}).ok()
        enrol(server, "cat", "ann")
        drain(server)
        assert smtp.recipients == ["ann", "bob", "cat", "ann"] and PASSWORD not in server.stderr


def test_a_password_is_never_sent_in_the_clear(smtp):
    url = smtp.url.replace("//", "//office%40example.edu:p%40ss@")
    assert "STARTTLS" in mail_test(url, status=1) and not smtp.messages
    assert "needs no password" in mail_test(url + "?tls=off", status=2)
    mail_test(smtp.url + "?tls=off", "--mail-from", SENDER)


def test_the_test_message_reports_the_mail_servers_answer(school, smtp):
    def send(server, to, query=""):
        return server.admin.post("/admin/mail/test" + query, {"to": to})

    assert send(school.serve(), "ann@example.edu").code == "mail_off"
    server = serve(school, smtp)
    smtp.refusals = {"ann": "550 5.1.1 Unknown"}
    assert "550 5.1.1" in send(server, "ann@example.edu").json["detail"]
    assert send(server, "bob@example.edu>\r\nRCPT TO:<eve@example.edu").status == 400
    assert send(server, "bob@example.edu", "?dry_run=1").ok()["dry_run"] and not smtp.messages


@pytest.mark.parametrize("url, sender, cause", [
    ("https://u:hunter2@127.0.0.1", SENDER, "MILLENNIUM_SMTP_URL must"),
    ("smtp://u:hunter2/x@127.0.0.1", SENDER, "%2F"),
    ("smtp://u:hunter2@127.0.0.1", "", "--mail-from"),
    ("smtp://127.0.0.1", "Office <>", "--mail-from"), ("", SENDER, "need MILLENNIUM_SMTP_URL")])
def test_wrong_settings_are_named(tmp_path, url, sender, cause):
    said = run("serve", env={"MILLENNIUM_SMTP_URL": url, "MILLENNIUM_MAIL_FROM": sender}, status=2,
               cwd=tmp_path).stderr
    assert cause in said and "hunter2" not in said
