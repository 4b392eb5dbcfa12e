"""What all workloads share: the sizes, the schools, and taking turns."""

import contextlib
import shutil
import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from . import machine, servers
from .programs import BUILDS, Programs
from .school import School, fill_caches
from .servers import Sample, Server

# Each contender's samples, one for each round.
Results = dict[str, list[Sample]]

# Measures a contender once, counting calls of malloc or not.
Measure = Callable[[str, bool], Sample]


@dataclass(eq=False)
class Lab:
    programs: Programs
    folder: Path
    rounds: int
    seconds: int
    scale: float = 1
    quick: bool = False
    _schools: dict[tuple[int, int], School] = field(default_factory=dict)

    def scaled(self, count: int, least: int = 1) -> int:
        return max(least, round(count * self.scale))

    def school(self, students: int, sections: int) -> School:
        """An open term, of these sizes at full scale. Its database must not be changed."""
        sizes = self.scaled(students), self.scaled(sections, least=200)
        if sizes not in self._schools:
            folder = self.folder / "school-{}-{}".format(*sizes)
            self._schools[sizes] = School(folder, *sizes).open_term(
                self.programs.servers[self.programs.oldest])
            fill_caches(self.programs.pool, self._schools[sizes].database)
        self._schools[sizes].dice.seed(2)
        return self._schools[sizes]

    @contextlib.contextmanager
    def copy_of(self, database: Path) -> Iterator[Path]:
        with tempfile.TemporaryDirectory(dir=self.folder) as home:
            copy = Path(shutil.copy(database, home))
            machine.run("sync", copy)
            yield copy

    def serve(self, variant: str, database: Path | str, counted: bool = False,
              under: Sequence[str] = ()) -> contextlib.AbstractContextManager[Server]:
        return servers.millennium(self.programs, variant, database, counted, under)

    def verify(self, database: Path | str) -> dict[str, int]:
        """The counts that `millennium verify` prints, if it passes."""
        lines = machine.run(self.programs.pool, "verify", "--db", database).splitlines()
        pairs = (line.split(": ") for line in lines[1:]
                 if not line.startswith(("digest", "lottery")))
        return {name: int(count) for name, count in pairs}

    def alternate(self, contenders: Sequence[str], measure: Measure, count_malloc: bool = True,
                  short: bool = False) -> Results:
        """Each round measures all, beginning with a different one.

        Counting slows malloc down, so it has a round of its own. A `short` measurement gets two
        more rounds.
        """
        contenders = [name for name in contenders if self.programs.has(name)
                      and not (self.quick and name in servers.PEER_ALLOCATORS)]
        counts = {name: measure(name, True) for name in contenders
                  if count_malloc and name in BUILDS}
        results: Results = {name: [] for name in contenders}
        for number in range(self.rounds + 2 if short and not self.quick else self.rounds):
            first = number % len(contenders)
            for name in [*contenders[first:], *contenders[:first]]:
                results[name].append(measure(name, False))
        for name, sample in counts.items():
            if "mallocs" in sample:
                results[name][0]["mallocs"] = sample["mallocs"]
        return results
