"""Exports take little memory, end when nobody wants them, and do nothing to a terminal."""

import contextlib
import io
import sqlite3
import zipfile

import pytest

from support import BUILD, read_csv, wait_until

NAMES = ["a\x1b[2Jb", "a\x9b2Jb", "a\u202eb", "a\u2066b\x7f", "_x000D_", "a\nb\tc", "_x001B_",
         "_x005F_x", "_x001B\x1b", "_x0041_", " =1+1", "\u00a0@x", "  -1", "\uff1d1", "' =1"]


def request_for(term, query):
    return (f"GET /api/v1/admin/export/{query} HTTP/1.1\r\nHost: t\r\n"
            f"Authorization: Bearer {term.token}\r\n\r\n")


def test_text_stays_text_and_comes_back_the_same(term):
    admin = term.serve().admin
    for number, name in enumerate(NAMES):
        admin.post("/admin/students", {"student": f"s{number}", "name": name}).ok(201)
    section = {"id": "A", "course": "A", "capacity": 1, "title": "a\rb"}
    admin.post("/admin/sections", section).ok(201)
    for table in ("journal", "sections", "students"):
        file = admin.get(f"/admin/export/{table}").text
        assert not set(file) & set("\x1b\x9b\u202e\u2066\x7f\r")
    names = [row["name"] for row in read_csv(file)]
    assert names[0] == "a_x001B_[2Jb" and names[9] == "_x0041_"
    assert names[10:] == ["'" + name for name in NAMES[10:]]
    assert f"0 changed, {len(NAMES)} unchanged" in term.import_table("students", file).stdout


def test_an_import_report_cannot_reorder_a_terminal(term):
    done = term.import_table("students", "student,name,x\u2066y\ns1,a\u202eb,\n", "--dry-run")
    assert "a?b" in done.stdout and not set(done.stdout + done.stderr) & set("\u202e\u2066")


@pytest.mark.parametrize("bad", ["\x85", "\x9b", "\u202e"])
def test_a_new_id_cannot_hold_a_control(term, bad):
    admin = term.serve().admin
    for route, body in [
            ("students", {"student": f"a{bad}"}),
            ("students", {"student": "a", "groups": [f"a{bad}"]}),
            ("sections", {"id": f"a{bad}", "course": "C", "capacity": 1}),
            ("sections", {"id": "a", "course": f"a{bad}", "capacity": 1}),
            ("tokens", {"name": f"a{bad}"})]:
        assert 'begins "a"' in admin.post(f"/admin/{route}", body).ok(400)["detail"]
    refused = term.import_students(["fine", f"a{bad}b"], status=1)
    assert refused == {} and term.export("students") == []


def test_such_ids_of_release_1_go_on_working(make_term, release_1):
    term = make_term(program=release_1)
    student, section = "s\x9b1", "A\x851"
    term.import_students([{"student": student, "groups": "g\x9b"}])
    term.import_sections([{"section": section, "course": "C\x9b1", "capacity": 1}])
    term.program = BUILD.millennium
    server = term.open().serve()
    server.login(student).change([section]).ok()
    server.admin.patch("/admin/sections/A%C2%851", {"capacity": 2}).ok()
    server.admin.patch("/admin/students/s%C2%9B1", {"name": "Ann"}).ok()
    server.admin.post("/admin/students", {"student": "s2", "groups": ["g\x9b"]}).ok(201)
    file = term.run("export", "enrollments").stdout
    assert "s_x009B_1" in file and "1 unchanged" in term.import_enrollments(file).stdout
    assert len(make_term("--from", term.db).export("students")) == 2


def lengthen_journal(term, events):
    """Repeats one event that changes nothing, far faster than commands could."""
    term.import_students(1)
    term.import_completed("student,course,grade\ns1,CS101,A\n")
    with sqlite3.connect(term.db) as db:
        rest = ", ".join(row[1] for row in db.execute("PRAGMA table_info(journal)")
                         if row[1] != "seq")
        [[last]] = db.execute("SELECT max(seq) FROM journal")
        db.execute(f"""WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ?)
                       INSERT INTO journal (seq, {rest})
                       SELECT seq + i, {rest} FROM n, journal WHERE seq = ?""", (events, last))
    db.close()
    return last + events


@pytest.fixture(scope="module")
def long_term(make_module_term):
    term = make_module_term()
    term.events = lengthen_journal(term, 150_000)
    # A server's first work on a long journal is its caches, which would count against an export.
    with term.serve(), contextlib.closing(sqlite3.connect(term.db)) as db:
        wait_until(lambda: db.execute("SELECT 1 FROM sqlite_schema WHERE name = 'history_index'")
                   .fetchall() and db.execute("SELECT 1 FROM history_index WHERE upto > ?",
                                              [term.events - 8192]).fetchall())
    return term


def peak_bytes(server):
    with open(f"/proc/{server.pid}/status") as status:
        return next(int(line.split()[1]) << 10 for line in status if line.startswith("VmHWM"))


def spools(server):
    return [name for name in server.open_files() if name.endswith("(deleted)")]


@pytest.mark.slow
@pytest.mark.sqlite_only
def test_a_long_export_is_whole_and_takes_little_memory(long_term):
    with long_term.serve() as server:
        before = peak_bytes(server)
        file = server.admin.get("/admin/export/journal").body
        book = server.admin.get("/admin/export/journal?format=xlsx").body
        assert peak_bytes(server) - before < 6 << 20 < len(file)
        wait_until(lambda: not spools(server))
    assert file.count(b"\n") == long_term.events + 1
    sheet = zipfile.ZipFile(io.BytesIO(book)).read("xl/worksheets/sheet1.xml")
    assert sheet.count(b"</row>") == long_term.events + 1 and sheet.endswith(b"</worksheet>")


@pytest.mark.slow
@pytest.mark.sqlite_only
@pytest.mark.parametrize("query", ["journal?format=xlsx", "students"])
def test_an_export_ends_with_its_client(long_term, query):
    with long_term.serve() as server:
        server.raw().send(request_for(long_term, query)).close()
        wait_until(lambda: server.metrics()['millennium_http_requests_total{status="5xx"}'] == 1)
        assert not spools(server)


@pytest.mark.slow
@pytest.mark.sqlite_only
def test_an_export_ends_with_the_server(long_term):
    server = long_term.serve()
    connections = [server.raw().send(request_for(long_term, "journal?format=xlsx"))
                   for _ in range(6)]
    wait_until(lambda: spools(server))
    server.process.terminate()
    assert 503 in {connection.reply().status for connection in connections
                   if connection.stream.peek(1)}
    server.stop()


def test_a_client_that_only_half_closes_gets_its_export(term):
    term.import_students(3000)
    connection = term.serve().raw().send(request_for(term, "students") * 2)
    connection.half_close()
    assert [len(read_csv(connection.reply().text)) for _ in range(2)] == [3000, 3000]
    assert connection.rest() == b""
