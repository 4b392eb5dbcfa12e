"""SQL on a term's database, whichever that is."""

import contextlib
import sqlite3


def sql_on(term, request):
    """A function that runs one statement, and gives its rows as tuples of text."""
    def query(sql):
        if term.db.startswith("postgresql:"):
            return request.getfixturevalue("postgres").query(term.db, sql)
        with contextlib.closing(sqlite3.connect(term.db, timeout=20)) as db:
            # Only Millennium may checkpoint beside a server: see docs/storage.md.
            db.execute("PRAGMA wal_autocheckpoint = 0")
            with db:
                return [tuple("" if value is None else str(value) for value in row)
                        for row in db.execute(sql)]

    return query
