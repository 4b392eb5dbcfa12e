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
    pytest.mark.xdist_group("install"),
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


def assert_built_once_and_installs_nothing(build):
    assert len(list(build.rglob("arena.c.o"))) == 1
    run("cmake", "--install", build, "--prefix", build / "installed")
    assert not (build / "installed").exists()


def test_builds_inside_another_project(tmp_path):
    build = tmp_path / "build"
    cmake(HERE / "consumer", build, f"-DMMPOOL_SOURCE={copy_of_library(tmp_path)}")
    assert_consumer_works(build / "consumer_c")
    assert_consumer_works(build / "consumer_cxx")
    assert_built_once_and_installs_nothing(build)


def test_a_project_of_cxx_alone_fetches_it_for_its_containers(tmp_path):
    build = tmp_path / "build"
    cmake(HERE / "consumer/cxx", build, f"-DMMPOOL_SOURCE={copy_of_library(tmp_path)}")
    assert run(build / "containers").stdout == "9999 in 1 large entry\nover the limit\ndestroyed\n"
    assert_built_once_and_installs_nothing(build)


def assert_safe_in_plugins_and_forks(compiler, library, directory):
    def build(name, *options):
        run(compiler, HERE / f"consumer/{name}.c", "-o", directory / name, "-pthread", *options)
        return directory / name

    plugin = build("plugin", "-shared", "-fPIC", *library)
    run(build("host", "-ldl"), *(shutil.copy(plugin, f"{plugin}{i}.so") for i in range(8)))
    run(build("forks", *library))


def test_the_archive_is_safe_in_plugins_and_across_fork(prefix, tmp_path):
    library = [f"-I{prefix}/include", prefix / "lib/libmmpool.a"]
    assert_safe_in_plugins_and_forks("cc", library, tmp_path)


@pytest.mark.parametrize("compiler, definition", [
    ("musl-gcc", "NDEBUG"), ("cc", "MMPOOL_CHECKED"), ("clang", "MMPOOL_USE_MALLOC")])
def test_the_generated_pair_is_the_whole_library(prefix, tmp_path, compiler, definition):
    run("cmake", f"-DOUT={tmp_path}", "-P", ROOT / "mmpool/cmake/Pair.cmake")
    run(compiler, "-std=c11", "-Wall", "-Wextra", "-Wpedantic", "-Werror", f"-D{definition}",
        "-fPIC", "-c", tmp_path / "mmpool.c", "-o", tmp_path / "mmpool.o")
    assert declared_in(prefix) <= set(run("nm", "-g", "--defined-only",
                                          tmp_path / "mmpool.o").stdout.split())
    (tmp_path / "mmpool").mkdir()
    for header in (prefix / "include/mmpool").glob("*.h"):
        (tmp_path / "mmpool" / header.name).write_text('#include "../mmpool.h"\n')
    library = [f"-I{tmp_path}", tmp_path / "mmpool.o"]
    assert_safe_in_plugins_and_forks(compiler, library, tmp_path)


def test_leak_sanitizer_sees_pointers_in_mapped_regions(prefix, tmp_path):
    program = compile_with_pkg_config(prefix, HERE / "consumer/held.c", tmp_path / "program",
                                      "-fsanitize=address")
    run(program)
    assert "detected memory leaks" in run(program, "lose them", check=False).stderr


def instructions(program, *arguments):
    report = run("valgrind", "--tool=callgrind", f"--callgrind-out-file={program}.out", program,
                 *arguments).stderr
    return int(re.search(r"Collected : (\d+)", report)[1])


@pytest.mark.parametrize("work", ["free_large", "slab_dump", "segregated_fit"])
def test_instructions_grow_in_step_with_the_work(prefix, tmp_path, work):
    program = compile_with_pkg_config(prefix, HERE / "consumer/scale.c", tmp_path / "program")
    assert instructions(program, work, 4000) < 6 * instructions(program, work, 1000)


def test_the_malloc_back_end_runs_few_more_instructions_than_bare_calls(tmp_path):
    run("cmake", "-S", ROOT / "mmpool", "-B", tmp_path, "-DMMPOOL_USE_MALLOC=ON")
    run("cmake", "--build", tmp_path, "--target", "mmpool")
    program = tmp_path / "overhead"
    run("cc", "-O2", "-DMMPOOL_USE_MALLOC", f"-I{ROOT}/mmpool/include", "-o", program,
        HERE / "consumer/overhead.c", tmp_path / "libmmpool.a", "-pthread")
    ratio = instructions(program, "arena") / instructions(program, "bare")
    print(f"{ratio:.3f} times the instructions")
    assert ratio < 1.1


def test_a_program_built_for_release_1_runs_on_this_shared_library(prefix, tmp_path, release_1):
    source = Path(release_1).parent / "source"
    run("cc", "-O2", f"-I{source}/mmpool/include", "-o", tmp_path / "program",
        source / "tests/mmpool/consumer/consumer.c", f"-L{prefix}/lib",
        f"-Wl,-rpath,{prefix}/lib", "-lmmpool")
    assert "mmpool" in run(tmp_path / "program").stdout


def example(prefix, directory, name, package):
    flags = run("pkg-config", "--cflags", "--libs", package).stdout.split()
    return compile_with_pkg_config(prefix, ROOT / f"mmpool/examples/{name}.c", directory / name,
                                   "-Wl,--no-as-needed", *flags)


def test_lua_runs_in_a_heap_and_cannot_pass_its_budget(prefix, tmp_path):
    lua = example(prefix, tmp_path, "lua_heap", "lua5.4")
    words = "t = {} for i = 1, %d do t[i] = 'word' .. i end print(#table.concat(t))"
    assert run(lua, words % 9999).stdout == "78885\n0 blocks left\n"
    result = run(lua, words % 1000000, check=False)
    assert (result.stdout, result.stderr) == ("0 blocks left\n", "not enough memory\n")


def test_sqlite_runs_on_the_size_classes(prefix, tmp_path):
    result = run(example(prefix, tmp_path, "sqlite_classes", "sqlite3"), """
        CREATE TABLE t AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 9999)
            SELECT 'word' || i AS word FROM n;
        CREATE INDEX words ON t(word);
        SELECT count(*), length(group_concat(word, '')) FROM t;
        PRAGMA integrity_check""")
    assert re.fullmatch(r"9999\|78885\nok\n0 of [1-9]\d+ objects left\n", result.stdout)


def declared_in(prefix):
    headers = "".join(path.read_text() for path in (prefix / "include/mmpool").glob("*.h"))
    return set(re.findall(r"\b(mmpool_\w+)\(", headers)) | {"mmpool_watched"}


def test_the_shared_library_exports_what_the_headers_declare_and_no_more(prefix):
    symbols = run("nm", "-D", "--defined-only", prefix / "lib/libmmpool.so").stdout
    assert {line.split()[-1] for line in symbols.splitlines()} == declared_in(prefix) | {
        "mmpool_inline_below"}


def test_an_ordinary_library_poisons_for_a_sanitized_program(prefix, tmp_path):
    program = compile_with_pkg_config(prefix, HERE / "stale_use.c", tmp_path / "program",
                                      "-O1", "-fsanitize=address")
    for way in ("reset", "slab"):
        run(program, way, "in time")
        assert "use-after-poison" in run(program, way, check=False).stderr


def test_the_manuals_examples_print_what_they_say(prefix, tmp_path):
    examples = re.findall(r"```c\n(.*?)```", (ROOT / "docs/mmpool.md").read_text(), re.DOTALL)
    assert len(examples) >= 5
    for text in examples:
        source = tmp_path / "example.c"
        source.write_text(text)
        result = run(compile_with_pkg_config(prefix, source, tmp_path / "example"))
        assert result.stdout.splitlines() == re.findall(r"/\* Prints: (.*?) \*/", text)
