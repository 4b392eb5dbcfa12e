"""The scripts that a newcomer and CI run."""

import shutil

import pytest

from deploy_tools import assert_serves_demo, call
from support import ROOT, Server

SCRIPTS = ROOT / "scripts"


@pytest.mark.slow
def test_run_becomes_the_demo_server_from_any_folder(tmp_path):
    (tmp_path / "link").symlink_to(SCRIPTS / "run")
    with Server(["./link", "--listen", "127.0.0.1:0"], tmp_path) as server:
        assert server.stdout.startswith("listening on ")
        assert server.port != 8080
        assert_serves_demo(server)


@pytest.mark.parametrize("script", ["test", "lint", "fuzz", "packages"])
def test_an_unknown_argument_gets_the_usage(script, tmp_path):
    result = call(SCRIPTS / script, "nonsense", status=2, cwd=tmp_path)
    assert f"usage: scripts/{script}" in result.stderr


def test_a_failed_step_fails_the_run_and_later_steps_still_run():
    result = call("bash", "-c", """set -euo pipefail; source "$0"
        step_a() { false | cat; echo carried on; }
        step_b() { echo second; }
        run_steps step a b""", SCRIPTS / "common.sh", status=1)
    assert "carried on" not in result.stdout and "second" in result.stdout
    assert [line.split()[-1] for line in result.stdout.splitlines()[-2:]] == ["FAILED", "ok"]


def test_a_build_that_predates_a_package_is_compiled_again(tmp_path):
    (tmp_path / "CMakeLists.txt").write_text("""cmake_minimum_required(VERSION 3.18)
        project(probe C)
        include(CheckIncludeFile)
        set(CMAKE_REQUIRED_INCLUDES ${PROJECT_SOURCE_DIR})
        check_include_file(late.h HAVE_LATE)
        add_executable(probe probe.c)
        target_compile_definitions(probe PRIVATE FOUND=0${HAVE_LATE})""")
    (tmp_path / "probe.c").write_text("""int main(void) {
        #if __has_include("late.h")
        return FOUND + 2;
        #endif
        }""")

    def build_among(packages, status):
        call("bash", "-ec", """source "$0"; forget_if_stale out "$1"
            cmake -S . -B out; cmake --build out; out/probe""",
             SCRIPTS / "common.sh", packages, cwd=tmp_path, status=status)

    build_among("gcc 12", 0)
    (tmp_path / "late.h").touch()
    build_among("gcc 12", 0)
    build_among("gcc 12, late 1", 3)
    assert "cmake " in call(SCRIPTS / "packages", "--installed", "build").stdout


def test_packages_are_named_where_there_is_no_apt(tmp_path):
    for tool in "bash", "awk", "sort", "dirname", "readlink", "tr":
        (tmp_path / tool).symlink_to(shutil.which(tool))
    result = call(SCRIPTS / "packages", "build", env={"PATH": tmp_path})
    assert result.stdout == ""
    assert "libuv1-dev" in result.stderr and "chromium" not in result.stderr


@pytest.mark.parametrize("path, line, status", [
    ("handlers/a.c", '#include "registry/model/term.h"', 0),
    ("registry/rules/a.c", '#include "registry/model/term.h"', 0),
    ("mmpool/src/a.c", "#ifdef MMPOOL_USE_MALLOC", 0),
    ("handlers/web/a.c", '#include "cli/cli.h"', 1),
    ("server/a.h", '#  include <registry/model/term.h>', 1),
    ("server/a.c", '#include "../handlers/app.h"', 1),
    ("registry/import/a.c", '#include "server/server.h"', 1),
    ("registry/model/a.c", '#include "registry/rules/judge.h"', 1),
    ("registry/rules/a.c", '#include "../journal/store.h"', 1),
    ("registry/files/a.c", '#include "registry/model/text.h"', 0),
    ("registry/files/a.c", '#include "registry/model/term.h"', 1),
    ("registry/files/a.c", '#include "registry/rules/judge.h"', 1),
    ("registry/files/a.h", '#include "registry/import/report.h"', 1),
    ("registry/files/a.c", '#include "registry/journal/store.h"', 1),
    ("registry/journal/a.c", '#include "registry/export/export.h"', 1),
    ("registry/export/a.c", '#include "registry/import/import.h"', 0),
    ("registry/export/a.c", '#include "registry/search/search.h"', 1),
    ("registry/import/columns/a.c", '#include "registry/search/search.h"', 1),
    ("registry/import/cells/a.c", '#include "registry/import/cells/scan.h"', 0),
    ("registry/import/cells/a.c", '#include "../columns/roles.h"', 1),
    ("registry/import/cells/a.c", '#include "registry/import/report.h"', 1),
    ("registry/search/a.c", '#include "registry/office/a.h"', 1),
    ("registry/office/a.c", '#include "registry/search/search.h"', 0),
    ("handlers/a.c", '#include "registry/unlisted/a.h"', 1),
    ("mmpool/src/a.c", "#include <uv.h>", 1),
    ("server/a.c", "#ifdef MMPOOL_USE_MALLOC", 1),
])
def test_layer_check(tmp_path, path, line, status):
    (tmp_path / path).parent.mkdir(parents=True)
    (tmp_path / path).write_text(line + "\n")
    result = call(SCRIPTS / "check-layers", tmp_path, status=status)
    assert (f"{path}:1:" in result.stderr) == bool(status)
