"""Finding a course and a timetable. The contenders are searches."""

import contextlib
import json
import statistics
import time
from urllib.parse import quote

from . import clients, reads
from .lab import Lab, Results
from .machine import Failure
from .programs import RELEASE_1
from .school import School
from .servers import Meter, Sample

PATHS = 2000
PLAIN = {name: value for name, value in clients.BROWSER.items() if name != "Accept-Encoding"}
WISHES: dict[str, dict[str, object]] = {
    "no preference": {},
    "late starts": {"prefer": ["late_starts", "free_days"]},
    "free days": {"prefer": ["free_days"], "blocked": [{"start": "12:00", "end": "13:00"}]},
}


def _searches(lab: Lab, cases: dict[str, tuple[School, list[str], dict[str, str]]]) -> Results:
    def measure(name: str, counted: bool) -> Sample:
        school, paths, headers = cases[name]
        file = lab.folder / "paths"
        file.write_text("".join(path + "\n" for path in paths))
        with lab.serve(name if name == RELEASE_1 else "pool", school.database, counted) as server:
            # The first search builds the index.
            clients.get(server, paths[0], headers)[0].close()
            meter = Meter(server)
            report = clients.wrk(server, "browse.lua", file, seconds=lab.seconds, connections=1,
                                 headers=headers)
            clients.expect(report["accepted"], report)
            return meter.per(report["requests"]) | clients.speed(report)

    return lab.alternate(list(cases), measure, count_malloc=False, short=True)


def ranked(lab: Lab) -> Results:
    """The same typing, as a plain search of sections and as a ranked one of courses."""
    school = lab.school(100, 20_000)
    plain = [reads.search_path(school) for _ in range(PATHS)]
    courses = [path.replace("/sections", "/courses") for path in plain]
    return _searches(lab, {RELEASE_1: (school, plain, PLAIN),
                           "sections": (school, plain, PLAIN),
                           "courses": (school, courses, PLAIN),
                           "courses, compressed": (school, courses, clients.BROWSER)})


def selective(lab: Lab) -> Results:
    """Whole course codes and instructors' names, in a catalog and in one ten times its size."""
    cases = {}
    for size in (2_000, 20_000):
        school = lab.school(100, size)
        picks = school.dice.choices(school.sections, k=PATHS // 2)
        cases[f"{size:,} sections"] = (school, [
            f"/api/v1/courses?q={quote(text)}" for pick in picks
            for text in (pick.course, pick.instructor)], clients.BROWSER)
    return _searches(lab, cases)


def timetables(lab: Lab) -> Results:
    """Six courses of 30 sections each, drawn anew for each student."""
    school = School(lab.folder / "timetables", lab.scaled(200, least=2), 30 * 20, per_course=30)
    school.open_term(lab.programs.pool)
    courses = sorted({section.course for section in school.sections})

    def measure(name: str, counted: bool) -> Sample:
        with lab.serve("pool", school.database, counted) as server, \
                contextlib.closing(server.connect()) as one:
            tokens = [one.api("POST", "/login", school.sign_in(student))["token"]
                      for student in school.students]
            meter = Meter(server)
            waits = []
            for token in tokens:
                wish = WISHES[name] | {"courses": school.dice.sample(courses, 6)}
                began = time.perf_counter()
                reply = one.text("POST", "/api/v1/me/timetables", wish, token)
                waits.append((time.perf_counter() - began) * 1000)
                if not json.loads(reply)["timetables"]:
                    raise Failure(f"no timetable for {wish}")
            return meter.per(len(waits)) | {"p50": statistics.median(waits), "slowest": max(waits)}

    return lab.alternate(list(WISHES), measure, count_malloc=False)
