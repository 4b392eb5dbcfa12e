"""What ends a session: a new key, new codes, a restore, and a registrar's signing out."""

import base64
import contextlib
import hashlib
import sqlite3
import struct
import time

import pytest
from support import BUILD, wait_until
from support.term import read_csv


def cookie_for(server, token):
    reply = server.client.post("/admin/login", {"token": token})
    return {"Cookie": reply.headers["Set-Cookie"].split(";")[0]}


def forged_from(term, backup, student):
    """The token that whoever holds this backup of a term can make."""
    term.run("backup", backup)
    with contextlib.closing(sqlite3.connect(term.directory / backup)) as database:
        [(secret,)] = database.execute("SELECT secret FROM millennium")
        [(term_id,)] = database.execute("SELECT name FROM journal WHERE kind = 'term_created'")
        [(epoch,)] = database.execute(
            "SELECT max(seq) FROM journal WHERE kind = 'code_issued' AND student = ?", [student])
    key = hashlib.blake2b(f"key\0{term_id}\0sessions\0".encode(), key=secret, digest_size=32)
    claims = struct.pack("<Bqq", 1, int(time.time() + 3600) * 1000, epoch) + student.encode()
    mac = hashlib.blake2b(claims, key=key.digest(), digest_size=16).digest()
    return base64.urlsafe_b64encode(claims + mac).decode().rstrip("=")


def status(server, token):
    return server.connect(token).get("/me").status


def test_a_new_key_ends_every_session_and_what_the_secret_can_forge(term):
    term.import_students(1)
    server = term.serve()
    tokens = [server.token("s1"), forged_from(term, "leaked.db", "s1")]
    cookie = cookie_for(server, term.token)
    assert [status(server, token) for token in tokens] == [200, 200]
    server.admin.post("/admin/key").ok()
    assert [status(server, token) for token in tokens] == [401, 401]
    assert server.client.get("/admin/me", headers=cookie).status == 401
    assert status(server, server.token("s1")) == 200
    last = term.export("journal")[-1]
    assert (last["kind"], last["detail"]) == ("key_replaced", "")


def test_a_new_term_keeps_the_codes_and_not_the_keys(term, make_term):
    term.import_students(1)
    following = make_term("--from", term.db)
    following.codes = term.codes
    server = following.serve()
    assert status(server, server.token("s1")) == 200
    assert status(server, forged_from(following, "leaked.db", "s1")) == 401


def test_a_rehearsal_has_its_own_sessions_and_draw(term, make_term):
    term.import_sections([{"section": "A", "course": "A", "capacity": 1}])
    term.import_students(1)
    term.open().run("lottery", "schedule")
    real = term.serve()
    real.login("s1").put("/me/ballot", {"choices": [{"add": ["A"]}]}).ok()
    copy = make_term(init=False)
    assert "new seed" in term.run("copy", "--rehearsal", copy.db).stderr
    copy.codes, copy.token = term.codes, term.token
    trial = copy.serve()
    assert status(trial, trial.token("s1")) == 200 and status(real, trial.token("s1")) == 401
    assert real.client.get("/admin/me", headers=cookie_for(trial, term.token)).status == 401
    seeds = {server.admin.post("/admin/lottery/draw").ok()["lottery"]["seed"]
             for server in (real, trial)}
    assert len(seeds) == 2 and trial.login("s1").me()["enrolled"] == ["A"]
    copy.run("key", "replace")
    assert "draws: 1" in copy.run("verify").stdout


def test_all_codes_are_reissued_to_a_file_or_not_at_all(term):
    old = term.import_students(3)
    term.run("student", "cancel", "s3")
    server = term.serve()
    token = server.token("s1")
    term.run("code", "reissue", "--codes", "missing/new.csv", status=1)
    assert status(server, token) == 200
    term.run("code", "reissue", "--codes", "new.csv")
    path = term.directory / "new.csv"
    rows = read_csv(path.read_text())
    assert [row["student"] for row in rows] == ["s1", "s2"] and path.stat().st_mode & 0o77 == 0
    assert server.client.post("/login", {"student": "s1", "code": old["s1"]}).status == 401
    assert status(server, token) == 401
    server.login("s2", rows[1]["code"]).me()
    again = read_csv(server.admin.post("/admin/codes").ok()["codes"])
    assert server.client.post("/login", {"student": "s2", "code": rows[1]["code"]}).status == 401
    server.login("s2", again[1]["code"]).me()


@pytest.mark.parametrize("command", ["student code s1", "student add s2", "token add dean"])
def test_a_session_does_not_come_back_when_a_restore_repeats_its_number(term, make_term, command):
    term.import_students(1)
    restored = make_term(init=False)
    term.run("copy", restored.db)
    credential = term.run(*command.split()).stdout.strip()
    restored.run(*command.split())
    lost = term.serve()
    if command.startswith("token"):
        path, headers = "/admin/me", cookie_for(lost, credential)
    else:
        login = lost.client.post("/login", {"student": command[-2:], "code": credential}).ok()
        path, headers = "/me", {"Authorization": "Bearer " + login["token"]}
    lost.client.get(path, headers=headers).ok()
    assert restored.serve().client.get(path, headers=headers).status == 401


def test_both_releases_honour_each_others_sessions_and_a_sign_out(make_term, release_1):
    term = make_term(program=release_1)
    term.import_students(1)
    old = term.serve()
    term.program = BUILD.millennium
    new = term.serve()
    assert status(old, new.token("s1")) == status(new, old.token("s1")) == 200
    tokens = new.admin.get("/admin/tokens").ok()
    cookies = [cookie_for(server, term.token) for server in (old, new)]

    def statuses():
        return {server.client.get("/admin/term", headers=cookie).status
                for server in (old, new) for cookie in cookies}

    assert statuses() == {200}
    new.client.post("/admin/logout", headers=cookies[0]).ok()
    wait_until(lambda: statuses() == {401})
    assert new.admin.get("/admin/tokens").ok() == tokens
    cookies = [cookie_for(server, term.token) for server in (old, new)]
    assert statuses() == {200} and "format: 1" in term.run("verify").stdout
