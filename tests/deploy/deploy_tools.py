"""What the deployment tests share: outside programs, and real proxies."""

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


class Proxy:
    """A process that ends TLS for localhost. A subclass sets `tls`, and calls `_start`."""

    def __init__(self, port):
        self.port = port
        self.origin = f"https://localhost:{port}"
        self._clients = []

    def _start(self, command, is_ready, **options):
        self.process = subprocess.Popen(command, stdin=subprocess.DEVNULL, **options)
        try:
            wait_until(lambda: self._is_listening() and is_ready())
        except BaseException:
            self.__exit__()
            raise

    def _is_listening(self):
        assert self.process.poll() is None, "the proxy refused the configuration"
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


class Nginx(Proxy):
    """Runs a configuration, with the project's snippets as they are and a new certificate."""

    def __init__(self, directory, configuration, port):
        super().__init__(port)
        shutil.copytree(ROOT / "packaging/nginx/snippets", directory / "snippets")
        call(shutil.copy(ROOT / "docker/cluster/prepare.sh", directory), "localhost")
        self.tls = ssl.create_default_context(cafile=directory / "tls/millennium.crt")

        paths = "".join(f"{kind}_temp_path {kind};"
                        for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
        (directory / "nginx.conf").write_text(
            replaced(configuration, {"http {": "http { access_log off;" + paths}))
        program = shutil.which("nginx", path=os.environ["PATH"] + ":/usr/sbin")
        self._start([program, "-p", directory, "-c", directory / "nginx.conf", "-e", "stderr",
                     "-g", "daemon off; master_process off; pid nginx.pid;"], lambda: True)


class Caddy(Proxy):
    """Runs the project's Caddyfile on loopback, with Caddy's own authority, which is kept in
    `directory` and put in no store of the system's."""

    def __init__(self, directory, server, port, plain_port):
        super().__init__(port)
        site = replaced((ROOT / "packaging/caddy/Caddyfile").read_text(), {
            "courses.example.edu {": "localhost {", "#tls internal": "tls internal",
            "127.0.0.1:8080": f"127.0.0.1:{server.port}"})
        options = ["admin off", "local_certs", "skip_install_trust", "ocsp_stapling off",
                   "default_bind 127.0.0.1", f"https_port {port}", f"http_port {plain_port}"]
        (directory / "Caddyfile").write_text("\n".join(["{", *options, "}", site]))
        self._root = directory / "caddy/pki/authorities/local/root.crt"
        homes = dict.fromkeys(["HOME", "XDG_DATA_HOME", "XDG_CONFIG_HOME"], directory)
        self._start(["caddy", "run", "--config", directory / "Caddyfile"], self._has_certificate,
                    env=environment(homes))

    def _has_certificate(self):
        try:
            self.tls = ssl.create_default_context(cafile=self._root)
            return self.connect().get("/healthz").status == 200
        except OSError:
            return False
