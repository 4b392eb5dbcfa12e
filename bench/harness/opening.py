"""Opening day as browsers make it: each release's recorded visit, played for a whole school."""

import collections
import contextlib
import dataclasses
import functools
import itertools
import re
import string
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import quote

from . import clients, peers, recording, term
from .clients import Step
from .lab import Lab, Results
from .machine import Failure
from .programs import RELEASES
from .recording import Request
from .school import SECTIONS_PER_COURSE, School, Section
from .servers import Meter, Sample, Server

CART = 3
VISITORS = 1_000
CACHES = ("cold", "warm")

_KEPT_BY_THE_PLAYER = {"Cookie": "$C", "If-Match": "$E"}


def _values(school: School, student: str, cart: list[Section]) -> list[str]:
    """All that differs from one visit to the next, as it appears in requests."""
    return [f'"{student}"', school.codes[student],
            *(f"q={quote(text)}" for text in recording.searches(cart)),
            *(f"course={quote(section.course)}" for section in cart),
            *(section.id for section in cart)]


def _steps(visit: list[Request], values: list[str]) -> list[Step]:
    # Every empty cart has the same tag, which a page need not have had in a header.
    empty = next(request.headers.get("If-Match") for request in visit if request.method == "PUT")

    def blanked(text: str) -> str:
        for blank, value in zip(string.ascii_lowercase, values):
            text = text.replace(value, f"${blank}")
        return re.sub(r"since=\d+", "since=$S", text)

    return [Step(request.method, blanked(request.path), blanked(request.body),
                 {name: value if value == empty else _KEPT_BY_THE_PLAYER.get(name, blanked(value))
                  for name, value in request.headers.items()}, request.link,
                 is_change="/me/changes" in request.path, is_stream="/live" in request.path)
            for request in visit]


def _split(steps: list[Step]) -> tuple[list[Step], list[Step]]:
    """Up to the first enrolment, and after it."""
    after = next(at for at, step in enumerate(steps) if step.is_change) + 1
    return steps[:after], steps[after:]


def _with_offers(steps: list[Step], offer: Step | None) -> Iterator[Step]:
    """Today's page asks for the nearest timetable after any check that finds a section full."""
    for step in steps:
        yield step
        if offer and re.search(r"/me/check|check=", step.path):
            asked = re.findall(r"\[.*?\]", step.body)[0]
            yield dataclasses.replace(offer, link=step.link, when="full",
                                      body=re.sub(r"\[.*?\]", asked, offer.body, count=1))


@functools.cache
def _scripts(lab: Lab, release: str, students: int, sections: int) -> dict[str, list[Step]]:
    """A script for each state of the cache, which branches where the first try is answered."""
    school = lab.school(students, sections)
    firsts = school.sections[::SECTIONS_PER_COURSE]
    cart = list({section.slot: section for section in reversed(firsts[:10])}.values())[:CART]
    with lab.copy_of(school.database) as database, lab.serve(release, database) as server:
        visits = recording.record(server, school, cart)
    (cold, accepted), (warm, refused) = (
        _split(_steps(visit, _values(school, student, cart)))
        for student, visit in zip(school.students, visits))
    offer = next((step for step in refused if "/me/timetables" in step.path), None)
    return {cache: [*_with_offers(start, offer), *(
        dataclasses.replace(step, link=start[-1].link, when=when)
        for when, end in (("accepted", accepted), ("refused", refused)) for step in end)]
        for cache, start in zip(CACHES, (cold, warm))}


def _carts(school: School, visitors: int) -> Iterator[list[Section]]:
    """The nth most wanted section is wanted 1/√n as much for its size as the first.

    Students choose among those that had a seat when they arrived, which may be gone by the time
    that they enrol.
    """
    order = school.dice.sample(school.sections, len(school.sections))
    weights = list(itertools.accumulate(
        section.capacity / rank ** 0.5 for rank, section in enumerate(order, 1)))
    taken: collections.Counter[str] = collections.Counter()
    under_way: collections.deque[list[Section]] = collections.deque()
    for _ in school.students:
        cart: list[Section] = []
        while len(cart) < CART:
            pick, = school.dice.choices(order, cum_weights=weights)
            if taken[pick.id] < pick.capacity and all(
                    pick.slot != other.slot and pick.course != other.course for other in cart):
                cart.append(pick)
        under_way.append(cart)
        if len(under_way) > visitors:
            taken.update(section.id for section in under_way.popleft())
        yield cart


@contextlib.contextmanager
def _site(lab: Lab, release: str, database: Path, secure: bool) -> Iterator[list[Server]]:
    """The server, and last whatever students connect to."""
    with lab.serve(release, database) as server:
        if secure:
            with peers.proxy(lab.programs.source(release), server) as proxy:
                yield [server, proxy]
        else:
            yield [server]


def _play(lab: Lab, release: str, school: School, steps: list[Step], rows: str, visitors: int,
          secure: bool) -> Sample:
    students = len(school.students)
    with lab.copy_of(school.database) as database:
        with _site(lab, release, database, secure) as servers:
            seq = round(servers[0].metric("journal_seq"))
            meter = Meter(*servers)
            report = clients.play(lab.programs, servers[-1], steps, rows, visitors, hangs_up=True,
                                  secure=secure, seq=seq)
            sample = meter.per(students)
        stored = lab.verify(database)["enrollments"]
    confirmed = report["accepted"] * CART + report["second_accepted"] * (CART - 1)
    if stored != confirmed:
        raise Failure(f"{confirmed} seats were confirmed, but {stored} stored")
    return sample | {key: report[key] for key in ("seconds", "p50", "p99", "refused")} | {
        "kilobytes": report["bytes"] / students / 1000, "requests": report["requests"] / students,
        "enrolments": stored}


def opening_day(lab: Lab, divisor: int, secure: bool) -> Results:
    # A visit asks the same of a small school as of a large one, and is quicker to record there.
    scripts = {name: _scripts(lab, release, term.STUDENTS // 10, term.SECTIONS // 10)
               for name, release in RELEASES.items() if lab.programs.has(release)}
    school = lab.school(term.STUDENTS // divisor, term.SECTIONS // divisor)
    visitors = lab.scaled(VISITORS // divisor)
    rows = "".join("\t".join(_values(school, student, cart)) + "\n"
                   for student, cart in zip(school.students, _carts(school, visitors)))

    def measure(contender: str, _: bool) -> Sample:
        cache, name = contender.split(", ")
        return _play(lab, RELEASES[name], school, scripts[name][cache], rows, visitors, secure)

    return lab.alternate([f"{cache}, {name}" for cache in CACHES for name in scripts], measure,
                         count_malloc=False)
