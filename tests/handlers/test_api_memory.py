"""What the routes ask of malloc, and what they do when it fails."""

import http.client
import itertools

import pytest
from server.malloc_shim import MallocShim
from support import BUILD, wait_until

pytestmark = [pytest.mark.sqlite_only,
              pytest.mark.skipif(BUILD.sanitized, reason="a sanitizer brings its own malloc")]


@pytest.fixture
def shim(tmp_path):
    return MallocShim(tmp_path)


@pytest.fixture
def school(make_school, shim):
    school = make_school("--workers", 1, env=shim.environment())
    school.term.import_sections({"section": n, "course": f"CS {n}", "capacity": 1,
                                 "title": "Théorie"} for n in range(300))
    return school


@pytest.mark.parametrize("path", ["/sections/7", "/sections", "/sections?q=th%C3%A9o+cs&open=1"])
def test_a_warm_catalog_read_calls_malloc_only_in_the_malloc_build(school, shim, path):
    client = school.server.client
    client.get("/sections/299").ok()
    for _ in range(3):
        client.get(path).ok()

    def calls_in_one_read():
        before = shim.calls
        client.get(path).ok()
        return shim.calls - before

    # The thread that polls the database allocates now and then, so a few reads may overlap it.
    counts = [calls_in_one_read() for _ in range(200)]
    assert min(counts) > 0 if BUILD.malloc else counts.count(0) > 150


@pytest.mark.parametrize("method, path, body", [
    ("GET", "/sections?q=cs+299", None),
    ("GET", "/me", None),
    ("POST", "/me/check", {"add": ["1"]}),
    ("POST", "/me/changes", {"add": ["2"]}),
    ("GET", "/admin/students?q=ann", None),
])
def test_a_request_that_runs_out_of_memory_fails_alone(school, shim, method, path, body):
    ann = school.student("ann")
    school.admin.patch("/admin/sections/1", {"capacity": 0}).ok()
    ann.post("/me/waitlist", {"add": ["1"]}).ok()
    token = school.term.token if "admin" in path else ann.token
    expected = school.server.connect(token).request(method, path, body).ok()
    expected.pop("seq", None)
    for after in itertools.count():
        # An edit empties the catalog's caches, so that the request must fill them again.
        edit = {"description": str(after)}
        wait_until(lambda: school.server.admin.patch("/admin/sections/0", edit).status == 200)
        client = school.server.connect(token)
        with shim.failing(after, 1) as failure:
            try:
                reply = client.request(method, path, body)
            except (OSError, http.client.HTTPException):
                reply = None
        client.close()
        if reply and reply.status != 503:
            assert expected.items() <= reply.ok().items()
        if not failure.happened or after == 60:
            break
    wait_until(lambda: ann.change(["3"]).status == 200)
