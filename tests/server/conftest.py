import contextlib
import os
import resource

import pytest

pytest.register_assert_rewrite("wire")

from support import BUILD, Server  # noqa: E402


def _start(directory, *args, **popen):
    workers = os.environ.get("MILLENNIUM_TEST_WORKERS", 1)
    command = [BUILD.binary("sample-server"), "--workers", workers, *args]
    return Server(command, directory, **popen)


@pytest.fixture(scope="module")
def sample(tmp_path_factory):
    """The sample application with the default limits, shared by a module."""
    with _start(tmp_path_factory.mktemp("sample")) as server:
        yield server


@pytest.fixture
def start_sample(tmp_path):
    """start_sample(*args) runs it with other options. It must exit cleanly when the test ends."""
    with contextlib.ExitStack() as stack:
        yield lambda *args, **popen: stack.enter_context(_start(tmp_path, *args, **popen))


@pytest.fixture
def many_descriptors():
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if hard < 11000:
        pytest.skip("needs a descriptor limit of 11,000")
    resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, 11000), hard))
    yield
    resource.setrlimit(resource.RLIMIT_NOFILE, (soft, hard))
