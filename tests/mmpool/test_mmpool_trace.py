"""mmpool-trace, against the reference trace and on bad scripts."""

import re
import subprocess

import pytest

from support import BUILD

pytestmark = pytest.mark.no_database


def trace(script, *arguments):
    return subprocess.run([BUILD.binary("mmpool-trace"), *arguments], input=script,
                          capture_output=True, text=True, timeout=60)


def numbered(text):
    """Names blocks by first appearance. Large entries' addresses depend on malloc's reuse."""
    names = {}
    text = re.sub(r"(Large block #\d+, address=)0x\w+", r"\1LARGE", text)
    return re.sub(r"0x\w+", lambda found: names.setdefault(found[0], f"@{len(names)}"), text)


def test_the_reference_trace_is_reproduced(real_data):
    result = trace((real_data / "mmpool.in").read_text())
    assert (result.returncode, result.stderr) == (0, "")
    assert numbered(result.stdout) == numbered((real_data / "mmpool.out").read_text())


def test_blocks_and_large_entries_are_shown_after_each_operation():
    result = trace("8\r\n1\r\n2 4000\r\n2 100\r\n2 4049\r\n3\r\n4\r\n5\r\n1")
    assert (result.returncode, result.stderr) == (0, "")
    states = result.stdout.split("[DEBUG] ")[1:]
    assert re.findall(r"free_space=(\d+) \(bytes\), failed=(\d)", states[2]) == [
        ("48", "1"), ("3948", "0")]
    assert "LARGE BLOCK COUNT: 1" in states[3] and "LARGE BLOCK COUNT: 0" in states[4]
    assert states[5].count("free_space=4048") == 2
    assert states[6] == "Query: 6, Operator: 5\n"
    assert "SUB POOL COUNT: 1" in states[7]


@pytest.mark.parametrize("script, line, cause", [
    ("", 1, "ends where the count"),
    ("many\n", 1, "not a number"),
    ("1\n2 64\n", 2, "no pool"),
    ("3\n1\n5\n4\n", 4, "no pool"),
    ("2\n1\n1\n", 3, "exists already"),
    ("3\n1\n2 64\n3\n", 4, "no live large entry"),
    ("4\n1\n2 5000\n4\n3\n", 5, "no live large entry"),
    ("2\n1\n\n2 12x\n", 4, "not a number"),
    ("2\n1\n2 -1\n", 3, "not a number"),
    ("2\n1\n2 99999999999999999999\n", 3, "too big"),
    ("2\n1\n2 18446744073709551615\n", 3, "out of memory"),
    ("2\n1\n2\n", 3, "ends where the size"),
    ("2\n1\n6\n", 3, "not one of 1 to 5"),
    ("3\n1\n4\n", 3, "ends where an operation"),
    ("1\n1\n5\n", 3, "more operations"),
])
def test_a_bad_script_names_its_line(script, line, cause):
    result = trace(script)
    assert result.returncode == 1
    assert re.fullmatch(f"mmpool-trace: line {line}: .*{cause}.*\n", result.stderr)


def heap_blocks(result):
    return [re.findall(r"^0x\w+ (\d+ \w+)$", step, re.MULTILINE)
            for step in result.stdout.split("step ")[1:]]


@pytest.mark.parametrize("fit", ["first", "best", "segregated"])
def test_the_heaps_blocks_are_shown_after_each_step(fit):
    result = trace("a8000\na100 f1\r\nf2\nq\na1", "heap", fit, "10000")
    assert (result.returncode, result.stderr) == (0, "")
    assert heap_blocks(result) == [
        ["8016 used", "1984 free"], ["8016 used", "128 used", "1856 free"],
        ["8016 free", "128 used", "1856 free"], ["10000 free"]]


@pytest.mark.parametrize("step, cause", [
    ("f1", "double free"), ("f3", "unknown free"), ("f0", "unknown free"),
    ("a99999", "no free block"), ("a-1", "a step is"), ("x", "a step is"),
    ("a" + "0" * 50, "a step is"),
])
def test_a_bad_heap_step_is_reported_and_changes_nothing(step, cause):
    result = trace(f"a10 f1 a10 {step} f2", "heap")
    assert result.returncode == 1
    assert re.fullmatch(f"mmpool-trace: step 4: .*{cause}.*\n", result.stderr)
    blocks = heap_blocks(result)
    assert blocks[3] == blocks[2] and blocks[4] == ["65536 free"]


def test_usage():
    assert trace("", "--help").stdout.startswith("usage:")
    assert trace("", "script.txt").returncode == 2
    assert trace("", "heap", "worst").returncode == 2
