import json
import re
import signal
import socket
import stat
import subprocess

import pytest
from shell_tools import message
from support import BUILD, Server, run

SERVE = ["serve", "--demo", "--listen", "127.0.0.1:0"]


def start(directory, **env):
    (directory / "tmp").mkdir()
    return Server([BUILD.millennium, *SERVE], directory, {"TMPDIR": directory / "tmp", **env})


def greeting(server):
    """All of it has been written by the time that a request is answered."""
    server.client.get("/healthz").ok()
    return server.stdout


def printed(server, label):
    return re.search(rf"^{label}: (\S+)$", greeting(server), re.M)[1]


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    with start(tmp_path_factory.mktemp("demo")) as server:
        yield server


def test_the_printed_commands_enrol_the_student(demo):
    script = "\n".join(line for line in greeting(demo).splitlines() if "curl " in line)
    result = subprocess.run(["sh", "-ec", script], capture_output=True, check=True,
                            env={"PATH": "/usr/bin:/bin"})
    me = json.loads(result.stdout)
    assert me["student"] == printed(demo, "student") and len(me["enrolled"]) == 1


def test_the_school_shows_every_feature(demo):
    sections = demo.client.get("/sections?limit=1000").ok()["sections"]
    assert 200 < len(sections) < 1000
    assert all(section["title"] and section["description"] for section in sections)
    for feature in ("components", "prerequisites_enforced", "crosslist", "reserved", "max_credits"):
        assert any(section[feature] for section in sections), feature
    assert sum(section["waiting"] > 0 for section in sections) >= 10
    assert sum(section["free"] > 0 for section in sections) > len(sections) / 2
    meetings = [meeting for section in sections for meeting in section["meetings"]]
    assert len({(meeting["start_date"], meeting["end_date"]) for meeting in meetings}) == 3

    dashboard = demo.connect(printed(demo, "registrar token")).get("/admin/dashboard").ok()
    assert dashboard["students"] >= 2000
    assert len({point["enrollments"] for point in dashboard["timeline"]}) > 40


def test_the_school_shows_each_rule(demo):
    visitor = demo.login(printed(demo, "student"), printed(demo, "code"))
    for rule, sections in {"deadline": "HU170-04", "restricted": "HU310-01", "consent": "CS490-01",
                           "retake": "MA101-01", "antirequisite": "PH110-01",
                           "link": "PH101-01 PH101-L8",
                           "block": "HU101-01 HU120-01 HU210-01"}.items():
        problems = visitor.post("/me/check", {"add": sections.split()}).ok()["problems"]
        assert rule in [problem["code"] for problem in problems], problems
    assert visitor.me()["blocks_short"] == [{"block": "Humanities", "chosen": 0, "least": 1}]
    admin = demo.connect(printed(demo, "registrar token"))
    assert admin.get("/admin/consents").ok()["requests"]
    assert admin.get("/admin/recheck").ok()["enrollments"]
    assert admin.get("/admin/sections/HU170-04/roster").ok()["withdrawn"]


def test_the_database_is_sound(demo):
    database = re.search(r"--db (\S+)", greeting(demo))[1]
    assert run("verify", "--db", database).stdout.startswith("ok\n")


@pytest.mark.parametrize("ending", [signal.SIGINT,
                                    pytest.param(signal.SIGHUP, marks=pytest.mark.slow)])
def test_it_is_private_and_leaves_nothing(demo, tmp_path, ending):
    real = tmp_path / "real.db"
    real.write_text("a real term")
    with start(tmp_path, MILLENNIUM_DB=real) as server:
        [directory] = (tmp_path / "tmp").iterdir()
        assert stat.S_IMODE(directory.stat().st_mode) == 0o700
        for credential in ("code", "registrar token"):
            assert printed(server, credential) != printed(demo, credential)
        server.stop(ending)
    assert not list((tmp_path / "tmp").iterdir())
    assert real.read_text() == "a real term"


@pytest.mark.slow
def test_a_failed_start_leaves_nothing(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        address = "127.0.0.1:%d" % taken.getsockname()[1]
        assert address in message(run(*SERVE, "--listen", address, env={"TMPDIR": tmp_path},
                                      status=1))
    assert not list(tmp_path.iterdir())
    assert "absent" in message(run(*SERVE, env={"TMPDIR": tmp_path / "absent"}, status=1))
