"""The programs under test, and their builds."""

import ctypes.util
import os
import sys
from dataclasses import dataclass
from pathlib import Path

from .machine import Failure, run

ROOT = Path(__file__).resolve().parents[2]
BUILDS = ROOT / "build" / "bench"


@dataclass(frozen=True)
class Programs:
    pool: Path
    malloc: Path
    visits: Path
    counter: Path
    release_1: Path | None = None  # Built when it is first needed.


def _build(name: str, targets: list[str], *options: str) -> Path:
    print(f"building {BUILDS / name}", file=sys.stderr)
    run("cmake", "-S", ROOT, "-B", BUILDS / name, "-DCMAKE_BUILD_TYPE=Release", *options)
    run("cmake", "--build", BUILDS / name, "--parallel", str(os.cpu_count() or 1),
        "--target", *targets)
    return BUILDS / name / "bin"


def build() -> Programs:
    """The two servers are plain release builds that differ in one option."""
    if os.spawnl(os.P_WAIT, ROOT / "scripts" / "packages", "packages", "build", "bench") != 0:
        raise Failure("packages are missing")
    pool = _build("pool", ["millennium"], "-DMILLENNIUM_LTO=ON")
    malloc = _build("malloc", ["millennium"], "-DMILLENNIUM_LTO=ON", "-DMMPOOL_USE_MALLOC=ON")
    tools = _build("tools", ["bench-visits", "bench-counter"], "-DMILLENNIUM_LTO=OFF",
                   "-DMILLENNIUM_BENCH=ON")
    return Programs(pool / "millennium", malloc / "millennium", tools / "bench-visits",
                    tools / "bench-counter.so")


def library(name: str) -> str:
    found = ctypes.util.find_library(name)
    if not found:
        raise Failure(f"lib{name} is not installed")
    return found
