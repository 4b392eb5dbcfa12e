"""Cores, and what a process has used."""

import contextlib
import ctypes
import os
import platform
import re
import resource
import subprocess
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

_CORES = sorted(os.sched_getaffinity(0))
SERVER_CORES = _CORES[:len(_CORES) // 2] or _CORES
LOAD_CORES = _CORES[len(_CORES) // 2:]


class Failure(Exception):
    """The run is void."""


@contextlib.contextmanager
def pinned(cores: list[int]) -> Iterator[None]:
    """This thread, and the processes that it starts meanwhile, keep to these cores."""
    before = os.sched_getaffinity(0)
    os.sched_setaffinity(0, cores)
    try:
        yield
    finally:
        os.sched_setaffinity(0, before)


@contextlib.contextmanager
def awake() -> Iterator[None]:
    """Keeps the cores from halting, with loops that give way to any other work.

    A virtual core that halts can wait milliseconds for its host, which would pass for latency.
    """
    loop = f"import os\nwhile os.getppid() == {os.getpid()}: sum(range(100_000))"
    with contextlib.ExitStack() as stack:
        for core in {*SERVER_CORES, *LOAD_CORES}:
            with pinned([core]):
                process = subprocess.Popen(["chrt", "--idle", "0", sys.executable, "-c", loop],
                                           stderr=subprocess.DEVNULL)
            stack.enter_context(process)
            stack.callback(process.kill)
        yield


def raise_descriptor_limit() -> None:
    _, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (hard, hard))


def environment(**extra: str) -> dict[str, str]:
    """A child's environment, without the MILLENNIUM_* settings of whoever runs the benchmark."""
    return {key: value for key, value in os.environ.items()
            if not key.startswith("MILLENNIUM_")} | extra


def run(*command: str | Path, stdin: str = "") -> str:
    """The standard output of a command that must succeed."""
    result = subprocess.run(command, input=stdin, capture_output=True, text=True,
                            env=environment(), check=False)
    if result.returncode != 0:
        raise Failure(f"{Path(command[0]).name} failed: {result.stderr or result.stdout}".strip())
    return result.stdout


@dataclass(frozen=True)
class CpuTime:
    """Seconds, over all threads. The total is exact; the kernel samples the system's part."""

    total: float
    user: float
    system: float


def cpu_time(pid: int) -> CpuTime:
    clock = ctypes.c_int()
    if ctypes.CDLL(None).clock_getcpuclockid(pid, ctypes.byref(clock)) != 0:
        raise Failure("a server has exited")
    fields = Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()
    user, system = (int(ticks) / os.sysconf("SC_CLK_TCK") for ticks in fields[11:13])
    return CpuTime(time.clock_gettime(clock.value), user, system)


def _field(path: str, name: str) -> str:
    found = re.search(rf"^{name}\s*:\s*(.*?)( kB)?$", Path(path).read_text(), re.MULTILINE)
    return found[1] if found else ""


def peak_mib(pid: int) -> float:
    return int(_field(f"/proc/{pid}/status", "VmHWM")) / 1024


def resident_kib(pid: int) -> int:
    return int(_field(f"/proc/{pid}/smaps_rollup", "Rss"))


def describe() -> str:
    processor = _field("/proc/cpuinfo", "model name") or platform.machine()
    memory = int(_field("/proc/meminfo", "MemTotal")) / 2**20
    return (f"{processor}, {len(_CORES)} cores, {memory:.0f} GiB, Linux {platform.release()}. "
            f"Servers on cores {SERVER_CORES}, load on {LOAD_CORES}.")
