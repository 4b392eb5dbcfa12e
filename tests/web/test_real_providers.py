"""Signing on in Chromium, against oidc-provider and django-cas-server on loopback."""

import sys
from types import SimpleNamespace
from urllib.parse import parse_qs, urlsplit

import pytest
from gateway import Gateway
from selenium.webdriver.common.by import By
from support import ROOT, Server
from support.provider import CLIENT, SECRET

pytestmark = pytest.mark.browser

SCHOOL_ACCOUNT = "Continue with your school account"


@pytest.fixture(scope="module")
def front():
    """The site's address, which a provider must know before the server starts."""
    with Gateway(SimpleNamespace(host=None, port=None)) as gateway:
        yield gateway
        gateway.shutdown()


def provider(command, directory):
    started = Server(command, directory)
    yield started
    started.kill()


@pytest.fixture(scope="module")
def oidc(front, tmp_path_factory):
    assert (ROOT / "node_modules/oidc-provider").exists(), \
        "oidc-provider is not installed: run npm ci, or scripts/test browser"
    yield from provider(["node", ROOT / "tests/signon/oidc_site.js", f"{front.url}/sso/callback"],
                        tmp_path_factory.mktemp("oidc"))


@pytest.fixture(scope="module")
def cas(tmp_path_factory):
    yield from provider([sys.executable, ROOT / "tests/signon/cas_site.py"],
                        tmp_path_factory.mktemp("cas"))


@pytest.fixture
def serve(term, front):
    term.import_sections([{"section": "CS101-1", "course": "CS101", "capacity": 5}])
    term.import_students([{"student": id, "name": f"{id.title()} Example",
                           "email": f"{id}@example.edu"} for id in ("bo", "cy")])

    def start(*args, **options):
        server = term.serve("--public-url", front.url, *args, **options)
        front.upstream = server.host, server.port
        return server

    return start


@pytest.fixture
def serve_oidc(serve, oidc):
    return lambda *args: serve("--oidc-issuer", oidc.url, "--oidc-client-id", CLIENT, *args,
                               env={"MILLENNIUM_OIDC_CLIENT_SECRET": SECRET})


def type_in(page, **fields):
    for name, value in fields.items():
        field = page.wait(lambda: page.driver.find_elements(By.NAME, name), name)[0]
        field.send_keys(value)
    field.submit()


def sign_in_at_oidc(page, name):
    type_in(page, login=name, password="any")
    page.press("Continue")


def test_openid_connect_brings_a_student_back_to_their_search(serve_oidc, front, page):
    serve_oidc("--no-codes")
    page.open(f"{front.url}/?q=cs101").press("Sign in")
    page.control(SCHOOL_ACCOUNT)
    assert "Access code" not in page.text("dialog")
    page.press(SCHOOL_ACCOUNT)
    sign_in_at_oidc(page, "bo")
    page.see("Bo Example")
    assert parse_qs(urlsplit(page.driver.current_url).query)["q"] == ["cs101"]


def test_a_failure_is_a_page_that_leads_on(serve_oidc, front, page):
    serve_oidc()
    page.expected_failures.append("401")
    page.driver.get(f"{front.url}/sso")
    page.press("[ Cancel ]")
    page.see("did not sign you in")
    page.press("Try again")
    sign_in_at_oidc(page, "cy")
    page.see("not verified")
    page.resize(320, 600)
    page.assert_usable()
    page.press("Go back")
    page.control("Sign in")


def test_staff_sign_on_the_same_way(serve_oidc, term, front, page):
    term.run("token", "add", "dean", "--sign-on", "pat@example.edu")
    serve_oidc()
    page.open(f"{front.url}/admin#/students").press(SCHOOL_ACCOUNT)
    sign_in_at_oidc(page, "pat")
    page.see("Bo Example")
    page.see("dean", ".sidebar")


@pytest.mark.parametrize("options", [[], ["--sso-claim", "mail"]])
def test_cas_names_a_student_by_user_or_by_attribute(serve, cas, front, page, options):
    serve("--cas-url", f"{cas.url}/cas", *options)
    page.open(f"{front.url}/?q=cs101").press("Sign in")
    page.press(SCHOOL_ACCOUNT)
    type_in(page, username="BO", password="pw")
    page.see("Bo Example")
    # The provider's own page misses the scripts that it would fetch from the internet.
    assert all(entry["message"].startswith(cas.url) for entry in page.driver.get_log("browser"))
    assert parse_qs(urlsplit(page.driver.current_url).query)["q"] == ["cs101"]
