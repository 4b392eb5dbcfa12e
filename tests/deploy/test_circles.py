"""scripts/check-circles, on small programs that are really compiled."""
import json
import subprocess
from pathlib import Path

import pytest

SCRIPT = Path(__file__).resolve().parents[2] / "scripts" / "check-circles"


def check(root, calls):
    """`calls` maps each file, whose one function has its stem's name, to those that it calls."""
    entries = []
    for name, callees in calls.items():
        source = root / name
        source.parent.mkdir(exist_ok=True)
        body = "".join(f"void {callee}(void); {callee}();" for callee in callees)
        source.write_text(f"void {source.stem}(void) {{ {body} }}")
        command = f"cc -o {name}.o -c {name}"
        subprocess.run(command.split(), cwd=root, check=True)
        entries.append({"directory": str(root), "file": str(source), "command": command})
    (root / "compile_commands.json").write_text(json.dumps(entries))
    return subprocess.run([SCRIPT, "."], cwd=root, capture_output=True, text=True)


@pytest.mark.parametrize("calls", [
    {"x/a.c": "bc", "x/b.c": "c", "x/c.c": "c"},
    {"x/a.c": "b", "y/b.c": "a"},
], ids=["layers", "two folders"])
def test_no_circle_within_a_folder_passes(tmp_path, calls):
    result = check(tmp_path, calls)
    assert (result.returncode, result.stderr) == (0, "")


def test_each_circle_is_shown_with_its_calls(tmp_path):
    result = check(tmp_path, {"x/a.c": "b", "x/b.c": "c", "x/c.c": "ad", "x/d.c": "",
                              "y/e.c": "f", "y/f.c": "e"})
    assert result.returncode == 1
    assert sorted(result.stderr.splitlines()) == [
        "  a.c uses b.c: b", "  b.c uses c.c: c", "  c.c uses a.c: a",
        "  e.c uses f.c: f", "  f.c uses e.c: e", "a circle in x:", "a circle in y:"]


def test_an_empty_build_does_not_pass(tmp_path):
    result = check(tmp_path, {})
    assert result.returncode == 2 and "compiled nothing" in result.stderr
