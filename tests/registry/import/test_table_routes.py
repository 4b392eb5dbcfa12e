"""The upload and download routes."""

import io
from urllib.parse import urlencode

import openpyxl
from support.term import read_csv

FILE = "CRN,Course,Seats,Max Enrollment\n10001,CS101,5,7\n"


def upload(server, table, body, *query, **options):
    return server.admin.post(f"/admin/import/{table}?{urlencode(query)}", body=body, **options)


def test_question_preview_and_confirmation(term):
    server = term.serve()
    asked = upload(server, "sections", FILE, ("dry_run", 1)).ok()
    assert asked["status"] == "questions"
    assert [(column["header"], column["field"]) for column in asked["columns"]] == [
        ("CRN", "section"), ("Course", "course"), ("Seats", None), ("Max Enrollment", None)]
    refused = upload(server, "sections", FILE).ok(422)
    assert refused["code"] == "import_refused" and {**refused["report"], "affected": []} == asked

    choice = asked["questions"][0]["choices"][1]
    answer = (choice["option"], choice["value"])
    preview = upload(server, "sections", FILE, answer, ("dry_run", 1)).ok()
    assert (preview["status"], preview["added"]) == ("ready", 1)
    assert server.client.get("/sections/10001").status == 404
    assert upload(server, "sections", FILE, answer).ok()["status"] == "imported"
    assert server.client.get("/sections/10001").ok()["capacity"] == 7


def test_bad_uploads_change_nothing(term):
    server = term.serve()
    report = upload(server, "sections", "section,course,capacity\n1,A1,x\n").ok(422)["report"]
    assert [(error["row"], error["column"], error["value"]) for error in report["errors"]] == [
        (2, "capacity", "x")]
    assert upload(server, "sections", b"").ok(422)["report"]["status"] == "errors"
    good = "section,course,capacity\n1,A1,5\n"
    upload(server, "sections", good, ("dryrun", 1)).ok(400)
    upload(server, "sections", good, ("dry_run", "")).ok(400)
    upload(server, "sections", good, ("set", b"title=\xff")).ok(422)
    upload(server, "journal", good).ok(404)
    assert term.export("sections") == []


def test_a_retry_with_the_same_key_gets_the_same_codes(term):
    server = term.serve()
    file = "student,name\n007,Ann\n"
    key = {"Idempotency-Key": "0123456789abcdef"}
    assert upload(server, "students", file, ("dry_run", 1), headers=key).ok()["codes"] is None
    upload(server, "students", file, headers={"Idempotency-Key": "short"}).ok(400)
    codes = upload(server, "students", file, headers=key).ok()["codes"]
    assert upload(server, "students", file, headers=key).ok()["codes"] == codes
    for other in [{}, {"Idempotency-Key": "fedcba9876543210"}]:
        assert upload(server, "students", file, headers=other).ok()["codes"] is None
    server.client.post("/login", {"student": "007", "code": read_csv(codes)[0]["code"]}).ok()


def test_enrolments_against_the_rules_need_a_reason(term):
    term.import_sections("section,course,capacity\nA,CS101,0\n")
    term.import_students(1)
    server = term.serve()
    file = "student,section\ns1,A\n"
    choice = upload(server, "enrollments", file).ok(422)["report"]["questions"][0]["choices"][0]
    upload(server, "enrollments", file, (choice["option"], "agreed")).ok()
    assert [row["override"] for row in term.export("enrollments")] == ["section_full: agreed"]


def test_downloads(term):
    term.import_sections("section,course,capacity\n06710,CS101,5\n")
    admin = term.serve().admin
    reply = admin.get("/admin/export/sections")
    assert reply.text == term.run("export", "sections").stdout
    assert reply.headers["Content-Disposition"] == 'attachment; filename="sections.csv"'
    book = openpyxl.load_workbook(io.BytesIO(admin.get("/admin/export/sections?format=xlsx").body))
    assert [cell.value for cell in book["sections"][2][:3]] == ["06710", "CS101", 5]
    admin.get("/admin/export/sections?format=pdf").ok(400)
    admin.get("/admin/export/codes").ok(404)
