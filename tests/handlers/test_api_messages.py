"""The one table of rules, the lists that must agree with it, and problems' keys and values."""

import re

from api_school import OPENAPI, meets
from support import ROOT, run


def placeholders(template):
    return set(re.findall(r"{(.*?)}", template))


def worded(school, problem):
    """What a page would make of the problem, for a term in UTC."""
    wording = school.public.get("/messages").ok()
    template = wording["messages"][problem["key"]]
    assert problem["key"].split(".")[0] == problem["code"]
    assert problem["values"].keys() == placeholders(template)
    return template.format(**{
        name: f"{value[:10]} {value[11:16]} UTC" if wording["types"][name] == "instant" else value
        for name, value in problem["values"].items()})


def test_every_list_of_rules_agrees_with_the_table(school):
    codes = [rule["code"] for rule in school.public.get("/rules").ok()["rules"]]
    assert "section_full" in codes
    assert sorted(OPENAPI["components"]["schemas"]["Rule"]["enum"]) == sorted(codes)
    table = (ROOT / "docs" / "rules.md").read_text().split("## The rules\n")[1].split("\n#")[0]
    assert re.findall(r"^\| `(\w+)` \|", table, re.M) == codes
    manual = re.search(r"The rules are (.*?)\.", (ROOT / "cli" / "millennium.1").read_text(), re.S)
    assert sorted(re.split(r",\s|\sand\s", manual[1])) == sorted(codes)
    shown = run("override", "grant", "--help").stdout
    assert re.findall(r"^  (\w+): ", shown, re.M) == codes


def test_every_template_is_well_formed_and_in_use(school):
    wording = school.public.get("/messages").ok()
    sources = "".join(path.read_text() for folder in ["registry", "handlers", "cli"]
                      for path in (ROOT / folder).rglob("*.c"))
    rows = re.findall(r'^WORDING\((\w+),\s+"(\w+)",\s+"(\w+)"',
                      (ROOT / "registry" / "rules" / "wording.h").read_text(), re.M)
    assert [f"{code}.{case}" for _, code, case in rows] == list(wording["messages"])
    for name, _, case in rows:
        assert case == "advice" or re.search(rf"MESSAGE[_(]{name}\b", sources), name
    named = set()
    for key, template in wording["messages"].items():
        assert not re.search("[{}]", re.sub(r"{\w+}", "", template)), key
        named |= placeholders(template)
    assert named == wording["types"].keys()
    for rule in school.public.get("/rules").ok()["rules"]:
        assert rule["advice"] == rule["code"] + ".advice"


def test_a_refusal_has_a_key_and_typed_values_that_give_its_detail(school):
    school.settings(timezone="UTC")
    school.section("A-1", credits=3, meetings=meets("mon", "09:00", "09:50"))
    school.section("A-2", 0, credits=2.5, meetings=meets("mon", "09:30", "10:00"),
                   prerequisites="MA101", corequisites="PH101")
    ann = school.student("ann", max_credits=5)
    ann.change(["A-1"]).ok()
    school.admin.patch("/admin/students/ann",
                       {"hold": 'a "{course}" %s', "opens_at": "2199-01-02T03:04Z"}).ok()
    reply = ann.change(["A-2"]).json
    problems = reply["problems"]
    assert [problem["detail"] for problem in problems] == [
        "Your registration opens at 2199-01-02 03:04 UTC.",
        'There is a hold on your record (a "{course}" %s). Ask the registrar to lift it.',
        "Sections A-2 and A-1 are both A. Keep only one of them.",
        "To take A you must first have passed MA101.",
        "A must be taken together with PH101.",
        "A (section A-2) meets at the same time as A (section A-1).",
        "With A you would have 5.5 credits, and your limit is 5.",
        "A (section A-2) has no seats on offer. You can join its waitlist."]
    for problem in [reply, *problems]:
        assert worded(school, problem) == problem["detail"]
    assert (reply["key"], reply["values"]) == ("not_open.early", {"time": "2199-01-02T03:04:00Z"})
    assert problems[6]["values"] == {"course": "A", "credits": 5.5, "max_credits": 5}
    assert [problem["code"] for problem in problems if "can_wait" in problem] == ["section_full"]
    assert ann.change(["A-2"], dry_run=True).json == reply


def test_refusals_that_break_no_rule_have_keys_too(school):
    school.section("A-1", 0, credits=1, max_credits=4)
    school.settings(max_waitlists=0)
    ann = school.student("ann")
    replies = {
        "unknown_section.named": ann.change(["Z-9"]),
        "unknown_section.bad_id": ann.change([" Z"]),
        "unknown_section.in_path": ann.get("/sections/Z-9"),
        "invalid_request.credits_range": ann.change([{"section": "A-1", "credits": 9}]),
        "invalid_request.add_and_drop": ann.change(["A-1"], ["A-1"]),
        "invalid_request.empty_wait": ann.post("/me/waitlist", {}),
        "waitlist_limit.none": ann.post("/me/waitlist", {"add": ["A-1"]}),
        "not_open.no_ranking": ann.put("/me/ballot", {}),
        "wrong_role.registrar": ann.get("/admin/term"),
        "unauthorized.signed_out": school.public.get("/me"),
        "invalid_credentials.code": school.public.post("/login", {"student": "ann", "code": "x"})}
    for key, reply in replies.items():
        assert (reply.json["key"], worded(school, reply.json)) == (key, reply.json["detail"])
    assert ann.delete("/me/waitlist/Z-9").json == replies["unknown_section.named"].json


def test_affected_students_have_keys_and_their_notices_are_whole(school):
    school.section("A-1", meetings=meets("mon", "09:00", "09:50"))
    school.section("B-1", credits=1)
    ann = school.student("ann", max_credits=2)
    ann.change(["A-1", "B-1"]).ok()
    edit = {"capacity": 0, "credits": 2.25, "meetings": meets("mon", "09:00", "09:50")}
    affected = school.admin.patch("/admin/sections/B-1", edit).ok()["affected"]
    affected += school.admin.delete("/admin/sections/B-1?reason=Flooded.").ok()["affected"]
    assert [(row["student"], row["section"]) for row in affected] == [("ann", "B-1")] * 4
    assert [row["detail"] for row in affected] == [worded(school, row) for row in affected] == [
        "ann stays in section B-1, beyond its capacity.",
        "ann now has sections B-1 and A-1 at the same time.",
        "ann now has 2.25 credits, beyond a limit of 2.",
        "ann was enrolled in section B-1."]
    assert {row["kind"]: row["text"] for row in ann.get("/me/notices").ok()["notices"]} == {
        "moved": "The time or place of B (section B-1) has changed, and it now meets at the same "
                 "time as A.",
        "credits": "B (section B-1) now counts for 2.25 credits.",
        "cancelled": "B (section B-1), which you were enrolled in, has been cancelled. Flooded."}
