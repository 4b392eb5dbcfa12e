"""What the deployment tests share: outside programs, and a real nginx."""

import http.client
import os
import re
import shutil
import socket
import ssl
import subprocess

from support import ROOT, Client, environment, wait_until


def call(*command, status=0, env=None, **options):
    """Runs a program and asserts its exit status."""
    result = subprocess.run([str(word) for word in command], stdin=subprocess.DEVNULL, text=True,
                            capture_output=True, env=environment(env), timeout=600, **options)
    assert result.returncode == status, f"{command}\n{result.stdout}\n{result.stderr}"
    return result


def replaced(text, changes):
    """Applies each change, and fails if the text has moved on and one no longer applies."""
    for old, new in changes.items():
        assert old in text
        text = text.replace(old, str(new))
    return text


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def assert_serves_demo(server):
    """The catalog has sections, and each page comes with every file that it names."""
    assert server.client.get("/sections").ok()["total"] > 100
    for page in "/", "/admin":
        reply = server.client.get(page, api=False)
        assert reply.status == 200 and reply.headers["Content-Type"].startswith("text/html")
        assets = re.findall(r'(?:src|href)="(/[^"#]+\.\w+)"', reply.text)
        assert {".js", ".css"} <= {os.path.splitext(asset)[1] for asset in assets}
        for asset in assets:
            assert server.client.get(asset, api=False).status == 200, asset


class Nginx:
    """Runs a configuration, with the project's snippets as they are and a new certificate."""

    def __init__(self, directory, configuration, port):
        self.port = port
        self.origin = f"https://localhost:{port}"
        self._clients = []
        shutil.copytree(ROOT / "packaging/nginx/snippets", directory / "snippets")
        call(shutil.copy(ROOT / "docker/cluster/prepare.sh", directory), "localhost")
        self.tls = ssl.create_default_context(cafile=directory / "tls/millennium.crt")

        paths = "".join(f"{kind}_temp_path {kind};"
                        for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
        (directory / "nginx.conf").write_text(
            replaced(configuration, {"http {": "http { access_log off;" + paths}))
        program = shutil.which("nginx", path=os.environ["PATH"] + ":/usr/sbin")
        self.process = subprocess.Popen(
            [program, "-p", directory, "-c", directory / "nginx.conf", "-e", "stderr",
             "-g", "daemon off; master_process off; pid nginx.pid;"], stdin=subprocess.DEVNULL)
        try:
            wait_until(self._is_listening)
        except BaseException:
            self.__exit__()
            raise

    def _is_listening(self):
        assert self.process.poll() is None, "nginx refused the configuration"
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0

    def connect(self, token=None):
        """A client that checks the certificate."""
        client = Client("localhost", self.port, token)
        client.connection = http.client.HTTPSConnection("localhost", self.port, timeout=20,
                                                        context=self.tls)
        self._clients.append(client)
        return client

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for client in self._clients:
            client.close()
        self.process.kill()
        self.process.wait()
