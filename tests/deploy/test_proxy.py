"""The real nginx and Caddy, with the files of packaging/, in front of the real server."""

import http.server
import json
import socket
import threading
from types import SimpleNamespace

import pytest

from deploy_tools import Caddy, Nginx, call, free_port, replaced
from support import ROOT, Client
from support.provider import Provider, Visitor

SITE = (ROOT / "packaging/nginx/millennium.conf").read_text()
SECTIONS = [{"section": name, "course": name, "capacity": 5} for name in ("A", "B", "C")]
ONE_SECTION = {"add": ["A"]}
GROUPS = ",".join(f"CN=Course {n},OU=Teaching,OU=Groups,DC=example,DC=edu" for n in range(120))


class SignOnService(http.server.BaseHTTPRequestHandler):
    """Stands in for the school's service: its session cookie is simply the student's id."""

    def do_GET(self):
        student = self.headers.get("Cookie", "").partition("school=")[2]
        if self.path != "/oauth2/auth":
            self.send_response(302)
            self.send_header("Location", f"{self.path} {self.headers['X-Auth-Request-Redirect']}")
        elif student:
            self.send_response(202)
            self.send_header("X-Auth-Request-User", "opaque-subject")
            self.send_header("X-Auth-Request-Groups", GROUPS)
            if student != "nameless":
                self.send_header("X-Auth-Request-Email", f"{student}@example.edu")
        else:
            self.send_response(401)
        self.end_headers()

    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def sign_on_port():
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), SignOnService) as service:
        threading.Thread(target=service.serve_forever, args=(0.02,), daemon=True).start()
        yield service.server_port
        service.shutdown()


@pytest.fixture(scope="module", params=["codes", "sign_on", "caddy"])
def site(request, make_module_term, sign_on_port, tmp_path_factory):
    """The site as shipped, and with single sign-on. Only the addresses are changed."""
    term = make_module_term()
    term.import_sections(SECTIONS)
    term.import_students(3)
    server = term.open().serve("--sso-header", "X-Student-Id", "--trusted-proxies", "127.0.0.1",
                               "--sso-domain", "example.edu")
    port, plain_port = free_port(), free_port()
    if request.param == "caddy":
        with Caddy(tmp_path_factory.mktemp("caddy"), server, port, plain_port) as proxy:
            yield SimpleNamespace(term=term, server=server, proxy=proxy, plain_port=plain_port)
        return
    changes = {"127.0.0.1:8080": f"127.0.0.1:{server.port}",
               "listen 443": f"listen 127.0.0.1:{port}",
               "listen 80;": f"listen 127.0.0.1:{plain_port};"}
    if request.param == "sign_on":
        changes |= {"#upstream": "upstream", "#include": "include", ":4180": f":{sign_on_port}"}
    configuration = "events {} http {\n" + replaced(SITE, changes) + "}"
    with Nginx(tmp_path_factory.mktemp("nginx"), configuration, port) as proxy:
        yield SimpleNamespace(term=term, server=server, proxy=proxy, plain_port=plain_port)


with_sign_on = pytest.mark.parametrize("site", ["sign_on"], indirect=True)


def sign_in(site, client):
    reply = client.post("/login", {"student": "s1", "code": site.term.codes["s1"]})
    reply.ok()
    return reply.headers["Set-Cookie"]


def test_cookie_is_secure_only_through_the_proxy(site):
    lying = {"X-Forwarded-Proto": "http"}
    reply = site.proxy.connect().post("/login", {"student": "s1", "code": site.term.codes["s1"]},
                                      headers=lying)
    assert "; Secure" in reply.headers["Set-Cookie"]
    assert "max-age" in reply.headers["Strict-Transport-Security"]
    assert "Secure" not in sign_in(site, site.server.client)


def test_a_returning_browser_resumes_its_tls_session(site):
    first = site.proxy.connect()
    first.get("/term").ok()
    with site.proxy.tls.wrap_socket(socket.create_connection(("127.0.0.1", site.proxy.port)),
                                    server_hostname="localhost",
                                    session=first.connection.sock.session) as second:
        assert second.session_reused


def test_plain_http_is_sent_to_https(site):
    client = Client("127.0.0.1", site.plain_port)
    reply = client.get("/?q=1", headers={"Host": "courses.example.edu"})
    client.close()
    assert reply.status in (301, 308)
    assert reply.headers["Location"] == "https://courses.example.edu/?q=1"


@pytest.mark.parametrize("name", ["X-Student-Id", "x-student-id", "X-Auth-Request-Email"])
def test_a_clients_own_sign_on_header_is_dropped(site, name):
    assert site.server.client.get("/me", headers={"X-Student-Id": "s2"}).ok()["student"] == "s2"
    client = site.proxy.connect()
    assert client.get("/me", headers={name: "s2"}).status == 401
    for cookie in "", "school=nameless":
        reply = client.get("/sso", api=False, headers={name: "s2", "Cookie": cookie})
        assert "Set-Cookie" not in reply.headers


@with_sign_on
def test_a_stranger_is_sent_to_the_sign_on_service(site):
    client = site.proxy.connect()
    address = "/sso?return=%2F%3Fq%3Da%26b"
    reply = client.get(address, api=False)
    assert (reply.status, reply.headers["Location"]) == (302, f"/oauth2/start {address}")
    assert client.get("/oauth2/callback", api=False).status == 302
    assert client.get("/oauth2/auth", api=False).status == 404


@with_sign_on
def test_the_sign_on_service_names_a_student_who_has_120_groups(site):
    client = site.proxy.connect()
    reply = client.get("/sso", api=False,
                       headers={"Cookie": f"big={'x' * 12000}; school=s3", "X-Student-Id": "s2"})
    assert reply.headers["Location"] == "/"
    cookie = reply.headers["Set-Cookie"]
    assert "; Secure" in cookie
    assert client.get("/me", headers={"Cookie": cookie.split(";")[0]}).ok()["student"] == "s3"


def test_openid_connect_works_through_caddy(term, tmp_path):
    term.import_students([{"student": "ann", "email": "ann@example.edu"}])
    port = free_port()
    with Provider() as provider:
        server = term.serve("--public-url", f"https://localhost:{port}", env=provider.settings)
        with Caddy(tmp_path, server, port, free_port()) as proxy:
            visitor = Visitor(proxy.connect(), provider)
            assert (visitor.sign_on().status, visitor.who()) == (303, "ann")


def test_own_pages_may_write_and_other_sites_may_not(site):
    client = site.proxy.connect()
    cookie = sign_in(site, client).split(";")[0]

    def write(**headers):
        return client.post("/me/changes", ONE_SECTION, headers={"Cookie": cookie, **headers})

    assert write(Origin="https://elsewhere.example").code == "cross_site"
    assert write(Origin=site.proxy.origin).ok()["enrolled"] == ["A"]
    write(Origin=site.proxy.origin, **{"Sec-Fetch-Site": "same-origin"}).ok()


def test_http2_keeps_the_host_for_the_cross_site_check(site):
    cookie = sign_in(site, site.proxy.connect()).split(";")[0]
    result = call("curl", "-sk", "--http2", "--noproxy", "*", "-o", "/dev/null", "-b", cookie,
                  "-w", "%{http_version} %{http_code}", "-H", f"Origin: {site.proxy.origin}",
                  "-d", json.dumps(ONE_SECTION), f"{site.proxy.origin}/api/v1/me/changes")
    assert result.stdout == "2 200"


def test_live_events_arrive_one_by_one(site):
    connection = site.proxy.connect().connection
    connection.request("GET", "/api/v1/live", headers={"Accept-Encoding": "gzip"})
    stream = connection.getresponse()

    def next_event(name):
        while (line := stream.readline()) != f"event: {name}\n".encode():
            assert line, "the stream ended"
        while not (line := stream.readline()).startswith(b"data:"):
            assert line, "the stream ended"
        return json.loads(line[len("data:"):])

    next_event("hello")
    site.server.login("s2").change(add=["B"]).ok()
    while not (seats := [row for row in next_event("seats")["sections"] if row["id"] == "B"]):
        pass
    assert seats[0]["enrolled"] == 1


def test_a_registrar_can_upload_far_more_than_nginxs_default(site):
    rows = "".join(f"X{n},X{n},10,{'words ' * 150}\n" for n in range(6000))
    body = "section,course,capacity,description\n" + rows
    assert len(body) > 5_000_000
    registrar = site.proxy.connect(site.term.token)
    registrar.post("/admin/import/sections", body=body).ok()
    registrar.get("/sections/X5999").ok()


# Caddy may hold back the reply to a client that stalls in the middle of its body, as this one does.
@pytest.mark.parametrize("site", ["codes", "sign_on"], indirect=True)
def test_a_strangers_upload_is_refused_before_it_is_sent(site):
    connection = site.proxy.connect().connection
    connection.request("POST", "/api/v1/admin/import/sections", b"section",
                       {"Content-Length": "20000000"})
    assert json.load(connection.getresponse())["code"] == "unauthorized"


@pytest.mark.parametrize("path", ["/metrics", "/%6detrics", "//metrics", "/metrics/"])
def test_metrics_stay_inside(site, path):
    assert site.proxy.connect().get(path, api=False).status == 404
