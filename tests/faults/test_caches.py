"""The recap and the history index are used where they fit, and are never more than caches.

To show which was read, tests edit an old event by hand: only a replay sees that.
"""

import contextlib
import os
import sqlite3
import time

import pytest

from support import wait_until
from support.sql import sql_on

NAME = "Ann O'Quokka \\ 李"
BLOCK = 8192


@pytest.fixture
def query(term, request):
    return sql_on(term, request)


def pad(term, query, count):
    """Adds events that change nothing that the tests look at."""
    query(f"""WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < {count})
              INSERT INTO journal (seq, time, actor, kind, student, number)
              SELECT seq + i, time, 'student', 'notices_read', 'pad', i
              FROM n, (SELECT seq, time FROM journal ORDER BY seq DESC LIMIT 1) AS head""")
    move_head(term, query)


def move_head(term, query):
    if term.db.startswith("postgresql:"):
        query("UPDATE millennium SET seq = (SELECT max(seq) FROM journal)")


def rows_in(query, table, where):
    with contextlib.suppress(sqlite3.OperationalError, AssertionError):
        return query(f"SELECT 1 FROM {table} WHERE {where}")
    return []


def edit_by_hand(query):
    query("UPDATE journal SET detail = replace(detail, 'Quokka', 'Edited') WHERE student = 'ann'")


def shown(term):
    return term.run("student", "show", "ann").stdout


@pytest.fixture
def school(term, query):
    term.import_sections({"section": name, "course": name, "capacity": 1} for name in "AB")
    term.import_students([{"student": "ann", "name": NAME}, "bob", "pad"])
    term.open()
    pad(term, query, 1000)
    return term


@pytest.fixture
def recapped(school):
    school.serve().stop()
    return school


def test_a_clean_stop_leaves_a_recap_that_is_used_and_verified(recapped, query):
    recapped.run("enroll", "ann", "A")
    recapped.run("verify")
    edit_by_hand(query)
    assert NAME in shown(recapped)
    server = recapped.serve()
    assert NAME in server.admin.get("/admin/students/ann").ok()["record"]["name"]
    assert server.login("bob").change(add=["A"]).code == "section_full"
    assert "the recap differs" in recapped.run("verify", status=1).stderr


@pytest.mark.parametrize("harm", [
    "DROP TABLE recap",
    "DELETE FROM recap WHERE part = 1",
    "UPDATE recap SET seq = NULL",
    "UPDATE recap SET seq = seq - 1",
    "UPDATE recap SET data = replace(data, 'Quokka', 'Quagga')",
    "UPDATE journal SET time = time + 1 WHERE seq = (SELECT max(seq) FROM journal)",
    "DELETE FROM journal WHERE seq = (SELECT max(seq) FROM journal)",
])
def test_a_recap_that_does_not_fit_is_ignored_and_replaced(recapped, query, harm):
    edit_by_hand(query)
    query(harm)
    move_head(recapped, query)
    assert "Edited" in shown(recapped)
    recapped.run("verify")
    recapped.serve().stop()
    query("UPDATE journal SET detail = replace(detail, 'Edited', 'Again')")
    assert "Edited" in shown(recapped)
    assert query("SELECT count(DISTINCT id) FROM recap") == [("1",)]


@pytest.mark.sqlite_only
def test_another_terms_recap_is_ignored(recapped, query):
    edit_by_hand(query)
    query("UPDATE millennium SET secret = randomblob(32)")
    assert "Edited" in shown(recapped)


def test_erasing_clears_the_recap(recapped, query):
    assert rows_in(query, "recap", "data LIKE '%Quokka%'")
    recapped.run("student", "erase", "ann")
    assert not query("SELECT 1 FROM recap")
    assert not any(b"Quokka" in path.read_bytes() for path in recapped.directory.glob("*.db*"))
    assert "Quokka" not in shown(recapped)


@pytest.mark.slow
def test_an_erasure_ends_a_recap_that_is_being_written(recapped, query):
    query("DELETE FROM recap")
    pad(recapped, query, 10 * BLOCK)
    server = recapped.serve()
    deadline = time.monotonic() + 40
    while not query("SELECT 1 FROM recap"):
        assert time.monotonic() < deadline
    # The keeper's own reading may hold up the clearing of the files, but not the erasure.
    server.admin.post("/admin/students/ann/erase", {})
    server.stop()
    assert not rows_in(query, "recap", "data LIKE '%Quokka%'")
    recapped.run("verify")


@pytest.mark.sqlite_only
@pytest.mark.parametrize("ending", ["the reader", "the server"])
def test_the_caches_wait_for_a_long_reader_rather_than_fill_the_log(school, query, ending):
    """Else the first write after an export would wait while all of that log was folded in."""
    def log_megabytes():
        return os.path.getsize(school.db + "-wal") / 1e6

    school.import_sections({"section": f"L{n}", "course": f"L{n}", "capacity": 1,
                            "description": "long " * 10_000} for n in range(240))
    pad(school, query, BLOCK)
    with contextlib.closing(sqlite3.connect(school.db)) as reader:
        reader.executescript("BEGIN; SELECT 1 FROM millennium")
        server = school.serve()
        wait_until(lambda: log_megabytes() > 4, 40, "no recap was begun")
        time.sleep(1)
        assert log_megabytes() < 6
        server.login("ann").change(["A"]).ok()
        if ending == "the server":
            server.stop()
    wait_until(lambda: rows_in(query, "recap", "part = 0 AND seq > 0"), 40, "no recap")
    assert "recap" not in server.stderr


@pytest.mark.slow
@pytest.mark.sqlite_only
def test_a_wait_for_a_reader_does_not_put_off_the_next_recap(school, query):
    """Counted as work, these six seconds would earn a rest of two minutes."""
    def await_recap(after):
        wait_until(lambda: rows_in(query, "recap", f"part = 0 AND seq > {after}"), 90, "no recap")

    with contextlib.closing(sqlite3.connect(school.db)) as reader:
        reader.executescript("BEGIN; SELECT 1 FROM millennium")
        query("CREATE TABLE ballast AS SELECT zeroblob(5000000)")
        pad(school, query, BLOCK)
        school.serve()
        wait_until(lambda: rows_in(query, "recap", "part = 0"), 40, "no recap was begun")
        time.sleep(6)
        assert not rows_in(query, "recap", "seq > 0")
    await_recap(BLOCK)
    pad(school, query, BLOCK)
    await_recap(2 * BLOCK)


def history(server, whose, limit=100):
    events, cursor = [], ""
    while cursor is not None:
        page = server.admin.get(f"/admin/{whose}/history?limit={limit}{cursor}").ok()
        events += [(event["seq"], event["kind"]) for event in page["events"]]
        cursor = page["next"] and f"&cursor={page['next']}"
    return events


@pytest.fixture
def indexed(school, query):
    """Ann's events lie in both whole blocks, and after them. She waits for A and B together."""
    school.run("enroll", "bob", "A")
    with school.serve() as server:
        server.login("ann").post("/me/waitlist", {"add": ["A", "B"]}).ok()
    for course in "XY":
        pad(school, query, BLOCK)
        school.run("student", "complete", "ann", course, "A")
    server = school.serve()
    wait_until(lambda: rows_in(query, "history_index", f"upto = {2 * BLOCK}"), 40, "no index")
    return server


def test_histories_are_whole_with_the_index_and_despite_it(indexed, query):
    stored = [(int(seq), kind) for seq, kind in
              query("SELECT seq, kind FROM journal WHERE student = 'ann' ORDER BY seq DESC")]
    assert rows_in(query, "recap", f"seq > {2 * BLOCK}"), "a running server writes a recap too"
    assert history(indexed, "students/ann") == history(indexed, "students/ann", 1) == stored
    for section in "AB":
        kinds = [kind for _, kind in history(indexed, f"sections/{section}")]
        assert kinds.count("waitlisted") == 1
    assert "waitlisted" in indexed.term.run("section", "history", "B").stdout

    query("UPDATE journal SET student = 'ann' WHERE seq = 5000")
    assert history(indexed, "students/ann") == stored, "the index was not used"
    stored = sorted([*stored, (5000, "notices_read")], reverse=True)
    for harm in [f"UPDATE history_index SET time = time + 1 WHERE upto = {BLOCK}",
                 "UPDATE history_index SET entries = ''", "DELETE FROM history_index"]:
        query(harm)
        assert history(indexed, "students/ann", 2) == stored


def test_release_1_writes_a_term_that_has_both(make_term, release_1, request):
    term = make_term(program=release_1)
    query = sql_on(term, request)
    term.import_sections([{"section": "A", "course": "A", "capacity": 1}])
    term.import_students(["ann", "pad"])
    pad(term.open(), query, BLOCK)
    term.program = request.getfixturevalue("build").millennium
    with term.serve():
        wait_until(lambda: rows_in(query, "history_index", "bucket = 0"), 40, "no index")
    assert rows_in(query, "recap", "seq > 0")
    term.run("enroll", "ann", "A", program=release_1)
    term.run("verify", program=release_1)
    assert "format: 1" in term.run("verify").stdout
    assert [row["student"] for row in term.export("enrollments")] == ["ann"]
    assert "enrolled" in term.run("student", "history", "ann").stdout
