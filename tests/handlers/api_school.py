"""A server set up through its own routes, whose every reply is held against openapi.json."""

import json
import re
from datetime import datetime, timedelta, timezone
from functools import lru_cache
from urllib.parse import quote

import jsonschema
from support import ROOT, Client

OPENAPI = json.loads((ROOT / "handlers" / "openapi.json").read_text())
OPERATIONS = {(method.upper(), path): operation for path, item in OPENAPI["paths"].items()
              for method, operation in item.items()}
PATTERNS = {path: re.compile(re.sub(r"{\w+}", "[^/]+", path)) for path in OPENAPI["paths"]}


@lru_cache
def _validator(schema):
    return jsonschema.Draft202012Validator(
        {**json.loads(schema), "components": OPENAPI["components"]})


def _check_content(described, content_type, document):
    media = described["content"][content_type.split(";")[0]]
    if "schema" in media:
        _validator(json.dumps(media["schema"])).validate(document())


class CheckedClient(Client):
    """`seen` gathers the operations that have succeeded."""

    seen = set()

    def request(self, method, path, json=None, **options):
        reply = super().request(method, path, json, **options)
        path = path.split("?")[0]
        template = next((template for template, pattern in PATTERNS.items()
                         if pattern.fullmatch(path) or pattern.fullmatch("/api/v1" + path)), None)
        operation = OPERATIONS.get((method, template))
        if reply.status >= 400 and method != "HEAD":
            _check_content(OPENAPI["components"]["responses"]["Problem"],
                           reply.headers["Content-Type"], lambda: reply.json)
            assert reply.json["status"] == reply.status and reply.json["detail"]
        elif operation and reply.status != 304:
            described = operation["responses"][str(reply.status)]
            if "content" in described:
                _check_content(described, reply.headers["Content-Type"], lambda: reply.json)
            if json and "requestBody" in operation:
                _check_content(operation["requestBody"], "application/json", lambda: json)
            self.seen.add((method, template))
        return reply


def meets(days, start, end, **more):
    return [{"days": days.split(), "start": start, "end": end, **more}]


def from_now(**offset):
    return (datetime.now(timezone.utc) + timedelta(**offset)).isoformat(timespec="milliseconds")


def refusal(reply, status=409):
    """Asserts the status, and returns the codes of all the problems."""
    assert reply.status == status, reply
    codes = [problem["code"] for problem in reply.json.get("problems", [reply.json])]
    assert reply.code == codes[0]
    return codes


def positions(me):
    return {row["section"]: row["position"] for row in me["waitlisted"]}


class School:
    def __init__(self, term, *args, env=None):
        self.term = term
        self.server = term.serve(*args, env=env)
        self.clients = []
        self.public = self.connect()
        self.admin = self.connect(term.token)

    def connect(self, token=None):
        self.clients.append(CheckedClient(self.server.host, self.server.port, token))
        return self.clients[-1]

    def close(self):
        for client in self.clients:
            client.close()

    def section(self, id, capacity=10, **fields):
        fields = {"id": id, "course": id.split("-")[0], "capacity": capacity, **fields}
        return self.admin.post("/admin/sections", fields).ok(201)["section"]

    def student(self, id, **fields):
        """Adds a student, and returns a client that is signed in."""
        added = self.admin.post("/admin/students", {"student": id, **fields}).ok(201)
        self.term.codes[id] = added["code"]
        return self.login(id)

    def students(self, *ids):
        return [self.student(id) for id in ids]

    def login(self, id):
        body = {"student": id, "code": self.term.codes[id]}
        return self.connect(self.public.post("/login", body).ok()["token"])

    def settings(self, **fields):
        return self.admin.patch("/admin/term", fields).ok()

    def show(self, section):
        return self.public.get("/sections/" + quote(section, safe="")).ok()
