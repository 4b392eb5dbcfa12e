"""Notices keep their keys and values, in a way that release 1 can live with."""

from support import BUILD


def notices(term):
    with term.serve() as server:
        history = server.admin.get("/admin/students/s1/history").ok()["events"]
        names = [event["name"] for event in history if event["kind"] == "notice"]
        return server.login("s1").get("/me/notices").ok()["notices"], names


def test_new_notices_have_a_key_and_release_1s_stay_as_they_are(make_term, release_1):
    term = make_term(program=release_1)
    term.import_sections([{"section": "A", "course": "A 1", "capacity": 2}])
    term.import_students(1)
    term.open().run("enroll", "s1", "A")
    [old], _ = notices(term)

    term.program = BUILD.millennium
    reason = 'A "flood" {course} 水'
    term.run("section", "cancel", "A", "--reason", reason)
    (new, kept), names = notices(term)
    assert kept == old and "key" not in old
    assert (new["kind"], new["key"]) == ("cancelled", "cancelled.enrolled_with_reason")
    assert new["values"] == {"course": "A 1", "section": "A", "reason": reason}
    assert names == ["cancelled", "enrolled"]
    assert "values" not in term.run("student", "history", "s1").stdout

    term.program = release_1
    assert [notice["text"] for notice in notices(term)[0]] == [new["text"], old["text"]]
