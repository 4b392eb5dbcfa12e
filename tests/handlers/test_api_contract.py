"""Every route at once: its description, its roles, and what all replies have in common."""

import re

import pytest
from api_school import OPENAPI, OPERATIONS, CheckedClient, refusal
from support import ROOT, wait_until
from support.mail import MailServer

METHODS = {"GET", "POST", "PUT", "PATCH", "DELETE"}
ARGUMENTS = {"section": "A-1", "rule": "hold", "name": "spare", "table": "students",
             "student": "ann"}


def router_table():
    """{(method, path): role} from the router's source."""
    api, site = (ROOT / "handlers" / "routes.c").read_text().split("site_routes[]")
    return {(method, prefix + path): role.lower()
            for prefix, text in [("/api/v1", api), ("", site)]
            for method, role, path in re.findall(r'{METHOD_(\w+), (\w+),\s+"(.*?)"', text)}


def filled(path):
    return path.format(id="ann" if "/students/" in path else "A-1", **ARGUMENTS)


@pytest.fixture
def ann(school):
    school.section("A-1")
    school.admin.post("/admin/tokens", {"name": "spare"}).ok(201)
    return school.student("ann", name="Ann Private")


def test_the_description_has_exactly_the_routers_routes_and_roles(school):
    assert school.public.get("/openapi.json").ok() == OPENAPI
    assert router_table() == {
        key: next(iter(operation["security"][0])).removesuffix("Token")
        if operation["security"] else "anyone" for key, operation in OPERATIONS.items()}


def test_other_methods_get_405_with_allow(school):
    for path, item in OPENAPI["paths"].items():
        allowed = {method.upper() for method in item}
        for method in METHODS - allowed:
            reply = school.admin.request(method, filled(path), api=False)
            assert reply.status == 405, (method, path)
            assert set(reply.headers["Allow"].split(", ")) - {"HEAD", "OPTIONS"} == allowed
    for path in ["/api/v1", "/api/v1/", "/api/v1/sections/", "/api/v1/me/x", "/api/v1/me%2Fcart",
                 "/api/v2/me", "/me", "/api/v1/healthz", "/assets/../openapi.json", "/healthzz"]:
        assert refusal(school.public.get(path, api=False), 404) == ["not_found"], path


def test_every_route_refuses_the_wrong_role(school, ann):
    seq = school.public.get("/term").ok()["seq"]
    open_to_all = {path for (_, path), role in router_table().items() if role == "anyone"}
    assert {path for path in open_to_all if re.search("/(me|admin)(/|$)", path)} == {
        "/api/v1/admin/login"}
    for (method, path), role in router_table().items():
        if role != "anyone":
            wrong = ann if role == "registrar" else school.admin
            for client, status in [(school.public, 401), (wrong, 403)]:
                reply = client.request(method, filled(path), api=False)
                assert reply.status == status, (method, path)
    assert school.public.get("/term").ok()["seq"] == seq


def test_no_student_reads_or_changes_anothers_data(school, ann):
    school.section("B-1", 0)
    ann.change(["A-1"]).ok()
    ann.post("/me/waitlist", {"add": ["B-1"]}).ok()
    ann.put("/me/cart", {"add": ["B-1"]}).ok()
    school.student("bob")
    before = school.admin.get("/admin/students/ann/history").ok()
    for method, path in OPERATIONS.keys() - {("GET", "/api/v1/live")}:
        bob = school.login("bob")
        for body in [None, {"student": "ann", "drop": ["A-1"]}, {"drop": ["A-1"]}]:
            reply = bob.request(method, filled(path).replace("A-1", "B-1") + "?student=ann", body,
                                headers={"X-Remote-User": "ann"}, api=False)
            assert not re.search(rb"\bann\b|Private", reply.body), (method, path)
        bob.close()
    assert school.admin.get("/admin/students/ann/history").ok() == before


@pytest.fixture
def smtp():
    with MailServer() as server:
        yield server


def test_every_operation_has_a_reply_that_fits_its_description(smtp, make_school):
    school = make_school("--sso-header", "X-Remote-User", "--trusted-proxies", "127.0.0.1",
                         env=smtp.settings)
    wait_until(lambda: school.admin.get("/admin/dashboard").ok()["mail"]["on"])
    CheckedClient.seen.clear()
    school.section("A-1")
    ann = school.student("ann")
    school.section("C-1", consent=True)
    change = {"add": ["A-1"]}
    bodies = {
        "withdraw": {"drop": ["C-1"]}, "adminWithdraw": {"drop": ["C-1"]},
        "placeHold": {"reason": "Fees"},
        "testMail": {"to": "ann@example.edu"},
        "findTimetables": {"courses": ["A"]},
        "adminSignIn": {"token": school.term.token}, "addToken": {"name": "spare"},
        "completeCourse": {"course": "MA101"}, "joinWaitlist": change, "adminJoinWaitlist": change,
        "grantOverride": {"section": "A-1", "rule": "hold", "reason": "Paid"},
        "importTable": "student\nnew\n"}
    first = ["askConsent", "declineConsent", "askConsent", "grantConsent",
             "joinWaitlist", "adminJoinWaitlist", "scheduleLottery"]
    last = ["cancelLottery", "scheduleLottery", "drawLottery", "closeTerm", "signOut",
            "reissueCode", "reissueCodes", "replaceKey", "cancelStudent", "cancelSection"]
    by_name = {operation["operationId"]: key for key, operation in OPERATIONS.items()}
    done = {"finishSignOn", "signIn", "addSection", "addStudent", "watchSeats"}
    for name in first + [name for name in by_name if name not in {*done, *first, *last}] + last:
        method, path = by_name[name]
        client = school.admin if "/admin/" in path else ann
        body = bodies.get(name)
        target = filled(path.replace("{id}", "C-1") if "Consent" in name else path)
        reply = client.request(method, target, headers={"X-Remote-User": "ann"}, api=False,
                               **{"body" if isinstance(body, str) else "json": body})
        assert reply.status < 400, (name, reply)
        if OPERATIONS[method, path]["security"]:
            assert reply.headers.get_all("Cache-Control") == ["no-store"], name
    assert OPERATIONS.keys() - CheckedClient.seen == {
        by_name["watchSeats"], by_name["finishSignOn"]}


def test_head_has_the_headers_of_get(school, ann):
    for client, path in [(ann, "/me"), (ann, "/sections/A-1"), (ann, "/sections/none"), (ann, "/"),
                         (school.admin, "/admin/students/ann/history")]:
        head, get = client.request("HEAD", path), client.get(path)
        assert (head.status, int(head.headers["Content-Length"])) == (get.status, len(get.body))


def test_only_a_registrar_may_send_a_large_body(school, ann):
    for token, path, status in [(school.term.token, "admin/import/students", 100),
                                (ann.token, "admin/import/students", 403),
                                ("", "admin/import/students", 401),
                                (school.term.token, "admin/sections", 413)]:
        with school.server.raw() as connection:
            connection.send(f"POST /api/v1/{path} HTTP/1.1\r\nHost: x\r\nExpect: 100-continue\r\n"
                            f"Authorization: Bearer {token}\r\nContent-Length: 50000000\r\n\r\n")
            assert connection.reply().status == status


@pytest.mark.parametrize("path", ["/", "/admin"])
def test_pages_have_a_strict_policy_and_an_etag(school, path):
    page = school.public.get(path, api=False)
    assert page.headers["Content-Type"].startswith("text/html")
    assert page.headers["X-Content-Type-Options"] == "nosniff"
    policy = page.headers["Content-Security-Policy"]
    assert "default-src 'none'" in policy and "unsafe" not in policy
    again = school.public.get(path, headers={"If-None-Match": page.headers["ETag"]}, api=False)
    assert (again.status, again.body, again.headers["ETag"]) == (304, b"", page.headers["ETag"])
    assert school.public.post(path, api=False).status == 405


def test_metrics_count_commits_and_pools(school, ann):
    before = school.server.metrics()
    ann.change(["A-1"]).ok()
    after = school.server.metrics()
    for name in ["journal_events_total", "journal_batch_size_count", "enrollments",
                 'journal_commit_seconds_bucket{le="+Inf"}']:
        assert after["millennium_" + name] == before["millennium_" + name] + 1, name
    assert after["millennium_pools_created_total"] - after["millennium_pools_destroyed_total"] == \
        after["millennium_http_connections"]
