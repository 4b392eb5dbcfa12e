"""The list of workloads."""

import functools
from collections.abc import Callable
from dataclasses import dataclass

from . import caches, finding, held, instructions, opening, reads, staff, term, writes
from .lab import Lab, Results


@dataclass(frozen=True)
class Workload:
    name: str
    title: str
    run: Callable[[Lab], Results]
    unit: str = "request"  # What CPU time and calls of malloc are divided by.
    charted: str = "cpu"  # The figure that contenders are compared by.


WORKLOADS = {workload.name: workload for workload in [
    Workload("keepalive", "Read, keep-alive", reads.keepalive),
    Workload("pipelined", "Read, pipelined 16 deep", reads.pipelined),
    Workload("close", "Read, one connection each", reads.close),
    Workload("instructions", "Instructions for each request", instructions.per_request),
    Workload("browse", "Browsing 1,000 sections", reads.browse),
    Workload("ranked", "Ranked against plain search, 20,000 sections", finding.ranked),
    Workload("selective", "A selective search in two sizes of catalog", finding.selective),
    Workload("timetables", "Timetables for six courses of 30 sections", finding.timetables),
    Workload("enrol", "Durable changes, SQLite", writes.enrol, "change", "rate"),
    Workload("postgresql", "Durable changes, PostgreSQL", writes.postgresql, "change", "rate"),
    *(Workload(f"opening{route}{size}", f"Opening day, {students} students, {way}",
               functools.partial(opening.opening_day, divisor=divisor, secure=bool(route)),
               "student")
      for route, way in (("", "direct"), ("-tls", "through nginx"))
      for size, students, divisor in (("", "50,000", 1), ("-tenth", "5,000", 10))),
    Workload("rush", "The rush: sign in and enrol, with no page", term.rush, "student"),
    Workload("rush-rules", "The rush, with rules on a third of the sections", term.rush_with_rules,
             "student"),
    Workload("lottery", "A draw among 50,000 students", term.lottery, charted="seconds"),
    Workload("startup", "Start-up with 1,000,000 events", term.startup, charted="seconds"),
    Workload("long-journal", "Start-up in a journal ten times as long", caches.long_journal,
             charted="seconds"),
    Workload("caches", "What the caches cost durable changes", caches.cost, "change"),
    Workload("import", "Import of 100,000 students and 20,000 sections", term.import_tables,
             charted="seconds"),
    Workload("staff", "Staff's work, against release 1", staff.costs, charted="ms"),
    Workload("idle", "10,000 idle connections", held.idle, charted="each"),
    Workload("streams", "5,000 live streams", held.streams, "delivery"),
]}

# These run without machine.awake(), which costs nginx more than it costs Millennium, and which
# PostgreSQL's processes, each in a session of its own, would have to share their core with.
AGAINST_PEERS = {"caches", "keepalive", "pipelined", "close", "enrol", "postgresql"}

QUICK = ["pipelined", "browse", "enrol"]
