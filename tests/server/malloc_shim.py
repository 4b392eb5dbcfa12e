"""Reads and sets the counters of a process that runs under malloc_shim.c."""

import contextlib
import mmap
import threading
from types import SimpleNamespace

from support import BUILD

CALLS, LIVE, FAIL_FROM, FAIL_UNTIL, MAIN_CALLS = range(5)


class MallocShim:
    def __init__(self, directory):
        self._path = directory / "malloc-shim"
        self._path.write_bytes(bytes(40))
        with open(self._path, "r+b") as file:
            self._counters = memoryview(mmap.mmap(file.fileno(), 0)).cast("q")

    def environment(self):
        return {"LD_PRELOAD": BUILD.binary("malloc_shim.so"), "MALLOC_SHIM_FILE": self._path}

    @property
    def calls(self):
        return self._counters[CALLS]

    @property
    def main_calls(self):
        return self._counters[MAIN_CALLS]

    @property
    def live(self):
        return self._counters[LIVE]

    @contextlib.contextmanager
    def failing(self, after, count):
        """Lets `after` allocations through and fails the next `count`, for 0.2 s at most.

        Afterwards, `happened` on what it yields tells whether the process got that far.
        """
        first = self.calls + after
        self._counters[FAIL_FROM] = first
        self._counters[FAIL_UNTIL] = first + count
        failure = SimpleNamespace()
        relief = threading.Timer(0.2, self._counters.__setitem__, (FAIL_UNTIL, 0))
        relief.start()
        try:
            yield failure
        finally:
            relief.cancel()
            relief.join()
            self._counters[FAIL_UNTIL] = 0
            failure.happened = self.calls > first
