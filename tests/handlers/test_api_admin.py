"""The registrar's routes."""

from concurrent.futures import ThreadPoolExecutor

from api_school import meets, positions, refusal


def affected(reply):
    return sorted((row["student"], row["code"]) for row in reply.ok()["affected"])


def test_edits_evict_nobody_and_report_who_is_affected(school):
    school.section("A-1", 2, title="Kept", meetings=meets("mon", "09:00", "10:00"))
    school.section("B-1", meetings=meets("tue", "09:00", "10:00"))
    ann, bob = school.students("ann", "bob")
    ann.change(["A-1", "B-1"]).ok()
    bob.change(["A-1"]).ok()
    path = "/admin/sections/A-1"
    moved = school.admin.patch(path, {"meetings": meets("tue", "09:30", "10:30")})
    assert affected(moved) == [("ann", "time_conflict")]
    assert ("bob", "section_full") in affected(school.admin.patch(path, {"capacity": 1}))
    section = school.admin.get(path).ok()
    assert (section["enrolled"], section["free"], section["title"]) == (2, 0, "Kept")

    assert [row[0] for row in affected(school.admin.delete(path + "?reason=No+room"))] == [
        "ann", "bob"]
    assert ann.me()["enrolled"] == ["B-1"]
    assert "No room" in bob.get("/me/notices").ok()["notices"][0]["text"]


def test_bad_edits_are_refused_and_change_nothing(school):
    school.section("A-1")
    school.student("ann")
    seq = school.admin.get("/admin/term").ok()["seq"]
    for method, path, body, status in [
        ("POST", "sections", {"id": "A-1", "course": "A", "capacity": 1}, 409),
        ("POST", "sections", {"id": "B"}, 400),
        ("POST", "sections", {"id": "B", "course": "B"}, 400),
        ("POST", "sections", {}, 400),
        ("PATCH", "sections/A-1", {"id": "B"}, 400),
        ("PATCH", "sections/A-1", {"id": None}, 400),
        ("PATCH", "sections/A-1", {"capacity": -1}, 400),
        ("PATCH", "sections/A-1", {"title": "x", "seats": 1}, 400),
        ("PATCH", "sections/A-1", {"meetings": meets("mon", "10:00", "09:00")}, 400),
        ("PATCH", "sections/none", {}, 404),
        ("PATCH", "sections/%FF", {}, 404),
        ("DELETE", "sections/A-1?reason=%FF", None, 400),
        ("POST", "students", {"student": "ann"}, 409),
        ("POST", "students", {"student": "x" * 129}, 400),
        ("PATCH", "students/ann", {"student": "bob"}, 400),
        ("DELETE", "students/ann?reason=%FF", None, 400),
        ("GET", "students/none", None, 404),
        ("GET", "students/none/history", None, 404),
        ("GET", "sections/none/history", None, 404),
        ("POST", "students/none/code", None, 404),
        ("POST", "students/none/changes", {"dry_run": True}, 404),
        ("POST", "students/ann/changes", {"add": ["A-1"], "overrides": ["hold"]}, 400),
        ("POST", "students/ann/changes", {"overrides": ["x"], "reason": "r"}, 400),
        ("POST", "students/ann/waitlist", {"add": ["A-1"], "dry_run": "yes"}, 400),
        ("POST", "students/ann/completed", {"course": "A", "grade": "splendid"}, 400),
        ("POST", "students/ann/overrides", {"section": "A-1", "rule": "hold"}, 400),
        ("POST", "students/ann/overrides", {"section": "A-1", "rule": "x", "reason": "r"}, 400),
        ("PATCH", "term", {"timezone": "Mars/Olympus", "opens_at": "2030-01-01T09:00"}, 400),
        ("PATCH", "term", {"timezone": "../../etc/passwd"}, 400),
        ("PATCH", "term", {"opens_at": "soon"}, 400),
        ("PUT", "lottery", {"max_choices": 0}, 400),
        ("POST", "tokens", {}, 400),
    ]:
        assert school.admin.request(method, "/admin/" + path, body).status == status, (path, body)
    assert school.admin.get("/admin/term").ok()["seq"] == seq


def test_edits_made_at_once_do_not_undo_each_other(school):
    school.section("A-1")
    fields = ["title", "instructor", "description", "component"]
    clients = {field: school.connect(school.term.token) for field in fields}
    with ThreadPoolExecutor(len(fields)) as pool:
        for value in "abcde":
            list(pool.map(
                lambda field: clients[field].patch("/admin/sections/A-1", {field: value}).ok(),
                fields))
            assert [school.admin.get("/admin/sections/A-1").ok()[field] for field in fields] == [
                value] * len(fields)


def test_students_are_searched_paged_and_cancelled(school):
    school.section("A-1")
    ann = school.student("ann", name="Ånn Lee", groups=["Seniors"])
    school.student("bob", name="Bob Lee", hold="Fees")
    school.student("cat", email="cat@example.edu")
    ann.change(["A-1"]).ok()

    def listed(query):
        page = school.admin.get("/admin/students?" + query).ok()
        return [row["student"] for row in page["students"]], page["total"], page["next"]

    assert listed("q=LEE+%C3%A5nn") == listed("group=seniors") == (["ann"], 1, None)
    assert listed("hold=1")[0] == ["bob"] and listed("q=example.edu")[0] == ["cat"]
    ids, total, cursor = listed("limit=2")
    assert (ids, total) == (["ann", "bob"], 3)
    assert school.admin.get("/admin/students").ok()["students"][0]["enrolled_count"] == 1
    school.admin.delete("/admin/students/ann?reason=Left").ok()
    assert listed(f"limit=2&cursor={cursor}") == (["cat"], 2, None)
    assert ann.get("/me").status == 401 and school.show("A-1")["enrolled"] == 0
    assert school.admin.get("/admin/students/ann/history").ok()["events"]


def test_acting_for_a_student_follows_the_rules_unless_overridden(school):
    school.section("A-1", 0)
    school.section("B-1", 0)
    ann = school.student("ann")
    school.admin.post("/admin/close").ok()
    path = "/admin/students/ann"
    for dry_run in (True, False):
        reply = school.admin.post(path + "/changes", {"add": ["A-1"], "dry_run": dry_run})
        assert refusal(reply) == ["section_full"]
    order = {"add": ["A-1"], "overrides": ["section_full"], "reason": "Needs it to graduate"}
    assert school.admin.post(path + "/changes", {**order, "dry_run": True}).ok()["enrolled"] == []
    [override] = school.admin.post(path + "/changes", order).ok()["overrides"]
    assert (override["rule"], override["reason"]) == ("section_full", order["reason"])
    assert override["actor"].startswith("registrar:")
    assert (ann.me()["enrolled"], ann.me()["unread_notices"]) == (["A-1"], 1)

    assert positions(school.admin.post(path + "/waitlist", {"add": ["B-1"]}).ok()) == {"B-1": 1}
    assert positions(school.admin.delete(path + "/waitlist/B-1").ok()) == {}


def test_an_override_lasts_until_it_is_revoked(school):
    school.section("A-1", prerequisites="MA101")
    ann = school.student("ann")
    path = "/admin/students/ann/overrides"
    school.admin.post(path, {"section": "A-1", "rule": "prerequisite", "reason": "Tested"}).ok()
    ann.change(["A-1"], dry_run=True).ok()
    assert school.admin.delete(path + "/A-1/prerequisite").ok()["overrides"] == []
    assert refusal(ann.change(["A-1"])) == ["prerequisite"]


def test_rosters_histories_and_the_dashboard(school):
    school.section("A-1", 1, credits=3)
    school.section("B-1", 4, crosslist="C-1")
    school.section("C-1", 4)
    assert school.admin.get("/admin/dashboard").ok()["fullest"] == []
    ann, bob, cat = school.students("ann", "bob", "cat")
    ann.change(["A-1", "B-1"]).ok()
    for student in (cat, bob):
        student.post("/me/waitlist", {"add": ["A-1"]}).ok()

    roster = school.admin.get("/admin/sections/A-1/roster").ok()
    assert [(row["student"], row["credits"]) for row in roster["enrolled"]] == [("ann", 3)]
    assert [(row["student"], row["position"]) for row in roster["waitlist"]] == [
        ("cat", 1), ("bob", 2)]

    first = school.admin.get("/admin/sections/A-1/history?limit=2").ok()
    rest = school.admin.get(f"/admin/sections/A-1/history?limit=2&cursor={first['next']}").ok()
    assert [(event["kind"], event["student"]) for event in first["events"] + rest["events"]] == [
        ("waitlisted", "bob"), ("waitlisted", "cat"), ("enrolled", "ann"),
        ("section_changed", None)]
    assert rest["next"] is None and rest["events"][1]["record"]["capacity"] == 1
    events = school.admin.get("/admin/students/ann/history").ok()["events"]
    assert [event["text"] for event in events if event["kind"] == "code_issued"] == [None]

    board = school.admin.get("/admin/dashboard").ok()
    assert [board[key] for key in ("students", "students_enrolled", "seats", "waiting")] == [
        3, 1, 5, 2]
    assert [row["id"] for row in board["fullest"]] == ["A-1", "B-1"]
    assert [row["id"] for row in board["longest_waitlists"]] == ["A-1"]
    assert [board["timeline"][end]["enrollments"] for end in (0, -1)] == [0, 2]
    assert board["server"]["connections"] == 5


def test_the_dashboard_counts_shared_seats_as_the_rules_do(school):
    school.section("A-1", 5, crosslist="X")
    school.section("B-1", 20, crosslist="X")
    assert school.admin.get("/admin/dashboard").ok()["seats"] == 20


def test_a_lecture_is_one_component_however_it_is_spelt(school):
    for number, component in enumerate(["LEC", "lecture", "", "lab"]):
        school.section(f"A-{number}", component=component)
    assert school.show("A-0")["components"] == ["LEC", "lab"]
