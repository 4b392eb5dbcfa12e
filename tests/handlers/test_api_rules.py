"""Changes of timetable, and each rule as a client meets it."""

import json

import pytest
from api_school import from_now, meets, refusal
from support import wait_until


def refused(student, *add, drop=()):
    """The rules that a change breaks, which every way of asking must agree on."""
    before = student.me()
    reply = student.change(add, drop)
    assert student.change(add, drop, dry_run=True).json == reply.json
    check = student.post("/me/check", {"add": list(add), "drop": list(drop)}).ok()
    assert check == {"ok": False, "problems": reply.json["problems"]}
    assert student.me() == before
    return refusal(reply)


def test_add_swap_and_drop_are_safe_to_repeat(school):
    school.section("A-1", credits=1.5)
    school.section("A-2", credits=3)
    ann = school.student("ann", name="Ann")
    before = ann.me()
    assert ann.change(["A-1"], dry_run=True).ok() == before == ann.post("/me/changes").ok()
    assert ann.post("/me/check", {"add": ["A-1"]}).ok() == {"ok": True, "problems": []}
    for add, drop, credits in [(["A-1"], [], 1.5), (["A-2"], ["A-1"], 3), ([], ["A-2"], 0)]:
        me = ann.change(add, drop).ok()
        seq = school.public.get("/term").ok()["seq"]
        assert (me["enrolled"], me["credits"], me["name"]) == (add, credits, "Ann")
        assert ann.change(add, drop).ok() == me == ann.me()
        assert school.public.get("/term").ok()["seq"] == seq


def test_a_swap_into_a_full_section_keeps_the_old_seat(school):
    school.section("A-1")
    school.section("A-2", 1)
    ann, bob = school.students("ann", "bob")
    ann.change(["A-1"]).ok()
    bob.change(["A-2"]).ok()
    assert refused(ann, "A-2", drop=["A-1"]) == ["section_full"]


def test_every_broken_rule_is_listed(school):
    school.section("A-1", credits=3, meetings=meets("mon", "09:00", "09:50"))
    school.section("A-2", 0, credits=3, meetings=meets("mon", "09:30", "10:00"))
    school.section("B-1", meetings=meets("mon", "09:50", "10:30"))
    ann = school.student("ann", max_credits=5)
    assert ann.change(["A-1", "B-1"]).ok()["credit_limit"] == 5
    assert set(refused(ann, "A-2")) == {
        "section_full", "duplicate_course", "time_conflict", "credit_limit"}
    problems = ann.change(["A-2"]).json["problems"]
    assert {(p["section"], p["other"]) for p in problems if p["code"] == "time_conflict"} == {
        ("A-2", "A-1"), ("A-2", "B-1")}


def test_prerequisites_follow_completed_courses(school):
    school.section("C-1", prerequisites="CS101 and (MA101 or MA102)")
    ann = school.student("ann")
    for course, grade in [("CS 101", "A"), ("MA102", "F")]:
        school.admin.post("/admin/students/ann/completed", {"course": course, "grade": grade}).ok()
    assert refused(ann, "C-1") == ["prerequisite"]
    file = school.admin.post("/admin/students/ann/completed", {"course": "MA102"}).ok()
    assert len(file["completed"]) == 2
    ann.change(["C-1"]).ok()


def test_corequisites_and_components_go_together(school):
    school.section("PH1-1", component="lecture", corequisites="MA1")
    school.section("PH1-L", component="lab")
    school.section("MA1-1")
    ann = school.student("ann")
    assert refused(ann, "PH1-1", "MA1-1") == refused(ann, "PH1-1", "PH1-L") == ["corequisite"]
    ann.change(["PH1-1", "PH1-L", "MA1-1"]).ok()
    assert refused(ann, drop=["MA1-1"]) == ["corequisite"]


def test_reserved_seats_and_holds(school):
    school.section("A-1", 1, reserved=[{"group": "majors", "seats": 1}])
    assert refused(school.student("ann"), "A-1") == ["reserved"]
    bob = school.student("bob", groups=["majors"], hold="Library fine")
    assert refused(bob, "A-1") == ["hold"] and bob.me()["hold"] == "Library fine"
    school.admin.patch("/admin/students/bob", {"hold": None}).ok()
    assert bob.change(["A-1"]).ok()["hold"] is None


def test_a_student_picks_credits(school):
    school.section("R-1", credits=1, max_credits=4)
    ann = school.student("ann")
    assert ann.change(["R-1"]).ok()["enrolled_credits"] == {"R-1": 1}
    assert ann.change([{"section": "R-1", "credits": 2.5}]).ok()["enrolled_credits"] == {"R-1": 2.5}
    assert ann.change([{"section": "R-1", "credits": 5}]).status == 400


def test_times_apply_by_term_and_group_and_a_cart_can_be_kept_before(school):
    school.section("A-1")
    ann, senior = school.student("ann"), school.student("sam", groups=["seniors"])
    school.settings(timezone="America/New_York", opens_at="2190-01-11T09:00",
                    windows=[{"group": "seniors", "opens_at": from_now(seconds=0.3)}])
    assert ann.me()["opens_at"] == "2190-01-11T14:00:00Z"
    assert refused(ann, "A-1") == ["not_open"]
    assert ann.get("/me/cart").ok() == {"add": [], "drop": []}
    assert ann.put("/me/cart", {"add": ["A-1"]}).ok() == ann.get("/me/cart").ok() == {
        "add": ["A-1"], "drop": []}
    wait_until(lambda: senior.change(["A-1"]).status == 200)
    school.settings(opens_at=None, windows=[], drop_deadline=from_now(hours=-1))
    assert refused(senior, drop=["A-1"]) == ["not_open"]
    school.admin.post("/admin/close").ok()
    assert refused(ann, "A-1") == ["not_open"]


BAD_BODIES = [b"{", b"[]", b"7", b'{"add":"A-1"}', b'{"add":[7]}', b'{"add":[null]}',
              b'{"ad":[]}', b'{"dry_run":"yes"}',
              b'{"add":["\xff"]}', b'{"add":["A-1\\u0000"]}', b'{"add":["A-1"]}x',
              b'{"add":[],"add":["A-1"]}', b"[" * 5000, b'{"add":["A-1"],"student":"bob"}',
              b'{"add":["A-1"],"overrides":["hold"],"reason":"x"}']


@pytest.mark.parametrize("path", ["/me/changes", "/me/check", "/me/waitlist"])
def test_bad_input_changes_nothing(school, path):
    school.section("A-1")
    ann = school.student("ann")
    seq = school.public.get("/term").ok()["seq"]
    for body in BAD_BODIES:
        assert ann.post(path, body=body).status == 400, body
    assert refusal(ann.change(["A-1", "none"]), 404) == ["unknown_section"]
    assert school.public.get("/term").ok()["seq"] == seq


def test_pipelined_requests_keep_their_order_around_commits(school):
    school.section("A-1")
    token = school.student("ann").token

    def request(line, body=None):
        text = json.dumps(body) if body else ""
        return (f"{line} HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer {token}\r\n"
                f"Content-Length: {len(text)}\r\n\r\n{text}")

    read = request("GET /api/v1/sections/A-1")
    connection = school.server.raw().send(10 * (
        read + request("POST /api/v1/me/changes", {"add": ["A-1"]}) + read
        + request("POST /api/v1/me/changes", {"drop": ["A-1"]})))
    assert [connection.reply().ok()["enrolled"] for _ in range(40)] == 10 * [0, ["A-1"], 1, []]


def test_clients_may_hang_up_while_they_wait(school):
    school.section("A-1")
    ann = school.student("ann")
    body = '{"add":["A-1"]}'
    for token, line in 10 * [(ann.token, "POST /api/v1/me/changes"),
                             (school.term.token, "GET /api/v1/admin/students/ann/history")]:
        school.server.raw().send(f"{line} HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer {token}\r\n"
                                 f"Content-Length: {len(body)}\r\n\r\n{body}").close()
    wait_until(lambda: ann.me()["enrolled"] == ["A-1"])
