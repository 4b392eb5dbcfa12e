"""The project's targets, and whether a run meets them."""

from collections.abc import Callable
from dataclasses import dataclass

from . import staff
from .figures import number, quartiles, series
from .lab import Results
from .workloads import WORKLOADS

Run = dict[str, Results]

# One value for each round. Raises KeyError if the run did not measure it.
Figure = Callable[[Run], list[float]]


@dataclass(frozen=True)
class Target:
    title: str
    figure: Figure
    unit: str
    least: float | None = None
    under: float | None = None

    def goal(self) -> str:
        if self.least is not None:
            return f"{self.least:g}{self.unit} or more"
        return f"Under {self.under:g}{self.unit}"

    def is_met_by(self, value: float) -> bool:
        return ((self.least is None or value >= self.least)
                and (self.under is None or value < self.under))

    def verdict(self, low: float, high: float) -> str:
        if self.is_met_by(low) != self.is_met_by(high):
            return "Within noise"
        return "Met" if self.is_met_by(low) else "**Missed**"

    def row(self, run: Run) -> list[str]:
        low, median, high = quartiles(self.figure(run))
        return [self.title, self.goal(), number(median) + self.unit,
                f"{number(low)} to {number(high)}", self.verdict(low, high)]


def _pool(workload: str, key: str) -> Figure:
    return lambda run: series(run[workload]["pool"], key)


def _ratio(workload: str, key: str, over: str, under: str) -> Figure:
    """Round by round, so that a slow minute of the machine falls on both sides."""
    return lambda run: [a[key] / b[key] for a, b in zip(run[workload][over], run[workload][under])]


def _rush_growth(run: Run) -> list[float]:
    tenth = quartiles(series(run["rush-tenth"]["pool"], "cpu"))[1]
    return [cpu / tenth for cpu in series(run["rush"]["pool"], "cpu")]


def _slowest_read(size: str) -> Target:
    return Target(f"Slowest read while staff work, {size}", lambda run: [max(
        sample["slowest"] for job in staff.UNFELT
        for sample in run["staff"][staff.row(job, size, "now")])], " ms", under=50)


def _slowest_timetable(run: Run) -> list[float]:
    return [max(sample["slowest"] for sample in samples)
            for samples in zip(*run["timetables"].values())]


def _against_malloc(workload: str, key: str, least: float = 1) -> Target:
    return Target(f"Pool against malloc: {WORKLOADS[workload].title}",
                  _ratio(workload, key, "malloc", "pool"), "x", least)


TARGETS = [
    Target("Read, keep-alive, against nginx", _ratio("keepalive", "cpu", "nginx", "pool"), "x",
           least=1.05),
    Target("Read, pipelined, against nginx", _ratio("pipelined", "cpu", "nginx", "pool"), "x",
           least=6),
    Target("Read, one connection each, against nginx", _ratio("close", "cpu", "nginx", "pool"), "x",
           least=1),
    Target("Durable changes against pgbench", _ratio("enrol", "rate", "pool", "pgbench"), "x",
           least=10),
    Target("The same on PostgreSQL, one server",
           _ratio("postgresql", "rate", "one server", "pgbench"), "x", least=5),
    Target("The same on PostgreSQL, three servers",
           _ratio("postgresql", "rate", "three servers", "pgbench"), "x", least=5),
    Target("The rush, in all", _pool("rush", "seconds"), " s", under=10),
    Target("The rush, p99", _pool("rush", "p99"), " ms", under=250),
    Target("The rush, CPU per student against a tenth of the size", _rush_growth, "x", under=1.25),
    Target("The rush with rules, CPU per student against the plain rush",
           _ratio("rush-rules", "cpu", "rules", "plain"), "x", under=1.1),
    Target("Search, p99", _pool("search", "p99"), " ms", under=2),
    Target("Search, four at a time, p99", _pool("search-4", "p99"), " ms", under=2),
    Target("A ranked search against a plain one", _ratio("ranked", "cpu", "courses", "sections"),
           "x", under=0.5),
    Target("A selective search in ten times the sections",
           _ratio("selective", "cpu", "20,000 sections", "2,000 sections"), "x", under=2),
    Target("Timetables, the slowest", _slowest_timetable, " ms", under=100),
    Target("An idle connection", _pool("idle", "each"), " KiB", under=5),
    Target("Start-up", _pool("startup", "seconds"), " s", under=2),
    Target("Start-up with 5,000,000 events against 500,000",
           _ratio("long-journal", "seconds", "5,000,000 events", "500,000 events"), "x", under=1.5),
    Target("Durable changes with the history index against without",
           _ratio("caches", "rate", "index", "neither"), "x", least=0.95),
    Target("The lottery's draw", _pool("lottery", "seconds"), " s", under=5),
    Target("The import", _pool("import", "seconds"), " s", under=5),
    *(_slowest_read(size) for size in staff.SIZES),
    _against_malloc("pipelined", "cpu", least=1.3),
    *(_against_malloc(name, "cpu") for name in
      ("keepalive", "close", "browse", "search", "search-4", "enrol", "rush", "rush-tenth",
       "streams")),
    *(_against_malloc(name, "seconds") for name in ("lottery", "startup", "import")),
]


def rows(run: Run) -> list[list[str]]:
    """A row for each target that the run measured."""
    found = []
    for target in TARGETS:
        try:
            found.append(target.row(run))
        except KeyError:
            continue
    return found
