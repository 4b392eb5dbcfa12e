"""The list of workloads."""

from collections.abc import Callable
from dataclasses import dataclass

from . import caches, finding, held, reads, staff, term, writes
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
    Workload("browse", "Browsing 1,000 sections", reads.browse),
    Workload("search", "Search in 20,000 sections", reads.search),
    Workload("search-4", "Search, four at a time", reads.search_queued),
    Workload("ranked", "Ranked against plain search, 20,000 sections", finding.ranked),
    Workload("selective", "A selective search in two sizes of catalog", finding.selective),
    Workload("timetables", "Timetables for six courses of 30 sections", finding.timetables),
    Workload("enrol", "Durable changes, SQLite", writes.enrol, "change", "rate"),
    Workload("postgresql", "Durable changes, PostgreSQL", writes.postgresql, "change", "rate"),
    Workload("rush", "The rush, 50,000 students", term.rush, "student"),
    Workload("rush-tenth", "The rush, 5,000 students", term.rush_tenth, "student"),
    Workload("rush-rules", "The rush, with rules on a third of the sections", term.rush_with_rules,
             "student"),
    Workload("lottery", "A draw among 50,000 students", term.lottery, charted="seconds"),
    Workload("startup", "Start-up with 1,000,000 events", term.startup, charted="seconds"),
    Workload("long-journal", "Start-up in a journal ten times as long", caches.long_journal,
             charted="seconds"),
    Workload("caches", "What the caches cost durable changes", caches.cost, "change", "rate"),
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
