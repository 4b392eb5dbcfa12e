"""The timetable search, and the nearest timetable to a refused one."""

import itertools
import random

import pytest
from api_school import meets, refusal

WEEK = "mon tue wed thu fri".split()


def find(client, **wish):
    return client.post("/me/timetables", wish).ok()


def offered(client, **wish):
    return [" ".join(sorted(one["sections"])) for one in find(client, **wish)["timetables"]]


def why_not(client, **wish):
    reply = find(client, **wish)
    assert reply["timetables"] == []
    return [problem["key"] for problem in reply["problems"]]


def at(days, hour):
    return meets(days, f"{hour:02}:00", f"{hour + 1:02}:00")


@pytest.fixture
def ann(school):
    for id, days, hour in [("A-1", "mon", 8), ("A-2", "tue", 11), ("A-3", "wed", 14),
                           ("B-1", "mon", 9), ("B-2", "tue", 11)]:
        school.section(id, 1, credits=3, meetings=at(days, hour))
    return school.student("ann")


def test_preferences_kept_sections_and_blocked_times(school, ann):
    both = ["a", "B"]
    school.term.close()
    assert len(offered(ann, courses=both)) == 5
    assert offered(ann, courses=both, prefer=["late_starts"], limit=1) == ["A-3 B-2"]
    assert offered(ann, courses=both, prefer=["free_days", "late_starts"])[:2] == [
        "A-1 B-1", "A-3 B-2"]
    assert offered(ann, courses=["B"], keep=["A-2"]) == ["A-2 B-1"]
    assert offered(ann, courses=both, blocked=[{"days": ["wed"]}, {"end": "09:00"}]) == ["A-2 B-1"]
    assert why_not(ann, keep=["A-2", "B-2"]) == ["timetable.none"]
    assert why_not(ann, courses=both, blocked=[{}]) == ["timetable.no_section"]
    shown = school.term.run("student", "plan", "ann", "A", "B", "--blocked", "wed",
                            "--blocked", "mon,tue 00:00-09:00").stdout.splitlines()
    assert [line.split("\t")[:3] for line in shown[1:]] == [
        ["1", "add", "A-2"], ["1", "add", "B-1"]]
    school.term.run("student", "plan", "ann", "A", "--blocked", "noon", status=2)


def test_only_what_the_rules_allow_is_offered(school, ann):
    school.student("bob").change(["A-1"]).ok()
    school.admin.patch("/admin/sections/A-3", {"reserved": [{"group": "x", "seats": 1}]}).ok()
    assert offered(ann, courses=["A", "B"]) == ["A-2 B-1"]
    assert why_not(ann, keep=["A-1"]) == ["timetable.no_section", "section_full.taken"]
    school.section("C-1", corequisites="E1")
    school.section("E1-1")
    school.section("D-1", prerequisites="Z1")
    assert why_not(ann, courses=["C"]) == ["timetable.none", "corequisite.unmet"]
    assert offered(ann, courses=["C", "E1"]) == ["C-1 E1-1"]
    assert why_not(ann, courses=["D"]) == ["timetable.no_section", "prerequisite.unmet"]
    school.settings(max_credits=5)
    assert why_not(ann, courses=["A", "B"]) == ["timetable.none", "credit_limit.exceeded"]


def test_linked_sections_go_only_with_their_own(school):
    for id, component, link, hour in [("A-1", "lecture", "a", 8), ("A-2", "lecture", "b", 9),
                                      ("A-3", "lecture", "online", 10), ("A-L1", "lab", "a", 11),
                                      ("A-L2", "lab", "b", 11), ("A-L3", "lab", "b", 12)]:
        school.section(id, component=component, link=link, meetings=at("mon", hour))
    ann = school.student("ann")
    assert sorted(offered(ann, courses=["A"])) == ["A-1 A-L1", "A-2 A-L2", "A-2 A-L3", "A-3"]
    school.admin.patch("/admin/sections/A-L1", {"capacity": 0}).ok()
    reply = ann.post("/me/changes?nearest=1", {"add": ["A-1", "A-L1"]}).json
    assert sorted(reply["nearest"]["sections"]) == ["A-3"]
    school.admin.patch("/admin/sections/A-3", {"deny": "x"}).ok()
    assert offered(school.student("bob", groups=["x"]), courses=["A"]) == ["A-2 A-L2", "A-2 A-L3"]


def test_held_seats_stay_unless_their_course_is_asked_for(ann):
    ann.change(["A-2"]).ok()
    assert offered(ann, courses=["B"]) == ["A-2 B-1"]
    assert "A-2 B-1" in offered(ann, courses=["A", "B"])
    assert offered(ann, keep=["B-2"], drop=["A-2"]) == ["B-2"]
    reply = find(ann, courses=["A"], keep=["B-2"], prefer=["late_starts"])
    best = reply["timetables"][0]
    assert (best["days"], best["earliest"], best["gap_minutes"]) == (2, "11:00", 0)
    assert sorted(section["id"] for section in reply["sections"]) == ["A-1", "A-2", "A-3", "B-2"]
    assert sorted(ann.change(best["add"], best["drop"]).ok()["enrolled"]) == ["A-3", "B-2"]


def test_a_refusal_comes_with_the_nearest_timetable(school, ann):
    school.section("M-1", 0, title="Cello")
    school.section("M-2", title="Violin")
    school.section("R-1", credits=1, max_credits=4)
    school.student("bob").change(["A-1"]).ok()
    change = {"add": ["A-1", "B-2", {"section": "R-1", "credits": 2}]}
    assert "nearest" not in ann.post("/me/changes", change).json
    assert ann.post("/me/changes?nearest=1", {"add": ["M-1"]}).json["nearest"] is None
    for path in ["/me/changes?nearest=1&dry_run=1", "/me/changes?nearest=1"]:
        reply = ann.post(path, change)
        assert refusal(reply) == ["section_full"]
        nearest = reply.json["nearest"]
        assert (nearest["changed"], [one["id"] for one in nearest["replacements"]]) == (1, ["A-3"])
    school.settings(open=False)
    assert ann.post(path, change).json["nearest"] is None
    school.settings(open=True)
    assert ann.change(nearest["add"], nearest["drop"]).ok()["enrolled_credits"] == {
        "A-3": 3, "B-2": 3, "R-1": 2}


def figures(picks):
    hours = [sorted(hour for days, hour in picks if day in days) for day in WEEK]
    hours = [day for day in hours if day]
    return len(hours), sum(day[-1] - day[0] + 1 - len(day) for day in hours) * 60


def test_the_best_are_those_that_trying_every_combination_finds(school):
    dice = random.Random(2)
    parts = [("A", "lecture"), ("A", "lab"), ("B", ""), ("C", ""), ("D", "")]
    times = [[(" ".join(dice.sample(WEEK, 2)), dice.randrange(8, 14)) for _ in range(6)]
             for _ in parts]
    for (course, component), options in zip(parts, times):
        for number, time in enumerate(options + options[:2]):
            school.section(f"{course}-{component}{number}", component=component, meetings=at(*time))
    possible = sorted(figures(picks) for picks in itertools.product(*times) if not any(
        a[1] == b[1] and set(a[0].split()) & set(b[0].split())
        for a, b in itertools.combinations(picks, 2)))
    ann = school.student("ann")
    reply = find(ann, courses=list("ABCD"), prefer=["free_days"], limit=20)
    assert reply["complete"]
    assert [(one["days"], one["gap_minutes"]) for one in reply["timetables"]] == possible[:20]
    assert all(ann.post("/me/check", {"add": one["add"]}).ok()["ok"] for one in reply["timetables"])


def test_a_hopeless_search_stops(school):
    """Twelve courses cannot share eleven hours, and only trying would show it."""
    school.term.import_sections([
        {"section": f"C{n}-{hour}", "course": f"C{n}", "capacity": 1, "days": "Mon",
         "start": f"{hour:02}:00", "end": f"{hour:02}:50"}
        for n in range(13) for hour in range(8, 19)])
    ann = school.student("ann")
    assert why_not(ann, courses=[f"C{n}" for n in range(12)]) == ["timetable.gave_up"]
    assert len(offered(ann, courses=[f"C{n}" for n in range(11)])) == 10
    assert ann.post("/me/timetables", {"courses": [f"C{n}" for n in range(13)]}).status == 400


def test_bad_wishes_are_refused(ann):
    for wish in [{}, {"course": ["A"]}, {"courses": ["A"], "limit": 51},
                 {"courses": ["A"], "prefer": ["naps"]}, {"keep": ["A-1"], "drop": ["A-1"]},
                 {"courses": ["A"], "blocked": [{"start": "10:00", "end": "09:00"}]}]:
        assert refusal(ann.post("/me/timetables", wish), 400) == ["invalid_request"], wish
    for wish in [{"courses": ["Q"]}, {"courses": ["x" * 200]}, {"courses": [{}]}, {"keep": ["Q"]}]:
        assert ann.post("/me/timetables", wish).status == 404, wish
