"""The library as an outside project meets it: built alone, installed, moved and linked."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from support import BUILD, ROOT

HERE = Path(__file__).parent

pytestmark = [
    pytest.mark.no_database,
    pytest.mark.skipif(BUILD.sanitized or BUILD.malloc,
                       reason="builds its own copy, so once is enough"),
]


def run(*command, check=True, **variables):
    result = subprocess.run([str(word) for word in command], capture_output=True, text=True,
                            env={**os.environ, **variables}, timeout=300)
    assert not check or result.returncode == 0, result.stdout + result.stderr
    return result


def cmake(source, build, *settings):
    run("cmake", "-S", source, "-B", build, *settings)
    run("cmake", "--build", build, "--parallel", "2")


def assert_consumer_works(program, **variables):
    result = run(program, **variables)
    assert result.stdout == "mmpool\n"
    assert result.stderr == ("mmpool: classes: 1 live, 16 bytes\n"
                             "mmpool: tree forgotten: 1 live, 10 bytes\n")


def copy_of_library(directory):
    return shutil.copytree(ROOT / "mmpool", directory / "mmpool")


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    home = tmp_path_factory.mktemp("install")
    cmake(copy_of_library(home), home / "build", "-DCMAKE_INSTALL_LIBDIR=lib")
    run("cmake", "--install", home / "build", "--component", "mmpool", "--prefix", home / "first")
    shutil.rmtree(home / "mmpool")
    shutil.rmtree(home / "build")
    return (home / "first").rename(home / "moved")


def compile_with_pkg_config(prefix, source, program, *options):
    flags = run("pkg-config", "--cflags", "--libs", "--static", "mmpool",
                PKG_CONFIG_PATH=str(prefix / "lib/pkgconfig")).stdout.split()
    run("cc", "-std=c11", "-Wall", "-Wextra", "-Wpedantic", "-Werror", *options, source,
        "-o", program, *flags, f"-Wl,-rpath,{prefix}/lib")
    return program


def test_find_package_gives_both_libraries_to_c_and_cxx(prefix, tmp_path):
    cmake(HERE / "consumer", tmp_path, "-DVIA=find_package", f"-DCMAKE_PREFIX_PATH={prefix}")
    for name in ("consumer_c", "consumer_cxx", "consumer_shared"):
        assert_consumer_works(tmp_path / name)
        assert ("libmmpool.so.1" in run("ldd", tmp_path / name).stdout) == ("shared" in name)


@pytest.mark.parametrize("option", ["-O2", "-static"])
def test_pkg_config(prefix, tmp_path, option):
    source = HERE / "consumer/consumer.c"
    assert_consumer_works(compile_with_pkg_config(prefix, source, tmp_path / "program", option))


@pytest.mark.parametrize("via", ["add_subdirectory", "FetchContent"])
def test_builds_inside_another_project(tmp_path, via):
    cmake(HERE / "consumer", tmp_path / "build", f"-DVIA={via}",
          f"-DMMPOOL_SOURCE={copy_of_library(tmp_path)}")
    assert_consumer_works(tmp_path / "build/consumer_c")
    assert_consumer_works(tmp_path / "build/consumer_cxx")


def test_the_shared_library_exports_what_the_headers_declare_and_no_more(prefix):
    headers = "".join(path.read_text() for path in (prefix / "include/mmpool").iterdir())
    declared = set(re.findall(r"\b(mmpool_\w+)\(", headers)) | {"mmpool_watched"}
    symbols = run("nm", "-D", "--defined-only", prefix / "lib/libmmpool.so").stdout
    assert {line.split()[-1] for line in symbols.splitlines()} == declared


def test_an_ordinary_library_poisons_for_a_sanitized_program(prefix, tmp_path):
    program = compile_with_pkg_config(prefix, HERE / "stale_use.c", tmp_path / "program",
                                      "-O1", "-fsanitize=address")
    for way in ("reset", "slab"):
        run(program, way, "in time")
        assert "use-after-poison" in run(program, way, check=False).stderr


def test_the_manuals_examples_print_what_they_say(prefix, tmp_path):
    examples = re.findall(r"```c\n(.*?)```", (ROOT / "docs/mmpool.md").read_text(), re.DOTALL)
    assert len(examples) >= 5
    for example in examples:
        source = tmp_path / "example.c"
        source.write_text(example)
        result = run(compile_with_pkg_config(prefix, source, tmp_path / "example"))
        assert result.stdout.splitlines() == re.findall(r"/\* Prints: (.*?) \*/", example)
