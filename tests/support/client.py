"""A keep-alive JSON client. Use each one on a single thread."""

import http.client
import json as jsonlib
import re

API = "/api/v1"
OUTSIDE_API = re.compile(r"/(api/|$|\?|healthz|readyz|metrics|openapi\.json)")


class Reply:
    def __init__(self, status, headers, body):
        self.status = status
        self.headers = headers
        self.body = body

    @property
    def text(self):
        return self.body.decode()

    @property
    def json(self):
        return jsonlib.loads(self.body)

    @property
    def code(self):
        """A problem document's code."""
        return self.json["code"]

    def ok(self, status=200):
        """Asserts the status, and returns the JSON body if there is one."""
        assert self.status == status, self
        return self.json if self.body else None

    def __repr__(self):
        return f"<Reply {self.status} {self.body[:600]!r}>"


class Client:
    """Paths get /api/v1 in front, but for /, /healthz and the like, or with `api=False`."""

    def __init__(self, host, port, token=None, timeout=30):
        self.token = token
        self.connection = http.client.HTTPConnection(host, port, timeout=timeout)

    def request(self, method, path, json=None, *, body=None, headers=None, api=True):
        if api and not OUTSIDE_API.match(path):
            path = API + path
        sent = {"Authorization": f"Bearer {self.token}"} if self.token else {}
        if json is not None:
            body = jsonlib.dumps(json)
            sent["Content-Type"] = "application/json"
        if isinstance(body, str):
            body = body.encode()
        try:
            self.connection.request(method, path, body, {**sent, **(headers or {})})
            response = self.connection.getresponse()
            return Reply(response.status, response.headers, response.read())
        except (OSError, http.client.HTTPException):
            self.close()
            raise

    def get(self, path, **options):
        return self.request("GET", path, **options)

    def post(self, path, json=None, **options):
        return self.request("POST", path, json, **options)

    def put(self, path, json=None, **options):
        return self.request("PUT", path, json, **options)

    def patch(self, path, json=None, **options):
        return self.request("PATCH", path, json, **options)

    def delete(self, path, json=None, **options):
        return self.request("DELETE", path, json, **options)

    def me(self):
        return self.get("/me").ok()

    def change(self, add=(), drop=(), **more):
        return self.post("/me/changes", {"add": list(add), "drop": list(drop), **more})

    def close(self):
        """Hangs up. The next request connects again."""
        self.connection.close()
