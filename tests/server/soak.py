#!/usr/bin/python3
"""Holds many connections to a real server under paced, mixed traffic; its memory must stay flat.

The server is the one under $MILLENNIUM_BUILD (default build/release), on loopback, with a
throw-away term. Exits with 1 after an unexpected reply, a lost connection, or growth.
"""

import argparse
import asyncio
import collections
import contextlib
import random
import resource
import statistics
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from support import Term, wait_until  # noqa: E402
from traffic import PAGE, SEARCH, SECTION, bearer, change, fill, sign_in  # noqa: E402
from wire import get, live_pools, metric, request  # noqa: E402

STUDENTS = 500
SAMPLES = 40
ALLOWED_GROWTH = 0.02


class Soak:
    def __init__(self, server, options):
        self.server = server
        self.options = options
        self.tokens = [server.token(f"s{number + 1}") for number in range(STUDENTS)]
        self.counts = collections.Counter()

    def choose(self, token):
        """A kind of visit: its name, its bytes, the statuses due, and whether it ends there."""
        section = f"S{random.randint(1, 10)}"
        return random.choices([
            ("section", SECTION, [200], False),
            ("page", PAGE, [200], False),
            ("search", SEARCH, [200], False),
            ("pipeline", SECTION * 16, [200] * 16, False),
            ("me", get("/api/v1/me", bearer(token) + f"Cookie: a={'b' * 6000}\r\n"), [200], False),
            ("sign-in", sign_in(self.server.term, "s1"), [200], False),
            ("add", change(token, add=[section]), [200], False),
            ("drop", change(token, drop=[section]), [200], False),
            ("missing", get("/api/v1/sections/none"), [404], False),
            ("close", get("/healthz", "Connection: close\r\n"), [200], True),
            ("malformed", get("/%zz"), [400], True),
            ("too large", request("POST", "/api/v1/login", body="a" * 70000), [413], True),
            ("hang-up", change(token, add=[section]), [], True),
        ], [40, 6, 6, 4, 10, 5, 6, 6, 4, 8, 2, 1, 2])[0]

    async def browse(self, token):
        pause = self.options.connections / self.options.rate
        while True:
            reader, writer = await asyncio.open_connection(self.server.host, self.server.port)
            try:
                last = False
                while not last:
                    await asyncio.sleep(random.uniform(0, min(2 * pause, 60)))
                    name, text, statuses, last = self.choose(token)
                    writer.write(text.encode())
                    for status in statuses:
                        head = await reader.readuntil(b"\r\n\r\n")
                        assert int(head[9:12]) == status, (name, head)
                        await reader.readexactly(int(head.split(b"Content-Length:")[1].split()[0]))
                    self.counts[name] += max(len(statuses), 1)
            finally:
                writer.close()
            with contextlib.suppress(ConnectionError):
                await writer.wait_closed()

    async def watch(self):
        reader, writer = await asyncio.open_connection(self.server.host, self.server.port)
        try:
            writer.write(get("/api/v1/live").encode())
            assert (await reader.readline()).startswith(b"HTTP/1.1 200")
            while await reader.read(65536):
                self.counts["stream reads"] += 1
            raise AssertionError("a stream ended")
        finally:
            writer.close()

    async def sample(self):
        """The server's resident bytes, at even steps."""
        sizes = []
        start = time.monotonic()
        for step in range(1, SAMPLES + 1):
            await asyncio.sleep(start + self.options.seconds * step / SAMPLES - time.monotonic())
            sizes.append(self.server.resident_bytes())
            print(f"{time.monotonic() - start:5.0f} s {sizes[-1] / 2 ** 20:7.2f} MiB "
                  f"{metric(self.server, 'http_connections'):6.0f} connections, "
                  f"database {Path(self.server.term.db).stat().st_size / 2 ** 20:.2f} MiB",
                  flush=True)
        return sizes

    async def run(self):
        clients = []
        for number in range(self.options.connections):
            client = self.watch() if number % 50 == 0 else self.browse(random.choice(self.tokens))
            clients.append(asyncio.create_task(client))
            if number % 100 == 0:
                await asyncio.sleep(0.02)
        done, _ = await asyncio.wait([asyncio.create_task(self.sample()), *clients],
                                     return_when=asyncio.FIRST_COMPLETED)
        return [task.result() for task in done][0]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=600)
    parser.add_argument("--connections", type=int, default=10000)
    parser.add_argument("--rate", type=float, default=500, help="visits a second, over all")
    parser.add_argument("--workers", type=int, default=2)
    options = parser.parse_args()
    hard = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    if hard < options.connections + 200:
        parser.error(f"the limit of {hard} open files is too low for so many connections")
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(2 * options.connections + 200, hard), hard))

    with tempfile.TemporaryDirectory() as directory:
        term = Term(Path(directory), f"{directory}/soak.db")
        term.init()
        with fill(term, STUDENTS).serve("--workers", options.workers) as server:
            soak = Soak(server, options)
            sizes = asyncio.run(soak.run())
            wait_until(lambda: live_pools(server) == 0, message="pools outlived their connections")
        term.run("verify")

    # The first quarter warms the caches.
    quarter = SAMPLES // 4
    early = statistics.median(sizes[quarter:2 * quarter])
    late = statistics.median(sizes[-quarter:])
    print(", ".join(f"{count} {name}" for name, count in soak.counts.most_common()))
    print(f"second quarter {early / 2 ** 20:.2f} MiB, last quarter {late / 2 ** 20:.2f} MiB")
    return 0 if late <= early * (1 + ALLOWED_GROWTH) else "memory grew"


if __name__ == "__main__":
    sys.exit(main())
