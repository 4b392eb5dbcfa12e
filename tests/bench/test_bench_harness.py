"""The benchmarks run, and refuse to count a run that went wrong. Nothing here is timed."""

import contextlib
import dataclasses
import http.server
import json
import sys
import threading
from pathlib import Path
from types import SimpleNamespace
from xml.etree import ElementTree

import pytest

from support import BUILD, ROOT

sys.path.insert(0, str(ROOT / "bench"))

from harness import clients, instructions, reads, staff, targets  # noqa: E402
from harness.__main__ import measure  # noqa: E402
from harness.lab import Lab  # noqa: E402
from harness.machine import Failure  # noqa: E402
from harness.programs import Programs  # noqa: E402

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    """The build under test plays both variants."""
    programs = Programs({"pool": BUILD.millennium, "malloc": BUILD.millennium},
                        BUILD.binary("bench-visits"), BUILD.binary("malloc_shim.so"))
    return Lab(programs, tmp_path_factory.mktemp("bench"), rounds=1, seconds=1, scale=0.004,
               quick=True)


@pytest.fixture
def with_release_1(lab, release_1, tmp_path_factory):
    servers = {"pool": BUILD.millennium, "release 1": Path(release_1)}
    return Lab(dataclasses.replace(lab.programs, servers=servers), tmp_path_factory.mktemp("both"),
               rounds=1, seconds=1, scale=lab.scale, quick=True)


@contextlib.contextmanager
def server_that_turns_bad(status, body):
    """Answers once with 200, and then with this; a status of None hangs up."""
    replies = [(200, b"{}")]

    class Handler(http.server.BaseHTTPRequestHandler):
        protocol_version = "HTTP/1.1"

        def do_GET(self):
            code, text = replies.pop() if replies else (status, body)
            self.close_connection = code is None
            if code:
                self.wfile.write(b"HTTP/1.1 %d OK\r\nContent-Length: %d\r\n\r\n%s"
                                 % (code, len(text), text))

    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.handle_error = lambda *_: None
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        try:
            yield SimpleNamespace(port=server.server_port, pid=threading.main_thread().native_id,
                                  malloc_calls=lambda: None)
        finally:
            server.shutdown()


def test_a_run_writes_tables_charts_and_samples(lab, tmp_path):
    measure(lab, ["rush", "rush-rules", "lottery", "startup", "import", "idle"], tmp_path)

    samples = json.loads((tmp_path / "samples.json").read_text())
    rush = samples["rush"]["pool"][0]
    assert rush["enrolments"] == (200 - rush["refused"]) * 5 > 0
    assert rush["mallocs"] > 0
    ruled = samples["rush-rules"]["rules"][0]
    assert ruled["enrolments"] > rush["enrolments"] * 0.9
    assert samples["startup"]["pool"][0]["events"] >= 4000
    assert list(samples["idle"]) == ["pool", "malloc", "nginx"]
    report = (tmp_path / "report.md").read_text()
    assert "| The rush, p99 " in report and "pgbench" not in report
    assert "pool" in ElementTree.parse(tmp_path / "bench-pool.svg").getroot().itertext()


@pytest.mark.browser
def test_both_releases_pages_are_recorded_and_played(with_release_1, tmp_path):
    measure(dataclasses.replace(with_release_1, scale=0.02),
            ["opening-tenth", "opening-tls-tenth"], tmp_path)
    for results in json.loads((tmp_path / "samples.json").read_text()).values():
        (cold,), (warm,), (old,) = (
            results[name] for name in ("cold, now", "warm, now", "cold, release 1"))
        assert warm["requests"] < cold["requests"] < 17 and old["requests"] > 50
        assert warm["kilobytes"] < cold["kilobytes"] - 30
        assert cold["enrolments"] > 2 * 100


def test_a_refused_visit_tries_again_without_the_section_at_fault(lab):
    school = lab.school(5_000, 1_000)
    cart = school.cart(2)
    headers = {"Host": "a", "Cookie": "$C"}
    steps = [clients.Step("POST", "/api/v1/login", "$a", headers), *(
        clients.Step("POST", "/api/v1/me/changes", f'{{"add":[{ids}]}}', headers, 1, when, True)
        for ids, when in (('"$b","$c"', "always"), ('"$b"', "refused"), ('"x"', "accepted")))]
    row = "\t".join([json.dumps(school.sign_in(school.students[0])), *cart])
    with lab.copy_of(school.database) as database, lab.serve("pool", database) as server:
        with contextlib.closing(server.connect()) as to:
            to.api("PATCH", f"/admin/sections/{cart[0]}", {"capacity": 0}, school.registrar)
        report = clients.play(lab.programs, server, steps, row, 1, hangs_up=True)
    assert [report[key] for key in ("requests", "refused", "second_accepted")] == [3, 1, 1]


def test_instructions_are_counted_for_the_server_and_its_peers(lab):
    one = dataclasses.replace(lab.programs, servers={"pool": BUILD.millennium})
    # Enough requests that the work of a timer, spread over them, cannot change the order.
    results = instructions.per_request(dataclasses.replace(lab, programs=one, scale=0.1))
    assert list(results) == ["pool", "nginx", "h2o", "lighttpd"]
    (ours,) = results["pool"]
    assert 1000 < ours["pipelined"] < ours["keep-alive"] < ours["own connection"] < ours["student"]


def test_staff_work_is_measured_against_release_1(with_release_1):
    results = staff.costs(with_release_1)
    assert results["Export xlsx, 10x, release 1"][0]["ms"] > 0
    assert [row[0] for row in targets.rows({"staff": results})] == [
        f"Slowest read while staff work, {size}" for size in ("usual", "10x")]


def test_the_searches_workloads_run(with_release_1, tmp_path):
    measure(with_release_1, ["ranked", "selective", "timetables"], tmp_path)
    report = (tmp_path / "report.md").read_text()
    assert all(f"| {row} " in report for row in
               ["A ranked search against", "A selective search in ten", "Timetables, the"])


def test_the_caches_workloads_run(lab, tmp_path, tmp_path_factory):
    measure(lab, ["long-journal"], tmp_path)
    assert "| Start-up with 5,000,000 " in (tmp_path / "report.md").read_text()
    # Fewer students would each pass their rate limit.
    whole = Lab(lab.programs, tmp_path_factory.mktemp("whole"), rounds=1, seconds=1, scale=1,
                quick=True)
    measure(whole, ["caches"], tmp_path)
    assert "| index and recap " in (tmp_path / "report.md").read_text()


def test_good_replies_are_counted(lab):
    path, start = reads.section_servers(lab, 1)
    with start("pool", False, ()) as server:
        sample = reads.read_one_path(server, path, 16, True, 1)
    assert sample["rate"] > 0 and 0 < sample["p50"] <= sample["p99"]


@pytest.mark.parametrize("status, body, complaint", [
    (503, b"{}", "unexpected replies among"),
    (200, b"{}" * 1000, "not all were"),
    (None, b"", "socket errors"),
], ids=["error", "other body", "hang-up"])
def test_a_bad_reply_to_wrk_fails_the_run(status, body, complaint):
    with server_that_turns_bad(status, body) as server, pytest.raises(Failure, match=complaint):
        reads.read_one_path(server, "/", 1, True, 1)


@pytest.mark.parametrize("code, route, complaint", [
    ("AAAA-AAAA-AAAA-AAAA", "/me/changes", "unexpected reply: 401"),
    (None, "/nowhere", "unexpected reply: 404"),
])
def test_a_bad_reply_in_a_visit_fails_the_run(lab, code, route, complaint):
    school = lab.school(5_000, 1_000)
    student = school.students[0]
    script = school.visit(student, ("POST", route, {}))
    script = script.replace(school.codes[student], code) if code else script
    with lab.serve("pool", school.database) as server, pytest.raises(Failure, match=complaint):
        clients.visits(lab.programs, server, script, 1)


def test_a_missed_target_is_reported_as_missed():
    def results(nginx):
        return {"pipelined": {"pool": [{"cpu": 1.0}], "nginx": [{"cpu": nginx}]}}

    assert [row[-1] for row in targets.rows(results(8.0))] == ["Met"]
    assert [row[-1] for row in targets.rows(results(7.9))] == ["**Missed**"]


def test_a_spread_that_covers_the_target_is_within_noise():
    target = targets.Target("A ratio", lambda run: [0.8, 0.9, 1.1, 1.2, 1.3], "x", least=1)
    assert target.row({})[-1] == "Within noise"
