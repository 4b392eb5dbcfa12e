"""What a first visit costs: bundles, content codings and caching."""

import gzip
import re
import subprocess

import pytest

GZIP = {"Accept-Encoding": "gzip"}


def unpack(reply):
    tool = reply.headers["Content-Encoding"].replace("br", "brotli")
    return subprocess.run([tool, "-d"], input=reply.body, capture_output=True, check=True).stdout


def assets_of(client, page):
    return re.findall(r'(?:href|src)="(/assets/.*?)"', client.get(page, api=False).text)


@pytest.mark.parametrize("page", ["/", "/admin"])
def test_a_page_is_one_script_and_one_sheet_that_are_cached_for_good(school, page):
    assert school.public.get(page, api=False).headers["Cache-Control"] == "no-cache"
    paths = assets_of(school.public, page)
    assert sorted(path.rsplit(".")[-1] for path in paths) == ["css", "js", "svg"]
    for path in paths:
        plain, zipped, brotli = (school.public.get(path, headers={"Accept-Encoding": coding},
                                                   api=False) for coding in ["", "gzip", "br"])
        assert plain.body == gzip.decompress(zipped.body) == unpack(brotli)
        assert len({reply.headers["ETag"] for reply in (plain, zipped, brotli)}) == 3
        again = school.public.get(path, api=False,
                                  headers={**GZIP, "If-None-Match": zipped.headers["ETag"]})
        assert again.status == 304
        for reply in plain, zipped, brotli, again:
            assert "immutable" in reply.headers["Cache-Control"]
            assert reply.headers["Vary"] == "Accept-Encoding"


def test_the_coding_is_one_that_the_client_takes(school):
    for accepted, coding in {
        "gzip, deflate, br, zstd": "br", "GZIP": "gzip", "br;q=0, gzip": "gzip", "*": "br",
        "br ; q=0.5,gzip;q=0.501": "gzip", "*;q=0": None, "*, br;q=0.000": "gzip",
        "identity": None, "gzipped, brr": None, ",;, ;q=": None, "gzip;q=0": None,
    }.items():
        reply = school.public.get("/", headers={"Accept-Encoding": accepted})
        assert reply.headers["Content-Encoding"] == coding, accepted


def test_the_catalog_is_compressed_and_credentials_never_are(school):
    school.term.import_sections([{"section": f"S{n}", "course": f"C{n}", "capacity": 1}
                                 for n in range(50)])
    school.admin.get("/admin/term").ok()
    client = school.server.connect(school.term.token)
    for path in ["/courses", "/sections", "/messages"]:
        plain, zipped = client.get(path), client.get(path, headers=GZIP)
        assert gzip.decompress(zipped.body) == plain.body
        assert plain.headers["Vary"] == zipped.headers["Vary"] == "Accept-Encoding"
    for reply in [
            client.post("/admin/students", {"student": "a", "name": "a" * 3000}, headers=GZIP),
            client.post("/admin/import/students", headers=GZIP,
                        body="student\n" + "".join(f"s{n}\n" for n in range(200)))]:
        assert len(reply.body) > 3000 and "code" in reply.text
        assert "Content-Encoding" not in reply.headers


def test_the_first_page_is_never_stale_in_any_coding(school):
    """It is compressed once for all who ask. A seat changes its bytes, but not their number."""
    school.term.import_sections([{"section": f"S{n}", "course": f"C{n}", "capacity": 9}
                                 for n in range(50)])
    school.admin.get("/admin/term").ok()
    client = school.server.connect()
    seen = set()
    for student in school.students("ann", "bob", "cy"):
        student.change(["S0"]).ok()
        for path in ["/courses?limit=40", "/courses?limit=30", "/courses?limit=40"]:
            plain = client.get(path).body
            seen.add(plain)
            for accepted, coding in [("gzip, deflate, br, zstd", "zstd"), ("gzip, br", "gzip"),
                                     ("zstd;q=0.5, gzip", "gzip"), ("zstd", "zstd")]:
                reply = client.get(path, headers={"Accept-Encoding": accepted})
                assert reply.headers["Content-Encoding"] == coding
                assert unpack(reply) == plain
    assert len(seen) == 6


def test_a_first_visit_is_within_its_budget(school):
    """In gzip, since a browser takes brotli only over HTTPS. 6 KB are left for the API."""
    client = school.server.connect()
    replies = [client.get(path, headers=GZIP, api=False) for path in ["/", *assets_of(client, "/")]]
    assert sum(len(reply.body) + len(str(reply.headers)) for reply in replies) < 54_000


def test_a_browser_gets_a_page_at_an_unknown_address(school):
    client = school.server.connect()
    browser = {"Accept": "text/html,application/xhtml+xml,*/*;q=0.8"}
    reply = client.get("/courses/CS101", headers=browser, api=False)
    assert (reply.status, reply.headers["Content-Type"]) == (404, "text/html; charset=utf-8")
    assert 'href="/"' in reply.text and "Accept" in reply.headers.get_all("Vary")
    assert client.get("/nothing", headers=browser).code == "not_found"
    assert client.get("/nothing", api=False).code == "not_found"
