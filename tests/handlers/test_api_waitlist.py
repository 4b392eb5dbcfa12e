"""Waitlists, notices and the lottery."""

import hashlib

from api_school import from_now, positions, refusal
from support import wait_until


def wait(student, *add, drop=()):
    return student.post("/me/waitlist", {"add": list(add), "drop": list(drop)})


def test_a_drop_promotes_in_order_and_cascades(school):
    school.section("A-1", 1)
    school.section("B-1", 1)
    ann, bob, cat, dan = school.students("ann", "bob", "cat", "dan")
    assert wait(ann, "A-1").ok()["enrolled"] == ["A-1"]
    bob.change(["B-1"]).ok()
    [row] = wait(bob, "A-1", drop=["B-1"]).ok()["waitlisted"]
    assert (row["position"], row["drop"], row["problems"][0]["code"]) == (
        1, ["B-1"], "section_full")
    assert positions(wait(cat, "A-1").ok()) == {"A-1": 2}
    wait(dan, "B-1").ok()
    assert school.show("A-1")["waiting"] == 2

    ann.change(drop=["A-1"]).ok()
    assert (bob.me()["enrolled"], dan.me()["enrolled"]) == (["A-1"], ["B-1"])
    assert positions(cat.me()) == {"A-1": 1}
    assert positions(cat.delete("/me/waitlist/A-1").ok()) == {}
    assert cat.delete("/me/waitlist/A-1").status == 200


def test_an_entry_has_a_row_for_each_section_and_entries_are_limited(school):
    school.section("P-1", 0, component="lecture")
    school.section("P-L", 0, component="lab")
    school.section("Q-1", 0)
    school.settings(max_waitlists=1)
    ann = school.student("ann")
    assert positions(wait(ann, "P-1", "P-L").ok()) == {"P-1": 1, "P-L": 1}
    assert refusal(wait(ann, "Q-1")) == ["waitlist_limit"]
    assert positions(ann.delete("/me/waitlist/P-L").ok()) == {}


def test_a_waiter_on_hold_is_skipped_sees_why_and_is_told_of_promotion(school):
    school.section("A-1", 0)
    ann, bob = school.students("ann", "bob")
    wait(ann, "A-1").ok()
    wait(bob, "A-1").ok()
    school.admin.patch("/admin/students/ann", {"hold": "Fees"}).ok()
    school.admin.patch("/admin/sections/A-1", {"capacity": 2}).ok()
    assert bob.me()["enrolled"] == ["A-1"]
    assert [problem["code"] for problem in ann.me()["waitlisted"][0]["problems"]] == ["hold"]
    school.admin.patch("/admin/students/ann", {"hold": ""}).ok()
    assert ann.me()["enrolled"] == ["A-1"]

    inbox = bob.get("/me/notices").ok()
    [notice] = inbox["notices"]
    assert (notice["section"], notice["read"], bob.me()["unread_notices"]) == ("A-1", False, 1)
    assert bob.post("/me/notices/read", {"seq": notice["seq"] - 1}).ok() == inbox
    assert bob.post("/me/notices/read").ok() == {"notices": [{**notice, "read": True}], "unread": 0}


def test_a_released_reservation_promotes_by_itself(school):
    school.section("A-1", 1, reserved=[{"group": "majors", "seats": 1}])
    ann = school.student("ann")
    assert positions(wait(ann, "A-1").ok()) == {"A-1": 1}
    school.admin.patch("/admin/sections/A-1", {
        "reserved": [{"group": "majors", "seats": 1, "until": from_now(seconds=0.2)}]}).ok()
    wait_until(lambda: ann.me()["enrolled"] == ["A-1"])


def test_a_lottery_from_ranking_to_its_published_seed(school):
    school.section("A-1", 1)
    senior = school.student("sam", groups=["seniors"])
    others = school.students("ann", "bob")
    ballot = {"choices": [{"add": ["A-1"], "drop": []}]}
    assert school.public.get("/term").ok()["lottery"] is None
    assert refusal(school.admin.post("/admin/lottery/draw")) == ["no_lottery"]

    early = school.admin.put("/admin/lottery", {"opens_at": from_now(hours=1)}).ok()["lottery"]
    assert (early["status"], early["seed"], early["max_choices"]) == ("scheduled", None, 10)
    assert senior.put("/me/ballot", ballot).status == 409
    school.admin.put("/admin/lottery", {"priority": ["seniors"]}).ok()
    assert refusal(senior.change(["A-1"])) == ["not_open"]
    assert senior.get("/me/ballot").ok() == {"choices": []}
    for student in [*others, senior]:
        assert student.put("/me/ballot", ballot).ok() == student.get("/me/ballot").ok() == ballot
    pending = school.public.get("/term").ok()["lottery"]
    assert (pending["status"], pending["ballots"], pending["seed"]) == ("open", 3, None)

    drawn = school.admin.post("/admin/lottery/draw").ok()["lottery"]
    assert drawn["status"] == "drawn"
    assert hashlib.sha256(drawn["seed"].encode()).hexdigest() == early["seed_hash"]
    assert senior.me()["enrolled"] == ["A-1"]
    assert sorted(positions(student.me())["A-1"] for student in others) == [1, 2]


def test_a_lottery_can_be_called_off_or_left_to_draw_on_time(school):
    school.section("A-1")
    ann = school.student("ann")
    school.admin.put("/admin/lottery", {}).ok()
    assert school.admin.delete("/admin/lottery").ok()["lottery"] is None
    school.admin.put("/admin/lottery", {}).ok()
    ann.put("/me/ballot", {"choices": [{"add": ["A-1"]}]}).ok()
    school.admin.put("/admin/lottery", {"closes_at": from_now(seconds=1)}).ok()
    wait_until(lambda: ann.me()["enrolled"] == ["A-1"])


def test_notices_are_marked_read_past_a_million_events(school):
    school.section("A-1")
    ann = school.student("ann")
    school.admin.post("/admin/students/ann/changes", {"add": ["A-1"]}).ok()
    for body in ({"seq": -1}, {"seq": "1"}, {"seq": 1, "more": 1}, {"more": 1}):
        assert refusal(ann.post("/me/notices/read", body), 400) == ["invalid_request"]
    assert ann.post("/me/notices/read", {"seq": 1}).ok()["unread"] == 1
    assert ann.post("/me/notices/read", {"seq": 2 ** 32 + 1}).ok()["unread"] == 0
