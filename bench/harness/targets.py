"""The project's targets, and whether a run meets them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from . import opening, peers, staff, writes
from .figures import number, quartiles, series
from .lab import Results
from .programs import RELEASE_1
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


def _against_best(workload: str, key: str, ours: str, rivals: Iterable[str]) -> Figure:
    """How many times better than the rival whose median is best."""
    def figure(run: Run) -> list[float]:
        ratios = (_ratio(workload, key, *((ours, rival) if key == "rate" else (rival, ours)))(run)
                  for rival in rivals)
        return min(ratios, key=lambda values: quartiles(values)[1])

    return figure


def _opening_day(workload: str, cache: str) -> list[Target]:
    title = f"{WORKLOADS[workload].title}, {cache}"
    return [Target(f"{title}: release 1's {what} against today's",
                   _ratio(workload, key, f"{cache}, {RELEASE_1}", f"{cache}, now"), "x", least)
            for what, key, least in (("CPU", "cpu", 3), ("bytes", "kilobytes", 4))]


def _slowest_read(size: str) -> Target:
    return Target(f"Slowest read while staff work, {size}", lambda run: [max(
        sample["slowest"] for job in staff.UNFELT
        for sample in run["staff"][staff.row(job, size, "now")])], " ms", under=50)


def _slowest_timetable(run: Run) -> list[float]:
    return [max(sample["slowest"] for sample in samples)
            for samples in zip(*run["timetables"].values())]


def _against_malloc(workload: str, key: str, build: str, least: float = 1) -> Target:
    return Target(f"Pool against {build}: {WORKLOADS[workload].title}",
                  _ratio(workload, key, build, "pool"), "x", least)


TARGETS = [
    *(_against_malloc(name, key, build, 1.3 if name == "pipelined" else 1)
      for name, key in (("pipelined", "cpu"), ("keepalive", "cpu"), ("close", "cpu"),
                        ("browse", "cpu"), ("enrol", "cpu"), ("rush", "cpu"))
      for build in ("malloc arena", "malloc")),
    *(target for name in WORKLOADS if name.startswith("opening") for cache in opening.CACHES
      for target in _opening_day(name, cache)),
    Target("Read, keep-alive, against the best peer",
           _against_best("keepalive", "cpu", "pool", peers.NAMES), "x", least=1.12),
    Target("Read, pipelined, against nginx", _ratio("pipelined", "cpu", "nginx", "pool"), "x",
           least=8),
    Target("Read, one connection each, against nginx", _ratio("close", "cpu", "nginx", "pool"), "x",
           least=1),
    Target("Read, keep-alive, CPU against release 1's",
           _ratio("keepalive", "cpu", "pool", RELEASE_1), "x", under=1.02),
    *(Target(f"Durable changes against pgbench at its best: {title}",
             _against_best(workload, "rate", ours, writes.PGBENCH_CLIENTS), "x", least)
      for title, workload, ours, least in (
          ("SQLite", "enrol", "pool", 15), ("PostgreSQL", "postgresql", "one server", 10),
          ("PostgreSQL, three servers", "postgresql", "three servers", 6))),
    *(Target(title, _pool(workload, "each"), " KiB", under=0.51)
      for title, workload in (("An idle connection", "idle"), ("A live stream", "streams"))),
    Target("The rush, in all", _pool("rush", "seconds"), " s", under=10),
    Target("The rush, p99", _pool("rush", "p99"), " ms", under=250),
    Target("The rush with rules, CPU per student against the plain rush",
           _ratio("rush-rules", "cpu", "rules", "plain"), "x", under=1.1),
    Target("A ranked search against release 1's search",
           _ratio("ranked", "cpu", "courses", RELEASE_1), "x", under=0.5),
    Target("A selective search in ten times the sections",
           _ratio("selective", "cpu", "20,000 sections", "2,000 sections"), "x", under=2),
    Target("Timetables, the slowest", _slowest_timetable, " ms", under=100),
    Target("Start-up", _pool("startup", "seconds"), " s", under=2),
    Target("Start-up with 5,000,000 events against 500,000",
           _ratio("long-journal", "seconds", "5,000,000 events", "500,000 events"), "x", under=1.5),
    Target("The lottery's draw", _pool("lottery", "seconds"), " s", under=5),
    Target("The import's time against release 1's", _ratio("import", "seconds", "pool", RELEASE_1),
           "x", under=1),
    *(_slowest_read(size) for size in staff.SIZES),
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
