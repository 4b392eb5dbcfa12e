"""Every change that staff can make, tried first, on the API and on the command line.

The lists come from openapi.json and --help, so a new change fails here until it has a dry run.
"""

import re
import time

import pytest
from api_school import OPENAPI, OPERATIONS, from_now, refusal
from support import ROOT

EFFECTS = ["affected", "promoted", "dropped", "queued", "warnings"]
SECRET = re.compile(r"reg_\w{8}|\b(\w{4}-){3}\w{4}\b|[0-9a-f]{64}")
WRITES = {operation["operationId"]: key for key, operation in OPERATIONS.items()
          if key[0] != "GET" and {"registrarToken": []} in operation["security"]}
SECTIONS = "section,course,capacity\nA-1,A,2\n"

# Each change, in an order in which all succeed: the operation, its path's values and its body, the
# same as a command, and whom it must name.
CHANGES = [
    ("editTerm", {}, {"windows": [{"group": "nobody", "opens_at": "2099-01-01T00:00"}]},
     "term window nobody opens_at=2099-01-01", ""),
    ("editTerm", {}, {"max_waitlists": 5}, "term set max_waitlists=5", ""),
    ("addToken", {}, {"name": "dean"}, "token add dean", ""),
    ("revokeToken", {"name": "dean"}, None, "token revoke dean", ""),
    ("addSection", {}, {"id": "C-1", "course": "C", "capacity": 0, "crosslist": "Z"},
     "section add C-1 course=C capacity=0 crosslist=Z", ""),
    ("addStudent", {}, {"student": "eve"}, "student add eve", ""),
    ("editStudent", {"id": "eve"}, {"name": "Eve"}, "student edit eve name=Eve", ""),
    ("reissueCode", {"id": "eve"}, None, "student code eve", ""),
    ("completeCourse", {"id": "eve"}, {"course": "X"}, "student complete eve X", ""),
    ("grantOverride", {"id": "eve"}, {"section": "A-1", "rule": "hold", "reason": "Paid"},
     "override grant eve A-1 hold --reason Paid", ""),
    ("revokeOverride", {"id": "eve", "section": "A-1", "rule": "hold"}, None,
     "override revoke eve A-1 hold", ""),
    ("adminJoinWaitlist", {"id": "eve"}, {"add": ["C-1"]}, "waitlist join eve C-1", "eve"),
    ("adminLeaveWaitlist", {"id": "eve", "section": "C-1"}, None, "waitlist leave eve C-1", ""),
    ("adminMakeChange", {"id": "eve"}, {"add": ["B-1"]}, "enroll eve B-1", ""),
    ("editSection", {"id": "B-1"}, {"prerequisites": "CS101"},
     "section edit B-1 prerequisites=CS101", ""),
    ("dropUnqualified", {}, None, "recheck --drop-all", "eve"),
    ("editSection", {"id": "B-1"}, {"prerequisites": ""}, "section edit B-1 prerequisites=", ""),
    ("adminMakeChange", {"id": "eve"}, {"add": ["B-1"]}, "enroll eve B-1", ""),
    ("adminWithdraw", {"id": "eve"}, {"drop": ["B-1"]}, "withdraw eve B-1", "eve"),
    ("placeHold", {"id": "eve", "name": "dean"}, {"reason": "Late"},
     "hold place eve dean --reason Late", ""),
    ("liftHold", {"id": "eve", "name": "dean"}, None, "hold lift eve dean", ""),
    ("grantConsent", {"id": "D-1", "student": "bob"}, None, "consent grant bob D-1", ""),
    ("declineConsent", {"id": "D-1", "student": "cat"}, {"reason": "No"},
     "consent decline cat D-1 --reason No", ""),
    ("importTable", {"table": "sections"}, SECTIONS, "import sections -", "bob"),
    ("editSection", {"id": "A-1"}, {"capacity": 3}, "section edit A-1 capacity=3", "cat"),
    ("cancelStudent", {"id": "bob"}, None, "student cancel bob", "bob dan"),
    ("eraseStudent", {"id": "bob"}, None, "student erase bob", ""),
    ("closeTerm", {}, None, "close", ""),
    ("adminMakeChange", {"id": "ann"}, {"drop": ["A-1"]}, "drop ann A-1", "ann"),
    ("openTerm", {}, None, "open", "fay"),
    ("cancelSection", {"id": "A-1"}, None, "section cancel A-1", "cat dan fay"),
    ("scheduleLottery", {}, {}, "lottery schedule", ""),
    ("cancelLottery", {}, None, "lottery cancel", "ann"),
    ("scheduleLottery", {}, {}, "lottery schedule", ""),
    ("drawLottery", {}, None, "lottery draw", "ann"),
    ("reissueCodes", {}, None, "code reissue", ""),
    ("replaceKey", {}, None, "key replace", ""),
]

# These need a mail server, so tests/mail has their dry runs.
IN_TEST_MAIL = ["mailCodes", "testMail"]

# Commands that change no term. Any other must be above.
LEAVE_THE_TERM = re.compile(r"mail (failures|test)|lottery (demand|results|receipt)|"
                            r"init|export|serve|verify|backup|copy|health|"
                            r"\w+ (list|show|status|roster|short|plan|history|calendar)")


@pytest.fixture
def ann(school):
    """Ann has the one seat of A-1, for which four others wait."""
    school.section("A-1", 1)
    school.section("B-1")
    school.section("D-1", consent=True)
    ann, *others = school.students("ann", "bob", "cat", "dan", "fay")
    ann.change(["A-1"]).ok()
    for student in others:
        student.post("/me/waitlist", {"add": ["A-1"]}).ok()
        student.put("/me/consents/D-1").ok()
    return ann


def send(school, name, values, body, query=""):
    method, path = WRITES[name]
    return school.admin.request(method, path.format(**values) + query,
                                **{"body" if isinstance(body, str) else "json": body})


def seq(school):
    return school.admin.get("/admin/term").ok()["seq"]


def rank(ann):
    ann.put("/me/ballot", {"choices": [{"add": ["B-1"]}]}).ok()


def test_every_write_and_command_is_tried_here(term):
    assert {name for name, *_ in CHANGES} == WRITES.keys() - {"adminSignOut", *IN_TEST_MAIL}
    listed = term.run("--help").stdout.split("Commands:\n")[1].split("\n\n")[0]
    for command in (re.split(r"\s\s+", line.strip())[0] for line in listed.splitlines()):
        is_tried = any(f"{line} ".startswith(f"{command} ") for *_, line, _ in CHANGES)
        is_tried |= command == "mail codes"
        assert is_tried != bool(LEAVE_THE_TERM.fullmatch(command)), command


def test_the_api_foretells_each_change_and_stores_nothing(school, ann):
    for name, values, body, _, named in CHANGES:
        before = seq(school)
        reply = send(school, name, values, body, "?dry_run=true")
        tried = reply.ok()
        assert tried["dry_run"] and seq(school) == before and not SECRET.search(reply.text), name
        assert {row["student"] for key in EFFECTS[:4] for row in tried[key]} == {*named.split()}

        made = send(school, name, values, body, "?dry_run=false").json
        assert made["dry_run"] is False and seq(school) > before, name
        if name == "drawLottery":
            assert tried["promoted"] == [] and "B-1" not in reply.text
        else:
            assert [made[key] for key in EFFECTS] == [tried[key] for key in EFFECTS], name
        if name == "scheduleLottery":
            rank(ann)


def test_the_command_line_foretells_the_same(school, ann):
    warned = 0
    for name, values, body, line, named in CHANGES:
        before = seq(school)
        warnings = send(school, name, values, body, "?dry_run=1").ok()["warnings"]
        tried = school.term.run(*line.split(), "--dry-run", input=SECTIONS)
        # The hash of a cancelled lottery is public already.
        shown = re.sub(r"cancelled; .*", "", tried.stdout) + tried.stderr
        assert seq(school) == before and not SECRET.search(shown), line
        assert "dry run" in tried.stdout + tried.stderr, line
        assert all(re.search(rf"dry run: (affects )?{id}\b", tried.stderr) for id in named.split())
        assert re.findall(r"warning: (.*?)(?:; use '.*)?\n", tried.stderr) == warnings, line
        warned += bool(warnings)

        made = school.term.run(*line.split(), input=SECTIONS)
        assert seq(school) > before, line
        if name != "drawLottery":
            assert set(made.stderr.splitlines()) <= set(
                tried.stderr.replace("dry run: ", "").splitlines()), line
        if name == "scheduleLottery":
            rank(ann)
    assert warned >= 5


def test_a_write_with_a_query_that_it_does_not_know_is_refused(school, ann):
    before = seq(school)
    for name, values, body, *_ in CHANGES + [("adminSignOut", {}, None)]:
        for query in ["dryrun=true", "dry_run=yes", "dry_run", "dry_run=0&dry_run=1", "%FF=1",
                      "dry_run=1&dry=1"]:
            assert refusal(send(school, name, values, body, "?" + query), 400), (name, query)
    assert "dryrun" in school.admin.post("/admin/close?dryrun=1").json["detail"]
    assert school.admin.delete("/admin/sections/A-1", {"dry_run": True}).status == 400
    assert ann.post("/me/waitlist?dry_run=true", {"add": ["B-1"]}).status == 400
    assert ann.post("/me/changes?dry_run=true&x=1", {"add": ["B-1"]}).ok()["enrolled"] == ["A-1"]
    assert seq(school) == before


def test_a_dry_run_in_the_body_gives_the_unchanged_file_and_the_effects(school, ann):
    tried = school.admin.post("/admin/students/ann/changes", {"drop": ["A-1"], "dry_run": True})
    assert tried.ok()["enrolled"] == ann.me()["enrolled"] == ["A-1"]
    assert tried.json["promoted"] == [{"student": "bob", "section": "A-1"}]


def test_a_dry_run_does_not_draw_a_lottery_that_is_due(school, ann):
    school.admin.put("/admin/lottery", {"closes_at": from_now(days=1)}).ok()
    rank(ann)
    school.server.stop()
    school.term.run("lottery", "schedule", "closes_at=" + from_now(seconds=2))
    time.sleep(2)
    for line in ["section cancel B-1", "lottery draw"]:
        tried = school.term.run(*line.split(), "--dry-run")
        assert "leaves its result out" in tried.stderr and "ann left" not in tried.stderr
        assert not SECRET.search(tried.stdout + tried.stderr)
    assert "ann left B-1" in school.term.run("section", "cancel", "B-1").stderr


def test_warnings_of_a_section_are_given_once_and_the_terms_stay(school):
    school.student("ann")
    school.section("A-1")
    fields = {"prerequisites": "Ask first", "reserved": [{"group": "majros", "seats": 1}]}
    first, second = school.admin.patch("/admin/sections/A-1", fields).ok()["warnings"]
    assert "not enforced" in first and "majros" in second
    assert school.admin.patch("/admin/sections/A-1", {"capacity": 9}).ok()["warnings"] == []
    assert school.settings(closes_at="2001-01-01T00:00")["warnings"] == \
        school.admin.get("/admin/term").ok()["warnings"] == ["the closing time has passed"]
    assert "warnings" not in school.public.get("/term").ok()


def test_both_doors_find_the_same(school):
    school.section("1", course="CS101", title="Crème brûlée")
    school.section("2", course="CS 102")
    school.student("ann", name="Ånn Lee")
    for table, key, words in [("section", "id", "cs-101"), ("section", "id", "CS"),
                              ("section", "id", "creme+cs101"), ("student", "student", "LEE+ann")]:
        page = school.admin.get(f"/admin/{table}s?q={words}").ok()
        found = [row[key] for row in page[table + "s"]]
        lines = school.term.run(table, "list", *words.split("+")).stdout.splitlines()[1:]
        assert found and [line.split("\t")[0] for line in lines] == found


def test_the_router_takes_the_parameters_that_are_described():
    source = OPENAPI["components"]
    table = (ROOT / "handlers" / "routes.c").read_text()
    for name, words in re.findall(r'#define (\w+_QUERY)((?:[\s\\]+".*?")+)', table):
        table = table.replace(name, words)
    table = re.sub(r'"[\s\\]+"', "", table)
    routes = re.findall(r'{METHOD_(\w+),\s+\w+,\s+"(.*?)",[^"]*"(.*?)"}', table)
    assert len(routes) == len(OPERATIONS)
    for method, path, query in routes:
        operation = OPERATIONS.get((method, "/api/v1" + path)) or OPERATIONS[method, path]
        described = [source["parameters"][each["$ref"].split("/")[-1]] if "$ref" in each else each
                     for each in operation.get("parameters", [])]
        assert set(query.replace("...", "").split()) == {
            each["name"] for each in described if each["in"] == "query"}, path
