"""Finds the build under test, from MILLENNIUM_BUILD."""

import os
import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


class Build:
    def __init__(self, directory):
        self.directory = directory
        self.millennium = self.binary("millennium")
        cache = directory / "CMakeCache.txt"
        text = cache.read_text() if cache.exists() else ""
        settings = dict(re.findall(r"^(\w+):\w+=(.*)$", text, re.MULTILINE))
        sanitizers = settings.get("MILLENNIUM_SANITIZE", "")
        self.sanitized = bool(sanitizers)
        self.asan = "address" in sanitizers
        self.tsan = "thread" in sanitizers
        self.malloc = any(settings.get(name, "").upper() in ("ON", "1", "TRUE", "YES")
                          for name in ("MMPOOL_USE_MALLOC", "MMPOOL_ARENA_USE_MALLOC"))

    def binary(self, name):
        """An installed program, or one that only tests use."""
        helper = self.directory / "tests" / "bin" / name
        return helper if helper.exists() else self.directory / "bin" / name


BUILD = Build(ROOT / os.environ.get("MILLENNIUM_BUILD", "build/release"))


def environment(extra=None):
    """A child's environment, without the MILLENNIUM_* settings of whoever runs the tests."""
    kept = {key: value for key, value in os.environ.items() if not key.startswith("MILLENNIUM_")}
    return {**kept, **{key: str(value) for key, value in (extra or {}).items()}}


def assert_no_sanitizer_report(stderr):
    assert not re.search(r"(ERROR|WARNING|FATAL|SUMMARY): \w+Sanitizer|runtime error:", stderr), \
        stderr
