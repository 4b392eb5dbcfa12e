"""`serve` tells systemd when it is listening, so that `systemctl start` waits for that."""

import secrets
import socket

import pytest

pytestmark = pytest.mark.no_database


@pytest.mark.parametrize("abstract", [False, True])
def test_the_manager_hears_when_the_server_listens(term, abstract, monkeypatch):
    name = secrets.token_hex(8)
    monkeypatch.chdir(term.directory)
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
        manager.bind("\0" * abstract + name)
        manager.settimeout(20)
        term.serve(env={"NOTIFY_SOCKET": "@" * abstract + name})
        assert manager.recv(100) == b"READY=1"


@pytest.mark.parametrize("name, cause", [("absent", "No such file"), ("x" * 200, "too long")])
def test_a_bad_socket_is_reported_and_the_server_serves(term, name, cause):
    server = term.serve(env={"NOTIFY_SOCKET": name})
    server.client.get("/healthz").ok()
    assert "NOTIFY_SOCKET" in server.stderr and cause in server.stderr
