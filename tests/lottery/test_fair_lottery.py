"""The lottery, as a registrar and students who would game it meet it."""

import hashlib
import json
import subprocess
import sys
from datetime import datetime, timedelta, timezone
from pathlib import Path

import pytest
from support.wait import wait_until

FAR_OFF = "2099-01-01T00:00:00Z"
SOURCE = "The six numbers of the state's draw on 2 January"


@pytest.fixture
def school(term):
    return fill_school(term).serve()


def fill_school(term):
    term.import_sections([{"section": name, "course": f"{name}101", "capacity": 2, "credits": 3,
                           "prerequisites": "Z900" if name == "P" else ""} for name in "ABCDP"])
    term.import_students([{"student": f"s{i}", "name": f"Student {i}",
                           "groups": "seniors" if i > 4 else ""} for i in range(1, 7)])
    return term.open()


def run(school, *args, **options):
    """Runs a command, and has the server catch up, which any write makes it do."""
    done = school.term.run(*args, **options)
    school.admin.patch("/admin/term", {}).ok()
    return done


def ballot(*choices, **limits):
    return {"choices": [{"add": list(choice)} for choice in choices], **limits}


def rank(school, student, *choices, **limits):
    client = school.login(student)
    client.put("/me/ballot", ballot(*choices, **limits)).ok()
    return client


def public(school):
    return school.connect().get("/term").ok()


def log_of(school):
    return [(note["kind"], note["before"], note["after"]) for note in public(school)["lottery_log"]]


def notices(client):
    return [notice["key"] for notice in reversed(client.get("/me/notices").ok()["notices"])]


def verified(term):
    lines = term.run("verify").stdout.splitlines()
    assert lines[0] == "ok"
    return [line for line in lines if line.startswith("lottery: ")]


def close_soon(school, **fields):
    """A closing time must be ahead, and a loaded machine may take any time to say so."""
    def accepted():
        soon = datetime.now(timezone.utc) + timedelta(seconds=0.5)
        return school.admin.put("/admin/lottery", {"closes_at": soon.isoformat(
            timespec="milliseconds"), **fields}).status == 200

    wait_until(accepted)
    wait_until(lambda: public(school)["lottery"]["status"] != "open")


def recompute(school, directory, rows):
    (directory / "term.json").write_text(json.dumps(public(school)))
    done = subprocess.run([sys.executable, Path(__file__).with_name("draw_order.py"),
                           directory / "term.json"], input="\n".join(rows), text=True,
                          capture_output=True, check=True)
    return [tuple(line.split()) for line in done.stdout.splitlines()], done.stderr.strip()


@pytest.mark.parametrize("source", ["", SOURCE])
def test_an_outsider_recomputes_the_order(term, school, tmp_path, source):
    fields = {"priority": ["Seniors"], "source": source}
    school.admin.put("/admin/lottery", {"closes_at": FAR_OFF, **fields}).ok()
    students = {f"s{i}": rank(school, f"s{i}", "A") for i in range(1, 7)}
    close_soon(school, **fields)
    if source:
        school.admin.post("/admin/lottery/draw", {"value": "4 8 15 16 23 42"}).ok()
    wait_until(lambda: public(school)["lottery"]["seed"])
    receipts = {name: client.get("/me/receipt").ok()["receipt"]
                for name, client in students.items()}
    order = [(receipts[name]["ticket"], name)
             for name in sorted(receipts, key=lambda name: receipts[name]["place"])]
    rows = ["s1", "s2", "s3", "s4", "s5\tseniors", "s6\tseniors"]
    assert recompute(school, tmp_path, rows) == (order, "this is the whole order")
    assert recompute(school, tmp_path, rows[:2]) == (
        [entry for entry in order if entry[1] in rows[:2]], "this is not the whole order")
    assert [row["student"] for row in term.export("enrollments")].count(order[0][1]) == 1
    text = json.dumps(public(school))
    assert not any(ticket in text or f'"{name}"' in text for ticket, name in order)
    verified(term)


def test_cancelling_to_try_again_stays_visible(term, school):
    hashes = []
    for _ in range(2):
        hashes.append(school.admin.put("/admin/lottery", {}).ok()["lottery"]["seed_hash"])
        student = rank(school, "s1", "A")
        run(school, "lottery", "cancel")
    school.admin.put("/admin/lottery", {}).ok()
    run(school, "lottery", "draw")
    assert notices(student) == ["lottery_changed.cancelled"] * 2
    school.stop()
    school = term.serve()
    assert [(note["kind"], note["seed_hash"], note["ballots"])
            for note in public(school)["lottery_log"]] == [("cancelled", h, 1) for h in hashes]
    for lines in [verified(term), run(school, "lottery", "status").stdout.splitlines()[-2:]]:
        assert [line.split()[-1] for line in lines] == hashes
    seed = public(school)["lottery"]["seed"]
    school.admin.put("/admin/lottery", {}).ok()
    assert log_of(school)[-1] == ("succeeded", {"seed": seed}, {})


def test_every_change_after_the_first_ballot_stays_visible(term, school):
    school.admin.put("/admin/lottery", {"closes_at": FAR_OFF}).ok()
    run(school, "lottery", "schedule", "max_choices=5")
    run(school, "section", "edit", "A", "capacity=3")
    student = rank(school, "s1", "A")
    run(school, "section", "edit", "A", "title=Harmless")
    run(school, "student", "edit", "s2", "name=Harmless")
    run(school, "lottery", "schedule", "priority=friends", "--dry-run")
    assert log_of(school) == [] and notices(student) == []

    run(school, "lottery", "schedule", "priority=friends", "sections=A; B")
    run(school, "section", "edit", "A", "capacity=1")
    run(school, "section", "cancel", "B", "--reason", "No room")
    run(school, "section", "edit", "C", "capacity=9")
    run(school, "term", "set", "max_credits=3")
    run(school, "student", "edit", "s2", "groups=friends")
    run(school, "student", "edit", "s3", "groups=friends")
    run(school, "student", "edit", "s4", "hold=Secret")
    run(school, "student", "add", "ringer", "name=Ringer")
    run(school, "enroll", "s2", "A")
    assert notices(student) == ["lottery_changed.schedule", "lottery_changed.school"]
    old = public(school)["lottery"]["seed_hash"]
    run(school, "key", "replace")
    run(school, "lottery", "draw")
    drawn = public(school)["lottery"]
    assert log_of(school) == [
        ("schedule", {"priority": [], "sections": []},
         {"priority": ["friends"], "sections": ["A", "B"]}),
        ("section", {"capacity": 3}, {"capacity": 1}),
        ("section", {"offered": True}, {"offered": False}), ("other_sections", {}, {}),
        ("settings", {"max_credits": None}, {"max_credits": 3}),
        ("groups", {}, {}), ("records", {}, {}), ("new_students", {}, {}), ("seats", {}, {}),
        ("new_seed", {"seed_hash": old}, {"seed_hash": drawn["seed_hash"]}),
        ("drawn_early", {"closes_at": FAR_OFF}, {"closes_at": drawn["drawn_at"]})]
    assert public(school)["lottery_log"][5]["count"] == 2
    assert not any(word in json.dumps(public(school)) for word in ['"s2"', "ringer", "Secret"])
    assert notices(school.login("s1"))[2:] == [
        "lottery_changed.new_seed", "lottery_changed.early", "lottery.drawn"]
    assert len(verified(term)) == 11
    assert log_of(term.serve()) == log_of(school)


def test_a_large_import_is_counted_and_not_listed(term, school):
    school.admin.put("/admin/lottery", {}).ok()
    student = rank(school, "s1", "A")
    rows = "".join(f"N{i},N{i},1\n" for i in range(100))
    school.admin.post("/admin/import/sections", body="section,course,capacity\n" + rows).ok()
    log = public(school)["lottery_log"]
    assert (len(log), sum(note["count"] for note in log)) == (33, 100)
    assert notices(student) == ["lottery_changed.school"]


def test_the_public_value_comes_once_and_only_after_closing(term, school):
    def refusal(method, path, body=None):
        return school.admin.request(method, "/admin/lottery" + path, body).code

    assert refusal("PUT", "", {"source": SOURCE}) == "invalid_request"
    fields = {"source": SOURCE, "closes_at": FAR_OFF}
    seed_hash = school.admin.put("/admin/lottery", fields).ok()["lottery"]["seed_hash"]
    rank(school, "s1", "A")
    for query in ["", "?dry_run=true"]:
        assert refusal("POST", "/draw" + query, {"value": "1"}) == "lottery_open"
    assert refusal("PUT", "", {"closes_at": FAR_OFF}) == "invalid_request"
    assert refusal("PUT", "", {**fields, "closes_at": "2099-06-01T00:00:00Z"}) == "invalid_request"
    assert refusal("PUT", "", {**fields, "method": 1}) == "invalid_request"

    close_soon(school, source=SOURCE)
    run(school, "key", "replace")
    waiting = public(school)["lottery"]
    assert (waiting["status"], waiting["seed"], waiting["seed_hash"]) == ("closed", None, seed_hash)
    assert school.login("s2").put("/me/ballot", ballot("A")).code == "not_open"
    assert school.login("s2").change(["A"]).code == "not_open"
    assert school.login("s1").get("/me/receipt").ok() == {"receipt": None}
    assert refusal("PUT", "", fields) == "lottery_closed"
    assert refusal("POST", "/draw") == "value_needed"
    assert refusal("POST", "/draw", {"value": "4:2"}) == "invalid_request"
    run(school, "section", "edit", "A", "capacity=1")
    assert public(school)["lottery_log"][-1]["after_closing"]

    trial = run(school, "lottery", "draw", "--value", "42, 08, 4", "--dry-run")
    assert "'4 8 42'" in trial.stderr
    seen = trial.stdout + trial.stderr + run(school, "export", "journal").stdout + \
        run(school, "lottery", "status").stdout + run(school, "verify").stdout
    run(school, "lottery", "draw", "--value", "42, 08, 4")
    drawn = public(school)["lottery"]
    assert drawn["value"] == "4 8 42" and drawn["seed"] not in seen
    assert hashlib.sha256(drawn["seed"].encode()).hexdigest() == seed_hash
    assert refusal("POST", "/draw", {"value": "5"}) == "no_lottery"
    assert "after closing" in verified(term)[-1]


def test_cancelling_once_the_value_is_out_is_marked(term, school):
    close_soon(school, source=SOURCE)
    school.admin.delete("/admin/lottery").ok()
    assert public(school)["lottery_log"][0]["after_closing"]
    school.admin.put("/admin/lottery", {}).ok()
    assert "takes no value" in run(school, "lottery", "draw", "--value", "1", status=1).stderr


def test_a_student_is_warned_while_ranking(term, school):
    def warnings(reply):
        return {entry["rank"]: [problem["key"] for problem in entry["problems"]]
                for entry in reply.ok().get("warnings", [])}

    run(school, "section", "edit", "D", "corequisites=A101")
    school.admin.put("/admin/lottery", {}).ok()
    student = school.login("s1")
    assert student.put("/me/ballot", ballot("A")).ok() == {"choices": [{"add": ["A"], "drop": []}]}
    assert warnings(student.put("/me/ballot", ballot("D", "A", "D", "P", "BC"))) == {
        1: ["corequisite.unmet"], 4: ["prerequisite.unmet"], 5: ["choice.turns"]}
    read = student.get("/me/ballot")
    run(school, "student", "edit", "s1", "hold=Fees")
    again = student.put("/me/ballot", {**read.json, "max_courses": 2},
                        headers={"If-Match": read.headers["ETag"]})
    assert warnings(again)[2] == ["hold.placed"] and again.json["max_courses"] == 2


def test_receipts_demand_and_results(term, school):
    school.admin.put("/admin/lottery", {"fill": True, "sections": ["A", "B", "C", "P"]}).ok()
    students = [rank(school, f"s{i}", "P", "A", "B", max_courses=1) for i in (1, 2, 3)]
    report = school.admin.get("/admin/lottery").ok()
    assert report["results"] is None
    demand = [("A", 2, 0, 3), ("B", 2, 0, 3), ("P", 2, 3, 3), ("C", 2, 0, 0)]
    assert [(row["section"], row["seats"], row["first"], row["ranked"])
            for row in report["demand"]] == demand
    assert run(school, "lottery", "demand").stdout.splitlines()[-1] == "C\tC101\t2\t0\t0"
    run(school, "lottery", "draw")

    first, _, last = sorted((client.get("/me/receipt").ok()["receipt"] for client in students),
                            key=lambda receipt: receipt["place"])
    assert [[(choice["outcome"], choice["turn"], choice["rules"]) for choice in receipt["choices"]]
            for receipt in (first, last)] == [
        [("refused", 1, ["prerequisite"]), ("won", 1, []), ("enough", 5, [])],
        [("refused", 3, ["prerequisite"]), ("waitlisted", 3, []), ("won", 3, [])]]
    assert (last["place"], last["entrants"], last["choices"][1]["filled_at"]) == (3, 3, 2)
    assert [said["detail"] for said in last["choices"][1]["explanation"]][-1] == \
        "Section A filled at turn 2."
    placed = school.admin.get("/admin/students/s4/receipt").ok()["receipt"]
    assert placed["place"] is None and placed["placed"] in (["B"], ["C"])
    assert notices(school.login("s4")) == ["placed.by_lottery"]
    assert "must first have passed Z900" in run(school, "lottery", "receipt", "s1").stdout

    after = school.admin.get("/admin/lottery").ok()
    assert after["demand"] == report["demand"]
    assert after["results"] == {"entrants": 3, "nothing": 0, "placed": 3, "unplaced": 0, "ranks": [
        {"rank": rank, "ranked": 3, "won": won, "best": won}
        for rank, won in [(1, 0), (2, 2), (3, 1)]]}
    assert run(school, "lottery", "results").stdout.splitlines()[-1] == "3\t3\t1\t1"
    verified(term)


def test_release_1s_lottery_keeps_its_method(make_term, release_1, build):
    term = fill_school(make_term(program=release_1))
    term.run("lottery", "schedule")
    term.run("lottery", "cancel")
    term.run("lottery", "schedule")
    term.program = build.millennium
    school = term.serve()
    for student in ["s1", "s2", "s3"]:
        client = rank(school, student, "ABCD")
    assert client.put("/me/ballot", ballot("A", max_courses=1)).code == "invalid_request"
    assert "release 1" in term.run("lottery", "schedule", "fill=yes", status=1).stderr
    term.run("lottery", "schedule", "max_choices=4")
    rank(school, "s4", "A", "B")
    run(school, "lottery", "draw")
    assert public(school)["lottery"]["method"] == 1
    assert client.get("/me/receipt").ok() == {"receipt": None}
    assert [line.split()[2] for line in verified(term)] == ["cancelled;", "schedule"]
    assert "draws: 1" in term.run("verify", program=release_1).stdout

    assert school.admin.put("/admin/lottery", {}).ok()["lottery"]["method"] == 2
    assert "format" in term.run("verify", program=release_1, status=1).stderr
