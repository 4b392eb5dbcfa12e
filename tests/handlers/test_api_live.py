"""Live seat counts."""

import json
import resource
import time

import pytest
from support import wait_until


class Stream:
    def __init__(self, server, query="", header=""):
        self.connection = server.raw().send(f"GET /api/v1/live{query} HTTP/1.0\r\n{header}\r\n")
        reply = self.connection.reply()
        assert reply.headers["Content-Type"].startswith("text/event-stream")
        self.opening = self.batch()

    def batch(self):
        """The events up to the next id, by name."""
        events, name = {}, None
        deadline = time.monotonic() + 60
        for line in self.connection.stream:
            assert time.monotonic() < deadline, "only heartbeats came"
            field, _, value = line.decode().rstrip("\n").partition(": ")
            if field == "id":
                self.last_id = value
                return events
            if field == "event":
                name = value
            elif field == "data":
                events[name] = json.loads(value)
        raise AssertionError("the stream ended")


def seats(events):
    return {row["id"]: (row["enrolled"], row["waiting"], row["free"])
            for row in events["seats"]["sections"]}


def test_changes_reach_streams_on_every_worker_with_shared_seats(make_school):
    school = make_school("--workers", 3)
    school.section("A-1", 1, crosslist="B-1")
    school.section("B-1", 1)
    school.section("C-1")
    ann, bob = school.students("ann", "bob")
    streams = [Stream(school.server) for _ in range(9)]
    assert all(list(stream.opening) == ["hello"] for stream in streams)
    ann.change(["A-1"]).ok()
    assert all(seats(stream.batch()) == {"A-1": (1, 0, 0), "B-1": (0, 0, 0)} for stream in streams)
    bob.post("/me/waitlist", {"add": ["B-1"]}).ok()
    assert seats(streams[0].batch())["B-1"] == (0, 1, 0)
    school.admin.delete("/admin/sections/C-1").ok()
    assert "catalog" in streams[0].batch()
    school.admin.post("/admin/close").ok()
    assert list(streams[0].batch()) == ["term"]


def test_a_brief_stream_has_the_same_counts_as_arrays(school):
    school.section("A-1", 3, crosslist='B"1')
    school.section('B"1', 2)
    ann, bob = school.students("ann", "bob")
    since = school.public.get("/sections").ok()["seq"]
    ann.change(["A-1"]).ok()
    brief = Stream(school.server, f"?since={since}&brief=1")
    assert brief.opening["seats"]["sections"] == [["A-1", 1, 2], ['B"1', 0, 2]]
    full = Stream(school.server)
    bob.change(['B"1']).ok()
    assert brief.batch()["seats"]["sections"] == [["A-1", 1, 1], ['B"1', 1, 1]]
    assert seats(full.batch()) == {"A-1": (1, 0, 1), 'B"1': (1, 0, 1)}
    school.students("cy")[0].change(["A-1"]).ok()
    brief.batch()
    school.students("di")[0].post("/me/waitlist", {"add": ["A-1"]}).ok()
    assert brief.batch()["seats"]["sections"][0] == ["A-1", 2, 0, 1]
    assert school.public.get("/live?brief=maybe").status == 400


def test_a_server_that_starts_from_a_recap_knows_which_seats_changed(make_school):
    school = make_school()
    for name in "A-1", "B-1":
        school.section(name)
    ann = school.student("ann")
    ann.change(["A-1", "B-1"]).ok()
    school.term.import_students(1000)  # enough events to be worth a recap
    school.admin.get("/admin/term").ok()
    since = school.public.get("/sections").ok()["seq"]
    ann.change(drop=["B-1"]).ok()
    school.server.stop()
    assert seats(Stream(make_school().server, f"?since={since}").opening) == {"B-1": (0, 0, 10)}


def test_changes_are_coalesced(school):
    school.section("A-1")
    school.section("Z-1")
    ann = school.server.connect(school.student("ann").token)
    stream = Stream(school.server)
    for _ in range(20):
        ann.change(["A-1"]).ok()
        ann.change(drop=["A-1"]).ok()
    ann.change(["Z-1"]).ok()
    batches = 1
    while "Z-1" not in seats(stream.batch()):
        batches += 1
    assert batches < 30


def test_a_client_that_reconnects_gets_what_it_missed(school):
    school.section("A-1")
    school.section("B-1")
    ann = school.student("ann")
    since = school.public.get("/sections").ok()["seq"]
    ann.change(["A-1"]).ok()
    stream = Stream(school.server, f"?since={since}")
    assert seats(stream.opening) == {"A-1": (1, 0, 9)}
    stream.connection.close()
    ann.change(["B-1"]).ok()
    stream = Stream(school.server, f"?since={since}", f"Last-Event-ID: {stream.last_id}\r\n")
    assert seats(stream.opening) == {"B-1": (1, 0, 9)}
    assert {"catalog", "term"} <= set(Stream(school.server, "?since=0").opening)
    assert school.public.get("/live?since=x").status == 400


def test_too_many_changes_become_one_request_to_fetch_again(school):
    school.term.import_sections({"section": n, "course": f"C{n}", "capacity": 1}
                                for n in range(600))
    students = list(school.term.import_students(12))
    stream = Stream(school.server)
    school.term.import_enrollments({"student": students[n % 12], "section": n} for n in range(600))
    batch = stream.batch()
    assert list(batch) == ["catalog"] and batch["catalog"]["seats_only"] is True
    school.admin.patch("/admin/sections/7", {"title": "New"}).ok()
    assert stream.batch()["catalog"]["seats_only"] is False
    assert Stream(school.server, "?since=0").opening["catalog"]["seats_only"] is False


def test_a_quiet_stream_has_heartbeats(make_school):
    lines = Stream(make_school("--limits", "heartbeat_ms=50").server).connection.stream
    assert any(line.startswith(b":") for line in lines)


@pytest.mark.slow
def test_five_thousand_streams_stay_cheap(school, build):
    hard = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    if hard < 6000:
        pytest.skip("too few descriptors")
    resource.setrlimit(resource.RLIMIT_NOFILE, (hard, hard))
    school.section("A-1")
    ann = school.student("ann")
    resident = school.server.resident_bytes()
    streams = [Stream(school.server) for _ in range(5000)]
    held = []
    for change, enrolled in [("add", 1), ("drop", 0), ("add", 1)]:
        ann.post("/me/changes", {change: ["A-1"]}).ok()
        assert all(seats(stream.batch())["A-1"][0] == enrolled for stream in streams)
        held.append(school.server.metrics()["millennium_mmpool_held_bytes"])
    assert max(held) - min(held) < 100_000
    assert school.server.resident_bytes() - resident < 5000 * 8192
    assert school.server.metrics()["millennium_http_streams"] == 5000
    for stream in streams:
        stream.connection.close()
    wait_until(lambda: school.server.metrics()["millennium_http_streams"] == 0)
