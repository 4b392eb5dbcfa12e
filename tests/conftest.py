"""Fixtures for the black-box tests. tests/support holds the classes that they return."""

import itertools
import subprocess

import pytest

pytest.register_assert_rewrite("support")

from support import BUILD, ROOT, Term  # noqa: E402
from support.real import real  # noqa: E402

DATABASE_FIXTURES = {"make_term", "make_module_term", "postgres"}


def pytest_addoption(parser):
    parser.addoption("--database", choices=["sqlite", "postgresql"], default="sqlite",
                     help="where the terms under test are stored")


def pytest_collection_modifyitems(config, items):
    if config.getoption("database") == "postgresql":
        unwanted = {"sqlite_only", "no_database"}
    else:
        unwanted = {"postgresql_only"}
    kept, left_out = [], []
    for item in items:
        marks = {mark.name for mark in item.iter_markers()}
        if not DATABASE_FIXTURES.intersection(item.fixturenames) and "postgresql_only" not in marks:
            marks.add("no_database")
        (left_out if marks & unwanted else kept).append(item)
        if "slow" in marks and BUILD.sanitized:
            item.add_marker(pytest.mark.skip(reason="too slow under a sanitizer"))
    config.hook.pytest_deselected(items=left_out)
    items[:] = kept


@pytest.fixture(scope="session")
def build():
    """The build under test: its binaries, sanitizers and allocator."""
    return BUILD


@pytest.fixture(scope="session")
def postgres():
    """A throw-away PostgreSQL, started on first use."""
    from support.postgres import Cluster

    with Cluster() as cluster:
        yield cluster


@pytest.fixture(scope="session")
def release_1():
    """The path of release 1's program, for make_term(program=...). It is built on first use."""
    built = subprocess.run([ROOT / "scripts" / "old-release", "1"], capture_output=True, text=True)
    if built.returncode == 3:
        pytest.skip(built.stderr.strip())
    assert built.returncode == 0, built.stderr
    return built.stdout.strip()


def _terms(request, directory):
    terms = []
    numbers = itertools.count(1)

    def make(*init_args, init=True, database=None, program=BUILD.millennium):
        home = directory / f"term{next(numbers)}"
        home.mkdir()
        if (database or request.config.getoption("database")) == "postgresql":
            location = request.getfixturevalue("postgres").new_database()
        else:
            location = str(home / "millennium.db")
        terms.append(Term(home, location, program))
        if init:
            terms[-1].init(*init_args)
        return terms[-1]

    yield make
    try:
        for made in terms:
            made.stop_servers()
    finally:
        for made in terms:
            made.kill_servers()


@pytest.fixture
def make_term(request, tmp_path):
    """make_term(*init_args, init=True, database=None, program=...) gives a Term in a new database.

    Servers that still run when the test ends are stopped, and must exit cleanly.
    """
    yield from _terms(request, tmp_path)


@pytest.fixture(scope="module")
def make_module_term(request, tmp_path_factory):
    """The same, for a term that a whole module shares."""
    yield from _terms(request, tmp_path_factory.mktemp("module"))


@pytest.fixture
def term(make_term):
    """A new term: initialised, empty and closed."""
    return make_term("--term", "Test Term")


@pytest.fixture(scope="session")
def real_data():
    return real()
