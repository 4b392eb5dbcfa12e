"""A machine that is not as assumed: read-only files, a missing time zone, an old SQLite."""

import ctypes
import os
from pathlib import Path

import pytest

from support import BUILD, run, wait_until

PR_CAPBSET_DROP, CAP_DAC_OVERRIDE = 24, 1
prctl = ctypes.CDLL(None).prctl


def obey_modes():
    """For preexec_fn: even root may then write only what the file's mode allows."""
    assert os.geteuid() != 0 or prctl(PR_CAPBSET_DROP, CAP_DAC_OVERRIDE, 0, 0, 0) == 0


@pytest.mark.sqlite_only
@pytest.mark.parametrize("file_mode, folder_mode", [(0o400, 0o500), (0o600, 0o500), (0o400, 0o700)])
def test_a_read_only_backup_is_read_and_gets_no_side_files(term, file_mode, folder_mode):
    term.import_students(3)
    folder = term.directory / "100% safe? #1"
    folder.mkdir()
    backup = folder / "monday.db"
    term.run("backup", backup)
    backup.chmod(file_mode)
    folder.chmod(folder_mode)
    assert run("--db", backup, "verify", preexec_fn=obey_modes).stdout == term.run("verify").stdout
    run("--db", backup, "backup", term.directory / "restored.db", preexec_fn=obey_modes)
    assert "read-only" in run("--db", backup, "open", preexec_fn=obey_modes, status=1).stderr
    assert list(folder.iterdir()) == [backup]
    folder.chmod(0o700)
    backup.chmod(0o600)
    run("--db", backup, "open", preexec_fn=obey_modes)


@pytest.mark.sqlite_only
@pytest.mark.parametrize("suffix", ["", "-wal", "-shm"])
def test_a_server_that_cannot_write_its_file_is_not_ready(term, suffix):
    if suffix:
        crashed = term.serve()
        term.import_students(1)
        crashed.kill()
    Path(term.db + suffix).chmod(0o400)
    server = term.serve(preexec_fn=obey_modes)
    assert server.client.get("/readyz").status == 503
    server.client.get("/sections").ok()
    assert server.admin.post("/admin/open").status == 503
    assert server.stderr.count("read-only") == 1


@pytest.mark.sqlite_only
def test_an_sqlite_that_is_too_old_is_named(term):
    env = {"LD_PRELOAD": BUILD.binary("old_sqlite.so"), "ASAN_OPTIONS": "verify_asan_link_order=0"}
    error = term.run("verify", env=env, status=1).stderr
    assert "3.37.0 or later" in error and "3.36.0" in error


@pytest.fixture
def few_zones(tmp_path):
    """The environment of a machine that has only Europe/Paris."""
    zones = tmp_path / "zones"
    (zones / "Europe").mkdir(parents=True)
    (zones / "Europe/Paris").symlink_to("/usr/share/zoneinfo/Europe/Paris")
    return {"TZDIR": zones}


def test_a_missing_zone_is_refused_until_the_term_is_given_another(term, few_zones):
    term.run("term", "set", "timezone=America/New_York")
    digest = term.run("verify").stdout
    for command in [("serve", "--listen", "127.0.0.1:0"), ("term", "show"), ("verify",),
                    ("export", "sections"), ("term", "set", "opens_at=2030-01-07 09:00")]:
        result = term.run(*command, env=few_zones, status=1)
        assert "America/New_York" in result.stderr and "term set timezone=" in result.stderr
        assert result.stdout == ""
    assert term.run("verify").stdout == digest
    term.run("backup", "backup.db", env=few_zones)
    term.run("term", "set", "timezone=Europe/Paris", env=few_zones)
    assert term.serve(env=few_zones).client.get("/readyz").status == 200


def test_a_server_stops_writing_when_the_term_is_given_a_zone_that_it_lacks(term, few_zones):
    server = term.serve(env=few_zones)
    term.run("term", "set", "timezone=America/New_York")
    assert server.admin.post("/admin/open").status == 503
    assert server.client.get("/readyz").status == 503 and "America/New_York" in server.stderr
    term.run("term", "set", "timezone=Europe/Paris")
    server.admin.post("/admin/open").ok()
    wait_until(lambda: server.client.get("/readyz").status == 200)
