"""Signing on against a mock provider, which can give the answers that a real one never would."""

import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import run, wait_until
from support.provider import CLIENT, SECRET, Key, Provider, Visitor, query_of
from support.tls import self_signed

SITE = "https://courses.example.edu"
STUDENTS = [{"student": id, "email": email} for id, email in [
    ("ann", "Ann@example.edu"), ("1007", ""), ("twin1", "twins@example.edu"),
    ("twin2", "TWINS@example.edu")]]
HOUR = 3600


def serve(term, provider, *args, **env):
    return term.serve("--public-url", SITE, *args, env={**provider.settings, **env})


def serve_cas(term, provider, *args):
    return term.serve("--public-url", SITE, "--cas-url", f"{provider.url}/cas/", *args)


@pytest.fixture(scope="module")
def service():
    with Provider() as provider:
        yield provider


@pytest.fixture
def provider(service):
    service.reset()
    return service


@pytest.fixture(scope="module")
def school(make_module_term):
    term = make_module_term()
    term.import_students(STUDENTS)
    term.run("token", "add", "desk", "--role", "helpdesk", "--sign-on", "pat")
    return term


@pytest.fixture(scope="module")
def server(school, service):
    return serve(school, service)


@pytest.fixture
def visitor(server, provider):
    return Visitor(server.client, provider)


def assert_refused(visitor, reply, status, words):
    assert (reply.status, reply.headers["Content-Type"]) == (status, "text/html; charset=utf-8")
    assert words in reply.text and 'href="/sso?' in reply.text
    assert visitor.who() is None and visitor.who("registrar") is None


@pytest.mark.parametrize("algorithm", ["ES256", "RS256", "PS256"])
def test_a_new_key_is_fetched_once(visitor, provider, server, algorithm):
    assert visitor.sign_on().status == 303
    provider.signer = Key("first", algorithm)
    provider.keys = [Key("other"), provider.signer]
    provider.asked.clear()
    for _ in range(2):
        visitor.cookies.clear()
        assert query_of(visitor.get("/sso").headers["Location"])["redirect_uri"] == \
            f"{SITE}/sso/callback"
        reply = visitor.sign_on()
        assert (reply.headers["Location"], visitor.who()) == ("/", "ann")
        assert all("; Secure" in cookie and "; HttpOnly" in cookie
                   for cookie in reply.headers.get_all("Set-Cookie"))
    assert provider.asked == ["/token", "/keys", "/token"]


@pytest.mark.parametrize("claims, logged", [
    ({"iss": "https://elsewhere.example"}, "another issuer"), ({"iss": None}, "another issuer"),
    ({"aud": "other"}, "another audience"), ({"aud": []}, "another audience"),
    ({"aud": [CLIENT, "other"]}, "another audience"), ({"azp": "other"}, "another audience"),
    ({"exp": -HOUR}, "expired"), ({"exp": None}, "expired"), ({"nbf": HOUR}, "not valid yet"),
    ({"iat": HOUR}, "not valid yet"), ({"iat": -HOUR}, "lately"), ({"iat": None}, "lately"),
    ({"nonce": "other"}, "nonce"), ({"nonce": None}, "nonce"), ({"sub": None}, "no subject"),
    ({"email": None}, 'no claim "email"'), ({"email": ["a@b", "c@d"]}, 'no claim "email"')])
def test_each_claim_is_checked(visitor, provider, server, claims, logged):
    provider.claims = {name: int(time.time()) + value if isinstance(value, int) else value
                       for name, value in claims.items()}
    assert_refused(visitor, visitor.sign_on(), 401, "could not be accepted")
    assert logged in server.stderr.splitlines()[-1]


@pytest.mark.parametrize("fault", ["stranger", "none", "HS256", "crit", "encrypting", "garbage"])
def test_only_a_signature_by_a_published_key_counts(visitor, provider, server, fault):
    provider.signer = Key("first", fault if fault in ("none", "HS256") else "ES256")
    if fault != "stranger":
        provider.keys.append(provider.signer)
    if fault == "crit":
        provider.header = {"crit": ["unknown"], "unknown": 1}
    elif fault == "encrypting":
        provider.signer.public["use"] = "enc"
    elif fault == "garbage":
        provider.canned["/token"] = 200, {"id_token": "..\u00e9"}
    assert_refused(visitor, visitor.sign_on(), 401, "could not be accepted")
    assert "no signature" in server.stderr.splitlines()[-1]


def test_a_state_works_once_and_only_in_its_own_browser(visitor, provider, server):
    back, second_tab = visitor.begin(), visitor.begin(**{"return": "/?tab=2"})
    kept = dict(visitor.cookies)
    other = Visitor(server.client, provider)
    other.begin()
    for address in back, "/sso/callback", "/sso/callback?code=x&state=" + "%0A" * 43:
        assert_refused(other, other.get(address), 400, "another browser")
    for old, new in (".0./", ".1./"), ("./", ".//elsewhere.example"):
        other.cookies = {name: value.replace(old, new) for name, value in kept.items()}
        assert_refused(other, other.get(back), 400, "another browser")

    assert visitor.get(back).status == 303
    assert visitor.get(second_tab).headers["Location"] == "/?tab=2"
    assert list(visitor.cookies) == ["millennium_student"]
    other.cookies = kept
    assert_refused(other, other.get(back), 400, "already used")


def test_a_code_from_another_sign_in_is_refused(visitor):
    mine, theirs = visitor.begin(), visitor.begin()
    mixed = theirs.replace(query_of(theirs)["state"], query_of(mine)["state"])
    assert_refused(visitor, visitor.get(mixed), 401, "could not be accepted")
    reply = visitor.get(visitor.begin() + "&iss=https://elsewhere.example")
    assert_refused(visitor, reply, 401, "could not be accepted")


def test_a_refusal_at_the_provider_leads_back(visitor, server):
    state = query_of(visitor.begin(**{"return": "/?q=a&b"}))["state"]
    reply = visitor.get(f"/sso/callback?state={state}&error=access_denied%0Aforged")
    assert_refused(visitor, reply, 401, "did not sign you in")
    assert 'href="/?q=a&#38;b"' in reply.text and "return=%2F%3Fq%3Da%26b" in reply.text
    assert server.stderr.endswith("access_denied forged\n")


@pytest.mark.parametrize("wanted, location", [
    ("/?q=a%20b&course=X#week", "/?q=a%20b&course=X#week"), ("/?q=数 ;", "/?q=%E6%95%B0%20%3B"),
    ("https://elsewhere.example/", "/"), ("//elsewhere.example", "/"), ("javascript:1", "/"),
    ("/\\elsewhere.example", "/%5Celsewhere.example"), ("/\t/x", "/%09/x"), ("", "/"),
    ("/\r\nX: y", "/%0D%0AX:%20y"), ("/sso", "/"), pytest.param("/" + "x" * 3000, "/", id="long")])
def test_the_way_back_stays_on_this_site(visitor, wanted, location):
    assert visitor.sign_on(**{"return": wanted}).headers["Location"] == location


@pytest.mark.parametrize("claims, info, words", [
    ({"email": " ANN@EXAMPLE.EDU", "email_verified": "true", "aud": [CLIENT]}, {}, None),
    ({"email": None}, {"email": "ann@example.edu"}, None),
    ({"email": None}, {"email": "ann@example.edu", "sub": "other"}, "could not be accepted"),
    ({"email": None}, {"email": "ann@example.edu", "email_verified": False}, "not verified"),
    ({"email_verified": False}, {}, "not verified"),
    ({"email_verified": "false"}, {}, "not verified"),
    ({"email": "twins@example.edu"}, {}, "More than one student"),
    ({"email": ""}, {}, "Ask the registrar"), ({"email": "ann"}, {}, "Ask the registrar"),
    ({"email": "<b>@x"}, {}, "as &#60;b&#62;@x.")])
def test_an_email_must_be_one_students_and_not_unverified(visitor, provider, claims, info, words):
    provider.claims, provider.info = claims, info
    reply = visitor.sign_on()
    if words:
        assert_refused(visitor, reply, 401, words)
    else:
        assert visitor.who() == "ann"


def test_a_changed_email_counts_at_once(visitor, provider, school):
    provider.claims = {"email": "new@example.edu"}
    assert visitor.sign_on().status == 401
    school.run("student", "add", "new", "email=new@example.edu")
    assert (visitor.sign_on().status, visitor.who()) == (303, "new")
    school.run("student", "cancel", "new")
    assert (visitor.sign_on().status, visitor.who()) == (401, None)


def test_an_id_claim_with_a_domain_for_students_and_staff(school, provider):
    server = serve(school, provider, "--sso-claim", "upn", "--sso-domain", "example.edu")
    for name, student, staff in [("ANN@Example.EDU", "ann", None), (1007, "1007", None),
                                 (["ann"], "ann", None), ("ann@notexample.edu", None, None),
                                 ("ann@example.edu.evil", None, None), ("desk", None, None),
                                 ("Pat@example.edu", None, "desk"), ("registrar", None, None)]:
        provider.claims = {"upn": name}
        visitor = Visitor(server.client, provider)
        visitor.sign_on()
        reply = visitor.sign_on(staff=1)
        assert (visitor.who(), visitor.who("registrar")) == (student, staff), name
        assert reply.headers["Location"] == "/admin" if staff else "of the staff" in reply.text


def test_another_server_finishes_a_sign_in(school, provider, visitor):
    back = visitor.begin(**{"return": "/?q=1"})
    visitor.client = serve(school, provider).client
    assert (visitor.get(back).headers["Location"], visitor.who()) == ("/?q=1", "ann")


def test_a_silent_provider_stops_nobody_else(visitor, provider, server):
    visitor.sign_on()
    others = [Visitor(server.connect(), provider) for _ in range(40)]
    addresses = [other.begin() for other in others]
    provider.asked.clear()
    provider.awake.clear()
    with ThreadPoolExecutor(len(others)) as pool:
        replies = pool.map(Visitor.get, others, addresses)
        wait_until(lambda: len(provider.asked) > 8)
        assert visitor.get("/api/v1/me").ok()["student"] == "ann"
        server.admin.get("/admin/students/ann/history").ok()
        server.login("1007").put("/me/cart", {}).ok()
        provider.awake.set()
        assert {reply.status for reply in replies} == {303}


@pytest.mark.slow
def test_a_silent_provider_is_given_up_on(visitor, provider):
    back = visitor.begin()
    provider.awake.clear()
    assert_refused(visitor, visitor.get(back), 503, "not answering")


def test_discovery_is_checked_and_tried_again(school, provider):
    server = serve(school, provider)
    visitor = Visitor(server.client, provider)
    provider.canned["/.well-known/openid-configuration"] = 502, ""
    assert_refused(visitor, visitor.get("/sso"), 503, "not answering")
    provider.reset()
    provider.discovery = {"issuer": provider.url + "/"}
    assert_refused(visitor, visitor.get("/sso"), 401, "could not be accepted")
    assert "must be --oidc-issuer exactly" in server.stderr
    provider.discovery = {"token_endpoint_auth_methods_supported": ["client_secret_post"]}
    assert visitor.sign_on().status == 303


def test_no_secret_reaches_a_log(school, provider):
    server = serve(school, provider, "--access-log", "-", MILLENNIUM_OIDC_CLIENT_SECRET="wr0ng")
    visitor = Visitor(server.client, provider)
    back = visitor.begin()
    assert "wr0ng" not in visitor.get(back).text
    server.stop()
    assert "invalid_client" in server.stderr and "/sso/callback" in server.stderr
    assert not any(secret in server.stderr for secret in ("wr0ng", *query_of(back).values()))


def test_the_providers_certificate_is_checked(school, tmp_path):
    context, authority = self_signed(tmp_path)
    with Provider(context) as provider:
        server = serve(school, provider)
        assert Visitor(server.client, provider).get("/sso").status == 503
        assert "certificate" in server.stderr
        server = serve(school, provider, "--ca-file", authority)
        assert Visitor(server.client, provider).sign_on().status == 303


def cas_answer(inside):
    namespace = "http://www.yale.edu/tp/cas"
    return 200, f'<c:serviceResponse xmlns:c="{namespace}">{inside}</c:serviceResponse>'


def success(inside):
    return cas_answer(f"<c:authenticationSuccess>{inside}</c:authenticationSuccess>")


def test_only_the_user_of_a_cas_success_counts(school, provider):
    server = serve_cas(school, provider)
    ann = "<c:user>ann</c:user>"
    for answer, status in [
            (success("<c:user>\n A<!-- -->n&#110; </c:user>"), 303),
            (success(f"<c:user>bo</c:user><c:attributes>{ann}</c:attributes>"), 401),
            (success(ann * 2), 401), (success("<user>ann</user>"), 401), (cas_answer(ann), 401),
            (cas_answer(f'<c:authenticationFailure code="X">{ann}</c:authenticationFailure>'), 401),
            ((200, success(ann)[1][:-5]), 401), ((200, "<!DOCTYPE x []>" + success(ann)[1]), 401),
            ((404, success(ann)[1]), 401), ((200, "yes\nann\n"), 401), ((500, ""), 503),
            ((200, success(ann + " " * 2_000_000)[1]), 503)]:
        provider.canned["/cas/serviceValidate"] = answer
        visitor = Visitor(server.client, provider)
        assert visitor.sign_on().status == status, answer[1][:200]
        assert visitor.who() == ("ann" if status == 303 else None)


def test_codes_can_be_turned_off(school, provider, server):
    assert server.client.get("/term").ok()["access_codes"] is True
    server = serve(school, provider, "--no-codes")
    term = server.client.get("/term").ok()
    assert (term["access_codes"], term["single_sign_on"]) == (False, True)
    reply = server.client.post("/login", {"student": "ann", "code": school.codes["ann"]})
    assert (reply.status, reply.code) == (403, "codes_off")
    assert Visitor(server.client, provider).sign_on().status == 303
    server.client.post("/admin/login", {"token": school.token}).ok()


def test_an_id_is_forgiven_its_case_and_spaces_where_that_is_unambiguous(term):
    codes = {id: term.run("student", "add", id).stdout.strip() for id in ("Ab1", "cd", "CD", "Ef")}
    term.run("student", "add", "ef")
    term.run("student", "cancel", "ef")
    server = term.serve("--sso-header", "X-User", "--trusted-proxies", "127.0.0.1")
    for typed, owner, works in [("aB1", "Ab1", True), ("\u3000ab1\u00a0 ", "Ab1", True),
                                ("cd ", "cd", True), ("CD", "CD", True), ("Cd", "cd", False),
                                ("Cd", "CD", False), ("ef", "Ef", False), ("a b1", "Ab1", False)]:
        by_code = server.client.post("/login", {"student": typed, "code": codes[owner]})
        by_proxy = server.client.get("/me", headers={"X-User": typed.encode()})
        assert by_code.status == by_proxy.status == (200 if works else 401), typed
        if works:
            assert server.connect(by_code.json["token"]).me()["student"] == owner
            assert by_proxy.json["student"] == owner


def test_a_proxys_header_may_be_an_email_and_its_failures_are_pages(school):
    client = school.serve("--sso-header", "X-User", "--trusted-proxies", "127.0.0.1",
                          "--sso-match", "email").client

    def sign_on(name, query="", **headers):
        return client.get("/sso" + query, api=False, headers={"X-User": name, **headers})

    assert sign_on("ann@example.edu", "?return=/%3Fq%3D1").headers["Location"] == "/?q=1"
    assert "millennium_registrar=" in sign_on("pat", "?staff=1").headers["Set-Cookie"]
    assert sign_on("", "?staff=1").status == 401
    assert sign_on("ann").code == "invalid_credentials"
    assert "<h1>" in sign_on("ann", Accept="text/html,*/*").text


OIDC = f"--public-url {SITE} --oidc-client-id x --oidc-issuer"


@pytest.mark.parametrize("line, cause", [
    ("--oidc-issuer https://id.example", "--oidc-client-id"),
    (f"{OIDC} http://id.example", "https://"), (f"{OIDC} https://id.example/?x", "no query"),
    (f"{OIDC} https://id.example --cas-url https://id.example", "choose one"),
    (f"{OIDC} https://id.example --sso-match name", "id or email"),
    (f"{OIDC} https://id.example --sso-match email --sso-domain x.edu", "does not go with"),
    (f"{OIDC} https://id.example --sso-domain @x.edu", "one domain"),
    ("--cas-url https://id.example", "--public-url"), ("--no-codes", "--no-codes need"),
    ("--sso-claim uid", "--sso-claim"), (f"--public-url {SITE}/courses", "no path"),
    ("--public-url courses.example.edu", "--public-url"), ("--ca-file none", "--ca-file")])
def test_wrong_settings_are_named(tmp_path, line, cause):
    env = {"MILLENNIUM_OIDC_CLIENT_SECRET": SECRET} if "oidc" in line else {}
    said = run("serve", *line.split(), env=env, status=2, cwd=tmp_path).stderr
    assert cause in said and SECRET not in said
