"""One term's database, driven through the command line."""

import csv
import io
import itertools
import os
import subprocess
from pathlib import Path

from .build import BUILD, assert_no_sanitizer_report, environment
from .server import Server


def run(*args, status=0, env=None, timeout=60, program=BUILD.millennium, **options):
    """Runs millennium and asserts its exit status, unless that is None."""
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8",
               "errors": "surrogateescape", **options}
    if "input" not in options:
        options.setdefault("stdin", subprocess.DEVNULL)
    result = subprocess.run([str(word) for word in (program, *args)],
                            env=environment(env), timeout=timeout, **options)
    assert_no_sanitizer_report(result.stderr or "")
    assert status in (None, result.returncode), \
        f"{args} exited with {result.returncode}: {result.stderr}"
    return result


def read_csv(text):
    return list(csv.DictReader(io.StringIO(text.removeprefix("\ufeff"), newline="")))


def _file_bytes(rows):
    if isinstance(rows, (str, bytes)):
        return rows.encode() if isinstance(rows, str) else rows
    rows = list(rows)
    text = io.StringIO()
    writer = csv.DictWriter(text, list(dict.fromkeys(name for row in rows for name in row)))
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode()


class Term:
    """Wherever `rows` is asked for, give dicts, a file's text or bytes, or a Path.

    Commands and new servers use `program`, which a test may change, as an upgrade would.
    """

    def __init__(self, directory, db, program=BUILD.millennium):
        self.program = program
        self.directory = directory
        self.db = db
        self.token = None
        self.codes = {}
        self.servers = []
        self._numbers = itertools.count(1)

    def run(self, *args, **options):
        return run("--db", self.db, *args,
                   **{"cwd": self.directory, "program": self.program, **options})

    def init(self, *args):
        self.token = self.run("init", *args).stdout.strip()

    def open(self):
        self.run("open")
        return self

    def close(self):
        self.run("close")

    def import_table(self, table, rows, *args, **options):
        path = rows
        if not isinstance(rows, Path):
            path = self.directory / f"{table}{next(self._numbers)}.csv"
            path.write_bytes(_file_bytes(rows))
        return self.run("import", table, path, *args, **options)

    def import_sections(self, rows, *args, **options):
        return self.import_table("sections", rows, *args, **options)

    def import_completed(self, rows, *args, **options):
        return self.import_table("completed", rows, *args, **options)

    def import_enrollments(self, rows, *args, **options):
        return self.import_table("enrollments", rows, *args, **options)

    def import_students(self, rows, *args, **options):
        """Returns {student: code} for the new ones, and keeps them in `codes`.

        `rows` may also be a list of ids, or a number, which makes s1, s2 and so on.
        """
        if isinstance(rows, int):
            rows = [f"s{number}" for number in range(1, rows + 1)]
        if not isinstance(rows, (str, bytes, Path)):
            rows = [{"student": row, "name": f"Student {row}"} if isinstance(row, str) else row
                    for row in rows]
        path = self.directory / f"codes{next(self._numbers)}.csv"
        self.import_table("students", rows, "--codes", path, *args, **options)
        written = read_csv(path.read_text(encoding="utf-8")) if path.exists() else []
        codes = {row["student"]: row["code"] for row in written}
        self.codes.update(codes)
        return codes

    def export(self, table):
        """The table's rows, as dicts."""
        return read_csv(self.run("export", table).stdout)

    def serve(self, *args, env=None, prefix=(), **popen):
        """Serves on a free port, with no rate limit unless `args` sets one.

        `prefix` is a program that runs the server, and `popen` goes to subprocess.Popen.
        """
        defaults = {"MILLENNIUM_LISTEN": "127.0.0.1:0", "MILLENNIUM_RATE_LIMIT": 0,
                    "MILLENNIUM_WORKERS": os.environ.get("MILLENNIUM_TEST_WORKERS", 1)}
        command = [*prefix, self.program, "serve", "--db", self.db, *args]
        self.servers.append(
            Server(command, self.directory, {**defaults, **(env or {})}, self, **popen))
        return self.servers[-1]

    def stop_servers(self):
        for server in self.servers:
            server.stop()

    def kill_servers(self):
        for server in self.servers:
            server.kill()
