"""What of docker/ can be run without a container engine."""

import os
import re
import shutil

import pytest
import yaml

from deploy_tools import Nginx, call, free_port, replaced
from support import ROOT

DOCKER = ROOT / "docker"


@pytest.mark.parametrize("name", ["compose.yaml", "cluster/compose.yaml", "compare/compose.yaml"])
def test_compose_files_name_only_what_exists(name):
    folder = (DOCKER / name).parent
    services = yaml.safe_load((DOCKER / name).read_text())["services"]
    for service in services.values():
        assert set(service.get("depends_on", ())) <= set(services)
        if build := service.get("build"):
            dockerfile = (folder / build["context"] / build["dockerfile"]).read_text()
            assert f" AS {build.get('target', 'server')}\n" in dockerfile
            assert all(f"ARG {argument}=" in dockerfile for argument in build.get("args", ()))
        for volume in service.get("volumes", ()):
            source = volume.split(":")[0]
            if source.startswith(".") and source != "./tls":
                assert (folder / source).exists()


def test_the_build_context_is_enough_to_configure(tmp_path):
    for name in re.findall(r"^!(.+)", (ROOT / ".dockerignore").read_text(), re.MULTILINE):
        if (ROOT / name).is_dir():
            shutil.copytree(ROOT / name, tmp_path / name)
        elif (ROOT / name).exists():
            shutil.copy(ROOT / name, tmp_path / name)
    call("cmake", "-S", tmp_path, "-B", tmp_path / "build", "-DMILLENNIUM_LTO=OFF")


def test_the_health_check_follows_the_listen_address(term):
    server = term.serve()
    listen = {"MILLENNIUM_LISTEN": f"0.0.0.0:{server.port}"}
    term.run("health", env=listen)
    server.stop()
    term.run("health", env=listen, status=1)


def test_prepare_keeps_secrets_private_and_never_replaces_them(tmp_path):
    script = shutil.copy(DOCKER / "cluster/prepare.sh", tmp_path)
    secrets = [tmp_path / ".env", tmp_path / "tls/millennium.key"]
    call(script)
    first = [path.read_text() for path in secrets]
    call(script, "courses.example.edu")
    assert [path.read_text() for path in secrets] == first
    assert [os.stat(path).st_mode & 0o777 for path in secrets] == [0o600, 0o600]


def test_the_clusters_proxy_uses_both_servers_and_outlives_one(make_term, tmp_path):
    term = make_term(database="postgresql")
    term.import_sections([{"section": name, "course": name, "capacity": 5} for name in "AB"])
    codes = term.import_students(1)
    one, two = term.open().serve(), term.serve()
    port = free_port()
    configuration = replaced((DOCKER / "cluster/nginx.conf").read_text(), {
        "one:8080": f"127.0.0.1:{one.port}", "two:8080": f"127.0.0.1:{two.port}",
        "listen 443": f"listen 127.0.0.1:{port}"})

    with Nginx(tmp_path, configuration, port) as proxy:
        client = proxy.connect()
        client.token = client.post("/login", {"student": "s1", "code": codes["s1"]}).ok()["token"]
        client.change(add=["A"]).ok()
        assert [client.me()["enrolled"] for _ in range(4)] == [["A"]] * 4
        one.kill()
        assert [client.me()["enrolled"] for _ in range(4)] == [["A"]] * 4
        assert client.change(add=["B"]).ok()["enrolled"] == ["A", "B"]


def test_the_comparison_prints_a_row_for_each_depth(term):
    term.import_sections([{"section": "A 1/2", "course": "A", "capacity": 5}])
    url = term.serve().url
    result = call(DOCKER / "compare/compare.sh", url, url, env={"ROUNDS": 1, "DURATION": 1})
    rows = [line.split() for line in result.stdout.splitlines()[1:]]
    assert [row[:2] for row in rows] == [["1", "1"], ["16", "1"]]
    assert all(float(figure) > 0 for row in rows for figure in row[2:])
