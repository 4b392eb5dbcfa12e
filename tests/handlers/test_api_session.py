"""Signing in and out, cookies, cross-site writes, single sign-on and the rate limit."""

import time
from http.cookies import SimpleCookie

import pytest
from api_school import School, refusal
from support import wait_until

SSO = {"X-Remote-User": "ann"}


def cookie_of(reply):
    [morsel] = SimpleCookie(reply.headers["Set-Cookie"]).values()
    return morsel


def sending(reply):
    return {"Cookie": f"other=1; {cookie_of(reply).key}={cookie_of(reply).value}"}


def login(school, student="ann", code=None, **options):
    body = {"student": student, "code": code or school.term.codes["ann"]}
    return school.public.post("/login", body, **options)


def test_a_code_is_forgiving_and_a_failure_tells_nothing(school):
    school.students("ann", "bob")
    seq = school.public.get("/term").ok()["seq"]
    login(school, code=school.term.codes["ann"].lower().replace("-", "")).ok()
    wrong = login(school, "bob")
    assert refusal(wrong, 401) == ["invalid_credentials"] and "Set-Cookie" not in wrong.headers
    assert login(school, "nobody").json == login(school, "x" * 999, "y" * 999).json == wrong.json
    for body in [{}, {"student": "ann"}, {"student": 1, "code": "x"}]:
        assert school.public.post("/login", body).status == 400
    assert school.public.get("/term").ok()["seq"] == seq


def test_a_token_cannot_be_altered_or_used_in_another_term(school, make_term):
    token = school.student("ann").token
    altered = [token[:i] + ("A" if token[i] != "A" else "B") + token[i + 1:]
               for i in range(len(token))]
    for forged in [*altered, token[:-1], token + "A", token * 40, "reg_", "é"]:
        reply = school.public.get("/me", headers={"Authorization": "Bearer " + forged})
        assert (reply.status, reply.headers["WWW-Authenticate"]) == (401, "Bearer"), forged
    school.public.get("/me", headers={"Authorization": "bearer  " + token}).ok()

    following = School(make_term("--from", school.term.db))
    assert following.connect(token).get("/me").status == 401
    login(following, code=school.term.codes["ann"]).ok()
    following.close()


@pytest.mark.parametrize("student", ["a", "ab", "abc"])
def test_a_token_has_one_spelling(school, student):
    """The three lengths leave 0, 2 and 4 bits of the last character unused."""
    token = school.student(student).token
    for last in map(chr, [*range(0x21, 0x7f), *range(0x80, 0x100)]):
        for spelling in (token[:-1] + last, token + last):
            reply = school.public.get("/me", headers={"Authorization": "Bearer " + spelling})
            assert reply.status == (200 if spelling == token else 401), spelling


def test_a_token_expires(make_school):
    ann = make_school("--token-lifetime", 1).student("ann")
    wait_until(lambda: ann.get("/me").status == 401)


def test_signing_out_and_reissuing_void_tokens_across_a_restart(make_school):
    school = make_school()
    ann, bob, cat = school.students("ann", "bob", "cat")
    other_device = school.login("ann")
    assert cookie_of(ann.post("/logout"))["max-age"] == "0"
    code = school.admin.post("/admin/students/bob/code").ok()["code"]
    assert login(school, "bob", school.term.codes["bob"]).status == 401
    login(school, "bob", code).ok()
    clients = [ann, other_device, bob, cat, school.login("ann")]
    assert [client.get("/me").status for client in clients] == [401, 401, 401, 200, 200]

    school.close()
    school.server.stop()
    school = make_school()
    assert [school.connect(client.token).get("/me").status for client in clients] == [
        401, 401, 401, 200, 200]


def test_cookies(school, make_school):
    school.student("ann")
    reply = login(school)
    cookie = cookie_of(reply)
    assert (cookie["httponly"], cookie["samesite"], cookie["secure"]) == (True, "Lax", "")
    assert reply.headers["Cache-Control"] == "no-store"
    assert school.public.get("/me", headers=sending(reply)).ok()["student"] == "ann"
    assert school.public.get("/session", headers=sending(reply)).ok() == {
        "student": "ann", "registrar": None}
    assert school.public.get("/session").ok() == {"student": None, "registrar": None}
    as_registrar = {"Cookie": "millennium_registrar=" + cookie.value}
    assert school.public.get("/admin/students", headers=as_registrar).status == 403
    assert cookie_of(login(school, headers={"X-Forwarded-Proto": "https"}))["secure"]
    assert cookie_of(login(make_school("--secure-cookies")))["secure"]


def test_a_registrars_cookie_dies_with_its_token(school):
    [first] = school.admin.get("/admin/tokens").ok()["tokens"]
    assert refusal(school.admin.delete("/admin/tokens/" + first["name"])) == ["last_registrar"]
    token = school.admin.post("/admin/tokens", {"name": "dean"}).ok(201)["token"]
    assert refusal(school.admin.post("/admin/tokens", {"name": "dean"})) == ["name_taken"]
    assert school.public.post("/admin/login", {"token": token + "0"}).status == 401
    reply = school.public.post("/admin/login", {"token": token})
    assert token not in reply.headers["Set-Cookie"] + reply.text
    assert school.public.get("/session", headers=sending(reply)).ok()["registrar"] == "dean"
    assert cookie_of(school.public.post("/admin/logout", headers=sending(reply))).value == ""

    assert school.admin.delete("/admin/tokens/dean").ok()["tokens"] == [first]
    school.admin.post("/admin/tokens", {"name": "dean"}).ok(201)
    assert school.public.get("/admin/term", headers=sending(reply)).status == 401
    assert school.connect(token).post("/admin/close").status == 401


def test_cross_site_writes_are_refused(school):
    school.section("A-1")
    ann = school.student("ann")
    cookie = sending(login(school))
    for headers in [{"Origin": "https://other.example"}, {"Origin": "null"},
                    {"Origin": school.server.url + ".other.example"},
                    {"Sec-Fetch-Site": "cross-site"}, {"Sec-Fetch-Site": "same-site"}]:
        reply = school.public.post("/me/changes", {"add": ["A-1"]}, headers={**cookie, **headers})
        assert refusal(reply, 403) == refusal(login(school, headers=headers), 403) == ["cross_site"]
        assert school.public.get("/me", headers={**cookie, **headers}).ok()["enrolled"] == []
        ann.post("/me/changes", body="{}", headers={"Content-Type": "text/plain", **headers}).ok()
    for headers in [{}, {"Origin": school.server.url},
                    {"Origin": "https://behind-a-proxy.example", "Sec-Fetch-Site": "same-origin"}]:
        school.public.post("/me/changes", {"add": ["A-1"]}, headers={**cookie, **headers}).ok()


@pytest.mark.parametrize("proxies, believed", [
    (None, False), ("10.0.0.0/8,::1", False), ("127.0.0.2/31", False), ("127.0.0.1", True),
    ("::1, 126.0.0.0/7", True)])
def test_single_sign_on_is_believed_only_from_a_trusted_proxy(make_school, proxies, believed):
    options = ["--sso-header", "x-remote-user", "--trusted-proxies", proxies] if proxies else []
    school = make_school(*options)
    school.student("ann")
    assert school.public.get("/term").ok()["single_sign_on"] == bool(proxies)
    assert school.public.get("/me", headers=SSO).status == (200 if believed else 401)
    assert (school.public.get("/sso", headers=SSO, api=False).status == 303) == believed


def test_single_sign_on_names_one_known_student(make_school):
    school = make_school("--sso-header", "X-Remote-User", "--trusted-proxies", "127.0.0.1")
    school.student("ann")
    reply = school.public.get("/sso", headers=SSO, api=False)
    assert reply.headers["Location"] == "/"
    assert school.public.get("/me", headers=sending(reply)).ok()["student"] == "ann"
    assert school.public.get("/me", headers={"X-Remote-User": "nobody"}).status == 401
    assert school.public.get("/admin/students", headers=SSO).status == 401
    assert school.public.post("/me/changes", headers={**SSO, "Origin": "null"}).status == 403
    twice = "GET /api/v1/me HTTP/1.1\r\nHost: x\r\n" + 2 * "X-Remote-User: ann\r\n" + "\r\n"
    assert school.server.raw().send(twice).reply().status == 401


def test_single_sign_on_options_are_checked(term):
    assert "trusted proxy" in term.run("serve", "--sso-header", "X-User", status=2).stderr
    for proxy in ["localhost", "10.0.0.0/33", "10.0.0.0/", "1" * 99]:
        assert proxy in term.run("serve", "--trusted-proxies", proxy, status=2).stderr


def test_the_rate_limit_is_per_account_across_workers_and_recovers(make_school):
    school = make_school("--rate-limit", 5, "--workers", 3)
    ann, bob = school.students("ann", "bob")
    for _ in range(40):
        assert login(school, "bob", "WRONG").status == 401
    clients = [school.server.connect(ann.token) for _ in range(12)]
    start = time.monotonic()
    replies = [client.get("/me") for client in clients * 10]
    admitted = sum(reply.status == 200 for reply in replies)
    assert 20 <= admitted <= 21 + 5 * (time.monotonic() - start)
    assert {(reply.code, reply.headers["Retry-After"]) for reply in replies
            if reply.status != 200} == {("rate_limited", "1")}
    assert bob.me() == school.login("bob").me()
    wait_until(lambda: ann.get("/me").status == 200)


def test_the_rate_limit_bounds_what_a_student_adds_to_the_journal(make_school):
    school = make_school("--rate-limit", 1)
    sections = [school.section(f"S{number}-1")["id"] for number in range(40)]
    ann = school.student("ann")
    ann.change(sections).ok()
    assert ann.change(drop=sections).code == "rate_limited"


@pytest.mark.postgresql_only
def test_a_client_sees_its_own_change_on_another_server(make_school):
    here, there = make_school(), make_school()
    here.section("A-1")
    here.student("ann")
    for _ in range(15):
        ann = there.login("ann")
        ann_here = here.connect(ann.token)
        ann_here.change(["A-1"]).ok()
        assert ann.me()["enrolled"] == ["A-1"]
        ann_here.change(drop=["A-1"]).ok()
        assert ann.get("/sections/A-1").ok()["enrolled"] == 0
        ann_here.post("/logout").ok()
        assert ann.change(["A-1"]).status == 401
