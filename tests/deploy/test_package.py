"""A build from a clone, installed and packaged, must stand alone once the clone is gone."""

import os
import re
import shutil
from types import SimpleNamespace

import pytest

from deploy_tools import assert_serves_demo, call, replaced
from support import BUILD, ROOT, Server, run

pytestmark = pytest.mark.slow

UNIT = ROOT / "packaging/systemd/millennium.service"


@pytest.fixture(scope="module")
def delivered(tmp_path_factory):
    """The last commit, built with no options but one that skips optimising to save time."""
    if not (ROOT / ".git").exists():
        pytest.skip("not a git checkout")
    home = tmp_path_factory.mktemp("delivered")
    clone, build = home / "a clone", home / "a clone/build"
    call("git", "clone", "--depth=1", ROOT.as_uri(), clone)
    call("cmake", "-S", clone, "-B", build, "-DCMAKE_BUILD_TYPE=Debug", "-DCMAKE_C_FLAGS_DEBUG=")
    call("cmake", "--build", build, "--parallel", os.cpu_count())
    cache = (build / "CMakeCache.txt").read_text()
    programs = {path.name for path in (build / "bin").iterdir()}
    call("cmake", "--install", build, "--prefix", home / "prefix")
    call("cpack", cwd=build)
    deb = shutil.copy(*build.glob("*.deb"), home)
    shutil.rmtree(clone)
    call("dpkg-deb", "--raw-extract", deb, home / "deb")
    return SimpleNamespace(prefix=home / "prefix", deb=deb, root=home / "deb", cache=cache,
                           programs=programs)


def test_a_plain_build_needs_no_test_package(delivered):
    assert {"millennium", "mmpool-trace"} <= delivered.programs
    assert not re.search(r"(?im)^\w*(cmocka|jemalloc|talloc)", delivered.cache)


@pytest.mark.parametrize("source", ["install", "deb"])
def test_serves_the_demo_with_the_checkout_gone(delivered, source, tmp_path):
    prefix = delivered.prefix if source == "install" else delivered.root / "usr"
    command = [prefix / "bin/millennium", "serve", "--demo", "--listen", "127.0.0.1:0"]
    with Server(command, tmp_path) as server:
        assert_serves_demo(server)
    manual = call("man", "-M", prefix / "share/man", "millennium").stdout
    assert "millennium" in manual and "serve" in manual
    assert (prefix / "lib/systemd/system/millennium.service").read_text() == UNIT.read_text()
    assert (prefix / "lib/systemd/system/millennium.socket").exists()


def test_only_the_package_brings_settings_and_it_keeps_them_private(delivered):
    assert not (delivered.prefix / "etc").exists()
    shipped = {f"/{path.relative_to(delivered.root)}" for path in delivered.root.glob("etc/*/*")}
    assert shipped == set((delivered.root / "DEBIAN/conffiles").read_text().split())
    assert (delivered.root / "etc/default/millennium").stat().st_mode & 0o777 == 0o600


def test_the_package_depends_on_the_libraries_and_apt_can_meet_that(delivered):
    depends = call("dpkg-deb", "--field", delivered.deb, "Depends").stdout
    for name in "libuv1", "libsqlite3", "libpq5", "libsodium", "libzip", "tzdata":
        assert name in depends
    assert all(name in depends for name in ("libcurl", "libcjose", "ca-certificates"))
    assert "-dev" not in depends
    plan = call("apt-get", "install", "--simulate", "--reinstall", delivered.deb).stdout
    assert "Inst millennium" in plan


def test_the_program_is_hardened():
    headers = call("readelf", "-W", "--segments", "--dynamic", "--dyn-syms", BUILD.millennium)
    for mark in "GNU_RELRO", "BIND_NOW", " PIE", "__stack_chk_fail", "printf_chk":
        assert mark in headers.stdout


def test_the_unit_is_valid_and_confined(tmp_path):
    unit = tmp_path / UNIT.name
    unit.write_text(
        replaced(UNIT.read_text(), {"ExecStart=millennium": f'ExecStart="{BUILD.millennium}"'}))
    assert UNIT.name not in call("systemd-analyze", "verify", "--man=no", unit).stderr
    call("systemd-analyze", "security", "--offline=true", "--threshold=20", unit)


@pytest.mark.parametrize("name", [
    "packaging/systemd/millennium.env", "packaging/systemd/millennium.service",
    "docker/Dockerfile", "docker/compose.yaml", "docker/cluster/compose.yaml"])
def test_every_setting_is_an_option_of_serve(name):
    options = run("serve", "--help").stdout
    settings = re.findall(r"MILLENNIUM_([A-Z_]+)", (ROOT / name).read_text())
    assert settings
    for setting in settings:
        assert f"--{setting.lower().replace('_', '-')} " in options
