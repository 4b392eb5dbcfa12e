"""The link to PostgreSQL fails at the worst moments."""

import os
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from relay import Relay
from support import wait_until
from support.load import is_in_doubt

pytestmark = pytest.mark.postgresql_only


@pytest.fixture
def relay(postgres):
    relay = Relay(postgres.port)
    yield relay
    relay.close()


@pytest.fixture
def school(relay, term):
    term.import_sections([{"section": "A", "course": "A", "capacity": 1}])
    term.import_students(2)
    return term.open()


def serve_through(relay, school, options=""):
    """A server that has finished its first round, so that the next is the test's."""
    server = school.serve("--db", relay.reroute(school.db) + options)
    server.login("s1").change(drop=["A"]).ok()
    return server


def seated(school):
    return [row["student"] for row in school.export("enrollments")]


def test_a_rush_is_announced_now_and_then_and_still_reaches_other_servers(relay, school):
    student, other = serve_through(relay, school).login("s1"), school.serve()
    announced = 0

    def count(forward):
        nonlocal announced
        announced += 1
        relay.trap = (b"NOTIFY", count)
        forward()
        return True

    relay.trap = (b"NOTIFY", count)
    began = time.monotonic()
    for turn in range(101):
        student.change(**{("add", "drop")[turn % 2]: ["A"]}).ok()
    assert 20 <= announced <= 22 + (time.monotonic() - began) / 0.05
    seq = student.get("/term").ok()["seq"]
    wait_until(lambda: other.client.get("/term").ok()["seq"] == seq)


def test_a_commit_whose_answer_was_lost_is_confirmed_from_the_journal(relay, school):
    student = serve_through(relay, school).login("s1")
    relay.trap = (b"COMMIT", lambda forward: forward())
    assert student.change(add=["A"]).ok()["enrolled"] == ["A"]
    assert relay.trap is None and seated(school) == ["s1"]


def test_a_commit_that_never_arrived_is_refused(relay, school):
    student = serve_through(relay, school).login("s1")
    relay.trap = (b"COMMIT", lambda forward: None)
    refusal = student.change(add=["A"])
    assert refusal.status == 503 and not is_in_doubt(refusal)
    assert seated(school) == [] and student.me()["enrolled"] == []
    student.change(add=["A"]).ok()


def test_another_servers_commit_is_not_mistaken_for_the_lost_one(relay, school):
    student = serve_through(relay, school).login("s1")
    rival = school.serve().login("s2")
    relay.trap = (b"COMMIT", lambda forward: setattr(relay, "down", True))
    with ThreadPoolExecutor(1) as pool:
        change = pool.submit(student.change, add=["A"])
        wait_until(lambda: relay.down)
        rival.change(add=["A"]).ok()
        relay.down = False
        assert change.result().status == 503 and not is_in_doubt(change.result())
    assert student.change(add=["A"]).code == "section_full"


def test_a_commit_that_cannot_be_settled_is_said_to_be_in_doubt(relay, school):
    student = serve_through(relay, school).login("s1")

    def commit_and_vanish(forward):
        relay.down = True
        forward()

    relay.trap = (b"COMMIT", commit_and_vanish)
    assert is_in_doubt(student.change(add=["A"]))
    relay.down = False
    wait_until(lambda: student.me()["enrolled"] == ["A"])


def test_a_server_that_freezes_with_the_lock_is_timed_out(relay, school):
    sleeper = serve_through(relay, school, "&options=-cidle_in_transaction_session_timeout%3D1s")
    student, rival = sleeper.login("s1"), school.serve().login("s2")
    frozen = threading.Event()

    def freeze(forward):
        sleeper.freeze()
        forward()
        frozen.set()
        return True

    relay.trap = (b"EXECUTE lock_head", freeze)
    with ThreadPoolExecutor(1) as pool:
        change = pool.submit(student.change, add=["A"])
        try:
            assert frozen.wait(20)
            assert rival.me()["enrolled"] == []
            rival.change(add=["A"]).ok()
        finally:
            os.kill(sleeper.pid, signal.SIGCONT)
        assert change.result().status == 503
    assert student.change(add=["A"]).code == "section_full"
    assert seated(school) == ["s2"]


def test_sessions_have_safe_settings_whatever_the_databases_are(school, postgres):
    postgres.query(school.db, f"""
        ALTER DATABASE {school.db.rsplit('/', 1)[1]} SET synchronous_commit = off;
        ALTER TABLE journal
          ADD idle text DEFAULT current_setting('idle_in_transaction_session_timeout'),
          ADD sync text DEFAULT current_setting('synchronous_commit')""")
    school.close()
    assert postgres.query(school.db, "SELECT idle, sync FROM journal ORDER BY seq DESC LIMIT 1") \
        == [("15s", "on")]


def test_a_database_that_falls_silent_is_given_up_and_found_again(relay, school):
    server = serve_through(relay, school)
    student = server.login("s1")
    relay.silent = True
    assert student.me()["enrolled"] == []
    wait_until(lambda: server.client.get("/readyz").status == 503)
    relay.silent = False
    wait_until(lambda: server.client.get("/readyz").status == 200)
    student.change(add=["A"]).ok()


def test_an_idle_writer_is_not_forgotten_by_a_firewall(relay, school):
    student = serve_through(relay, school).login("s1")
    relay.memory = 2.5
    time.sleep(3)
    student.change(add=["A"]).ok()


def test_a_write_on_a_dead_connection_moves_when_the_watcher_does(relay, school):
    student = serve_through(relay, school).login("s1")
    relay.forget()
    student.change(add=["A"]).ok()
    assert seated(school) == ["s1"]


def test_a_server_whose_database_takes_no_writes_is_not_ready(school, postgres):
    setting = f"ALTER DATABASE {school.db.rsplit('/', 1)[1]} SET default_transaction_read_only = "
    server = school.serve()
    server.login("s1").change(drop=["A"]).ok()
    postgres.query(postgres.url(), setting + "on")
    postgres.query(school.db, "SELECT pg_terminate_backend(pid) FROM pg_stat_activity "
                              "WHERE datname = current_database() AND pid <> pg_backend_pid()")
    wait_until(lambda: server.client.get("/readyz").status == 503)
    assert "read-only" in server.stderr
    postgres.query(postgres.url(), setting + "off")
    wait_until(lambda: server.client.get("/readyz").status == 200)
    server.login("s1").change(add=["A"]).ok()
