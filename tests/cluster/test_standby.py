"""With a synchronous standby, nothing is confirmed that the standby lacks."""

from concurrent.futures import ThreadPoolExecutor, wait

import pytest

from support import Term, wait_until
from support.postgres import Cluster

pytestmark = [pytest.mark.postgresql_only, pytest.mark.slow]

WAITING = "FROM pg_stat_activity WHERE wait_event = 'SyncRep'"


@pytest.fixture
def primary():
    with Cluster() as cluster:
        yield cluster


@pytest.fixture
def school(primary, tmp_path):
    term = Term(tmp_path, primary.new_database())
    term.init()
    term.import_sections([{"section": "A", "course": "A", "capacity": 1}])
    term.import_students(2)
    # Neither setting may hide a commit that did not wait.
    primary.query(term.db, "ALTER ROLE CURRENT_USER SET client_min_messages = error;"
                           "ALTER ROLE CURRENT_USER SET synchronous_commit = local")
    yield term.open()
    term.kill_servers()


@pytest.fixture
def standby(primary, school):
    with Cluster(copy_of=primary, follows=True) as cluster:
        primary.query(primary.url(), "ALTER SYSTEM SET synchronous_standby_names = '*'")
        primary.query(primary.url(), "SELECT pg_reload_conf()")
        wait_until(lambda: primary.query(primary.url(), "SELECT sync_state FROM "
                                                        "pg_stat_replication") == [("sync",)])
        yield cluster


def await_waiter(primary, *requests):
    """Until a commit waits for the standby. No request may be answered meanwhile."""
    def is_waiting():
        assert not [request.result() for request in requests if request.done()]
        return primary.query(primary.url(), f"SELECT 1 {WAITING}")

    wait_until(is_waiting)


def cancel(primary):
    primary.query(primary.url(), f"SELECT pg_cancel_backend(pid) {WAITING}")


def seats_after_promotion(primary, standby, school):
    primary.stop(crash=True)
    standby.start()
    standby.query(standby.url(), "SELECT pg_promote()")
    school.db = school.db.replace(f":{primary.port}/", f":{standby.port}/")
    return [row["student"] for row in school.export("enrollments")]


@pytest.mark.parametrize("interrupt", [cancel, Cluster.restart], ids=["cancel", "restart"])
def test_a_commit_whose_wait_was_cut_short_waits_again(primary, standby, school, interrupt):
    student = school.serve().login("s1")
    standby.stop()
    with ThreadPoolExecutor(1) as pool:
        change = pool.submit(student.change, add=["A"])
        await_waiter(primary, change)
        interrupt(primary)
        wait_until(lambda: primary.query(school.db, "SELECT 1 FROM enrollments"))
        await_waiter(primary, change)
        standby.start()
        change.result().ok()
    assert seats_after_promotion(primary, standby, school) == ["s1"]


def test_nothing_is_confirmed_on_top_of_a_commit_that_the_standby_lacks(primary, standby, school):
    first, second = school.serve(), school.serve()
    student, again, rival = first.login("s1"), second.login("s1"), second.login("s2")
    standby.stop()
    with ThreadPoolExecutor(1) as pool:
        def unconfirmed(action):
            """Runs the action, and cancels each of its waits for the standby."""
            running = pool.submit(action)
            while not wait([running], timeout=0.05).done:
                cancel(primary)
            return running.result()

        change = pool.submit(student.change, add=["A"])
        await_waiter(primary, change)
        first.kill()
        cancel(primary)
        wait_until(lambda: primary.query(school.db, "SELECT 1 FROM enrollments"))
        assert unconfirmed(lambda: again.change(add=["A"])).status == 503
        assert unconfirmed(lambda: rival.change(add=["A"])).status == 503
        assert "standby" in unconfirmed(lambda: school.run("enroll", "s1", "A", status=1)).stderr
    assert seats_after_promotion(primary, standby, school) == []
