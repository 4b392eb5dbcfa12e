"""AddressSanitizer and Memcheck catch a use of freed pool memory, as they do with malloc."""

import shutil
import subprocess

import pytest

from support import BUILD

pytestmark = pytest.mark.no_database
WAYS = ["reset", "destroy", "large", "slab", "classes", "heap", "tree"]


def use(*arguments, under=()):
    return subprocess.run([*under, BUILD.binary("mmpool_stale_use"), *arguments],
                          capture_output=True, text=True, timeout=120)


@pytest.mark.skipif(not BUILD.asan, reason="needs the asan build")
@pytest.mark.parametrize("way", WAYS)
def test_address_sanitizer_stops_a_stale_read(way):
    assert use(way, "in time").returncode == 0
    result = use(way)
    assert result.returncode != 0
    assert "use-after-" in result.stderr and "READ of size 1" in result.stderr


@pytest.mark.skipif(BUILD.sanitized or BUILD.malloc or not shutil.which("valgrind"),
                    reason="needs Valgrind and the release build")
@pytest.mark.parametrize("way", WAYS)
def test_memcheck_reports_a_stale_read_and_nothing_else(way):
    report = use(way, under=["valgrind", "--leak-check=full"]).stderr
    assert "Invalid read of size 1" in report
    assert "ERROR SUMMARY: 1 errors from 1 contexts" in report
