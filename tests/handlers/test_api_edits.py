"""Edits that say what they replace, and downloading a backup."""

import pytest
from api_school import meets, refusal
from support import run


@pytest.mark.parametrize("path, field, other", [
    ("/admin/sections/A-1", "title", "instructor"), ("/admin/students/ann", "name", "hold"),
    ("/admin/term", "name", None)])
def test_a_stale_write_is_refused_and_any_other_is_made(school, path, field, other):
    school.section("A-1")
    school.student("ann")

    def stored():
        reply = school.admin.get(path).ok()
        return reply.get("record", reply)[field]

    was = {field: stored()}
    school.admin.patch(path, {other: "Theirs"} if other else {"max_credits": 9}).ok()
    for _ in range(2):
        school.admin.patch(path, {field: "First", "was": was}).ok()
    for query in ["?dry_run=1", ""]:
        reply = school.admin.patch(path + query, {field: "Second", "was": was})
        assert refusal(reply) == ["stale_write"] and field in reply.json["detail"]
    for bad in [3, {"nothing": 1}, {field: 1}]:
        assert school.admin.patch(path, {field: "Third", "was": bad}).status == 400
    assert stored() == "First"


def test_a_sections_record_is_what_was_compares_with(school):
    school.section("A-1", meetings=[{"room": "Online"}] + meets("mon", "09:00", "10:00"))
    record = school.admin.get("/admin/sections/A-1").ok()["record"]
    school.admin.patch("/admin/sections/A-1", {"credits": 2, "meetings": [], "was": record}).ok()


def test_a_backup_is_the_whole_term_and_leaves_no_file_behind(make_school, make_term, tmp_path):
    spool = tmp_path / "spool"
    spool.mkdir()
    school = make_school(env={"TMPDIR": spool})
    school.section("A-1")
    school.student("ann").change(["A-1"]).ok()
    reply = school.admin.get("/admin/backup")
    assert reply.status == 200 and reply.headers["Content-Disposition"].endswith('.db"')
    assert list(spool.iterdir()) == []
    (tmp_path / "copy.db").write_bytes(reply.body)
    digests = [run("verify", "--db", db).stdout.split("digest")[1]
               for db in (tmp_path / "copy.db", school.term.db)]
    assert digests[0] == digests[1]
    assert school.admin.get("/admin/backup?rehearsal=1").status == 400
    for role in [["helpdesk"], ["instructor"], ["department", "--subjects", "A"]]:
        token = school.term.run("token", "add", role[0], "--role", *role).stdout.strip()
        assert school.connect(token).get("/admin/backup").status == 403
