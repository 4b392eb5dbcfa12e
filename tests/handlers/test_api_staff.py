"""Every route against every staff role and scope, and what each role is shown."""

import re

import pytest
from api_school import meets, refusal
from support import ROOT
from support.term import read_csv

LESSER = ["department", "instructor", "helpdesk"]
SOURCE = (ROOT / "handlers" / "routes.c").read_text()
ARGUMENTS = {"rule": "hold", "name": "spare", "table": "students"}


def staff_routes():
    """{(method, path): the lesser roles that the route table admits}."""
    groups = dict(re.findall(r"#define (\w+) \((ROUTE_.*)\)", SOURCE))
    rows = re.findall(r'{METHOD_(\w+), REGISTRAR,\s+"(.*?)",\s+\w+,\s+([^,]+),', SOURCE)
    assert len(rows) == len(re.findall(r"{METHOD_\w+,\s+REGISTRAR", SOURCE))
    return {(method, path): {role for role in LESSER if f"ROUTE_{role.upper()}" in
                             re.sub(r"\w+", lambda word: groups.get(word[0], word[0]), flags)}
            for method, path, flags in rows}


def names_a_section(path):
    return path.startswith("/admin/sections/{") or "{section}" in path


def filled(path, section):
    values = {**ARGUMENTS, "section": section, "id": section if "/sections/" in path else "ann"}
    return re.sub(r"{(\w+)}", lambda name: values.get(name[1], "ann"), path)


def hire(school, name, role, **more):
    added = school.admin.post("/admin/tokens", {"name": name, "role": role, **more}).ok(201)
    return school.connect(added["token"])


def seq(school):
    return school.public.get("/term").ok()["seq"]


@pytest.fixture
def staff(school):
    """CS1-A is the department's and the instructor's. CSE1-A only looks as if it were."""
    school.section("CS1-A", 1, instructor="lee", instructor_logins=["kim", "lee"])
    school.section("CSE1-A", instructor="lee", instructor_logins=["leeann", "Lee", "ashlee"])
    school.student("ann", name="Ann Private", email="ann@example.edu")
    return {"department": hire(school, "cs", "department", subjects=["cs", "ART"]),
            "instructor": hire(school, "lee", "instructor"),
            "helpdesk": hire(school, "desk", "helpdesk")}


def test_the_table_grants_no_more_than_each_role_is_meant_to_have():
    own = {"/admin/me", "/admin/logout"}
    may = {role: {key for key, roles in staff_routes().items()
                  if role in roles and key[1] not in own} for role in LESSER}
    assert may["helpdesk"] == {("GET", "/admin/students"), ("GET", "/admin/students/{id}"),
                               ("GET", "/admin/students/{id}/receipt"),
                               ("POST", "/admin/students/{id}/code")}
    for method, path in may["instructor"]:
        assert "consent" in path or method == "GET" and names_a_section(path), path
    for _, path in may["department"] | may["instructor"]:
        assert re.match("/admin/sections|.*(consent|overrides)", path) and "history" not in path


@pytest.mark.parametrize("role", LESSER)
def test_every_route_against_every_role_and_scope(school, staff, role):
    client, routes, before = staff[role], staff_routes(), seq(school)
    assert set(client.get("/admin/me").ok()["routes"]) == {
        " ".join(key) for key, roles in routes.items() if role in roles}
    for (method, path), roles in routes.items():
        if role not in roles:
            assert refusal(client.request(method, filled(path, "CS1-A")), 403) == ["wrong_role"]
        elif names_a_section(path):
            for query in ["", "?dry_run=1"]:
                reply = client.request(method, filled(path, "CSE1-A") + query)
                assert refusal(reply, 403) == ["out_of_scope"], (method, path)
    assert refusal(client.get("/me"), 403) == ["wrong_role"]
    assert seq(school) == before
    for (method, path), roles in sorted(routes.items(), key=lambda row: row[0][0] == "DELETE"):
        if role in roles:
            reply = client.request(method, filled(path, "CS1-A"))
            assert reply.status not in (401, 403) and reply.status < 500, (method, path)


@pytest.mark.parametrize("query", ["", "?dry_run=1"])
def test_a_department_cannot_reach_out_of_its_subjects(school, staff, query):
    school.section("CSE2-A", crosslist="CS9-A")
    school.section("CSE3-A")
    school.admin.delete("/admin/sections/CSE3-A").ok()
    before, new = seq(school), {"id": "CS2-A", "course": "CS 2", "capacity": 1}
    for method, path, body in [
            ("PATCH", "/sections/CS1-A", {"course": "CSE1"}),
            ("PATCH", "/sections/CSE1-A", {"course": "CS1"}),
            ("PATCH", "/sections/CS1-A", {"crosslist": "CSE1-A"}),
            ("POST", "/sections", {**new, "course": "CSE2"}),
            ("POST", "/sections", {**new, "crosslist": "CSE1-A"}),
            ("POST", "/sections", {**new, "id": "CS9-A"}),
            ("POST", "/sections", {**new, "id": "CSE3-A"}),
            ("POST", "/students/ann/overrides",
             {"section": "CSE1-A", "rule": "hold", "reason": "x"})]:
        reply = staff["department"].request(method, f"/admin{path}{query}", body)
        assert refusal(reply, 403) == ["out_of_scope"], body
    assert seq(school) == before
    staff["department"].post("/admin/sections" + query, new).ok(200 if query else 201)
    staff["department"].patch("/admin/sections/CS1-A" + query, {"course": "ART 1"}).ok()


def test_a_scope_follows_the_section(school, staff):
    by_mail = hire(school, "k", "instructor", sign_on="Kim@example.edu")
    assert staff["instructor"].get("/admin/me").ok()["sections"] == ["CS1-A"]
    school.term.run("section", "edit", "CS1-A", "course=BIO1", "instructor_logins=kim@example.edu")
    for role in "department", "instructor":
        assert staff[role].get("/admin/sections/CS1-A/roster").status == 403
        assert staff[role].get("/admin/me").ok()["sections"] == []
    by_mail.get("/admin/sections/CS1-A/roster").ok()
    assert "kim@" not in school.public.get("/sections/CS1-A").text


def test_replies_tell_nothing_of_a_student_beyond_the_scope(school, staff):
    ann, bob, cat = school.login("ann"), *school.students("bob", "cat")
    school.admin.patch("/admin/sections/CSE1-A",
                       {"capacity": 2, "meetings": meets("mon", "09:00", "10:00")}).ok()
    ann.change(["CS1-A", "CSE1-A"]).ok()
    bob.change(["CSE1-A"]).ok()
    bob.post("/me/waitlist", {"add": ["CS1-A"], "drop": ["CSE1-A"]}).ok()
    cat.post("/me/waitlist", {"add": ["CSE1-A"]}).ok()
    school.admin.patch("/admin/students/bob", {"hold": "Unpaid fine"}).ok()
    school.admin.post("/admin/students/bob/completed", {"course": "MA101", "grade": "D"}).ok()
    assert "Unpaid" in school.admin.get("/admin/sections/CS1-A/roster").text

    department, section = staff["department"], "/admin/sections/CS1-A"
    replies = [
        staff["instructor"].get(section + "/roster"),
        department.patch(section + "?dry_run=1", {"meetings": meets("mon", "09:00", "10:00")}),
        department.post("/admin/students/bob/overrides",
                        {"section": "CS1-A", "rule": "hold", "reason": "Agreed"}),
        department.patch(section, {"capacity": 2}), department.get(section + "/roster")]
    for reply in replies:
        assert not re.search("Unpaid|MA101|CSE1|\"cat\"", reply.text), reply
    waiting, moved, _, grown, roster = (reply.ok() for reply in replies)
    assert [problem["code"] for problem in waiting["waitlist"][0]["problems"]].count("hold") == 1
    assert [(row["student"], row["code"]) for row in moved["affected"]] == [
        ("ann", "time_conflict")]
    assert grown["promoted"] == [{"student": "bob", "section": "CS1-A"}]
    assert cat.me()["enrolled"] == ["CSE1-A"]
    assert [row["actor"] for row in roster["overrides"]] == ["department:cs"]


def test_an_instructor_exports_the_class_list_and_waitlist(school, staff):
    school.login("ann").change(["CS1-A"]).ok()
    school.student("bob", name="=1+1").post("/me/waitlist", {"add": ["CS1-A"]}).ok()
    path = "/admin/sections/CS1-A/roster?format="
    rows = read_csv(staff["instructor"].get(path + "csv").text)
    assert [(row["name"], row["status"], row["position"]) for row in rows] == [
        ("Ann Private", "enrolled", ""), ("'=1+1", "waiting", "1")]
    assert staff["instructor"].get(path + "xlsx").body.startswith(b"PK")
    assert staff["instructor"].get(path + "pdf").status == 400


def test_a_help_desk_finds_one_student_at_a_time_and_sees_no_grades(school, staff):
    desk = staff["helpdesk"]
    school.student("anna")
    school.admin.post("/admin/students/ann/completed", {"course": "MA101", "grade": "D"}).ok()
    for query in ["", "?q=ann", "?limit=1", "?limit=1&cursor=1"]:
        assert desk.get("/admin/students" + query).ok() == {
            "students": [], "total": 2, "next": None}
    assert desk.get("/admin/students?q=private").ok()["students"][0]["student"] == "ann"
    assert "completed" not in desk.get("/admin/students/ann").ok()
    school.term.codes["ann"] = desk.post("/admin/students/ann/code").ok()["code"]
    school.login("ann").me()


def test_a_cookie_has_its_tokens_role(school, staff):
    reply = school.public.post("/admin/login", {"token": staff["helpdesk"].token})
    cookie = {"Cookie": reply.headers["Set-Cookie"].split(";")[0]}
    assert school.public.get("/admin/me", headers=cookie).ok()["role"] == "helpdesk"
    assert school.public.get("/admin/export/students", headers=cookie).status == 403
    school.public.post("/admin/logout", headers=cookie).ok()
    assert school.public.get("/admin/me", headers=cookie).status == 401
    staff["helpdesk"].get("/admin/me").ok()


def test_tokens_on_the_command_line(school, staff):
    term = school.term
    for options in ["--role=", "--role boss", "--role student", "--role department",
                    "--subjects CS"]:
        term.run("token", "add", "x", *options.split(), status=1)
    added = term.run("token", "add", "arts", "--role", "department", "--subjects", "CS, MUS",
                     "--sign-on", "pat")
    assert "no section is of the subject 'MUS'" in added.stderr and "'CS'" not in added.stderr
    assert school.connect(added.stdout.strip()).get("/admin/me").ok()["sections"] == ["CS1-A"]
    assert "signs on as arts" in term.run("token", "add", "y", "--sign-on", "PAT", status=1).stderr
    assert re.search(r"arts.*department\s+CS,MUS\s+pat", term.run("token", "list").stdout)
    assert refusal(school.admin.delete("/admin/tokens/registrar")) == ["last_registrar"]
    term.run("token", "revoke", "cs")
    assert staff["department"].get("/admin/me").status == 401
    term.run("verify")


def test_release_1_never_takes_a_lesser_token(term, release_1):
    term.run("token", "add", "dean", "--role", "registrar")
    old = term.run("token", "list", program=release_1).stdout
    assert "dean" in old
    term.run("token", "add", "desk", "--role", "helpdesk")
    assert "format 2" in term.run("token", "list", program=release_1, status=1).stderr


def test_a_body_that_a_route_does_not_take_is_honoured_or_warned_of(school):
    school.section("A-1")
    ann = school.student("ann")
    ann.change(["A-1"]).ok()
    reply = school.admin.delete("/admin/sections/A-1", {"reason": "No room", "notify": False}).ok()
    assert reply["warnings"] == ["these members of the body were not used: notify"]
    assert "No room" in ann.get("/me/notices").text
    assert "reason" in school.admin.post("/admin/close", {"reason": "Snow"}).ok()["warnings"][0]
    assert "not used" in school.admin.post("/admin/close", body="reason=x").ok()["warnings"][0]
    assert school.admin.post("/admin/close", {}).ok()["warnings"] == []
