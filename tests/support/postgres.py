"""A throw-away PostgreSQL on loopback, from the distribution's package."""

import csv
import io
import itertools
import os
import pwd
import secrets
import shutil
import signal
import socket
import subprocess
import tempfile
from pathlib import Path

from .wait import wait_until

USER = "millennium"


def programs():
    """The folder that holds initdb, psql, pgbench and the rest."""
    packaged = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"),
                      key=lambda path: float(path.parts[-3]))
    initdb = packaged[-1] if packaged else shutil.which("initdb")
    assert initdb, "PostgreSQL is not installed"
    return Path(initdb).resolve().parent


def _account():
    """PostgreSQL refuses to run as root."""
    if os.geteuid() != 0:
        return {}
    entry = pwd.getpwnam("postgres")
    return {"user": entry.pw_uid, "group": entry.pw_gid, "extra_groups": []}


class Cluster:
    """`with Cluster() as cluster` starts it, and removes it afterwards.

    Syncs are off unless `durable`, which a benchmark needs. With `copy_of`, it starts as a copy of
    that running cluster as it is then, and with `follows` too, as its streaming standby.
    """

    def __init__(self, durable=False, copy_of=None, follows=False):
        self.password = copy_of.password if copy_of else secrets.token_hex(12)
        self.process = None
        self._durable = durable
        self._copy_of = copy_of
        self._follows = follows
        self._numbers = itertools.count(1)
        self._home = Path(tempfile.mkdtemp(prefix="millennium-postgres-"))
        self._data = self._home / "data"
        if account := _account():
            os.chown(self._home, account["user"], account["group"])
        # Bound and never listening, this keeps the port from others while the cluster is stopped.
        self._reservation = socket.socket()
        self._reservation.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        self._reservation.bind(("127.0.0.1", 0))
        self.port = self._reservation.getsockname()[1]

    def _run(self, program, *args):
        result = subprocess.run([programs() / program, *args], cwd=self._home, text=True,
                                capture_output=True, timeout=120, **_account())
        assert result.returncode == 0, result.stderr
        return result.stdout

    def _create(self):
        if self._copy_of:
            self._run("pg_basebackup", "-d", self._copy_of.url(), "-D", self._data, "--no-sync",
                      "--checkpoint=fast", "--no-manifest",
                      *(["--write-recovery-conf"] if self._follows else []))
            return
        password = self._home / "password"
        password.write_text(self.password)
        password.chmod(0o644)
        self._run("initdb", "-D", self._data, "-U", USER, "--pwfile", password, "--auth=md5",
                  "--encoding=UTF8", "--locale=C", "--no-sync")

    def _accepting(self):
        assert self.process.poll() is None, self.log
        try:
            words = (self._data / "postmaster.pid").read_text().split()
        except FileNotFoundError:
            return False
        return words[:1] == [str(self.process.pid)] and words[-1] in ("ready", "standby")

    @property
    def log(self):
        return (self._home / "log").read_text(errors="replace")

    def start(self):
        if self.process:
            return
        if not self._data.exists():
            self._create()
        settings = {"port": self.port, "listen_addresses": "127.0.0.1", "max_connections": 200,
                    "unix_socket_directories": "", "fsync": "on" if self._durable else "off"}
        command = [programs() / "postgres", "-D", self._data,
                   *(f"--{name}={value}" for name, value in settings.items())]
        with open(self._home / "log", "ab") as log:
            self.process = subprocess.Popen(command, cwd=self._home, stdin=subprocess.DEVNULL,
                                            stdout=log, stderr=log, **_account())
        wait_until(self._accepting, 60, "PostgreSQL did not start")

    def stop(self, crash=False):
        """With `crash` nothing is flushed, and the next start recovers from the log."""
        if self.process:
            self.process.send_signal(signal.SIGQUIT if crash else signal.SIGINT)
            self.process.wait(60)
            self.process = None

    def restart(self, crash=False):
        self.stop(crash)
        self.start()

    def close(self):
        self.stop(crash=True)
        self._reservation.close()
        shutil.rmtree(self._home)

    def url(self, database="postgres"):
        return f"postgresql://{USER}:{self.password}@127.0.0.1:{self.port}/{database}"

    def new_database(self):
        """The URL of a new, empty database."""
        name = f"term{next(self._numbers)}"
        self.query(self.url(), f"CREATE DATABASE {name}")
        return self.url(name)

    def drop_database(self, url):
        self.query(self.url(), f"DROP DATABASE {url.rsplit('/', 1)[1]} WITH (FORCE)")

    def query(self, url, sql):
        """The rows, as tuples of text."""
        text = self._run("psql", "-X", "-q", "-t", "--csv", "-d", url, "-c", sql)
        return [tuple(row) for row in csv.reader(io.StringIO(text, newline=""))]

    def __enter__(self):
        try:
            self.start()
        except BaseException:
            self.close()
            raise
        return self

    def __exit__(self, *_):
        self.close()
