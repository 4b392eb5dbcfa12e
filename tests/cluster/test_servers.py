"""Several servers share one term in PostgreSQL."""

import datetime
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest

from support import BUILD, Term, environment, run, wait_until
from support.load import Load, race
from support.postgres import Cluster

pytestmark = pytest.mark.postgresql_only


def catalog(server):
    return server.client.get("/sections").ok()["sections"]


def await_ready(servers, status=200):
    wait_until(lambda: all(server.client.get("/readyz").status == status for server in servers))


@pytest.fixture
def school(term):
    term.import_sections({"section": name, "course": name, "capacity": 1} for name in "AB")
    term.import_students(2)
    return term.open()


@pytest.mark.parametrize("program", ["test_journal_store", "test_journal_decider"])
def test_the_storage_tests_pass_on_postgresql(postgres, program):
    result = subprocess.run([BUILD.binary(program)], capture_output=True, text=True, timeout=300,
                            env=environment({"MILLENNIUM_TEST_POSTGRES": postgres.new_database()}))
    assert result.returncode == 0, result.stdout + result.stderr


def test_three_servers_race_while_one_is_killed_and_the_database_restarts(term, postgres):
    load = Load(term)
    term.import_sections([{"section": "HOT", "course": "HOT", "capacity": 150}])
    students = term.import_students(600)
    servers = [term.serve() for _ in range(3)]
    tokens = {student: servers[0].token(student) for student in students}

    with load.on(servers), ThreadPoolExecutor(1) as pool:
        load.progress()
        racing = pool.submit(race, servers, tokens, "HOT", 12)
        wait_until(lambda: servers[1].client.get("/sections/HOT").ok()["enrolled"] > 10)
        servers[0].kill()
        postgres.restart(crash=True)
        servers[0] = term.serve()
        load.progress(100)
        replies = racing.result()

    winners = {student for student, reply in replies.items() if reply.status == 200}
    assert len(replies) == 600 and len(winners) == 150
    assert {row[0] for row in postgres.query(
        term.db, "SELECT student FROM enrollments WHERE section = 'HOT'")} == winners
    load.check()
    term.run("verify")
    stored = dict(postgres.query(term.db, "SELECT section, enrolled FROM sections"))
    for server in servers:
        wait_until(lambda: {row["id"]: str(row["enrolled"]) for row in catalog(server)} == stored)


def test_a_client_sees_its_own_change_on_any_server(school):
    servers = [school.serve() for _ in range(3)]
    token = servers[0].token("s1")
    clients = [server.connect(token) for server in servers]
    for turn in range(90):
        new, old = ("AB", "BA")[turn % 2]
        clients[turn % 3].change(add=[new], drop=[old]).ok()
        assert clients[(turn + 1) % 3].me()["enrolled"] == [new]


def test_timed_work_happens_once(school):
    servers = [school.serve() for _ in range(3)]
    closes = datetime.datetime.now(datetime.timezone.utc) + datetime.timedelta(seconds=1.5)
    servers[0].admin.put("/admin/lottery",
                         {"closes_at": closes.isoformat(timespec="milliseconds")}).ok()
    wait_until(lambda: "draws: 0" not in school.run("verify").stdout)
    for server in servers:
        assert server.login("s1").change(add=["A"]).status == 200
    assert [row["kind"] for row in school.export("journal")].count("lottery_drawn") == 1


def test_reads_go_on_while_the_database_is_away(school, postgres):
    server = school.serve()
    student = server.login("s1")
    student.change(add=["A"]).ok()
    postgres.stop()
    try:
        await_ready([server], 503)
        assert server.client.get("/healthz").status == 200
        assert server.client.get("/sections/A").ok()["enrolled"] == 1
        assert server.login("s1").me()["enrolled"] == ["A"]
        refusal = student.change(add=["B"])
        assert refusal.status == 503 and "Retry-After" in refusal.headers
        error = school.run("verify", status=1).stderr
    finally:
        postgres.start()
    await_ready([server])
    assert student.change(add=["B"]).ok()["enrolled"] == ["A", "B"]
    assert error.count("\n") == 1 and "refused" in error and "is back" in server.stderr
    assert postgres.password not in error + server.stderr + server.stdout


def test_a_url_with_several_hosts_fails_over_even_to_a_standby_that_was_behind(school, postgres):
    school.import_enrollments([{"student": "s1", "section": "A"}])
    with Cluster(copy_of=postgres) as standby:
        hosts = f"127.0.0.1:{postgres.port}"
        school.db = school.db.replace(hosts, f"{hosts},127.0.0.1:{standby.port}")
        server = school.serve()
        first, second = server.login("s1"), server.login("s2")
        first.change(add=["B"]).ok()
        postgres.stop(crash=True)
        try:
            wait_until(lambda: first.me()["enrolled"] == ["A"])
            wait_until(lambda: second.change(add=["B"]).status == 200)
            assert "lost events" in server.stderr and postgres.password not in server.stderr
            assert "enrollments: 2" in school.run("verify").stdout
            server.stop()
        finally:
            postgres.start()


def test_a_read_only_host_is_passed_over(school, postgres):
    with Cluster(copy_of=postgres) as standby:
        standby.query(standby.url(), "ALTER SYSTEM SET default_transaction_read_only = on")
        standby.restart()
        hosts = f"127.0.0.1:{postgres.port}"
        run("--db", school.db.replace(hosts, f"127.0.0.1:{standby.port},{hosts}"), "close")
    assert school.serve().login("s1").change(add=["A"]).code == "not_open"


def test_a_term_is_copied_both_ways(make_term):
    first = make_term(database="sqlite")
    first.import_sections([{"section": "A'\\\"{,}", "course": "选课", "capacity": 1}])
    first.import_students(6000)
    first.open()
    second = make_term(init=False)
    third = Term(first.directory, str(first.directory / "back.db"))
    first.run("copy", second.db)
    assert "already exists" in first.run("copy", second.db, status=1).stderr
    second.run("copy", third.db)
    assert first.run("verify").stdout == second.run("verify").stdout == third.run("verify").stdout
    assert first.export("journal") == third.export("journal")
    token = first.serve().token("s1")
    second.serve().connect(token).change(add=["A'\\\"{,}"]).ok()


def test_a_database_that_is_not_ours_is_left_alone(make_term, postgres):
    term = make_term(init=False)
    postgres.query(term.db, "CREATE TABLE sections (id integer)")
    assert "millennium init" in term.run("open", status=1).stderr
    assert '"sections" already exists' in term.run("init", status=1).stderr
    assert postgres.query(term.db, "SELECT tablename FROM pg_tables WHERE schemaname = 'public'") \
        == [("sections",)]


@pytest.mark.parametrize("password", ["hunter2", "hun@ter2", "hun%ter2"])
def test_a_password_is_never_shown(postgres, password):
    url = postgres.url().replace(postgres.password, password)
    in_query = postgres.url().replace(f":{postgres.password}", "") + f"?password={password}"
    for location in url, in_query:
        result = run("--db", location, "serve", "--listen", "127.0.0.1:0", status=1)
        assert "ter2" not in result.stdout + result.stderr and result.stderr.count("\n") == 1
