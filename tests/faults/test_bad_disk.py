"""A full disk and failing syncs, from the library in bad_disk.c."""

import resource

import pytest

from support import BUILD, wait_until
from support.load import Load, is_in_doubt

pytestmark = pytest.mark.sqlite_only


class Disk:
    def __init__(self, directory):
        self._switch = directory / "fault"
        self.env = {"LD_PRELOAD": BUILD.binary("bad_disk.so"), "BAD_DISK": self._switch,
                    "ASAN_OPTIONS": "verify_asan_link_order=0"}

    def fail(self, how):
        self._switch.write_text(how)

    def mend(self):
        self._switch.unlink()


@pytest.fixture
def disk(tmp_path):
    return Disk(tmp_path)


@pytest.fixture
def school(term):
    term.import_sections({"section": name, "course": name, "capacity": 5} for name in "AB")
    term.import_students(1)
    return term.open()


@pytest.mark.parametrize("fault", ["full", "sync"])
def test_writes_get_503_reads_go_on_and_writing_resumes(term, disk, fault):
    load = Load(term)
    server = term.serve(env=disk.env)
    with load.on([server]):
        load.progress()
        disk.fail(fault)
        wait_until(lambda: all(swapper.statuses[503] for swapper in load.swappers))
        assert server.client.get("/readyz").status == 503
        assert server.client.get("/healthz").status == 200
    load.check(trust_silence=True)
    seated = sum(row["enrolled"] for row in server.client.get("/sections").ok()["sections"])
    assert seated == sum(swapper.confirmed > 0 for swapper in load.swappers)

    disk.mend()
    with load.on([server]):
        load.progress()
    load.check()
    assert server.client.get("/readyz").status == 200
    assert server.stderr.count("disk") == 1 and "writing again" in server.stderr
    term.run("verify")


@pytest.mark.parametrize("earlier_writes", [0, 1])
@pytest.mark.parametrize("fault", ["full", "sync"])
def test_a_write_answered_503_does_not_appear_after_a_crash(school, disk, fault, earlier_writes):
    server = school.serve(env=disk.env)
    student = server.login("s1")
    kept = ["A"] * earlier_writes
    if kept:
        student.change(add=kept).ok()
    disk.fail(fault)
    refusal = student.change(add=["B"])
    assert refusal.status == 503 and "Retry-After" in refusal.headers and not is_in_doubt(refusal)
    assert student.me()["enrolled"] == kept
    server.kill()
    assert school.serve().login("s1").me()["enrolled"] == kept


def test_a_write_that_cannot_be_taken_back_is_not_said_to_have_failed(school, disk):
    server = school.serve(env=disk.env)
    student = server.login("s1")
    student.change(add=["A"]).ok()
    disk.fail("dead")
    assert is_in_doubt(student.change(add=["B"]))
    disk.mend()
    assert student.change(add=["B"]).ok()["enrolled"] == ["A", "B"]


def test_a_real_limit_on_file_size_is_survived(term):
    load = Load(term)
    server = term.serve()
    unlimited = resource.prlimit(server.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(server.pid, resource.RLIMIT_FSIZE, (100_000, unlimited[1]))
    with load.on([server]):
        wait_until(lambda: load.count(503) > 20)
        resource.prlimit(server.pid, resource.RLIMIT_FSIZE, unlimited)
        load.progress()
    load.check(trust_silence=True)


@pytest.mark.parametrize("fault", ["full", "sync"])
def test_commands_fail_in_one_line_and_leave_nothing(make_term, school, disk, fault):
    digest = school.run("verify").stdout
    unborn = make_term(init=False)
    disk.fail(fault)
    results = [unborn.run("init", env=disk.env, status=1),
               school.run("backup", unborn.db, env=disk.env, status=1),
               school.run("close", env=disk.env, status=1)]
    for result in results:
        assert result.stdout == "" and result.stderr.count("\n") == 1 and "disk" in result.stderr
    assert list(unborn.directory.iterdir()) == []
    assert school.run("verify").stdout == digest
