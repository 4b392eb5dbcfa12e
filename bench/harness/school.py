"""A made-up university of any size, the same on every run."""

import contextlib
import csv
import itertools
import json
import random
import sqlite3
import time
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from .machine import Failure, run
from .servers import Server

INDEX_BLOCK = 8192  # HISTORY_BLOCK in registry/journal/history.h.

SUBJECTS = ("ANTH ARCH ART ASTR BIOL BUS CHEM CS ECON EDUC ENGL ENGR FREN GEOG GEOL HIST LAW LING "
            "MATH MUS NURS PHIL PHYS POLS PSYC SOC SPAN STAT THEA URB").split()
MANNERS = "Introductory Advanced Applied Modern Classical Comparative Computational Global".split()
TOPICS = ("Algebra Analysis Anatomy Architecture Calculus Composition Design Drawing Ecology "
          "Ethics Finance Genetics Geometry Government History Language Literature Logic Markets "
          "Mechanics Media Networks Optics Policy Probability Programming Rhetoric Systems").split()
SYLLABLES = "ba del fo gan hi jo kes lu mar ni or pel ri sa tan vu".split()
NAMES = ["".join(parts).title() for parts in itertools.product(SYLLABLES, repeat=3)]
SLOTS = [(days, hour) for days in ("MWF", "TR") for hour in range(8, 18)]
COMPLETED = ["CORE 101", "CORE 102", "CORE 103", "CORE 104"]
SECTIONS_PER_COURSE = 4


@dataclass(frozen=True)
class Section:
    id: str
    course: str
    title: str
    instructor: str
    slot: tuple[str, int]
    capacity: int
    prerequisites: str


def _sections(count: int, per_course: int, dice: random.Random) -> list[Section]:
    """Every tenth course is a large lecture, and every other one has prerequisites."""
    sections = []
    for number in range(count):
        course, label = divmod(number, per_course)
        level, subject = divmod(course, len(SUBJECTS))
        sections.append(Section(
            id=f"{SUBJECTS[subject]}{100 + level}-{label + 1:02}",
            course=f"{SUBJECTS[subject]} {100 + level}",
            title=f"{MANNERS[course // 3 % len(MANNERS)]} {TOPICS[course % len(TOPICS)]}",
            instructor=f"{dice.choice(NAMES)} {dice.choice(NAMES)}",
            slot=dice.choice(SLOTS),
            capacity=90 if course % 10 == 0 else 24,
            prerequisites="CORE 101 and (CORE 102 or CORE 103)" if course % 2 else ""))
    return sections


def _write_csv(path: Path, header: str, rows: Iterable[Iterable[object]]) -> None:
    with path.open("w", newline="") as file:
        csv.writer(file).writerows(itertools.chain([header.split(",")], rows))


def await_index(db: sqlite3.Connection) -> None:
    """Waits until a server has written the history index, which it does after the recap."""
    (head,), = db.execute("SELECT max(seq) FROM journal")
    deadline = time.monotonic() + 120
    while head >= INDEX_BLOCK and not (
            db.execute("SELECT 1 FROM sqlite_schema WHERE name = 'history_index'").fetchall()
            and db.execute("SELECT 1 FROM history_index WHERE bucket = 0 AND upto > ?",
                           [head - INDEX_BLOCK]).fetchall()):
        if time.monotonic() > deadline:
            raise Failure("the history index was not written")
        time.sleep(0.1)


def fill_caches(millennium: Path, database: Path) -> None:
    """Serves until the recap and the history index are written, so that no measurement pays."""
    with (Server([millennium, "serve", "--db", database, "--listen", "127.0.0.1:0"], [],
                 None) as server, contextlib.closing(sqlite3.connect(database)) as db):
        assert server.process.stdout
        server.process.stdout.readline()
        await_index(db)


class School:
    """Writes a registrar's spreadsheets into `folder`, which it creates."""

    def __init__(self, folder: Path, students: int, sections: int,
                 per_course: int = SECTIONS_PER_COURSE) -> None:
        self.dice = random.Random(1)
        self.folder = folder
        self.database = folder / "term.db"
        self.students = [f"{number:07}" for number in range(students)]
        self.sections = _sections(sections, per_course, self.dice)
        self.codes: dict[str, str] = {}
        self.registrar = ""
        self._seats = [section for section in self.sections for _ in range(section.capacity // 6)]
        folder.mkdir()
        _write_csv(folder / "students.csv", "Student ID,First Name,Last Name,Email,Groups", (
            (student, *self.dice.sample(NAMES, 2), f"s{student}@example.edu", f"year{i % 4 + 1}")
            for i, student in enumerate(self.students)))
        _write_csv(folder / "completed.csv", "Student ID,Course,Grade", (
            (student, course, "B+") for student in self.students for course in COMPLETED))
        _write_csv(
            folder / "sections.csv",
            "Section,Course,Title,Instructor,Credit Hours,Max Enrollment,Days,Begin Time,End Time,"
            "Start Date,End Date,Room,Prerequisites,Description",
            ((s.id, s.course, s.title, s.instructor, 3, s.capacity, s.slot[0], f"{s.slot[1]:02}:00",
              f"{s.slot[1]:02}:50", "1/11/2027", "4/28/2027", f"Hall {i % 300}", s.prerequisites,
              f"Lectures, weekly problems and a final project in {s.title.lower()}.")
             for i, s in enumerate(self.sections)))

    def open_term(self, millennium: Path) -> "School":
        """Makes `database`, of which each measurement takes a copy."""
        self.registrar = run(millennium, "init", "--db", self.database).strip()
        codes = self.folder / "codes.csv"
        run(millennium, "import", "students", self.folder / "students.csv", "--codes", codes,
            "--db", self.database)
        for table in ("sections", "completed"):
            run(millennium, "import", table, self.folder / f"{table}.csv", "--db", self.database)
        run(millennium, "open", "--db", self.database)
        with codes.open(newline="", encoding="utf-8-sig") as file:
            self.codes = {row["student"]: row["code"] for row in csv.DictReader(file)}
        return self

    def add_rules(self, millennium: Path, database: Path) -> None:
        """Gives every third course groups, antirequisites, a link, a block and deadlines.

        Each is judged in full and refuses nobody, since a refusal costs less than an enrolment.
        That leaves out consent, which is one flag to test.
        """
        file = self.folder / "rules.csv"
        _write_csv(
            file, "section,allow,deny,antirequisites,link,block,add_deadline,withdraw_deadline,"
            "waitlist_capacity",
            ((s.id, "year1 or year2 or (year3 and honours) or year3 or year4", "visiting or alumni",
              "CORE 201, CORE 202", "AB"[i % 2], f"block{i // SECTIONS_PER_COURSE // 3 % 4}",
              "2099-01-01", "2099-03-01", 20)
             for i, s in enumerate(self.sections) if i // SECTIONS_PER_COURSE % 3 == 0))
        run(millennium, "import", "sections", file, "--db", database)
        run(millennium, "term", "set", "count_in_progress=yes", "refuse_retakes=yes",
            "drop_days=14", "blocks=" + "; ".join(f"block{n}, least=1, most=5" for n in range(4)),
            "--db", database)

    def cart(self, size: int) -> list[str]:
        """Sections of different courses at different times, the larger ones more often."""
        chosen: list[Section] = []
        while len(chosen) < size:
            pick = self.dice.choice(self._seats)
            if all(pick.slot != other.slot and pick.course != other.course for other in chosen):
                chosen.append(pick)
        return [section.id for section in chosen]

    def sign_in(self, student: str) -> dict[str, str]:
        return {"student": student, "code": self.codes[student]}

    def visit(self, student: str, *steps: tuple[str, str, object]) -> str:
        """A line for clients.visits: signing in, and then each (method, route, body)."""
        return "\t".join(f"{method}\t/api/v1{route}\t{json.dumps(body, separators=(',', ':'))}"
                         for method, route, body
                         in (("POST", "/login", self.sign_in(student)), *steps)) + "\n"
