"""Write load that remembers what it was promised."""

import collections
import http.client
import random
import threading
import time

from .client import Client
from .wait import wait_until

RING = ["R0", "R1", "R2", "R3", "R4"]
LONGEST_RUN = 60


def is_in_doubt(reply):
    return reply.status == 503 and "may or may not" in reply.json["detail"]


def race(servers, tokens, section, threads=50):
    """Each student asks for the section until some server decides. Returns {student: reply}."""
    waiting = collections.deque(tokens)
    replies = {}
    deadline = time.monotonic() + LONGEST_RUN

    def work():
        clients = {}
        while time.monotonic() < deadline:
            try:
                student = waiting.popleft()
            except IndexError:
                break
            server = random.choice(servers)
            client = clients.setdefault(server, Client(server.host, server.port))
            client.token = tokens[student]
            try:
                reply = client.change(add=[section])
            except (OSError, http.client.HTTPException):
                reply = None
            if reply and reply.status != 503:
                replies[student] = reply
            else:
                waiting.append(student)
                time.sleep(0.02)
        for client in clients.values():
            client.close()

    workers = [threading.Thread(target=work) for _ in range(threads)]
    for worker in workers:
        worker.start()
    for worker in workers:
        worker.join()
    return replies


class Swapper:
    """A student who walks round RING, swapping each section for the next.

    A step that is not confirmed is repeated, which is harmless, so the journal must hold exactly
    the confirmed steps, and one more only if its fate was never told.
    """

    def __init__(self, student):
        self.student = student
        self.token = None
        self.confirmed = 0
        self.in_doubt = False
        self.statuses = collections.Counter()

    def step(self, client):
        drop = [RING[(self.confirmed - 1) % len(RING)]] if self.confirmed else []
        try:
            reply = client.change(add=[RING[self.confirmed % len(RING)]], drop=drop)
        except (OSError, http.client.HTTPException):
            self.in_doubt = True
            return False
        self.statuses[reply.status] += 1
        self.in_doubt = reply.status != 200 and (self.in_doubt or is_in_doubt(reply))
        self.confirmed += reply.status == 200
        return reply.status == 200

    def walk(self, servers, stop):
        deadline = time.monotonic() + LONGEST_RUN
        while not stop.is_set() and time.monotonic() < deadline:
            server = random.choice(servers)
            client = Client(server.host, server.port, self.token)
            for _ in range(50):
                if stop.is_set() or not self.step(client):
                    stop.wait(0.01)
                    break
            client.close()


class Load:
    """Fills a term and opens it. `with load.on(servers):` keeps its students swapping."""

    def __init__(self, term, students=12):
        self.term = term
        term.import_sections({"section": name, "course": name, "capacity": students}
                             for name in RING)
        ids = [f"w{number}" for number in range(students)]
        term.import_students(ids)
        term.open()
        self.swappers = [Swapper(student) for student in ids]
        self._stop = threading.Event()
        self._threads = []

    @property
    def confirmed(self):
        return sum(swapper.confirmed for swapper in self.swappers)

    def count(self, status):
        return sum(swapper.statuses[status] for swapper in self.swappers)

    def progress(self, steps=30):
        """Waits until this many more changes are confirmed."""
        goal = self.confirmed + steps
        wait_until(lambda: self.confirmed >= goal, 40, "writes are not being confirmed")

    def on(self, servers):
        """`servers` is a list, which may be changed while the load runs."""
        for swapper in self.swappers:
            swapper.token = swapper.token or servers[0].token(swapper.student)
        self._threads = [threading.Thread(target=swapper.walk, args=(servers, self._stop))
                         for swapper in self.swappers]
        return self

    def __enter__(self):
        self._stop.clear()
        for thread in self._threads:
            thread.start()
        return self

    def __exit__(self, *_):
        self._stop.set()
        for thread in self._threads:
            thread.join()

    def stored_steps(self, term=None):
        """{student: steps}, having checked that every swap in the journal is whole and in turn."""
        events = collections.defaultdict(list)
        for row in (term or self.term).export("journal"):
            events[row["student"], row["kind"]].append(row["section"])
        steps = {}
        for swapper in self.swappers:
            added = events[swapper.student, "enrolled"]
            assert added == [RING[step % len(RING)] for step in range(len(added))]
            assert events[swapper.student, "dropped"] == added[:-1], "half a swap"
            steps[swapper.student] = len(added)
        return steps

    def check(self, trust_silence=False):
        """With `trust_silence`, a request that got no answer must have changed nothing."""
        steps = self.stored_steps()
        for swapper in self.swappers:
            assert set(swapper.statuses) <= {200, 503}, swapper.statuses
            extra = steps[swapper.student] - swapper.confirmed
            assert extra >= 0, "a confirmed change was lost"
            assert extra <= (swapper.in_doubt and not trust_silence), "an unconfirmed change stands"
