"""The programs under test, and their builds."""

import ctypes.util
import os
import sys
from dataclasses import dataclass
from pathlib import Path

from .machine import Failure, run

ROOT = Path(__file__).resolve().parents[2]
HOME = ROOT / "build" / "bench"

RELEASE_1 = "release 1"
RELEASES = {"now": "pool", RELEASE_1: RELEASE_1}

# Plain release builds that differ in one option.
BUILDS = {"pool": "", "malloc arena": "-DMMPOOL_ARENA_USE_MALLOC=ON",
          "malloc": "-DMMPOOL_USE_MALLOC=ON"}


@dataclass(frozen=True)
class Programs:
    servers: dict[str, Path]  # Of BUILDS and RELEASE_1; at least "pool" and "malloc".
    visits: Path
    counter: Path

    @property
    def pool(self) -> Path:
        return self.servers["pool"]

    @property
    def oldest(self) -> str:
        """The server whose databases all the others can open."""
        return RELEASE_1 if RELEASE_1 in self.servers else "pool"

    def has(self, contender: str) -> bool:
        return contender in self.servers or contender not in [*BUILDS, RELEASE_1]

    def source(self, name: str) -> Path:
        return self.servers[name].parent / "source" if name == RELEASE_1 else ROOT


def _build(name: str, targets: list[str], *options: str) -> Path:
    folder = HOME / name.replace(" ", "-")
    print(f"building {folder}", file=sys.stderr)
    run("cmake", "-S", ROOT, "-B", folder, "-DCMAKE_BUILD_TYPE=Release", *filter(None, options))
    run("cmake", "--build", folder, "--parallel", str(os.cpu_count() or 1), "--target", *targets)
    return folder / "bin"


def build(quick: bool) -> Programs:
    if os.spawnl(os.P_WAIT, ROOT / "scripts" / "packages", "packages", "build", "bench") != 0:
        raise Failure("packages are missing")
    servers = {name: _build(name, ["millennium"], "-DMILLENNIUM_LTO=ON", option) / "millennium"
               for name, option in BUILDS.items() if not quick or name in ("pool", "malloc")}
    if not quick:
        print(f"building {RELEASE_1}", file=sys.stderr)
        servers[RELEASE_1] = Path(run(ROOT / "scripts" / "old-release", "1", "--optimised").strip())
    tools = _build("tools", ["bench-visits", "bench-counter"], "-DMILLENNIUM_LTO=OFF",
                   "-DMILLENNIUM_BENCH=ON")
    return Programs(servers, tools / "bench-visits", tools / "bench-counter.so")


def library(name: str) -> str:
    found = ctypes.util.find_library(name)
    if not found:
        raise Failure(f"lib{name} is not installed")
    return found
